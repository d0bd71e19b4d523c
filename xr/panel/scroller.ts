import { computed, signal } from '@preact/signals-core';
import { clamp } from '../../src/geometry/math/vector';
import { ICONS } from '../../src/ui/icons';
import type { Row } from '../../src/ui/panel';
import { buttonsIn, ICON_ONLY } from './button-layout';
import { layOutRows, type RowLayoutOptions } from './row-layout';
import { PANEL, type PixelRect, TARGET_SIZE, type Widget, type WidgetRow } from './widgets';

const SCROLL_BAR_WIDTH = TARGET_SIZE - 12;
/** The scroll bar's buttons and its thumb all have this height. */
const SCROLL_BUTTON_HEIGHT = TARGET_SIZE * 1.5;
const THUMB_WIDTH = 10;
/** An item that is scrolled into view gets this many rows above it. */
const ROWS_ABOVE_FOCUS = 3;

/** Lays rows out in a rectangle, and scrolls them if they do not fit. A scroll position is the index of the top row. */
export class Scroller {
  /** Where the person scrolled to. It counts only while the content has the same key. */
  private readonly scrolled = signal<{ position: number; contentKey: string } | undefined>(undefined);
  private shownPosition = 0;

  private readonly layout = computed(() => {
    const { name, rows } = this.content();
    const widgetRows = this.layOut(rows);
    const focus = rows.find((row) => row.kind === 'list')?.focus;
    const title = rows[0]?.kind === 'title' ? rows[0].text : '';
    return {
      rows: widgetRows,
      focus,
      contentKey: `${name} ${title} ${focus}`,
      lastPosition: widgetRows.length - this.countFitting(widgetRows.toReversed()),
    };
  });

  constructor(
    private readonly rect: PixelRect,
    private readonly content: () => { name: string; rows: readonly Row[] },
    private readonly options: RowLayoutOptions,
  ) {}

  scrollBy(rowCount: number): void {
    const { contentKey, lastPosition } = this.layout.value;
    this.scrolled.value = { contentKey, position: clamp(this.position() + rowCount, 0, lastPosition) };
  }

  widgets(): Widget[] {
    const { rows, lastPosition } = this.layout.value;
    const { rect } = this;
    const position = this.position();
    this.shownPosition = position;
    const shownRows = rows.slice(position, position + this.countFitting(rows.slice(position)));
    const widgets: Widget[] = [];
    let top = rect.y;
    for (const row of shownRows) {
      for (const widget of row.widgets())
        widgets.push({ ...widget, x: widget.x + rect.x, y: widget.y + top });
      top += row.height;
    }
    if (lastPosition > 0)
      widgets.push(...this.scrollBar(position / lastPosition, Math.max(1, shownRows.length - 1)));
    return widgets;
  }

  /** Rows that overflow are laid out again, to leave space for the scroll bar. */
  private layOut(rows: readonly Row[]): WidgetRow[] {
    const { rect, options } = this;
    const atFullWidth = layOutRows(rows, rect.width, options);
    const overflows = atFullWidth.reduce((sum, row) => sum + row.height, 0) > rect.height;
    return overflows ? layOutRows(rows, rect.width - SCROLL_BAR_WIDTH - PANEL.gap, options) : atFullWidth;
  }

  /** Until the person scrolls, the focused item is kept in view. */
  private position(): number {
    const { rows, focus, contentKey, lastPosition } = this.layout.value;
    const scrolled = this.scrolled.value;
    if (scrolled?.contentKey === contentKey) return Math.min(scrolled.position, lastPosition);
    const { shownPosition } = this;
    const focusIndex = focus === undefined ? -1 : rows.findIndex((row) => row.key === focus);
    const isInView =
      focusIndex >= shownPosition &&
      focusIndex < shownPosition + this.countFitting(rows.slice(shownPosition));
    return clamp(isInView ? shownPosition : focusIndex - ROWS_ABOVE_FOCUS, 0, lastPosition);
  }

  private scrollBar(fraction: number, rowsInAPage: number): Widget[] {
    const { rect } = this;
    const x = rect.x + rect.width - SCROLL_BAR_WIDTH;
    const height = SCROLL_BUTTON_HEIGHT;
    const button = (y: number, direction: 'up' | 'down', isAtEnd: boolean) => {
      const action = {
        label: `Scroll ${direction}`,
        icon: ICONS[direction],
        unavailable: isAtEnd ? 'There is no more.' : undefined,
        run: () => this.scrollBy(direction === 'up' ? -rowsInAPage : rowsInAPage),
      };
      return buttonsIn({ x, y, width: SCROLL_BAR_WIDTH, height }, [action], ICON_ONLY);
    };
    const thumbTravel = rect.height - 3 * height - 2 * PANEL.gap;
    const thumb: Widget = {
      x: x + (SCROLL_BAR_WIDTH - THUMB_WIDTH) / 2,
      y: rect.y + height + PANEL.gap + fraction * thumbTravel,
      width: THUMB_WIDTH,
      height,
      fill: 'muted',
    };
    return [
      ...button(rect.y, 'up', fraction === 0),
      thumb,
      ...button(rect.y + rect.height - height, 'down', fraction === 1),
    ];
  }

  private countFitting(rows: readonly WidgetRow[]): number {
    let freeHeight = this.rect.height + PANEL.gap;
    let count = 0;
    for (const row of rows) {
      freeHeight -= row.height;
      if (freeHeight < 0) break;
      count++;
    }
    return count;
  }
}
