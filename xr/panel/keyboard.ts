import { signal } from '@preact/signals-core';
import type { Action, EntryRow } from '../../src/panels/description';
import { ICONS } from '../../src/panels/icons';
import type { Wrap } from './strips';
import { buttonRow, FONT, PANEL, type Area, type Widget } from './widgets';

const LETTERS = ['1234567890', 'qwertyuiop', "asdfghjkl'", 'zxcvbnm,.?'];
const SYMBOLS = ['!"#%&()/:;', '+-=×<>°²@_', 'äöüßàáâçèé', 'êíñóôúåøæœ'];
const KEY_HEIGHT = 98;
const KEY_GAP = 8;
const LINES_SHOWN = 3;

/** Our own keyboard, for an entry row. */
export class Keyboard {
  private readonly isShifted = signal<boolean | undefined>(undefined);
  private readonly showsSymbols = signal(false);

  widgets(entry: EntryRow, area: Area, wrap: Wrap): Widget[] {
    // Until Shift is pressed, a sentence starts with a capital by itself.
    const isShifted = this.isShifted.value ?? /^$|[.?!] $/.test(entry.value);
    const type = (text: string) => {
      entry.write(entry.value + text);
      this.isShifted.value = undefined;
    };
    const rowAt = (index: number): Area => {
      return {
        ...area,
        y: area.y + area.height - (6 - index) * (KEY_HEIGHT + KEY_GAP) + KEY_GAP,
        height: KEY_HEIGHT,
      };
    };
    const keys = (this.showsSymbols.value ? SYMBOLS : LETTERS).flatMap((letters, index) => {
      const actions = Array.from(letters, (letter): Action => {
        const label = isShifted && letter !== 'ß' ? letter.toUpperCase() : letter;
        return { label, run: () => type(label) };
      });
      return buttonRow(rowAt(index), actions, { fontSize: FONT.title });
    });

    const part = (from: number, to: number): Area => {
      const pitch = (area.width + PANEL.gap) / 10;
      return { ...rowAt(4), x: area.x + from * pitch, width: (to - from) * pitch - PANEL.gap };
    };
    const shift = {
      label: 'Shift',
      icon: ICONS.shift,
      isOn: isShifted,
      run: () => void (this.isShifted.value = !isShifted),
    };
    const page = {
      label: this.showsSymbols.value ? 'abc' : 'é#+',
      run: () => void (this.showsSymbols.value = !this.showsSymbols.value),
    };
    const erase = {
      label: 'Backspace',
      icon: ICONS.backspace,
      run: () => entry.write(Array.from(entry.value).slice(0, -1).join('')),
    };
    const field = { ...area, height: rowAt(0).y - area.y - 2 * PANEL.gap };
    const lines = wrap(`${entry.value}|`, area.width - 48, FONT.body, Infinity).slice(-LINES_SHOWN);
    return [
      { ...field, fill: 'raised' },
      {
        ...field,
        x: field.x + 24,
        lines: entry.value ? lines : [entry.label],
        color: entry.value ? 'text' : 'muted',
      },
      ...keys,
      ...buttonRow(part(0, 1.5), [shift], { lines: [] }),
      ...buttonRow(part(1.5, 3), [page]),
      ...buttonRow(part(3, 8), [{ label: 'Space', run: () => type(' ') }]),
      ...buttonRow(part(8, 10), [erase], { lines: [] }),
      ...buttonRow(rowAt(5), [entry.cancel, { ...entry.submit, isOn: !entry.submit.unavailable }]),
    ];
  }
}
