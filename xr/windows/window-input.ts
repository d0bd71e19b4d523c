import { pointOnRay } from '../../src/geometry/math/ray';
import { add, clamp, rotateAboutUp, subtract, type Vec3 } from '../../src/geometry/math/vector';
import type { Notice } from '../../src/ui/notice';
import { PLAN_SIZE } from '../../src/ui/panel';
import type { InputActionEvent, InputSource } from '../input/input-source';
import { headingOfVector } from '../locomotion/tracking-space';
import type { PanelWindow, WindowHit } from './panel-window';
import type { WindowManager } from './window-manager';

/** The time between scrolled rows with the thumbstick pushed all the way, in milliseconds. */
const SCROLL_INTERVAL = 110;
const SCROLL_DEAD_ZONE = 0.4;
/** How near and how far a dragged window can be, in metres. */
const DRAG_DISTANCE = { min: 0.2, max: 2 };
/** How fast the thumbstick pushes a dragged window away, in metres a second. */
const PUSH_SPEED = 1.2;

interface WindowDrag {
  readonly window: PanelWindow;
  readonly endsWith: InputActionEvent;
  /** The offset from the grabbed point to the window's centre, for a target ray with a heading of zero. */
  readonly offset: Vec3;
  /** How far along the target ray the grabbed point is. */
  distance: number;
}

/** Lets controllers and hands press, scroll and drag the windows. */
export class WindowInput {
  private readonly drags = new Map<InputSource, WindowDrag>();
  private lastScrollTime = 0;

  constructor(
    private readonly windows: WindowManager,
    private readonly notify: (notice: Notice) => void,
  ) {}

  /** Whether the source drags a window or points at one. */
  isUsedBy(source: InputSource): boolean {
    return this.drags.has(source) || this.windows.raycastFrom(source) !== undefined;
  }

  /** Applies this frame's input. Gives false if the source has nothing to do with any window. */
  use(source: InputSource, seconds: number): boolean {
    const drag = this.drags.get(source);
    if (drag) {
      this.continueDrag(source, drag, seconds);
      return true;
    }
    const hit = this.windows.raycastFrom(source);
    if (!hit) return false;
    const lastEvent = source.events.at(-1);
    if (lastEvent === 'squeezestart') this.startDrag(source, hit, 'squeezeend');
    else if (lastEvent === 'selectstart' && hit.widget?.isTitleBar) this.startDrag(source, hit, 'selectend');
    else if (source.events.includes('selectstart')) this.press(source, hit);
    else this.scroll(hit.window, source.thumbstick[1]);
    return true;
  }

  private press(source: InputSource, { window, widget, at }: WindowHit): void {
    if (!widget) return;
    const { action, plan, x, y, width } = widget;
    this.windows.lastPressed = window;
    source.pulse(0.3, 10);
    if (action?.unavailable) this.notify({ tone: 'info', text: action.unavailable });
    else action?.run();
    plan?.choose([((at[0] - x) * PLAN_SIZE[0]) / width, ((at[1] - y) * PLAN_SIZE[0]) / width]);
  }

  private scroll(window: PanelWindow, forward: number): void {
    const strength = Math.abs(forward);
    if (strength <= SCROLL_DEAD_ZONE) return;
    if (performance.now() - this.lastScrollTime <= SCROLL_INTERVAL / strength) return;
    window.layout.scrollBy(-Math.sign(forward));
    this.lastScrollTime = performance.now();
  }

  private startDrag(source: InputSource, hit: WindowHit, endsWith: InputActionEvent): void {
    const window = this.draggableWindow(hit.window);
    const { targetRay } = source;
    if (!window?.pose || !targetRay) return;
    const toCentre = subtract(window.pose.frame.origin, pointOnRay(targetRay, hit.distance));
    const offset = rotateAboutUp(toCentre, -headingOfVector(targetRay.direction));
    this.drags.set(source, { window, endsWith, distance: hit.distance, offset });
  }

  /** Dragging the hand window pulls its page off the hand, except while it shows the keyboard. */
  private draggableWindow(grabbed: PanelWindow): PanelWindow | undefined {
    const { windows } = this;
    const isOnHand = grabbed === windows.handWindow && windows.holder;
    if (!isOnHand) return grabbed;
    return windows.isTyping ? undefined : windows.detach();
  }

  private continueDrag(source: InputSource, drag: WindowDrag, seconds: number): void {
    const { targetRay, events, thumbstick } = source;
    const pushed = drag.distance + thumbstick[1] * PUSH_SPEED * seconds;
    drag.distance = clamp(pushed, DRAG_DISTANCE.min, DRAG_DISTANCE.max);
    if (targetRay) {
      const toCentre = rotateAboutUp(drag.offset, headingOfVector(targetRay.direction));
      drag.window.showAt(add(pointOnRay(targetRay, drag.distance), toCentre));
    }
    if (!targetRay || events.includes(drag.endsWith)) this.drags.delete(source);
  }
}
