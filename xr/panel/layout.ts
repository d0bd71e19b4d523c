import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { OpenReview } from '../../src/app/open-review';
import { historyActions } from '../../src/ui/actions';
import { ICONS } from '../../src/ui/icons';
import type { Notice } from '../../src/ui/notice';
import type { Action, EntryRow, Panel, SearchRow } from '../../src/ui/panel';
import { describeSaveState } from '../../src/ui/save-state';
import { Keyboard } from './keyboard';
import { Scroller } from './scroller';
import { fitted, type Wrap } from './strips';
import { type Area, buttonRow, FONT, PANEL, type Widget } from './widgets';

export interface LayoutParts {
  readonly review: OpenReview;
  readonly notice: ReadonlySignal<Notice | undefined>;
  readonly pages: readonly Panel[];
  /** Undefined where the headset has no keyboard of its own. */
  readonly raiseSystemKeyboard: (() => void) | undefined;
  readonly leave: () => void;
}

/** What a window shows. */
export interface WindowLayout {
  readonly height: number;
  readonly widgets: ReadonlySignal<readonly Widget[]>;
  scrollBy(strips: number): void;
}

const INNER_WIDTH = PANEL.width - 2 * PANEL.padding;
const HEAD: Area = { x: PANEL.padding, y: PANEL.padding, width: INNER_WIDTH, height: 92 };
const FOOT: Area = { ...HEAD, y: PANEL.height - 124, height: 112 };
const BODY: Area = { ...HEAD, y: 144, height: FOOT.y - 144 - PANEL.gap };
const MENU_BUTTON = 200;
const ICON_BUTTON = 96;

/** A panel with nothing around it. */
export function cardLayout(panel: Panel, height: number, wrap: Wrap): WindowLayout {
  const area = { ...HEAD, height: height - 2 * PANEL.padding };
  const scroller = new Scroller(area, () => ({ name: panel.title, rows: panel.rows() }), {
    wrap,
    typeInto() {},
    unfolded: signal(undefined),
  });
  return {
    height,
    widgets: computed(() => scroller.widgets()),
    scrollBy: (strips) => scroller.scrollBy(strips),
  };
}

/** A title bar, under it a page, the menu of pages or the keyboard, and a hint. */
export class PanelLayout implements WindowLayout {
  readonly height = PANEL.height;
  readonly page;
  readonly showsMenu = signal(false);
  /** Set while this is the window to type in. */
  readonly entry = signal<EntryRow | undefined>(undefined);
  readonly widgets = computed((): Widget[] => {
    const entry = this.entry.value;
    const body = entry
      ? this.keyboard.widgets(entry, { ...BODY, y: HEAD.y, height: BODY.y + BODY.height - HEAD.y }, this.wrap)
      : [...this.headWidgets(), ...(this.showsMenu.value ? this.menuWidgets() : this.scroller.widgets())];
    return [...body, ...this.footWidgets()];
  });
  private readonly keyboard: Keyboard;
  private readonly scroller: Scroller;

  /** @param windowActions what can be done with the window itself */
  constructor(
    private readonly parts: LayoutParts,
    private readonly wrap: Wrap,
    private readonly windowActions: () => Action[],
  ) {
    this.page = signal(parts.pages[0]!);
    this.keyboard = new Keyboard(parts.raiseSystemKeyboard);
    const typeInto = (row: SearchRow) =>
      parts.review.workspace.prompt.ask({
        label: row.label,
        keys: 'text',
        start: row.value,
        example: row.example,
        answer: (text) => row.write(text),
      });
    const content = () => ({ name: this.page.value.title, rows: this.page.value.rows() });
    this.scroller = new Scroller(BODY, content, { wrap, typeInto, unfolded: signal(undefined) });
  }

  show(page: Panel): void {
    this.page.value = page;
    this.showsMenu.value = false;
  }

  scrollBy(strips: number): void {
    if (!this.showsMenu.value && !this.entry.value) this.scroller.scrollBy(strips);
  }

  private headWidgets(): Widget[] {
    const { showsMenu } = this;
    const menu = {
      label: 'Menu',
      icon: ICONS.menu,
      isOn: showsMenu.value,
      run: () => void (showsMenu.value = !showsMenu.value),
    };
    const actions = [...historyActions(this.parts.review.toolbox), ...this.windowActions()];
    const right = actions.length * (ICON_BUTTON + PANEL.gap);
    const title = {
      ...HEAD,
      x: HEAD.x + MENU_BUTTON + 2 * PANEL.gap,
      width: HEAD.width - MENU_BUTTON - right - 2 * PANEL.gap,
    };
    return [
      ...buttonRow({ ...HEAD, width: MENU_BUTTON }, [menu]),
      {
        ...title,
        lines: showsMenu.value ? [] : this.wrap(this.page.value.title, title.width, FONT.body, 1),
        isBold: true,
        isHandle: true,
      },
      ...buttonRow(
        { ...HEAD, x: HEAD.x + HEAD.width - right + PANEL.gap, width: right - PANEL.gap },
        actions,
        { lines: [] },
      ),
      { ...HEAD, y: HEAD.y + HEAD.height + PANEL.gap, height: 2, fill: 'line' },
    ];
  }

  private menuWidgets(): Widget[] {
    const { review, leave } = this.parts;
    const { ui } = review;
    const pages = review.workspace.settings.isSimple.value
      ? [
          this.parts.pages[0]!,
          ...(review.host.walkthroughs.current.value ? [ui.panel('people')] : []),
          ...ui.simplePanels(),
          ui.panel('settings'),
        ]
      : [this.parts.pages[0]!, ...ui.menuPanels()];
    const actions: Action[] = [
      ...pages.map((page) => ({ label: page.title, icon: page.icon, run: () => this.show(page) })),
      { label: 'Leave VR', icon: ICONS.leave, run: leave },
    ];
    const columns = actions.length > 21 ? 4 : 3;
    const across = (BODY.width + PANEL.gap) / columns;
    const down = (BODY.height + PANEL.gap) / Math.ceil(actions.length / columns);
    return actions.flatMap((action, i) => {
      const x = BODY.x + (i % columns) * across;
      const y = BODY.y + Math.floor(i / columns) * down;
      return buttonRow({ x, y, width: across - PANEL.gap, height: down - PANEL.gap }, [action], {
        align: 'stacked',
      }).map((button) => fitted(button, this.wrap));
    });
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
