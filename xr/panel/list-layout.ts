import { ICONS } from '../../src/ui/icons';
import type { ListItem, ListRow } from '../../src/ui/panel';
import {
  FONT_SIZES,
  type PixelRect,
  TARGET_SIZE,
  type TextWrapper,
  type Widget,
  type WidgetRow,
} from './widgets';

// Sizes are in pixels.
const INDENT = 26;
const EXPANDER_WIDTH = 72;
const ICON_ALLOWANCE = 72;
const TEXT_PADDING = 12;
const HEIGHT_WITH_NOTE = 100;
const DEEPEST_INDENTED_LEVEL = 8;

/** Lays out each item only when it comes into view. */
export function layOutList(list: ListRow, width: number, wrap: TextWrapper): WidgetRow[] {
  return list.items.map((item) => ({
    height: list.hasNotes ? HEIGHT_WITH_NOTE : TARGET_SIZE,
    key: item.key,
    widgets: () => itemWidgets(item, list.isTree, width, wrap),
  }));
}

function itemWidgets(item: ListItem, isTree: boolean, width: number, wrap: TextWrapper): Widget[] {
  const { branch, actions } = item;
  const indent = Math.min(item.depth ?? 0, DEEPEST_INDENTED_LEVEL) * INDENT;
  const labelLeft = indent + (isTree ? EXPANDER_WIDTH : 0);
  const buttonsLeft = width - actions.length * TARGET_SIZE;
  const label = labelWidget(item, cellOf(item, labelLeft, buttonsLeft - labelLeft), wrap);
  const buttons = actions.map((action, index): Widget => ({
    ...cellOf(item, buttonsLeft + index * TARGET_SIZE, TARGET_SIZE),
    icon: action.icon,
    color: 'muted',
    align: 'centre',
    isDimmed: action.unavailable !== undefined,
    action,
  }));
  if (!branch) return [label, ...buttons];
  const expander: Widget = {
    ...cellOf(item, labelLeft - EXPANDER_WIDTH, EXPANDER_WIDTH),
    icon: branch.isOpen ? ICONS.down : ICONS.closed,
    align: 'centre',
    action: { label: `${branch.isOpen ? 'Collapse' : 'Expand'} ${item.label}`, run: () => branch.toggle() },
  };
  return [expander, label, ...buttons];
}

function cellOf(item: ListItem, x: number, width: number): PixelRect {
  const rowHeight = item.note === undefined ? TARGET_SIZE : HEIGHT_WITH_NOTE;
  return { x, y: 2, width, height: rowHeight - 4 };
}

function labelWidget(item: ListItem, rect: PixelRect, wrap: TextWrapper): Widget {
  const title = [item.label, item.detail].filter(Boolean).join('  ·  ');
  const texts = item.note ? [title, item.note] : [title];
  const textWidth = rect.width - (item.icon ? ICON_ALLOWANCE : TEXT_PADDING);
  return {
    ...rect,
    fill: item.isSelected ? 'accentSoft' : undefined,
    icon: item.icon,
    swatch: item.swatch,
    lines: texts.flatMap((text) => wrap(text, textWidth, FONT_SIZES.body, 1)),
    isDimmed: item.isDimmed,
    action: { label: item.label, run: () => item.choose(false) },
  };
}
