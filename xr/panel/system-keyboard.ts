import type { EntryRow } from '../../src/ui/panel';

/**
 * The headset's own keyboard, which rises when a text box of the page has the focus. It sends no keys, and its first
 * letter replaces whatever the box held. So the box starts empty, and what is typed there is added to the entry.
 */
export class SystemKeyboard {
  private readonly box = document.createElement('textarea');
  private entry: EntryRow | undefined;
  private before = '';

  constructor() {
    const { box } = this;
    box.ariaLabel = 'Headset keyboard';
    box.style.cssText = 'position: fixed; top: 0; left: 0; width: 1px; height: 1px; opacity: 0';
    box.addEventListener('input', () => {
      const isDone = box.value.endsWith('\n');
      if (!isDone) this.entry?.write(this.before + box.value);
      else if (!this.entry?.submit.unavailable) this.entry?.submit.run();
      if (isDone) box.value = box.value.trimEnd();
    });
  }

  /** Each frame, with the entry that is open. */
  follow(entry: EntryRow | undefined): void {
    this.entry = entry;
    if (!entry) this.box.remove();
    else if (entry.value !== this.before + this.box.value) {
      this.before = entry.value;
      this.box.value = '';
    }
  }

  readonly raise = (): void => {
    this.before = this.entry?.value ?? '';
    this.box.value = '';
    document.body.appendChild(this.box).focus();
  };

  dispose(): void {
    this.box.remove();
  }
}
