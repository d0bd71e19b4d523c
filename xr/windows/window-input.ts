import { pointOnRay } from '../../src/geometry/math/ray';
import { add, clamp, rotateAboutUp, subtract, type Vec3 } from '../../src/geometry/math/vector';
import type { FaultMonitor } from '../../src/interaction/fault-monitor';
import type { Notice } from '../../src/ui/notice';
import { PLAN_SIZE } from '../../src/ui/panel';
import { hasStopped, type InputAction } from '../input/action-queue';
import type { InputSource } from '../input/input-source';
import { headingOfVector } from '../locomotion/tracking-space';
import type { PanelWindow, WindowHit } from './panel-window';
import type { WindowManager } from './window-manager';

/** The time between scrolled rows with the thumbstick pushed all the way, in seconds. */
const SCROLL_INTERVAL = 0.11;
const SCROLL_DEAD_ZONE = 0.4;
/** A press that slides up or down by this many pixels scrolls a row, and no longer presses its button. */
const SWIPE_PER_ROW = 96;
/** How near and how far a dragged window can be, in metres. */
const DRAG_DISTANCE = { min: 0.2, max: 2 };
/** How fast the thumbstick pushes a dragged window away, in metres a second. */
const PUSH_SPEED = 1.2;

interface WindowDrag {
  readonly name: 'dragging';
  readonly window: PanelWindow;
  readonly heldBy: InputAction;
  /** The offset from the grabbed point to the window's centre, for a target ray with a heading of zero. */
  readonly offset: Vec3;
  /** How far along the target ray the grabbed point is. */
  distance: number;
}

interface WindowPress {
  readonly name: 'pressing';
  readonly start: WindowHit;
  scrolledRows: number;
  hasScrolled: boolean;
}

/** Lets input sources press, scroll and drag the windows. */
export class WindowInput {
  private readonly states = new Map<InputSource, WindowDrag | WindowPress>();
  /** In seconds. */
  private readonly timesUntilScroll = new WeakMap<InputSource, number>();

  constructor(
    private readonly windows: WindowManager,
    private readonly notify: (notice: Notice) => void,
    private readonly faults: FaultMonitor,
  ) {}

  /** Whether the source presses or drags a window, or points at one. */
  isUsedBy(source: InputSource): boolean {
    return this.states.has(source) || this.windows.raycastFrom(source) !== undefined;
  }

  /** The guide asks for the stick to be pushed, so a ray that rests on it must leave the stick free. */
  takesStickOf(source: InputSource): boolean {
    const hit = this.windows.raycastFrom(source);
    return this.states.has(source) || (hit !== undefined && !this.windows.cards.isGuide(hit.window));
  }

  cancel(source: InputSource): void {
    this.states.delete(source);
  }

  /** Applies this frame's input. Gives false if the source has nothing to do with any window. */
  use(source: InputSource, seconds: number): boolean {
    const state = this.states.get(source);
    if (state?.name === 'dragging') {
      this.continueDrag(source, state, seconds);
      return true;
    }
    const hit = this.windows.raycastFrom(source);
    if (state && hit?.window === state.start.window) this.swipe(state, hit);
    this.useActions(source, hit);
    if (hit && !this.states.has(source)) this.scrollWithStick(source, hit.window, seconds);
    return state !== undefined || hit !== undefined;
  }

  private useActions(source: InputSource, hit: WindowHit | undefined): void {
    const { events } = source;
    for (const event of events) {
      if (event === 'selectend') this.release(source, hit);
      else if (event === 'selectcancel') this.cancel(source);
      else if (event === 'selectstart' && hit) this.press(source, hit);
    }
    const lastEvent = events.at(-1);
    if (hit && lastEvent === 'squeezestart') this.startDrag(source, hit, 'squeeze');
    else if (hit?.widget?.isTitleBar && lastEvent === 'selectstart') this.startDrag(source, hit, 'select');
  }

  private press(source: InputSource, start: WindowHit): void {
    this.states.set(source, { name: 'pressing', start, scrolledRows: 0, hasScrolled: false });
    if (start.widget && !start.widget.isTitleBar) source.pulse(0.3, 10);
  }

  /**
   * A button acts when the select is completed. The system can cancel it until then, and only then does the browser
   * grant the user activation that a new session, a download or the system's keyboard needs.
   */
  private release(source: InputSource, hit: WindowHit | undefined): void {
    const state = this.states.get(source);
    this.states.delete(source);
    if (state?.name !== 'pressing' || state.hasScrolled || hit?.window !== state.start.window) return;
    const { window, widget, at } = state.start;
    if (!widget || widget.isTitleBar) return;
    const { action, plan, x, y, width } = widget;
    this.windows.lastPressed = window;
    this.faults.guardEssential(action?.label ?? 'The small plan', () => {
      if (action?.unavailable) this.notify({ tone: 'info', text: action.unavailable });
      else action?.run();
      plan?.choose([((at[0] - x) * PLAN_SIZE[0]) / width, ((at[1] - y) * PLAN_SIZE[0]) / width]);
    });
  }

  /** A person who types quickly moves on to the next key before letting go, so the keyboard takes no swipes. */
  private swipe(press: WindowPress, { window, at }: WindowHit): void {
    const rows = Math.trunc((press.start.at[1] - at[1]) / SWIPE_PER_ROW);
    if (rows === press.scrolledRows || this.windows.isTyping) return;
    window.layout.scrollBy(rows - press.scrolledRows);
    press.scrolledRows = rows;
    press.hasScrolled = true;
  }

  private scrollWithStick(source: InputSource, window: PanelWindow, seconds: number): void {
    const [, forward] = source.gamepad.stick;
    const strength = Math.abs(forward);
    if (strength <= SCROLL_DEAD_ZONE) {
      this.timesUntilScroll.delete(source);
      return;
    }
    const timeLeft = (this.timesUntilScroll.get(source) ?? 0) - seconds * strength;
    this.timesUntilScroll.set(source, timeLeft > 0 ? timeLeft : SCROLL_INTERVAL);
    if (timeLeft <= 0) window.layout.scrollBy(-Math.sign(forward));
  }

  private startDrag(source: InputSource, hit: WindowHit, heldBy: InputAction): void {
    const window = this.draggableWindow(hit.window);
    const { targetRay } = source;
    if (!window?.pose || !targetRay) return;
    const toCentre = subtract(window.pose.frame.origin, pointOnRay(targetRay, hit.distance));
    const offset = rotateAboutUp(toCentre, -headingOfVector(targetRay.direction));
    this.states.set(source, { name: 'dragging', window, heldBy, distance: hit.distance, offset });
  }

  /** Dragging the hand window pulls its page off the hand, except while it shows the keyboard. */
  private draggableWindow(grabbed: PanelWindow): PanelWindow | undefined {
    const { windows } = this;
    const isOnHand = grabbed === windows.handWindow && windows.holder;
    if (!isOnHand) return grabbed;
    return windows.isTyping ? undefined : windows.detach();
  }

  private continueDrag(source: InputSource, drag: WindowDrag, seconds: number): void {
    const { targetRay, events, gamepad } = source;
    const pushed = drag.distance + gamepad.stick[1] * PUSH_SPEED * seconds;
    drag.distance = clamp(pushed, DRAG_DISTANCE.min, DRAG_DISTANCE.max);
    if (targetRay) {
      const toCentre = rotateAboutUp(drag.offset, headingOfVector(targetRay.direction));
      drag.window.showAt(add(pointOnRay(targetRay, drag.distance), toCentre));
    }
    if (hasStopped(events, drag.heldBy)) this.states.delete(source);
  }
}
