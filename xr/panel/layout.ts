import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import type { OpenReview } from '../../src/browser/open-review';
import { clamp } from '../../src/geometry/vector';
import type { Notice } from '../../src/panels/context';
import { actionsIn, type EntryRow, type Panel, type Row, type SearchRow } from '../../src/panels/description';
import { ICONS } from '../../src/panels/icons';
import { describeSaveState } from '../../src/panels/panels';
import { Keyboard } from './keyboard';
import { stripsFor, type Wrap } from './strips';
import { buttonRow, FONT, PANEL, TARGET, type Area, type Strip, type Widget } from './widgets';

export interface LayoutParts {
  readonly review: OpenReview;
  readonly notice: ReadonlySignal<Notice | undefined>;
  readonly leave: () => void;
}

const INNER_WIDTH = PANEL.width - 2 * PANEL.padding;
const TABS: Area = { x: PANEL.padding, y: PANEL.padding, width: INNER_WIDTH, height: 196 };
const TABS_ACROSS = 6;
const FOOT: Area = { ...TABS, y: PANEL.height - 124, height: 112 };
const BODY: Area = { ...TABS, y: 246, height: FOOT.y - 246 - PANEL.gap };
const SCROLL_BAR = TARGET - 12;

/** What the hand panel shows now: tabs for the panel descriptions, the open one or the keyboard, and a hint. */
export class PanelLayout {
  /** The text that is being asked for, if any. */
  readonly entry = computed(() =>
    this.parts.review.panels.toolOptions.rows().find((row): row is EntryRow => row.kind === 'entry'),
  );
  readonly widgets = computed((): Widget[] => {
    const entry = this.entry.value;
    const body = entry
      ? this.keyboard.widgets(entry, { ...BODY, y: TABS.y, height: BODY.y + BODY.height - TABS.y }, this.wrap)
      : [...this.tabWidgets(), ...this.bodyWidgets()];
    return [...body, ...this.footWidgets()];
  });
  private readonly keyboard = new Keyboard();
  private readonly tabs: Panel[];
  private readonly tab = signal(0);
  /** Where the person scrolled to, and what the tab was about then. */
  private readonly scrolled = signal<{ first: number; subject: string } | undefined>(undefined);
  private shownFirst = 0;

  private readonly page = computed(() => {
    const rows = this.tabs[this.tab.value]!.rows();
    const full = stripsFor(rows, BODY.width, this.wrap, this.typeInto);
    const overflows = full.reduce((sum, strip) => sum + strip.height, 0) > BODY.height;
    const strips = overflows
      ? stripsFor(rows, BODY.width - SCROLL_BAR - PANEL.gap, this.wrap, this.typeInto)
      : full;
    const focus = rows.find((row) => row.kind === 'list')?.focus;
    const title = rows[0]?.kind === 'title' ? rows[0].text : '';
    return {
      strips,
      focus,
      subject: `${this.tab.value} ${title} ${focus}`,
      lastFirst: strips.length - countFitting(strips.toReversed()),
    };
  });

  constructor(
    private readonly parts: LayoutParts,
    private readonly wrap: Wrap,
  ) {
    const { tools, toolOptions, pages, files } = parts.review.panels;
    const rows = () => {
      const [choiceOfTool, ...others] = tools.rows();
      const common: Row = { kind: 'buttons', label: 'History and visibility', actions: actionsIn(others) };
      return [common, choiceOfTool!, ...toolOptions.rows()];
    };
    this.tabs = [
      { ...tools, rows },
      ...Object.values(pages),
      { ...files.open, rows: () => Object.values(files).flatMap((panel) => panel.rows()) },
    ];
  }

  private readonly typeInto = (row: SearchRow): void => {
    const { label, value: start, example } = row;
    const answer = (text: string) => row.write(text);
    this.parts.review.workspace.prompt.ask({ label, keys: 'text', start, example, answer });
  };

  scrollBy(strips: number): void {
    const { subject, lastFirst } = this.page.value;
    this.scrolled.value = { subject, first: clamp(this.firstStrip() + strips, 0, lastFirst) };
  }

  private firstStrip(): number {
    const { strips, focus, subject, lastFirst } = this.page.value;
    if (this.scrolled.value?.subject === subject) return Math.min(this.scrolled.value.first, lastFirst);
    const focused = focus === undefined ? -1 : strips.findIndex((strip) => strip.key === focus);
    const isInView =
      focused >= this.shownFirst && focused < this.shownFirst + countFitting(strips.slice(this.shownFirst));
    return clamp(isInView ? this.shownFirst : focused - 3, 0, lastFirst);
  }

  private tabWidgets(): Widget[] {
    const actions = this.tabs.map(({ title, icon }, index) => ({
      label: title,
      icon,
      run: () => void (this.tab.value = index),
    }));
    const all = [...actions, { label: 'Leave VR', icon: ICONS.leave, run: this.parts.leave }];
    const height = TABS.height / 2;
    const tabs = [0, 1].flatMap((line) =>
      buttonRow(
        { ...TABS, y: TABS.y + line * height, height },
        all.slice(line * TABS_ACROSS, (line + 1) * TABS_ACROSS),
        {
          align: 'stacked',
          fontSize: FONT.small,
        },
      ),
    );
    return [
      ...tabs.map((tab, index): Widget => ({
        ...tab,
        ...(index === this.tab.value ? { fill: 'accentSoft', color: 'accent' } : { fill: undefined }),
      })),
      { ...TABS, y: TABS.y + TABS.height + PANEL.gap, height: 2, fill: 'line' },
    ];
  }

  private bodyWidgets(): Widget[] {
    const { strips, lastFirst } = this.page.value;
    const first = (this.shownFirst = this.firstStrip());
    const shown = strips.slice(first, first + countFitting(strips.slice(first)));
    let top = BODY.y;
    const widgets = shown.flatMap((strip) => {
      const placed = strip
        .widgets()
        .map((widget) => ({ ...widget, x: widget.x + BODY.x, y: widget.y + top }));
      top += strip.height;
      return placed;
    });
    return lastFirst > 0
      ? [...widgets, ...this.scrollBar(first / lastFirst, Math.max(1, shown.length - 1))]
      : widgets;
  }

  private scrollBar(fraction: number, pageLength: number): Widget[] {
    const [x, height] = [BODY.x + BODY.width - SCROLL_BAR, TARGET * 1.5];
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
    const travel = BODY.height - 3 * height - 2 * PANEL.gap;
    return [
      ...button(BODY.y, 'up', fraction === 0),
      {
        x: x + SCROLL_BAR / 2 - 5,
        y: BODY.y + height + PANEL.gap + fraction * travel,
        width: 10,
        height,
        fill: 'muted',
      },
      ...button(BODY.y + BODY.height - height, 'down', fraction === 1),
    ];
  }

  private footWidgets(): Widget[] {
    const { review, notice } = this.parts;
    const unsaved =
      review.saveState.value.kind === 'failed' ? describeSaveState(review.saveState.value) : undefined;
    const text = notice.value?.text ?? unsaved ?? review.toolbox.tool.hint();
    const isError = notice.value ? notice.value.tone === 'error' : unsaved !== undefined;
    return [
      { ...FOOT, height: 2, fill: 'line' },
      { ...FOOT, lines: this.wrap(text, FOOT.width, FONT.body, 2), color: isError ? 'danger' : 'text' },
    ];
  }
}

function countFitting(strips: readonly Strip[]): number {
  let room = BODY.height;
  const overflowing = strips.findIndex((strip) => (room -= strip.height) < 0);
  return overflowing < 0 ? strips.length : overflowing;
}
