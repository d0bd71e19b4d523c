import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { Ray } from '../../src/geometry/math/ray';
import type { OverlayBuilder } from '../../src/renderer/overlay/overlay-builder';
import type { Renderer } from '../../src/renderer/renderer';
import { ICONS } from '../../src/ui/icons';
import type { Action, Panel } from '../../src/ui/panel';
import type { Theme } from '../../src/ui/theme';
import type { InputSource } from '../input/input-source';
import type { PlayArea } from '../locomotion/play-area';
import { PanelLayout, type PanelLayoutOptions } from '../panel/layout';
import { headsetPages } from '../panel/pages';
import { wrapPanelText } from '../panel/text-metrics';
import { Cards } from './cards';
import { Dock } from './dock';
import { type PageWindow, PanelWindow, type WindowHit, type WindowPose } from './panel-window';
import { TextEntry } from './text-entry';
import { atFloatingDistance, pointAboveHand, pointInFront } from './window-positions';

/** Each pinned window costs a draw call and a large texture. */
const MOST_PINNED = 3;
/** The angle between pinned windows that have been called back, in radians. */
const PINNED_SPACING = 0.68;
/** Where the menu floats when no hand can hold it: a little to the left, in radians, and at eye level. */
const FLOATING_MENU = { yaw: 0.4, drop: 0.05 };
/** Tracked hands need larger targets than controllers. */
const SCALE_FOR_HANDS = 1.12;

export interface WindowManagerOptions extends Pick<PanelLayoutOptions, 'review' | 'notice' | 'leaveVr'> {
  readonly renderer: Renderer;
  readonly playArea: PlayArea;
  readonly theme: ReadonlySignal<Theme>;
  readonly guide: Panel;
  readonly hasSystemKeyboard: boolean;
}

/** What is needed to show the same windows again in another review or session. Pages are known by their titles. */
export interface WindowsSnapshot {
  readonly handTitle: string;
  readonly pinned: readonly { readonly title: string; readonly pose: WindowPose | undefined }[];
}

const titleOf = ({ layout }: PageWindow) => layout.page.value.title;

/** Owns the window that floats over a hand, those that are pinned in the play area, the cards and the dock. */
export class WindowManager {
  readonly handWindow: PageWindow;
  readonly pinned = signal<readonly PageWindow[]>([]);
  /** The input source that the hand window floats over. */
  holder: InputSource | undefined;
  wasSummoned = false;
  /** The window that was pressed last gets the keyboard. */
  lastPressed: PanelWindow | undefined;
  readonly dock: Dock;
  readonly cards: Cards;
  private readonly isMenuFloating = signal(false);
  private readonly textEntry: TextEntry;
  private readonly layoutOptions: PanelLayoutOptions;
  /** The value that each page's `attention` had in the last frame. */
  private lastAttention: unknown[];

  constructor(
    private readonly options: WindowManagerOptions,
    previous: WindowsSnapshot | undefined,
  ) {
    const { review, notice, leaveVr } = options;
    const pages = headsetPages(review.ui);
    const pageTitled = (title: string | undefined) => pages.find((page) => page.title === title) ?? pages[0];
    this.textEntry = new TextEntry(options, this);
    const { showSystemKeyboard } = this.textEntry;
    this.layoutOptions = { review, notice, leaveVr, pages, showSystemKeyboard };
    this.lastAttention = pages.map((page) => page.attention?.value);
    this.handWindow = this.createWindow(pageTitled(previous?.handTitle), () => this.handWindowActions());
    this.cards = new Cards(options);
    this.dock = new Dock(options, { isOpen: this.isMenuFloating, toggle: () => this.toggleFloating() });
    for (const { title, pose } of previous?.pinned ?? []) this.addPinnedWindow(pageTitled(title), pose);
  }

  /** The nearest window comes first. */
  get shown(): PanelWindow[] {
    const eye = this.options.playArea.head.origin;
    return this.all.filter((window) => window.isShown).sort((a, b) => a.distanceTo(eye) - b.distanceTo(eye));
  }

  /** Whether the hand window is shown with no hand to hold it. */
  get isFloating(): boolean {
    return this.handWindow.isShown && !this.holder;
  }

  get isTyping(): boolean {
    return this.textEntry.isActive;
  }

  snapshot(): WindowsSnapshot {
    return {
      handTitle: titleOf(this.handWindow),
      pinned: this.pinned.value.map((window) => ({ title: titleOf(window), pose: window.pose })),
    };
  }

  /** Brings the hand window to an input source, at the next update. With no source, it dismisses the window. */
  summon(holder: InputSource | undefined): void {
    this.holder = holder;
    this.wasSummoned ||= holder !== undefined;
    this.handWindow.hide();
  }

  dismiss(): void {
    this.summon(undefined);
  }

  /** Shows the hand window in front of the person, where it stays. */
  float(): void {
    this.dismiss();
    this.wasSummoned = true;
    this.handWindow.showAt(pointInFront(this.options.playArea.head, FLOATING_MENU.yaw, FLOATING_MENU.drop));
  }

  /** The windows are fixed in tracking space, and so can be anywhere after that has been reset. */
  bringInFront(): void {
    this.gatherPinnedWindows();
    if (this.isFloating) this.float();
  }

  toggleOn(source: InputSource): void {
    if (this.holder === source) this.dismiss();
    else this.summon(source);
  }

  /** Gives the nearest hit of a ray in tracking space. */
  raycast(ray: Ray): WindowHit | undefined {
    let nearest: WindowHit | undefined;
    for (const window of this.shown) {
      const hit = window.raycast(ray);
      if (hit && (!nearest || hit.distance < nearest.distance)) nearest = hit;
    }
    return nearest;
  }

  /** The input source that holds the hand window never points at any window. */
  raycastFrom(source: InputSource): WindowHit | undefined {
    if (!source.targetRay || source === this.holder) return undefined;
    return this.raycast(source.targetRay);
  }

  /** Moves the hand window's page to a new pinned window in the same place. Gives undefined if no more can be pinned. */
  detach(): PageWindow | undefined {
    if (this.pinned.value.length >= MOST_PINNED) return undefined;
    const { handWindow } = this;
    const window = this.addPinnedWindow(handWindow.layout.page.value, handWindow.pose);
    this.dismiss();
    handWindow.layout.show(this.layoutOptions.pages[0]);
    return window;
  }

  /** @param idleSource the controller or hand that the person is not working with */
  update(idleSource: InputSource | undefined, showsDock: boolean): void {
    this.dock.update(showsDock);
    this.textEntry.update(idleSource);
    this.showPageWithNews(idleSource);
    this.followHolder();
    this.cards.update();
    this.isMenuFloating.value = this.isFloating;
  }

  paint(overlay: OverlayBuilder, sources: readonly InputSource[]): void {
    const hits = sources.map((source) => this.raycastFrom(source));
    for (const window of this.shown) {
      const hovered = hits.flatMap((hit) => (hit?.window === window && hit.widget ? hit.widget : []));
      window.paint(this.options.theme.value, overlay, hovered);
    }
  }

  dispose(): void {
    for (const window of this.all) window.dispose();
    this.textEntry.dispose();
  }

  private get all(): PanelWindow[] {
    return [this.handWindow, ...this.pinned.value, ...this.cards.windows, this.dock.window];
  }

  private toggleFloating(): void {
    if (this.isFloating) this.dismiss();
    else this.float();
  }

  private followHolder(): void {
    const { holder } = this;
    // While the system has the controllers, the window stays where it was.
    if (!holder?.grip) return;
    const centre = pointAboveHand(this.options.playArea.head, holder.grip.point);
    this.handWindow.showAt(centre, holder.isHand ? SCALE_FOR_HANDS : 1);
  }

  /** A page with news comes up in the hand window, unless it is pinned already. */
  private showPageWithNews(idleSource: InputSource | undefined): void {
    const { pages } = this.layoutOptions;
    const withNews = pages.find((page, index) => page.attention?.value !== this.lastAttention[index]);
    this.lastAttention = pages.map((page) => page.attention?.value);
    if (!withNews || this.pinned.value.some(({ layout }) => layout.page.value === withNews)) return;
    this.handWindow.layout.show(withNews);
    if (this.holder || this.isFloating) return;
    if (this.dock.window.isShown) this.float();
    else if (!idleSource?.isHand) this.summon(idleSource);
  }

  private handWindowActions(): Action[] {
    const pinnedCount = this.pinned.value.length;
    const pin = {
      label: 'Pin',
      icon: ICONS.pin,
      unavailable:
        pinnedCount < MOST_PINNED ? undefined : `Close a pinned panel first: ${MOST_PINNED} is the most.`,
      run: () => this.pinHandWindow(),
    };
    if (pinnedCount === 0) return [pin];
    const callBack = () => {
      this.gatherPinnedWindows();
      this.dismiss();
    };
    return [{ label: 'Call the panels back', icon: ICONS.gather, run: callBack }, pin];
  }

  private pinHandWindow(): void {
    const window = this.detach();
    if (!window?.pose) return;
    window.showAt(atFloatingDistance(this.options.playArea.head, window.pose.frame.origin));
  }

  /** Puts the pinned windows side by side in front of the person. */
  private gatherPinnedWindows(): void {
    const pinned = this.pinned.value;
    const middleIndex = (pinned.length - 1) / 2;
    for (const [index, window] of pinned.entries())
      window.showAt(pointInFront(this.options.playArea.head, (middleIndex - index) * PINNED_SPACING));
  }

  private addPinnedWindow(page: Panel, pose: WindowPose | undefined): PageWindow {
    const close = () => {
      this.pinned.value = this.pinned.value.filter((other) => other !== window);
      window.dispose();
    };
    const window = this.createWindow(page, () => [
      { label: 'Close the panel', icon: ICONS.close, run: close },
    ]);
    window.pose = pose;
    this.pinned.value = [...this.pinned.value, window];
    return window;
  }

  private createWindow(page: Panel, actions: () => Action[]): PageWindow {
    const layout = new PanelLayout(this.layoutOptions, wrapPanelText, actions);
    layout.show(page);
    return new PanelWindow(this.options.renderer, this.options.playArea, layout);
  }
}
