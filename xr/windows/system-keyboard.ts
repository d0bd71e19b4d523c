import type { EntryRow } from '../../src/ui/panel';

/**
 * The headset's own keyboard, which appears when a text box of the page has the focus. It sends no key events, and its
 * first letter replaces whatever the box held. So the box starts empty, and what is typed there is added to the entry.
 */
export class SystemKeyboard {
  private readonly textBox = document.createElement('textarea');
  private entry: EntryRow | undefined;
  /** The part of the entry's text that was not typed into the box. */
  private prefix = '';

  constructor() {
    const { textBox } = this;
    textBox.ariaLabel = 'Headset keyboard';
    textBox.style.cssText = 'position: fixed; top: 0; left: 0; width: 1px; height: 1px; opacity: 0';
    textBox.addEventListener('input', () => this.readTextBox());
  }

  /** Must be called every frame, with the entry that is open. */
  update(entry: EntryRow | undefined): void {
    this.entry = entry;
    if (!entry) this.textBox.remove();
    else if (entry.value !== this.prefix + this.textBox.value) this.restartFrom(entry.value);
  }

  readonly show = (): void => {
    this.restartFrom(this.entry?.value ?? '');
    document.body.append(this.textBox);
    this.textBox.focus();
  };

  dispose(): void {
    this.textBox.remove();
  }

  private restartFrom(text: string): void {
    this.prefix = text;
    this.textBox.value = '';
  }

  private readTextBox(): void {
    const { textBox, entry } = this;
    const pressedEnter = textBox.value.endsWith('\n');
    if (!pressedEnter) return entry?.write(this.prefix + textBox.value);
    if (entry && !entry.submit.unavailable) entry.submit.run();
    textBox.value = textBox.value.trimEnd();
  }
}
