import { signal } from '@preact/signals-core';
import { itemAt } from '../../src/geometry/math/lists';
import { ICONS } from '../../src/ui/icons';
import type { Action, EntryRow } from '../../src/ui/panel';
import { buttonsIn, ICON_ONLY } from './button-layout';
import { FONT_SIZES, PANEL, type PixelRect, type TextWrapper, type Widget } from './widgets';

const LETTERS = ['1234567890', 'qwertyuiop', "asdfghjkl'", 'zxcvbnm,.?'];
const SYMBOLS = ['1234567890', '!"#%&()/:;', '+-=~<>|°@_', '*[]€£$×²³⌀'];
const ACCENTS = ['àáâãäåæçčď', 'èéêëěęìíîï', 'ñńòóôõöőøœ', 'łřßšùúûüýž'];
const KEY_PAGES = [
  { keys: LETTERS, nextPageLabel: 'éñø' },
  { keys: ACCENTS, nextPageLabel: '#+=' },
  { keys: SYMBOLS, nextPageLabel: 'abc' },
];
const NUMBER_PAD = [
  ['7', '8', '9', 'm', "'"],
  ['4', '5', '6', 'cm', '"'],
  ['1', '2', '3', 'mm', '/'],
  ['0', '.', '-', '%', '°'],
];
const SENTENCE_START = /^$|[.?!] $/;

// Four rows of characters come first.
const SPACE_BAR_ROW = 4;
const SUBMIT_ROW = 5;
const ROW_COUNT = 6;
const COLUMN_COUNT = 10;

// Sizes are in pixels.
const KEY_HEIGHT = 112;
const KEY_GAP = 8;
const LABEL_HEIGHT = 84;
const PROBLEM_HEIGHT = 104;
const TEXT_PADDING = 24;

const PICTURE_ASPECT = 1.4;
const LINES_SHOWN = 4;

/** The keyboard and number pad that a window shows for an entry row. */
export class VirtualKeyboard {
  /** Until Shift is pressed this is undefined, and a sentence starts with a capital by itself. */
  private readonly shiftOverride = signal<boolean | undefined>(undefined);
  private readonly pageIndex = signal(0);

  constructor(private readonly showSystemKeyboard: (() => void) | undefined) {}

  widgets(entry: EntryRow, rect: PixelRect, wrap: TextWrapper): Widget[] {
    const fieldHeight = keyRowRect(rect, 0).y - rect.y - 2 * PANEL.gap;
    return [
      ...fieldWidgets(entry, { ...rect, height: fieldHeight }, wrap),
      ...this.characterKeys(entry, rect),
      ...this.spaceBarRow(entry, keyRowRect(rect, SPACE_BAR_ROW)),
      ...this.submitRow(entry, keyRowRect(rect, SUBMIT_ROW)),
    ];
  }

  private get page(): (typeof KEY_PAGES)[number] {
    return itemAt(KEY_PAGES, this.pageIndex.value);
  }

  private isShifted(entry: EntryRow): boolean {
    return entry.keys !== 'number' && (this.shiftOverride.value ?? SENTENCE_START.test(entry.value));
  }

  private type(entry: EntryRow, text: string): void {
    entry.write(entry.value + text);
    this.shiftOverride.value = undefined;
  }

  private characterKeys(entry: EntryRow, rect: PixelRect): Widget[] {
    const isShifted = this.isShifted(entry);
    const rows = entry.keys === 'number' ? NUMBER_PAD : this.page.keys;
    return rows.flatMap((characters, index) => {
      const actions = Array.from(characters, (character): Action => {
        // The capital of ß would be two letters.
        const label = isShifted && character !== 'ß' ? character.toUpperCase() : character;
        return { label, run: () => this.type(entry, label) };
      });
      return buttonsIn(keyRowRect(rect, index), actions, { fontSize: FONT_SIZES.title });
    });
  }

  private spaceBarRow(entry: EntryRow, row: PixelRect): Widget[] {
    const isNumber = entry.keys === 'number';
    const space = { label: 'Space', run: () => this.type(entry, ' ') };
    const clear = { label: 'Clear', run: () => entry.write('') };
    const backspace = {
      label: 'Backspace',
      icon: ICONS.backspace,
      run: () => entry.write(Array.from(entry.value).slice(0, -1).join('')),
    };
    return [
      ...(isNumber ? [] : this.modifierKeys(entry, row)),
      ...buttonsIn(columnsOf(row, isNumber ? 0 : 3, 6), [space]),
      ...buttonsIn(columnsOf(row, 6, 8), [clear]),
      ...buttonsIn(columnsOf(row, 8, 10), [backspace], ICON_ONLY),
    ];
  }

  private modifierKeys(entry: EntryRow, row: PixelRect): Widget[] {
    const isShifted = this.isShifted(entry);
    const shift = {
      label: 'Shift',
      icon: ICONS.shift,
      isOn: isShifted,
      run: () => {
        this.shiftOverride.value = !isShifted;
      },
    };
    const nextPage = {
      label: this.page.nextPageLabel,
      run: () => {
        this.pageIndex.value = (this.pageIndex.value + 1) % KEY_PAGES.length;
      },
    };
    return [
      ...buttonsIn(columnsOf(row, 0, 1.5), [shift], ICON_ONLY),
      ...buttonsIn(columnsOf(row, 1.5, 3), [nextPage]),
    ];
  }

  private submitRow(entry: EntryRow, row: PixelRect): Widget[] {
    const actions = [entry.cancel];
    if (this.showSystemKeyboard && entry.keys !== 'number')
      actions.push({ label: 'System keys', icon: ICONS.keys, run: this.showSystemKeyboard });
    actions.push({ ...entry.submit, isOn: !entry.submit.unavailable });
    return buttonsIn(row, actions);
  }
}

/** The rows of keys lie at the bottom of the keyboard's rectangle. */
function keyRowRect(keyboard: PixelRect, index: number): PixelRect {
  const y = keyboard.y + keyboard.height - (ROW_COUNT - index) * (KEY_HEIGHT + KEY_GAP) + KEY_GAP;
  return { ...keyboard, y, height: KEY_HEIGHT };
}

function columnsOf(row: PixelRect, from: number, to: number): PixelRect {
  const columnWidth = (row.width + PANEL.gap) / COLUMN_COUNT;
  return { ...row, x: row.x + from * columnWidth, width: (to - from) * columnWidth - PANEL.gap };
}

/** Shows what is asked, what has been typed, and what is wrong with it. */
function fieldWidgets(entry: EntryRow, rect: PixelRect, wrap: TextWrapper): Widget[] {
  const { label, value, example = '', problem = '', picture } = entry;
  const fontSize = FONT_SIZES.title;
  const height = rect.height - LABEL_HEIGHT - PROBLEM_HEIGHT;
  const pictureWidth = picture ? PICTURE_ASPECT * height : 0;
  const box = { ...rect, y: rect.y + LABEL_HEIGHT, height, width: rect.width - pictureWidth };
  const pictureRect = { ...box, x: box.x + box.width + PANEL.gap, width: rect.width - box.width - PANEL.gap };
  const text = value ? `${value}|` : example;
  const lines = wrap(text, box.width - 2 * TEXT_PADDING, fontSize, Infinity).slice(-LINES_SHOWN);
  const problemLines = wrap(problem, rect.width, FONT_SIZES.body, 2);
  return [
    { ...rect, height: LABEL_HEIGHT, lines: wrap(label, rect.width, fontSize, 1), fontSize, isBold: true },
    { ...box, fill: 'control' },
    ...(picture ? [{ ...pictureRect, picture }] : []),
    { ...box, x: box.x + TEXT_PADDING, lines, fontSize, color: value ? 'text' : 'muted' },
    { ...rect, y: box.y + box.height, height: PROBLEM_HEIGHT, lines: problemLines, color: 'danger' },
  ];
}
