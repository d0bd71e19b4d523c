import { ICONS } from '../../src/ui/icons';
import type { TableRow } from '../../src/ui/panel';
import { FONT_SIZES, TARGET_SIZE, type TextWrapper, type Widget, type WidgetRow } from './widgets';

const ROW_HEIGHT = TARGET_SIZE - 12;
const CELL_PADDING = 12;
/** The first column is wider than the others by this share of their width. */
const FIRST_COLUMN_EXTRA = 0.5;

/** Lays out the headings at once, and each other row only when it comes into view. */
export function layOutTable(table: TableRow, width: number, wrap: TextWrapper): WidgetRow[] {
  const usualColumnWidth = width / (table.columns.length + FIRST_COLUMN_EXTRA);

  function cell(text: string, column: number, style: Partial<Widget>): Widget {
    const left = column === 0 ? 0 : usualColumnWidth * (column + FIRST_COLUMN_EXTRA);
    const columnWidth = column === 0 ? usualColumnWidth * (1 + FIRST_COLUMN_EXTRA) : usualColumnWidth;
    return {
      x: left + CELL_PADDING,
      y: 2,
      width: columnWidth - CELL_PADDING,
      height: ROW_HEIGHT - 4,
      fontSize: FONT_SIZES.small,
      lines: wrap(text, columnWidth - 2 * CELL_PADDING, FONT_SIZES.small, 1),
      ...style,
    };
  }

  function rowWidgets(index: number): Widget[] {
    const item = table.rowAt(index);
    const action = { label: item.cells[0] ?? '', run: () => item.choose(false) };
    return [
      { x: 0, y: 2, width, height: ROW_HEIGHT - 4, fill: item.isSelected ? 'accentSoft' : undefined, action },
      ...item.cells.map((text, column) => cell(text, column, { isDimmed: item.isDimmed })),
    ];
  }

  const headings = table.columns.map(({ sort, order }, column) => {
    const icon = order && ICONS[order === 'ascending' ? 'up' : 'down'];
    const heading = cell(sort.label, column, { isBold: true, action: sort, icon });
    // A widget with an action is painted with padding of its own.
    return { ...heading, x: heading.x - CELL_PADDING };
  });
  const body = Array.from({ length: table.count }, (_, index) => ({
    height: ROW_HEIGHT,
    widgets: () => rowWidgets(index),
  }));
  return [{ height: ROW_HEIGHT, widgets: () => headings }, ...body];
}
