import { computed, type ReadonlySignal, signal, type Signal } from '@preact/signals-core';
import type { OpenReview } from '../../src/app/open-review';
import type { NonEmpty } from '../../src/geometry/math/lists';
import { historyActions } from '../../src/ui/actions';
import { ICONS } from '../../src/ui/icons';
import type { Notice } from '../../src/ui/notice';
import type { Action, EntryRow, Panel, SearchRow } from '../../src/ui/panel';
import { describeSaveState } from '../../src/ui/save-state';
import { buttonsIn, fitLabel, ICON_ONLY } from './button-layout';
import { Scroller } from './scroller';
import { VirtualKeyboard } from './virtual-keyboard';
import { FONT_SIZES, PANEL, type PixelRect, type TextWrapper, type Widget } from './widgets';

const INNER_WIDTH = PANEL.width - 2 * PANEL.padding;
const BODY_TOP = 144;
const HEADER: PixelRect = { x: PANEL.padding, y: PANEL.padding, width: INNER_WIDTH, height: 92 };
const FOOTER: PixelRect = { ...HEADER, y: PANEL.height - 124, height: 112 };
const BODY: PixelRect = { ...HEADER, y: BODY_TOP, height: FOOTER.y - BODY_TOP - PANEL.gap };
/** The keyboard covers the header and the body. */
const KEYBOARD: PixelRect = { ...BODY, y: HEADER.y, height: BODY.y + BODY.height - HEADER.y };
const MENU_BUTTON_WIDTH = 200;
const ICON_BUTTON_WIDTH = 96;
const MOST_ITEMS_IN_THREE_COLUMNS = 21;

export interface PanelLayoutOptions {
  readonly review: OpenReview;
  readonly notice: ReadonlySignal<Notice | undefined>;
  /** The first page holds the tools. */
  readonly pages: NonEmpty<Panel>;
  /** It is undefined where the headset has no system keyboard. */
  readonly showSystemKeyboard: (() => void) | undefined;
  readonly leaveVr: () => void;
}

/** What a window shows. */
export interface WindowLayout {
  /** In pixels. */
  readonly height: number;
  readonly widgets: ReadonlySignal<readonly Widget[]>;
  scrollBy(rowCount: number): void;
}

/** Lays out a panel with no header or footer. */
export function cardLayout(panel: Panel, height: number, wrap: TextWrapper): WindowLayout {
  const rect = { ...HEADER, height: height - 2 * PANEL.padding };
  const content = () => ({ name: panel.title, rows: panel.rows() });
  const scroller = new Scroller(rect, content, { wrap, typeInto() {}, unfoldedMenu: signal(undefined) });
  return {
    height,
    widgets: computed(() => scroller.widgets()),
    scrollBy: (rowCount) => scroller.scrollBy(rowCount),
  };
}

/** Lays out a header, then a page or the menu of pages, then a hint. The keyboard replaces all but the hint. */
export class PanelLayout implements WindowLayout {
  readonly height = PANEL.height;
  readonly page: Signal<Panel>;
  /** It holds an entry while this is the window to type in. */
  readonly entry = signal<EntryRow | undefined>(undefined);
  readonly widgets = computed(() => [...this.mainWidgets(), ...this.footerWidgets()]);
  private readonly showsMenu = signal(false);
  private readonly keyboard: VirtualKeyboard;
  private readonly scroller: Scroller;

  /** @param windowActions what can be done with the window itself */
  constructor(
    private readonly options: PanelLayoutOptions,
    private readonly wrap: TextWrapper,
    private readonly windowActions: () => Action[],
  ) {
    this.page = signal(options.pages[0]);
    this.keyboard = new VirtualKeyboard(options.showSystemKeyboard);
    const typeInto = (row: SearchRow) =>
      options.review.workspace.prompt.ask({
        label: row.label,
        keys: 'text',
        start: row.value,
        example: row.example,
        answer: (text) => row.write(text),
      });
    const content = () => ({ name: this.page.value.title, rows: this.page.value.rows() });
    this.scroller = new Scroller(BODY, content, { wrap, typeInto, unfoldedMenu: signal(undefined) });
  }

  show(page: Panel): void {
    this.page.value = page;
    this.showsMenu.value = false;
  }

  scrollBy(rowCount: number): void {
    if (!this.showsMenu.value && !this.entry.value) this.scroller.scrollBy(rowCount);
  }

  private mainWidgets(): Widget[] {
    const entry = this.entry.value;
    if (entry) return this.keyboard.widgets(entry, KEYBOARD, this.wrap);
    const header = this.headerWidgets();
    const body = this.showsMenu.value ? this.menuWidgets() : this.scroller.widgets();
    return [...header, ...body];
  }

  private headerWidgets(): Widget[] {
    const { showsMenu } = this;
    const menu = {
      label: 'Menu',
      icon: ICONS.menu,
      isOn: showsMenu.value,
      run: () => {
        showsMenu.value = !showsMenu.value;
      },
    };
    const actions = [...historyActions(this.options.review.toolbox), ...this.windowActions()];
    const toolbarWidth = actions.length * (ICON_BUTTON_WIDTH + PANEL.gap) - PANEL.gap;
    const toolbar = { ...HEADER, x: HEADER.x + HEADER.width - toolbarWidth, width: toolbarWidth };
    const titleLeft = HEADER.x + MENU_BUTTON_WIDTH + 2 * PANEL.gap;
    const titleWidth = toolbar.x - PANEL.gap - titleLeft;
    const lines = showsMenu.value ? [] : this.wrap(this.page.value.title, titleWidth, FONT_SIZES.body, 1);
    return [
      ...buttonsIn({ ...HEADER, width: MENU_BUTTON_WIDTH }, [menu]),
      { ...HEADER, x: titleLeft, width: titleWidth, lines, isBold: true, isTitleBar: true },
      ...buttonsIn(toolbar, actions, ICON_ONLY),
      { ...HEADER, y: HEADER.y + HEADER.height + PANEL.gap, height: 2, fill: 'line' },
    ];
  }

  private menuPages(): Panel[] {
    const { review, pages } = this.options;
    const { ui, workspace, host } = review;
    const [tools] = pages;
    if (!workspace.settings.isSimple.value) return [tools, ...ui.menuPanels()];
    const people = host.walkthroughs.current.value ? [ui.panel('people')] : [];
    return [tools, ...people, ...ui.simplePanels(), ui.panel('settings')];
  }

  private menuWidgets(): Widget[] {
    const actions: Action[] = [
      ...this.menuPages().map((page) => ({ label: page.title, icon: page.icon, run: () => this.show(page) })),
      { label: 'Leave VR', icon: ICONS.leave, run: this.options.leaveVr },
    ];
    const columns = actions.length > MOST_ITEMS_IN_THREE_COLUMNS ? 4 : 3;
    const columnWidth = (BODY.width + PANEL.gap) / columns;
    const rowHeight = (BODY.height + PANEL.gap) / Math.ceil(actions.length / columns);
    return actions.flatMap((action, index) => {
      const cell = {
        x: BODY.x + (index % columns) * columnWidth,
        y: BODY.y + Math.floor(index / columns) * rowHeight,
        width: columnWidth - PANEL.gap,
        height: rowHeight - PANEL.gap,
      };
      return buttonsIn(cell, [action], { align: 'stacked' }).map((button) => fitLabel(button, this.wrap));
    });
  }

  private footerWidgets(): Widget[] {
    const { text, isError } = this.footerMessage();
    return [
      { ...FOOTER, height: 2, fill: 'line' },
      {
        ...FOOTER,
        lines: this.wrap(text, FOOTER.width, FONT_SIZES.body, 2),
        color: isError ? 'danger' : 'text',
      },
    ];
  }

  private footerMessage(): { text: string; isError: boolean } {
    const { review } = this.options;
    const saveState = review.saveState.value;
    const notice = this.options.notice.value;
    if (notice) return { text: notice.text, isError: notice.tone === 'error' };
    if (saveState.kind === 'failed') return { text: describeSaveState(saveState), isError: true };
    return { text: review.toolbox.hint(), isError: false };
  }
}
