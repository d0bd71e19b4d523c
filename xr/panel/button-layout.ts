import type { Action } from '../../src/ui/panel';
import {
  FONT_SIZES,
  PANEL,
  type PixelRect,
  TARGET_SIZE,
  type TextWrapper,
  type Widget,
  widgetRow,
  type WidgetRow,
} from './widgets';

const STACKED_BUTTON_HEIGHT = 108;
const MOST_COLUMNS = 4;
/** The width that an icon beside a label takes up, in pixels. */
const ICON_ALLOWANCE = 64;
const LABEL_PADDING = 8;

/** With this style a button shows no label. */
export const ICON_ONLY: Partial<Widget> = { lines: [] };

/** Fills a rectangle with equal buttons, side by side. */
export function buttonsIn(
  rect: PixelRect,
  actions: readonly Action[],
  style: Partial<Widget> = {},
): Widget[] {
  const width = (rect.width + PANEL.gap) / actions.length - PANEL.gap;
  return actions.map((action, index) => ({
    ...rect,
    x: rect.x + index * (width + PANEL.gap),
    width,
    fill: 'control',
    icon: action.icon,
    lines: [action.label],
    align: 'centre',
    isDimmed: action.unavailable !== undefined,
    action,
    ...style,
    ...(action.isOn && { fill: 'accent', color: 'onAccent' }),
  }));
}

/** A label that is too long for its button gets smaller type, and then a second line. */
export function fitLabel(button: Widget, wrap: TextWrapper): Widget {
  const hasIconBeside = button.icon && button.align !== 'stacked';
  const width = button.width - LABEL_PADDING - (hasIconBeside ? ICON_ALLOWANCE : 0);
  const label = button.lines?.[0] ?? '';
  if (wrap(label, width, FONT_SIZES.body, 2).length === 1) return button;
  return { ...button, fontSize: FONT_SIZES.small, lines: wrap(label, width, FONT_SIZES.small, 2) };
}

/** Spreads buttons evenly over as many rows as they need. */
export function layOutButtons(
  actions: readonly Action[],
  { x, width }: Pick<PixelRect, 'x' | 'width'>,
  wrap: TextWrapper,
  style: Partial<Widget> = {},
): WidgetRow[] {
  // Across the panel's full width, one more button is squeezed in if that saves a row.
  const fitsOneMore = x === 0 && actions.length === MOST_COLUMNS + 1;
  const mostColumns = fitsOneMore ? actions.length : MOST_COLUMNS;
  const columns = Math.ceil(actions.length / Math.ceil(actions.length / mostColumns));
  const isStacked = columns > 3 && actions.some(({ icon }) => icon);
  const columnWidth = (width + PANEL.gap) / columns;
  const height = isStacked ? STACKED_BUTTON_HEIGHT : TARGET_SIZE;
  const rows: WidgetRow[] = [];
  for (let first = 0; first < actions.length; first += columns) {
    const inRow = actions.slice(first, first + columns);
    const rect = { x, y: 0, width: inRow.length * columnWidth - PANEL.gap, height };
    const buttons = buttonsIn(rect, inRow, isStacked ? { align: 'stacked' } : style);
    const fittedButtons = buttons.map((button) => fitLabel(button, wrap));
    rows.push(widgetRow(fittedButtons, PANEL.gap));
  }
  return rows;
}
