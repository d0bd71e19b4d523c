import { computed, signal } from '@preact/signals-core';
import { type ThemeName, THEMES } from '../ui/theme';
import { readPreference, writePreference } from './storage/preferences';

/** Follows the system's theme until the person chooses one. */
export class ThemeChoice {
  readonly name = signal<ThemeName>('light');
  readonly theme = computed(() => THEMES[this.name.value]);

  constructor() {
    const system = matchMedia('(prefers-color-scheme: dark)');
    const follow = () => {
      this.name.value = storedChoice() ?? (system.matches ? 'dark' : 'light');
    };
    system.addEventListener('change', follow);
    follow();
  }

  toggle(): void {
    this.name.value = this.name.value === 'light' ? 'dark' : 'light';
    writePreference('theme', this.name.value);
  }
}

function storedChoice(): ThemeName | undefined {
  const stored = readPreference('theme');
  return stored === 'light' || stored === 'dark' ? stored : undefined;
}
