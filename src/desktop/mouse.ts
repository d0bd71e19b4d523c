import type { Session } from '../browser/session';
import { distance2 } from '../geometry/polygon';
import { distance, type Vec2, type Vec3 } from '../geometry/vector';
import type { Pointer } from '../interaction/pointer';
import type { Toolbox } from '../interaction/toolbox';
import { orbit, pan, rayThrough, zoom } from './orbit-camera';
import type { Viewport } from './viewport';

// In CSS pixels.
const REACH = { mouse: 9, touch: 16 };
const CLICK_SLOP = 4;
const TURN_PER_HALF_VIEW = 2.2;
const ZOOM_PER_WHEEL_PIXEL = 0.0016;

/** What a held button is doing. A press becomes a camera move once it has travelled too far for a click. */
type Gesture =
  | { readonly name: 'pressing'; readonly id: number; readonly start: Vec2; readonly pans: boolean }
  | { readonly name: 'dragging'; readonly id: number }
  | {
      readonly name: 'orbiting' | 'panning';
      readonly id: number;
      readonly anchor: Vec3;
      readonly last: Vec2;
    };

/** Turns pointer events on the viewport into camera moves, or into the one pointer that tools take. */
export class Mouse {
  private gesture: Gesture | undefined;

  constructor(
    private readonly viewport: Viewport,
    private readonly session: Session,
  ) {
    const { element } = viewport;
    element.addEventListener('pointerdown', (event) => this.press(event));
    element.addEventListener('pointermove', (event) => this.move(event));
    element.addEventListener('pointerup', (event) => this.release(event));
    element.addEventListener('pointercancel', (event) => this.leave(event));
    element.addEventListener('pointerleave', (event) => this.leave(event));
    element.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
    element.addEventListener('contextmenu', (event) => event.preventDefault());
    // Keeps the focus in a note that is being written, and the middle button from scrolling.
    element.addEventListener('mousedown', (event) => event.preventDefault());
    element.addEventListener('dblclick', () => {
      const workspace = this.toolbox?.workspace;
      if (this.toolbox?.toolName.value === 'select' && workspace?.selection.elements.value.length)
        viewport.fit();
    });
  }

  private get toolbox(): Toolbox | undefined {
    return this.session.current.value?.toolbox;
  }

  private pointerFor(event: PointerEvent): Pointer {
    const pixel = this.toolbox?.workspace.viewer.value.pixel ?? 0;
    return {
      id: idOf(event),
      ray: rayThrough(this.viewport.pose.value, this.viewport.screenPointOf(event)),
      tolerance: { radius: 0, spread: pixel * REACH[event.pointerType === 'touch' ? 'touch' : 'mouse'] },
      adds: event.ctrlKey || event.metaKey || event.shiftKey,
    };
  }

  private press(event: PointerEvent): void {
    if (this.gesture) return;
    const id = event.pointerId;
    this.viewport.element.setPointerCapture(id);
    const isDrag = event.button === 0 && this.toolbox?.press(this.pointerFor(event));
    const pans = event.button !== 0 || event.shiftKey;
    this.gesture = isDrag
      ? { name: 'dragging', id }
      : { name: 'pressing', id, start: this.viewport.screenPointOf(event), pans };
  }

  private move(event: PointerEvent): void {
    const { viewport } = this;
    let { gesture } = this;
    if (!gesture || gesture.name === 'dragging') return this.toolbox?.move(this.pointerFor(event));
    if (gesture.id !== event.pointerId) return;
    const at = viewport.screenPointOf(event);
    if (gesture.name === 'pressing') {
      const { id, start, pans } = gesture;
      if ((distance2(at, start) * viewport.element.clientHeight) / 2 <= CLICK_SLOP) return;
      this.toolbox?.leave(idOf(event));
      const anchor = pans ? viewport.pointUnder(start) : viewport.pivotUnder(start);
      gesture = { name: pans ? 'panning' : 'orbiting', id, anchor, last: start };
    }
    const [x, y] = [at[0] - gesture.last[0], at[1] - gesture.last[1]];
    const pose = viewport.pose.value;
    if (gesture.name === 'panning') viewport.setPose(pan(pose, gesture.anchor, [x, y]));
    else viewport.setPose(orbit(pose, gesture.anchor, -x * TURN_PER_HALF_VIEW, y * TURN_PER_HALF_VIEW));
    this.gesture = { ...gesture, last: at };
  }

  private release(event: PointerEvent): void {
    if (this.gesture?.id !== event.pointerId) return;
    this.gesture = undefined;
    this.toolbox?.release(idOf(event));
    this.toolbox?.move(this.pointerFor(event));
  }

  private leave(event: PointerEvent): void {
    if (this.gesture?.id === event.pointerId) this.gesture = undefined;
    this.toolbox?.leave(idOf(event));
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    if (this.gesture) return;
    const { viewport } = this;
    const at = viewport.screenPointOf(event);
    // A pinch on a touchpad arrives as a wheel with Ctrl held, in much smaller steps.
    const pixels =
      event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 33) * (event.ctrlKey ? 5 : 1);
    const ray = rayThrough(viewport.pose.value, at);
    const factor = Math.exp(Math.max(-400, Math.min(400, pixels)) * ZOOM_PER_WHEEL_PIXEL);
    viewport.setPose(zoom(viewport.pose.value, ray, distance(ray.origin, viewport.pointUnder(at)), factor));
  }
}

const idOf = (event: PointerEvent) => `${event.pointerType}-${event.pointerId}`;
