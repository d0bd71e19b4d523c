import { computed, signal, type Signal } from '@preact/signals-core';
import { LENGTH_UNITS, SLOPE_UNITS, type Units } from '../model/text/units';

/** The first of each is what a person starts with. */
const CHOICES = {
  lengths: LENGTH_UNITS,
  slopes: SLOPE_UNITS,
  moving: ['teleport', 'walk', 'fly'],
  turning: ['snap', 'smooth'],
  vignette: ['on', 'off'],
  mainHand: ['right', 'left'],
  eyes: ['standing', 'seated', 'child', 'wheelchair'],
  keyboard: ['system', 'own'],
  guide: ['wanted', 'done'],
} as const;

type Name = keyof typeof CHOICES;
type Value<Of extends Name> = (typeof CHOICES)[Of][number];

/** In metres above the floor. A person who stands in a headset has their own. */
export const EYE_HEIGHTS: Record<Value<'eyes'>, number> = {
  standing: 1.65,
  seated: 1.65,
  child: 1.05,
  wheelchair: 1.2,
};

export interface Preferences {
  read(name: string): string | undefined;
  write(name: string, value: string): void;
}

/** One person's choices, which go from review to review. */
export class Settings {
  readonly lengths = this.kept('lengths');
  readonly slopes = this.kept('slopes');
  readonly moving = this.kept('moving');
  readonly turning = this.kept('turning');
  readonly vignette = this.kept('vignette');
  readonly mainHand = this.kept('mainHand');
  readonly eyes = this.kept('eyes');
  readonly keyboard = this.kept('keyboard');
  readonly guide = this.kept('guide');
  readonly author = signal('');
  /** Whether the interface offers only what a guest needs first. It is not stored with the other choices. */
  readonly isSimple = signal(false);
  readonly units = computed((): Units => ({ lengths: this.lengths.value, slopes: this.slopes.value }));

  /** Takes up what was chosen before, and keeps every change from now on. */
  keepIn(preferences: Preferences): this {
    for (const name of [...(Object.keys(CHOICES) as Name[]), 'author' as const]) {
      const setting: Signal<string> = this[name];
      const stored: string | undefined = preferences.read(name);
      if (
        stored !== undefined &&
        (name === 'author' || (CHOICES[name] as readonly string[]).includes(stored))
      )
        setting.value = stored;
      setting.subscribe((value) => preferences.write(name, value));
    }
    return this;
  }

  private kept<Of extends Name>(name: Of): Signal<Value<Of>> {
    return signal(CHOICES[name][0]);
  }
}
