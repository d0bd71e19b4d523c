import type { Signal } from '@preact/signals-core';
import { ICONS } from '../../src/ui/icons';
import {
  type Action,
  type ListItem,
  PLAN_SIZE,
  type Row,
  type SearchRow,
  type TableRow,
} from '../../src/ui/panel';
import { buttonRow, FONT, LINE_PITCH, PANEL, type Strip, TARGET, type Widget } from './widgets';

/** Breaks text into lines that fit a width in a font size. */
export type Wrap = (text: string, width: number, fontSize: number, mostLines: number) => string[];

const INDENT = 26;
const TALL_BUTTON = 108;
const MOST_BUTTONS_ACROSS = 4;
const TWO_LINES = 100;
const CAPTION = 170;
const PICTURE = 400;
const LINES_IN_A_STRIP = 3;

export interface StripParts {
  readonly wrap: Wrap;
  /** Brings up the keyboard for a search. */
  readonly typeInto: (row: SearchRow) => void;
  /** The label of the folded menu that is open. */
  readonly unfolded: Signal<string | undefined>;
}

/** Lays out any panel's description for the headset. */
export function stripsFor(
  rows: readonly Row[],
  width: number,
  { wrap, typeInto, unfolded }: StripParts,
): Strip[] {
  const text = (content: string, x: number, room: number, look: Partial<Widget>, mostLines = 4): Widget => {
    const fontSize = look.fontSize ?? FONT.body;
    const lines = wrap(content, room, fontSize, mostLines);
    return { x, y: 0, width: room, height: lines.length * fontSize * LINE_PITCH + 12, lines, ...look };
  };
  const stripOf = (widgets: Widget[], space = 0): Strip => ({
    height: Math.max(...widgets.map((widget) => widget.y + widget.height)) + space,
    widgets: () => widgets,
  });

  function buttonStrips(
    all: readonly Action[],
    x: number,
    room: number,
    look: Partial<Widget> = {},
  ): Strip[] {
    const most = all.length === MOST_BUTTONS_ACROSS + 1 && x === 0 ? all.length : MOST_BUTTONS_ACROSS;
    const across = Math.ceil(all.length / Math.ceil(all.length / most));
    const isStacked = across > 3 && all.some(({ icon }) => icon);
    const pitch = (room + PANEL.gap) / across;
    return Array.from({ length: Math.ceil(all.length / across) }, (_, line) => {
      const actions = all.slice(line * across, (line + 1) * across);
      const area = {
        x,
        y: 0,
        width: actions.length * pitch - PANEL.gap,
        height: isStacked ? TALL_BUTTON : TARGET,
      };
      return stripOf(
        buttonRow(area, actions, isStacked ? { align: 'stacked' } : look).map((button) =>
          fitted(button, wrap),
        ),
        PANEL.gap,
      );
    });
  }

  return rows.flatMap((row): Strip | Strip[] => {
    switch (row.kind) {
      case 'title':
        return [
          stripOf([text(row.text, 0, width, { fontSize: FONT.title, isBold: true }, 2)]),
          stripOf([text(row.detail ?? '', 0, width, { color: 'muted' })]),
        ];
      case 'heading':
        return stripOf([
          text(row.detail ? `${row.text} (${row.detail})` : row.text, 0, width, { y: 18, isBold: true }),
        ]);
      case 'text': {
        // A long text scrolls a few lines at a time.
        const whole = text(row.text, 0, width, { color: row.isWarning ? 'danger' : 'muted' }, Infinity);
        return Array.from({ length: Math.ceil(whole.lines!.length / LINES_IN_A_STRIP) }, (_, i) => {
          const lines = whole.lines!.slice(i * LINES_IN_A_STRIP, (i + 1) * LINES_IN_A_STRIP);
          return stripOf(
            [{ ...whole, lines, height: lines.length * FONT.body * LINE_PITCH }],
            lines.at(-1) === whole.lines!.at(-1) ? 2 * PANEL.gap : 0,
          );
        });
      }
      case 'field': {
        const { edit } = row;
        const cells = [
          text(row.name, 0, width * 0.4, { color: 'muted' }),
          text(row.value, width * 0.42, width * 0.58 - (edit ? TARGET : 0), {}, 16),
        ];
        if (!edit) return stripOf(cells);
        const height = Math.max(TARGET - 12, ...cells.map((cell) => cell.height));
        const button = { x: width - TARGET, y: 0, width: TARGET, height, icon: edit.icon, action: edit };
        return stripOf([
          ...cells.map((cell) => ({ ...cell, height })),
          { ...button, color: 'muted', align: 'centre' },
        ]);
      }
      case 'buttons':
        return buttonStrips(row.actions, 0, width);
      case 'choice':
      case 'menu': {
        const caption = text(row.label, 0, CAPTION, { color: 'muted', height: TARGET });
        const isOpen = !row.isFolded || unfolded.value === row.label;
        const current = { label: row.label, icon: ICONS.down, run: () => void (unfolded.value = row.label) };
        const actions = row.actions.map((action) => ({
          ...action,
          run: () => ((unfolded.value = undefined), action.run()),
        }));
        const [first, ...rest] = isOpen
          ? buttonStrips(actions, CAPTION, width - CAPTION)
          : buttonStrips([current], CAPTION, width - CAPTION, {
              lines: [row.actions.find(({ isOn }) => isOn)?.label ?? ''],
            });
        return [stripOf([caption, ...(first?.widgets() ?? [])], PANEL.gap), ...rest];
      }
      case 'picture':
        return stripOf(
          [{ x: 0, y: 0, width, height: PICTURE, fill: 'control', picture: row.picture, action: row.action }],
          PANEL.gap,
        );
      // Nobody can copy one out of a headset.
      case 'link':
        return [];
      case 'plan':
        return stripOf(
          [{ x: 0, y: 0, width, height: (width * PLAN_SIZE[1]) / PLAN_SIZE[0], fill: 'raised', plan: row }],
          PANEL.gap,
        );
      case 'search': {
        const look = {
          height: TARGET,
          fill: 'control',
          icon: ICONS.search,
          color: row.value ? 'text' : 'muted',
        } as const;
        const box = text(row.value || row.label, 0, width - 90, look, 1);
        return stripOf(
          [{ ...box, width, action: { label: row.label, run: () => typeInto(row) } }],
          PANEL.gap,
        );
      }
      case 'table':
        return tableStrips(row, width, wrap);
      case 'list':
        return row.items.map((item) => ({
          height: row.hasNotes ? TWO_LINES : TARGET,
          key: item.key,
          widgets: () => itemWidgets(item, row.isTree, width, wrap),
        }));
      case 'entry':
        // The keyboard takes the whole panel.
        return [];
    }
  });
}

function tableStrips(table: TableRow, width: number, wrap: Wrap): Strip[] {
  const shares = table.columns.map((_, column) => (column === 0 ? 1.5 : 1));
  const unit = width / shares.reduce((sum, share) => sum + share, 0);
  const cell = (text: string, column: number, look: Partial<Widget>): Widget => ({
    x: 12 + unit * (column > 0 ? column + 0.5 : 0),
    y: 2,
    width: unit * shares[column]! - 12,
    height: TARGET - 16,
    fontSize: FONT.small,
    lines: wrap(text, unit * shares[column]! - 24, FONT.small, 1),
    ...look,
  });
  const height = TARGET - 12;
  const headings = table.columns.map(({ sort, order }, column) => {
    const heading = cell(sort.label, column, {
      isBold: true,
      action: sort,
      icon: order && ICONS[order === 'ascending' ? 'up' : 'down'],
    });
    return { ...heading, x: heading.x - 12 };
  });
  const rowWidgets = (index: number): Widget[] => {
    const item = table.rowAt(index);
    const action = { label: item.cells[0] ?? '', run: () => item.choose(false) };
    return [
      { x: 0, y: 2, width, height: height - 4, fill: item.isSelected ? 'accentSoft' : undefined, action },
      ...item.cells.map((text, column) => cell(text, column, { isDimmed: item.isDimmed })),
    ];
  };
  return [
    { height, widgets: () => headings },
    ...Array.from({ length: table.count }, (_, index) => ({ height, widgets: () => rowWidgets(index) })),
  ];
}

function itemWidgets(item: ListItem, isTree: boolean, width: number, wrap: Wrap): Widget[] {
  const { branch, actions } = item;
  const box = (x: number, room: number) => ({
    x,
    y: 2,
    width: room,
    height: (item.note === undefined ? TARGET : TWO_LINES) - 4,
  });
  const left = Math.min(item.depth ?? 0, 8) * INDENT + (isTree ? 72 : 0);
  const right = width - actions.length * TARGET;
  const label = [item.label, item.detail].filter(Boolean).join('  ·  ');
  const name: Widget = {
    ...box(left, right - left),
    fill: item.isSelected ? 'accentSoft' : undefined,
    icon: item.icon,
    swatch: item.swatch,
    lines: [label, ...(item.note ? [item.note] : [])].flatMap((line) =>
      wrap(line, right - left - (item.icon ? 72 : 12), FONT.body, 1),
    ),
    isDimmed: item.isDimmed,
    action: { label: item.label, run: () => item.choose(false) },
  };
  const buttons = actions.map((action, i): Widget => {
    return {
      ...box(right + i * TARGET, TARGET),
      icon: action.icon,
      color: 'muted',
      align: 'centre',
      isDimmed: action.unavailable !== undefined,
      action,
    };
  });
  if (!branch) return [name, ...buttons];
  const toggle = {
    label: `${branch.isOpen ? 'Collapse' : 'Expand'} ${item.label}`,
    run: () => branch.toggle(),
  };
  return [
    {
      ...box(left - 72, 72),
      icon: branch.isOpen ? ICONS.down : ICONS.closed,
      align: 'centre',
      action: toggle,
    },
    name,
    ...buttons,
  ];
}

/** A label that is too long for its button gets smaller type, and then a second line. */
export function fitted(button: Widget, wrap: Wrap): Widget {
  const room = button.width - 8 - (button.icon && button.align !== 'stacked' ? 64 : 0);
  const label = button.lines?.[0] ?? '';
  const fits = wrap(label, room, FONT.body, 2).length === 1;
  return fits ? button : { ...button, fontSize: FONT.small, lines: wrap(label, room, FONT.small, 2) };
}
