import { computed, signal, type Signal } from '@preact/signals-core';
import { LENGTH_UNITS, SLOPE_UNITS, type Units } from '../model/text/units';

/** The values of each setting. The first is the default. */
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

type ChoiceName = keyof typeof CHOICES;
type ChoiceValue<Name extends ChoiceName> = (typeof CHOICES)[Name][number];

/** In metres above the floor. A person who stands in a headset has their own. */
export const EYE_HEIGHTS: Record<ChoiceValue<'eyes'>, number> = {
  standing: 1.65,
  seated: 1.65,
  child: 1.05,
  wheelchair: 1.2,
};

export interface Preferences {
  read(name: string): string | undefined;
  write(name: string, value: string): void;
}

const defaultSignal = <Name extends ChoiceName>(name: Name): Signal<ChoiceValue<Name>> =>
  signal(CHOICES[name][0]);

function isValid(name: ChoiceName | 'author', value: string): boolean {
  if (name === 'author') return true;
  const choices: readonly string[] = CHOICES[name];
  return choices.includes(value);
}

/** One person's choices, which go from review to review. */
export class Settings {
  readonly lengths = defaultSignal('lengths');
  readonly slopes = defaultSignal('slopes');
  readonly moving = defaultSignal('moving');
  readonly turning = defaultSignal('turning');
  readonly vignette = defaultSignal('vignette');
  readonly mainHand = defaultSignal('mainHand');
  readonly eyes = defaultSignal('eyes');
  readonly keyboard = defaultSignal('keyboard');
  readonly guide = defaultSignal('guide');
  readonly author = signal('');
  /** Whether the interface offers only what a guest needs first. It is not stored with the other choices. */
  readonly isSimple = signal(false);
  readonly units = computed((): Units => ({ lengths: this.lengths.value, slopes: this.slopes.value }));

  /** Restores what was chosen before, and stores every change from now on. */
  persistIn(preferences: Preferences): this {
    const choiceNames = Object.keys(CHOICES) as ChoiceName[];
    for (const name of [...choiceNames, 'author' as const]) {
      const setting: Signal<string> = this[name];
      const stored = preferences.read(name);
      if (stored !== undefined && isValid(name, stored)) setting.value = stored;
      setting.subscribe((value) => preferences.write(name, value));
    }
    return this;
  }
}
