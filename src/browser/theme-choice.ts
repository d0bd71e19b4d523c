import { computed, signal } from '@preact/signals-core';
import { THEMES, type ThemeName } from '../panels/theme';

const STORAGE_KEY = 'sitewalk-theme';

/** Follows the system's theme until the person chooses one. */
export class ThemeChoice {
  readonly name = signal<ThemeName>('light');
  readonly theme = computed(() => THEMES[this.name.value]);

  constructor() {
    const system = matchMedia('(prefers-color-scheme: dark)');
    const follow = () => (this.name.value = storedChoice() ?? (system.matches ? 'dark' : 'light'));
    system.addEventListener('change', follow);
    follow();
  }

  toggle(): void {
    this.name.value = this.name.value === 'light' ? 'dark' : 'light';
    try {
      localStorage.setItem(STORAGE_KEY, this.name.value);
    } catch {
      // With storage blocked, the choice lasts for this visit.
    }
  }
}

function storedChoice(): ThemeName | undefined {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    return stored === 'light' || stored === 'dark' ? stored : undefined;
  } catch {
    return undefined;
  }
}
