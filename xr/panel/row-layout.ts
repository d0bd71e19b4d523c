import type { Signal } from '@preact/signals-core';
import { ICONS } from '../../src/ui/icons';
import { PLAN_SIZE, type Row, type SearchRow } from '../../src/ui/panel';
import { layOutButtons } from './button-layout';
import { layOutList } from './list-layout';
import { layOutTable } from './table-layout';
import {
  FONT_SIZES,
  LINE_HEIGHT,
  PANEL,
  TARGET_SIZE,
  type TextWrapper,
  type Widget,
  widgetRow,
  type WidgetRow,
} from './widgets';

// Sizes are in pixels.
const CAPTION_WIDTH = 170;
const PICTURE_HEIGHT = 400;
const SEARCH_ICON_ALLOWANCE = 90;
/** A long text scrolls this many lines at a time. */
const LINES_IN_A_ROW = 3;

export interface RowLayoutOptions {
  readonly wrap: TextWrapper;
  /** Brings up the keyboard for a search. */
  readonly typeInto: (row: SearchRow) => void;
  /** The label of the folded menu that is open. */
  readonly unfoldedMenu: Signal<string | undefined>;
}

type RowOfKind<Kind> = Row & { readonly kind: Kind };
type TextStyle = Partial<Omit<Widget, 'lines'>> & Pick<Widget, 'width'>;
type TextWidget = Widget & { readonly lines: readonly string[] };

/** Lays out any panel's description for the headset. */
export function layOutRows(rows: readonly Row[], width: number, options: RowLayoutOptions): WidgetRow[] {
  return rows.flatMap((row) => layOutRow(row, width, options));
}

function layOutRow(row: Row, width: number, options: RowLayoutOptions): WidgetRow | WidgetRow[] {
  const { wrap } = options;
  switch (row.kind) {
    case 'title':
      return [
        widgetRow([textWidget(row.text, wrap, { width, fontSize: FONT_SIZES.title, isBold: true }, 2)]),
        widgetRow([textWidget(row.detail ?? '', wrap, { width, color: 'muted' })]),
      ];
    case 'heading': {
      const text = row.detail ? `${row.text} (${row.detail})` : row.text;
      return widgetRow([textWidget(text, wrap, { y: 18, width, isBold: true })]);
    }
    case 'text':
      return layOutParagraph(row, width, wrap);
    case 'field':
      return layOutField(row, width, wrap);
    case 'buttons':
      return layOutButtons(row.actions, { x: 0, width }, wrap);
    case 'choice':
    case 'menu':
      return layOutChoice(row, width, options);
    case 'picture': {
      const { picture, action } = row;
      return widgetRow(
        [{ x: 0, y: 0, width, height: PICTURE_HEIGHT, fill: 'control', picture, action }],
        PANEL.gap,
      );
    }
    case 'plan': {
      const height = (width * PLAN_SIZE[1]) / PLAN_SIZE[0];
      return widgetRow([{ x: 0, y: 0, width, height, fill: 'raised', plan: row }], PANEL.gap);
    }
    case 'search':
      return layOutSearch(row, width, options);
    case 'table':
      return layOutTable(row, width, wrap);
    case 'list':
      return layOutList(row, width, wrap);
    case 'link':
      // Nobody can copy a link out of a headset.
      return [];
    case 'entry':
      // The keyboard shows an entry, and takes the whole panel.
      return [];
  }
}

function textWidget(text: string, wrap: TextWrapper, style: TextStyle, mostLines = 4): TextWidget {
  const fontSize = style.fontSize ?? FONT_SIZES.body;
  const lines = wrap(text, style.width, fontSize, mostLines);
  return { x: 0, y: 0, height: lines.length * fontSize * LINE_HEIGHT + 12, lines, ...style };
}

function layOutParagraph(row: RowOfKind<'text'>, width: number, wrap: TextWrapper): WidgetRow[] {
  const whole = textWidget(row.text, wrap, { width, color: row.isWarning ? 'danger' : 'muted' }, Infinity);
  const rows: WidgetRow[] = [];
  for (let first = 0; first < whole.lines.length; first += LINES_IN_A_ROW) {
    const lines = whole.lines.slice(first, first + LINES_IN_A_ROW);
    const height = lines.length * FONT_SIZES.body * LINE_HEIGHT;
    const endsParagraph = lines.at(-1) === whole.lines.at(-1);
    rows.push(widgetRow([{ ...whole, lines, height }], endsParagraph ? 2 * PANEL.gap : 0));
  }
  return rows;
}

function layOutField({ name, value, edit }: RowOfKind<'field'>, width: number, wrap: TextWrapper): WidgetRow {
  const valueWidth = width * 0.58 - (edit ? TARGET_SIZE : 0);
  const cells = [
    textWidget(name, wrap, { width: width * 0.4, color: 'muted' }),
    textWidget(value, wrap, { x: width * 0.42, width: valueWidth }, 16),
  ];
  if (!edit) return widgetRow(cells);
  const height = Math.max(TARGET_SIZE - 12, ...cells.map((cell) => cell.height));
  const editButton: Widget = {
    x: width - TARGET_SIZE,
    y: 0,
    width: TARGET_SIZE,
    height,
    icon: edit.icon,
    action: edit,
    color: 'muted',
    align: 'centre',
  };
  return widgetRow([...cells.map((cell) => ({ ...cell, height })), editButton]);
}

function layOutChoice(
  row: RowOfKind<'choice' | 'menu'>,
  width: number,
  options: RowLayoutOptions,
): WidgetRow[] {
  const caption = textWidget(row.label, options.wrap, {
    width: CAPTION_WIDTH,
    height: TARGET_SIZE,
    color: 'muted',
  });
  const [first, ...rest] = layOutChoiceButtons(row, width, options);
  return [widgetRow([caption, ...(first?.widgets() ?? [])], PANEL.gap), ...rest];
}

/** A folded menu has one button, which shows the current choice and unfolds the others. */
function layOutChoiceButtons(
  row: RowOfKind<'choice' | 'menu'>,
  width: number,
  { wrap, unfoldedMenu }: RowLayoutOptions,
): WidgetRow[] {
  const besideCaption = { x: CAPTION_WIDTH, width: width - CAPTION_WIDTH };
  if (row.isFolded && unfoldedMenu.value !== row.label) {
    const unfold = () => {
      unfoldedMenu.value = row.label;
    };
    const lines = [row.actions.find(({ isOn }) => isOn)?.label ?? ''];
    return layOutButtons([{ label: row.label, icon: ICONS.down, run: unfold }], besideCaption, wrap, {
      lines,
    });
  }
  const choices = row.actions.map((action) => ({
    ...action,
    run: () => {
      unfoldedMenu.value = undefined;
      action.run();
    },
  }));
  return layOutButtons(choices, besideCaption, wrap);
}

function layOutSearch(row: SearchRow, width: number, { wrap, typeInto }: RowLayoutOptions): WidgetRow {
  const box: Widget = {
    x: 0,
    y: 0,
    width,
    height: TARGET_SIZE,
    lines: wrap(row.value || row.label, width - SEARCH_ICON_ALLOWANCE, FONT_SIZES.body, 1),
    fill: 'control',
    icon: ICONS.search,
    color: row.value ? 'text' : 'muted',
    action: { label: row.label, run: () => typeInto(row) },
  };
  return widgetRow([box], PANEL.gap);
}
