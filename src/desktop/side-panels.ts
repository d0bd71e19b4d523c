import { signal } from '@preact/signals-core';
import { readPreference, writePreference } from '../app/storage/preferences';
import { clamp } from '../geometry/math/vector';

/** In CSS pixels. */
export const NARROWEST = 200;
export const WIDEST = 640;

/** One of the two panels beside the view. This browser remembers its width, and whether it is folded away. */
export class SidePanel {
  /** Undefined until the person has chosen one. */
  readonly width = signal<number | undefined>(undefined);
  readonly isOpen = signal(true);

  constructor(readonly side: 'left' | 'right') {
    const [width, state] = (readPreference(`${side}-panel`) ?? '').split(' ');
    if (Number(width) > 0) this.width.value = clamp(Number(width), NARROWEST, WIDEST);
    this.isOpen.value = state !== 'folded';
  }

  /** Pushing it far below its least width folds it away. */
  resize(width: number): void {
    this.isOpen.value = width > NARROWEST / 2;
    if (this.isOpen.value) this.width.value = Math.round(clamp(width, NARROWEST, WIDEST));
    this.keep();
  }

  toggle(): void {
    this.isOpen.value = !this.isOpen.value;
    this.keep();
  }

  private keep(): void {
    writePreference(
      `${this.side}-panel`,
      `${this.width.value ?? 0} ${this.isOpen.value ? 'open' : 'folded'}`,
    );
  }
}
