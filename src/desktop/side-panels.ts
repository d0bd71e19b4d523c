import { signal } from '@preact/signals-core';
import { readPreference, writePreference } from '../app/storage/preferences';
import { clamp } from '../geometry/math/vector';

// Widths are in CSS pixels.
export const MIN_PANEL_WIDTH = 200;
export const MAX_PANEL_WIDTH = 640;

/** One of the two panels beside the view. This browser remembers its width, and whether it is folded away. */
export class SidePanel {
  /** It is undefined until the person has chosen a width. */
  readonly width = signal<number | undefined>(undefined);
  readonly isOpen = signal(true);

  constructor(readonly side: 'left' | 'right') {
    const [width, state] = (readPreference(`${side}-panel`) ?? '').split(' ');
    if (Number(width) > 0) this.width.value = clamp(Number(width), MIN_PANEL_WIDTH, MAX_PANEL_WIDTH);
    this.isOpen.value = state !== 'folded';
  }

  /** Pushing it far below its least width folds it away. */
  resize(width: number): void {
    this.isOpen.value = width > MIN_PANEL_WIDTH / 2;
    if (this.isOpen.value) this.width.value = Math.round(clamp(width, MIN_PANEL_WIDTH, MAX_PANEL_WIDTH));
    this.save();
  }

  toggle(): void {
    this.isOpen.value = !this.isOpen.value;
    this.save();
  }

  private save(): void {
    writePreference(
      `${this.side}-panel`,
      `${this.width.value ?? 0} ${this.isOpen.value ? 'open' : 'folded'}`,
    );
  }
}
