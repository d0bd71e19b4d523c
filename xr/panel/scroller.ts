import { computed, signal } from '@preact/signals-core';
import { clamp } from '../../src/geometry/math/vector';
import { ICONS } from '../../src/ui/icons';
import type { Row } from '../../src/ui/panel';
import { type StripParts, stripsFor } from './strips';
import { type Area, buttonRow, PANEL, type Strip, TARGET, type Widget } from './widgets';

const SCROLL_BAR = TARGET - 12;

/** Lays rows out in an area, and scrolls them if they do not fit. */
export class Scroller {
  /** Where the person scrolled to, and what the page was about then. */
  private readonly scrolled = signal<{ first: number; subject: string } | undefined>(undefined);
  private shownFirst = 0;

  private readonly page = computed(() => {
    const { name, rows } = this.content();
    const { area } = this;
    const full = stripsFor(rows, area.width, this.parts);
    const overflows = full.reduce((sum, strip) => sum + strip.height, 0) > area.height;
    const strips = overflows ? stripsFor(rows, area.width - SCROLL_BAR - PANEL.gap, this.parts) : full;
    const focus = rows.find((row) => row.kind === 'list')?.focus;
    const title = rows[0]?.kind === 'title' ? rows[0].text : '';
    return {
      strips,
      focus,
      subject: `${name} ${title} ${focus}`,
      lastFirst: strips.length - this.countFitting(strips.toReversed()),
    };
  });

  constructor(
    private readonly area: Area,
    private readonly content: () => { name: string; rows: readonly Row[] },
    private readonly parts: StripParts,
  ) {}

  scrollBy(strips: number): void {
    const { subject, lastFirst } = this.page.value;
    this.scrolled.value = { subject, first: clamp(this.firstStrip() + strips, 0, lastFirst) };
  }

  widgets(): Widget[] {
    const { strips, lastFirst } = this.page.value;
    const { area } = this;
    const first = (this.shownFirst = this.firstStrip());
    const shown = strips.slice(first, first + this.countFitting(strips.slice(first)));
    let top = area.y;
    const widgets = shown.flatMap((strip) => {
      const placed = strip
        .widgets()
        .map((widget) => ({ ...widget, x: widget.x + area.x, y: widget.y + top }));
      top += strip.height;
      return placed;
    });
    return lastFirst > 0
      ? [...widgets, ...this.scrollBar(first / lastFirst, Math.max(1, shown.length - 1))]
      : widgets;
  }

  private firstStrip(): number {
    const { strips, focus, subject, lastFirst } = this.page.value;
    if (this.scrolled.value?.subject === subject) return Math.min(this.scrolled.value.first, lastFirst);
    const focused = focus === undefined ? -1 : strips.findIndex((strip) => strip.key === focus);
    const isInView =
      focused >= this.shownFirst &&
      focused < this.shownFirst + this.countFitting(strips.slice(this.shownFirst));
    return clamp(isInView ? this.shownFirst : focused - 3, 0, lastFirst);
  }

  private scrollBar(fraction: number, pageLength: number): Widget[] {
    const { area } = this;
    const x = area.x + area.width - SCROLL_BAR;
    const height = TARGET * 1.5;
    const button = (y: number, direction: 'up' | 'down', isAtEnd: boolean) => {
      const run = () => this.scrollBy(direction === 'up' ? -pageLength : pageLength);
      const action = {
        label: `Scroll ${direction}`,
        icon: ICONS[direction],
        unavailable: isAtEnd ? 'There is no more.' : undefined,
        run,
      };
      return buttonRow({ x, y, width: SCROLL_BAR, height }, [action], { lines: [] });
    };
    const travel = area.height - 3 * height - 2 * PANEL.gap;
    return [
      ...button(area.y, 'up', fraction === 0),
      {
        x: x + SCROLL_BAR / 2 - 5,
        y: area.y + height + PANEL.gap + fraction * travel,
        width: 10,
        height,
        fill: 'muted',
      },
      ...button(area.y + area.height - height, 'down', fraction === 1),
    ];
  }

  private countFitting(strips: readonly Strip[]): number {
    let room = this.area.height + PANEL.gap;
    const overflowing = strips.findIndex((strip) => (room -= strip.height) < 0);
    return overflowing < 0 ? strips.length : overflowing;
  }
}
