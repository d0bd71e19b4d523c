import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import { tourPlayerOf } from '../../src/features/tours/ui';
import {
  add,
  addScaled,
  distance,
  normalize,
  subtract,
  turnAboutUp,
  UP,
  type Vec3,
} from '../../src/geometry/math/vector';
import type { Sketch } from '../../src/renderer/overlay/sketch';
import type { Renderer } from '../../src/renderer/renderer';
import { ICONS } from '../../src/ui/icons';
import type { Action, EntryRow, Panel } from '../../src/ui/panel';
import type { Theme } from '../../src/ui/theme';
import type { Controller } from '../input/controller';
import type { PlayArea } from '../locomotion/play-area';
import { bearingOf } from '../locomotion/tracking-space';
import { cardLayout, type LayoutParts, PanelLayout } from './layout';
import { pagesOf } from './pages';
import { type Hanging, PanelWindow, type WindowHit } from './panel-window';
import { SystemKeyboard } from './system-keyboard';

export interface WindowParts extends Pick<LayoutParts, 'review' | 'notice' | 'leave'> {
  readonly renderer: Renderer;
  readonly area: PlayArea;
  readonly theme: ReadonlySignal<Theme>;
  readonly guide: Panel;
  readonly hasSystemKeyboard: boolean;
}

/** What is needed to hang the same windows again in another review or session. */
export interface KeptWindows {
  readonly hand: string;
  readonly pinned: readonly { readonly title: string; readonly hanging: Hanging | undefined }[];
}

export type PageWindow = PanelWindow<PanelLayout>;

/** Each costs a draw call, and a large texture. */
const MOST_PINNED = 3;
// In real metres, and radians.
const ABOVE_HAND = 0.3;
const BEYOND_HAND = 0.08;
const PINNED_RANGE = 1.25;
const PINNED_DROP = 0.16;
const PINNED_PITCH = 0.68;
/** Bare hands need larger targets. */
const FOR_HANDS = 1.12;
const GUIDE_HEIGHT = 350;
const CAPTION_HEIGHT = 440;
const GUIDE_DROP = 0.4;

/** The window that floats over a hand, those that are pinned in the room, and the card of the guide or a tour. */
export class Windows {
  holder: Controller | undefined;
  wasSummoned = false;
  readonly hand: PageWindow;
  readonly pinned = signal<readonly PageWindow[]>([]);
  /** The one that was pressed last, which gets the keyboard. */
  lastUsed: PanelWindow | undefined;
  private readonly card: PanelWindow;
  private readonly caption: PanelWindow;
  private readonly layoutParts: LayoutParts;
  private readonly systemKeyboard = new SystemKeyboard();
  private readonly entry = computed(() =>
    this.parts.review.ui
      .panel('toolOptions')
      .rows()
      .find((row): row is EntryRow => row.kind === 'entry'),
  );
  private typing: { readonly window: PageWindow; readonly putsAway: boolean; label?: string } | undefined;
  private attention: unknown[];

  constructor(
    private readonly parts: WindowParts,
    kept: KeptWindows | undefined,
  ) {
    const pages = pagesOf(parts.review.ui);
    this.layoutParts = {
      ...parts,
      pages,
      raiseSystemKeyboard: parts.hasSystemKeyboard ? this.systemKeyboard.raise : undefined,
    };
    this.attention = pages.map((page) => page.attention?.value);
    const titled = (title: string | undefined) => pages.find((page) => page.title === title) ?? pages[0]!;
    this.hand = this.windowWith(titled(kept?.hand), () => this.handActions());
    this.card = new PanelWindow(parts.renderer, parts.area, (wrap) =>
      cardLayout(parts.guide, GUIDE_HEIGHT, wrap),
    );
    this.caption = new PanelWindow(parts.renderer, parts.area, (wrap) =>
      cardLayout(parts.review.ui.panel('caption'), CAPTION_HEIGHT, wrap),
    );
    for (const { title, hanging } of kept?.pinned ?? []) this.pin(titled(title)).hanging = hanging;
  }

  get kept(): KeptWindows {
    const titleOf = ({ layout }: PageWindow) => layout.page.value.title;
    return {
      hand: titleOf(this.hand),
      pinned: this.pinned.value.map((window) => ({ title: titleOf(window), hanging: window.hanging })),
    };
  }

  /** The nearest first. */
  get shown(): PanelWindow[] {
    const range = ({ hanging }: PanelWindow) => distance(hanging!.frame.origin, this.parts.area.head.origin);
    return [this.hand, ...this.pinned.value, this.card, this.caption]
      .filter(({ hanging }) => hanging)
      .sort((a, b) => range(a) - range(b));
  }

  get isTyping(): boolean {
    return this.typing !== undefined;
  }

  /** Brings the hand's window to a hand, or with none puts it away. */
  summon(holder: Controller | undefined): void {
    this.holder = holder;
    this.wasSummoned ||= holder !== undefined;
    this.hand.hanging = undefined;
  }

  /** The hand that holds a window never points at any. */
  hit(
    controller: Controller | undefined,
    ray = controller?.aim,
  ): (WindowHit & { window: PanelWindow }) | undefined {
    if (!ray || (controller && controller === this.holder)) return undefined;
    return this.shown
      .flatMap((window) => ((hit) => (hit ? { ...hit, window } : []))(window.hit(ray)))
      .sort((a, b) => a.along - b.along)[0];
  }

  /** Takes the hand's page off the hand. Undefined if there is no room for another. */
  detach(): PageWindow | undefined {
    const { hanging, layout } = this.hand;
    if (this.pinned.value.length >= MOST_PINNED) return undefined;
    const window = Object.assign(this.pin(layout.page.value), { hanging });
    this.summon(undefined);
    layout.show(this.layoutParts.pages[0]!);
    return window;
  }

  /** @param freeHand the one that the person is not working with */
  update(freeHand: Controller | undefined): void {
    const { area, review } = this.parts;
    this.followTyping(freeHand);
    this.followAttention(freeHand);
    const { holder } = this;
    // While the system has the controllers, the window stays where it was.
    if (holder?.grip) {
      const above = addScaled(holder.grip.point, UP, ABOVE_HAND);
      this.hand.hangAt(
        addScaled(above, normalize(subtract(above, area.head.origin)), BEYOND_HAND),
        holder.isHand ? FOR_HANDS : 1,
      );
    }
    const front = this.ahead(0, GUIDE_DROP);
    const { settings } = review.workspace;
    const tours = tourPlayerOf(review.context);
    const wanted = tours.current.value ? this.caption : settings.guide.value === 'wanted' && this.card;
    for (const card of [this.card, this.caption]) {
      if (card !== wanted) card.hanging = undefined;
      // A card stays put, but does not let itself be left behind.
      else if (!card.hanging || distance(card.hanging.frame.origin, front) > 0.8 * PINNED_RANGE)
        card.hangAt(front);
    }
  }

  paint(marks: Sketch, controllers: readonly Controller[]): void {
    const hits = controllers.map((controller) => this.hit(controller));
    for (const window of this.shown) {
      const hovered = hits.flatMap((hit) => (hit?.window === window && hit.widget ? hit.widget : []));
      window.paint(this.parts.theme.value, marks, hovered);
    }
  }

  dispose(): void {
    for (const part of [this.hand, this.card, this.caption, this.systemKeyboard, ...this.pinned.value])
      part.dispose();
  }

  private ahead(turn: number, drop = PINNED_DROP): Vec3 {
    const { origin, direction } = this.parts.area.head;
    return add(origin, turnAboutUp([0, PINNED_RANGE, -drop], bearingOf(direction) + turn));
  }

  private handActions(): Action[] {
    const pinned = this.pinned.value;
    const pin = () => {
      const window = this.detach()!;
      const eye = this.parts.area.head.origin;
      window.hangAt(addScaled(eye, normalize(subtract(window.hanging!.frame.origin, eye)), PINNED_RANGE));
    };
    const gather = () =>
      pinned.forEach((window, i) => window.hangAt(this.ahead(((pinned.length - 1) / 2 - i) * PINNED_PITCH)));
    return [
      ...(pinned.length > 0
        ? [
            {
              label: 'Call the panels back',
              icon: ICONS.gather,
              run: () => (gather(), this.summon(undefined)),
            },
          ]
        : []),
      {
        label: 'Pin',
        icon: ICONS.pin,
        unavailable:
          pinned.length < MOST_PINNED ? undefined : `Close a pinned panel first: ${MOST_PINNED} is the most.`,
        run: pin,
      },
    ];
  }

  private pin(page: Panel): PageWindow {
    const close = () => {
      this.pinned.value = this.pinned.value.filter((other) => other !== window);
      window.dispose();
    };
    const window = this.windowWith(page, () => [{ label: 'Close the panel', icon: ICONS.close, run: close }]);
    this.pinned.value = [...this.pinned.value, window];
    return window;
  }

  private windowWith(page: Panel, actions: () => Action[]): PageWindow {
    const window = new PanelWindow(
      this.parts.renderer,
      this.parts.area,
      (wrap) => new PanelLayout(this.layoutParts, wrap, actions),
    );
    window.layout.show(page);
    return window;
  }

  /** A page with news comes up in the hand's window, unless it is pinned already. */
  private followAttention(freeHand: Controller | undefined): void {
    const { pages } = this.layoutParts;
    const calling = pages.find((page, i) => page.attention?.value !== this.attention[i]);
    this.attention = pages.map((page) => page.attention?.value);
    if (!calling || this.pinned.value.some(({ layout }) => layout.page.value === calling)) return;
    this.hand.layout.show(calling);
    if (!this.holder && !freeHand?.isHand) this.summon(freeHand);
  }

  /** The keyboard comes up when text is asked for, and goes again if that is all it came for. */
  private followTyping(freeHand: Controller | undefined): void {
    const entry = this.entry.value;
    if (entry && !this.typing) {
      const pinned = this.holder ? undefined : this.pinned.value.find((window) => window === this.lastUsed);
      const hand = this.holder ?? freeHand;
      // Nobody can hold a palm up for a whole sentence.
      const floats = !pinned && (!hand || hand.isHand);
      this.typing = { window: pinned ?? this.hand, putsAway: floats || (!pinned && !this.holder) };
      if (!pinned) this.summon(floats ? undefined : hand);
    }
    this.systemKeyboard.follow(entry);
    const { typing, parts } = this;
    if (!typing) return;
    typing.window.layout.entry.value = entry;
    if (!typing.window.hanging && !this.holder) typing.window.hangAt(this.ahead(0));
    const usesSystem = parts.hasSystemKeyboard && parts.review.workspace.settings.keyboard.value === 'system';
    if (entry && entry.keys !== 'number' && entry.label !== typing.label && usesSystem)
      this.systemKeyboard.raise();
    typing.label = entry?.label;
    if (entry) return;
    if (typing.putsAway || (typing.window === this.hand && !this.holder)) this.summon(undefined);
    this.typing = undefined;
  }
}
