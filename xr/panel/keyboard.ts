import { signal } from '@preact/signals-core';
import { ICONS } from '../../src/ui/icons';
import type { Action, EntryRow } from '../../src/ui/panel';
import type { Wrap } from './strips';
import { type Area, buttonRow, FONT, PANEL, type Widget } from './widgets';

const LETTERS = ['1234567890', 'qwertyuiop', "asdfghjkl'", 'zxcvbnm,.?'];
const SYMBOLS = ['1234567890', '!"#%&()/:;', '+-=~<>|°@_', '*[]€£$×²³⌀'];
const ACCENTS = ['àáâãäåæçčď', 'èéêëěęìíîï', 'ñńòóôõöőøœ', 'łřßšùúûüýž'];
const PAGES = [
  { keys: LETTERS, next: 'éñø' },
  { keys: ACCENTS, next: '#+=' },
  { keys: SYMBOLS, next: 'abc' },
];
const NUMBER_PAD = [
  ['7', '8', '9', 'm', "'"],
  ['4', '5', '6', 'cm', '"'],
  ['1', '2', '3', 'mm', '/'],
  ['0', '.', '-', '%', '°'],
];
const KEY_HEIGHT = 112;
const KEY_GAP = 8;
const LINES_SHOWN = 4;

/** Our own keyboard and number pad, for an entry row. */
export class Keyboard {
  private readonly isShifted = signal<boolean | undefined>(undefined);
  private readonly page = signal(0);

  constructor(private readonly raiseSystemKeyboard: (() => void) | undefined) {}

  widgets(entry: EntryRow, area: Area, wrap: Wrap): Widget[] {
    const isNumber = entry.keys === 'number';
    // Until Shift is pressed, a sentence starts with a capital by itself.
    const isShifted = !isNumber && (this.isShifted.value ?? /^$|[.?!] $/.test(entry.value));
    const type = (text: string) => {
      entry.write(entry.value + text);
      this.isShifted.value = undefined;
    };
    const rowAt = (index: number): Area => ({
      ...area,
      y: area.y + area.height - (6 - index) * (KEY_HEIGHT + KEY_GAP) + KEY_GAP,
      height: KEY_HEIGHT,
    });
    const keys = (isNumber ? NUMBER_PAD : PAGES[this.page.value]!.keys).flatMap((letters, index) => {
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
      label: PAGES[this.page.value]!.next,
      run: () => void (this.page.value = (this.page.value + 1) % PAGES.length),
    };
    const run = this.raiseSystemKeyboard;
    const system = run && !isNumber ? [{ label: 'System keys', icon: ICONS.keys, run }] : [];
    const erase = {
      label: 'Backspace',
      icon: ICONS.backspace,
      run: () => entry.write(Array.from(entry.value).slice(0, -1).join('')),
    };
    return [
      ...fieldWidgets(entry, { ...area, height: rowAt(0).y - area.y - 2 * PANEL.gap }, wrap),
      ...keys,
      ...(isNumber
        ? []
        : [...buttonRow(part(0, 1.5), [shift], { lines: [] }), ...buttonRow(part(1.5, 3), [page])]),
      ...buttonRow(part(isNumber ? 0 : 3, 6), [{ label: 'Space', run: () => type(' ') }]),
      ...buttonRow(part(6, 8), [{ label: 'Clear', run: () => entry.write('') }]),
      ...buttonRow(part(8, 10), [erase], { lines: [] }),
      ...buttonRow(rowAt(5), [entry.cancel, ...system, { ...entry.submit, isOn: !entry.submit.unavailable }]),
    ];
  }
}

/** What is asked, what has been typed, and what is wrong with it. */
function fieldWidgets(
  { label, value, example = '', problem = '', picture }: EntryRow,
  area: Area,
  wrap: Wrap,
): Widget[] {
  const top = 84;
  const bottom = 104;
  const height = area.height - top - bottom;
  const box = { ...area, y: area.y + top, height, width: area.width - (picture ? 1.4 * height : 0) };
  const lines = wrap(value ? `${value}|` : example, box.width - 48, FONT.title, Infinity).slice(-LINES_SHOWN);
  return [
    {
      ...area,
      height: top,
      lines: wrap(label, area.width, FONT.title, 1),
      fontSize: FONT.title,
      isBold: true,
    },
    { ...box, fill: 'control' },
    ...(picture
      ? [{ ...box, x: box.x + box.width + PANEL.gap, width: area.width - box.width - PANEL.gap, picture }]
      : []),
    { ...box, x: box.x + 24, lines, fontSize: FONT.title, color: value ? 'text' : 'muted' },
    {
      ...area,
      y: box.y + box.height,
      height: bottom,
      lines: wrap(problem, area.width, FONT.body, 2),
      color: 'danger',
    },
  ];
}
