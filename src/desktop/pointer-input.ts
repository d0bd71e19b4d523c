import type { Session } from '../app/session';
import { distance2 } from '../geometry/math/polygon';
import { turnAboutUp, type Vec2, type Vec3 } from '../geometry/math/vector';
import { floorAlongRay } from '../interaction/navigation/walk-collision';
import type { Pointer } from '../interaction/pointer';
import type { Toolbox } from '../interaction/toolbox';
import { FreeLook } from './free-look';
import { orbit, pan, zoom } from './orbit-camera';
import { Pinch } from './pinch';
import type { CanvasView } from './viewport';

// In CSS pixels.
const REACH = { mouse: 9, touch: 16 };
const CLICK_SLOP = { mouse: 4, touch: 10 };
const TURN_PER_HALF_VIEW = { orbiting: 2.2, looking: 0.9 };
const ZOOM_PER_WHEEL_PIXEL = 0.0016;
const LEFT = 0;
const RIGHT = 2;

type CameraMove = 'orbiting' | 'panning' | 'looking';

/** What the first button or finger is doing. A press becomes a camera move once it has gone too far for a click. */
type Gesture = { readonly id: number; readonly last: Vec2 } & (
  | { readonly name: 'pressing'; readonly becomes: CameraMove }
  | { readonly name: 'dragging' }
  | { readonly name: CameraMove; readonly anchor: Vec3 }
  | { readonly name: 'pinching'; readonly pinch: Pinch }
);

/** Turns a mouse, a pen or fingers on the viewport into camera moves, or into the one pointer that tools take. */
export class PointerInput {
  private gesture: Gesture | undefined;
  private readonly freeLook: FreeLook;

  constructor(
    private readonly viewport: CanvasView,
    private readonly session: Session,
  ) {
    const { element } = viewport;
    this.freeLook = new FreeLook(viewport);
    element.addEventListener('pointerdown', (event) => this.press(event));
    element.addEventListener('pointermove', (event) => this.move(event));
    element.addEventListener('pointerup', (event) => this.release(event));
    element.addEventListener('pointercancel', (event) => this.leave(event));
    element.addEventListener('pointerleave', (event) => this.leave(event));
    element.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
    element.addEventListener('contextmenu', (event) => event.preventDefault());
    // Keeps the focus in a note that is being written, and the middle button from scrolling.
    element.addEventListener('mousedown', (event) => event.preventDefault());
    element.addEventListener('dblclick', (event) => this.clickTwice(event));
  }

  private get toolbox(): Toolbox | undefined {
    return this.session.current.value?.toolbox;
  }

  private pointerFor(event: MouseEvent & Partial<PointerEvent>): Pointer {
    const { pixel = 0, flatRange } = this.toolbox?.workspace.navigation.viewer.value ?? {};
    const angle = pixel * REACH[deviceOf(event)];
    return {
      id: idOf(event),
      ray: this.viewport.rayAt(this.viewport.screenPointOf(event)),
      tolerance: flatRange ? { radius: angle * flatRange, spread: 0 } : { radius: 0, spread: angle },
      combines: event.ctrlKey || event.metaKey ? 'toggle' : event.shiftKey ? 'add' : undefined,
    };
  }

  private press(event: PointerEvent): void {
    const { viewport, gesture } = this;
    const id = event.pointerId;
    const last = viewport.screenPointOf(event);
    viewport.element.setPointerCapture(id);
    if (gesture) {
      // A second finger takes over the camera, but never from a handle that the first is dragging.
      if (
        event.pointerType !== 'touch' ||
        gesture.name === 'pinching' ||
        this.toolbox?.drag.value ||
        viewport.walker
      )
        return;
      this.toolbox?.leave(idOf({ pointerType: 'touch', pointerId: gesture.id }));
      const pinch = new Pinch(viewport, [gesture.id, gesture.last], [id, last]);
      this.gesture = { name: 'pinching', id: gesture.id, last, pinch };
      return;
    }
    // Keys belong to the view from here on, and no longer to a list or a filter.
    if (document.activeElement instanceof HTMLElement && !document.activeElement.closest('.entry'))
      document.activeElement.blur();
    if (event.button === RIGHT && !viewport.isOnPaper) this.freeLook.start();
    const becomes = viewport.isOnPaper
      ? 'panning'
      : event.button === RIGHT || viewport.walker
        ? 'looking'
        : event.button !== LEFT || event.shiftKey
          ? 'panning'
          : 'orbiting';
    const isTaken = event.button === LEFT && this.toolbox?.press(this.pointerFor(event));
    this.gesture = isTaken ? { name: 'dragging', id, last } : { name: 'pressing', id, last, becomes };
  }

  private move(event: PointerEvent): void {
    const { viewport } = this;
    let { gesture } = this;
    const at = viewport.screenPointOf(event);
    if (gesture?.name === 'pinching') return gesture.pinch.move(event.pointerId, at);
    if (gesture && gesture.id !== event.pointerId) return;
    if (!gesture || gesture.name === 'dragging') {
      this.gesture &&= { ...this.gesture, last: at };
      return this.toolbox?.move(this.pointerFor(event));
    }
    if (gesture.name === 'pressing') {
      const { id, last, becomes } = gesture;
      if ((distance2(at, last) * viewport.element.clientHeight) / 2 <= CLICK_SLOP[deviceOf(event)]) return;
      this.toolbox?.leave(idOf(event));
      if (becomes === 'looking' && !viewport.walker) viewport.setFlat(false);
      gesture = {
        name: becomes,
        id,
        last,
        anchor: becomes === 'panning' ? viewport.pointUnder(last) : viewport.pivotUnder(last),
      };
    }
    const x = at[0] - gesture.last[0];
    const y = at[1] - gesture.last[1];
    const pose = viewport.pose.value;
    if (gesture.name === 'panning') {
      viewport.setPose(pan(pose, gesture.anchor, [x, y]));
    } else {
      const rate = TURN_PER_HALF_VIEW[gesture.name];
      viewport.setPose(
        orbit(pose, gesture.name === 'looking' ? pose.eye : gesture.anchor, -x * rate, y * rate),
        gesture.name === 'looking' ? 'on foot' : undefined,
      );
    }
    this.gesture = { ...gesture, last: at };
  }

  private release(event: PointerEvent): void {
    if (!this.end(event)) return;
    this.toolbox?.release(idOf(event));
    this.toolbox?.move(this.pointerFor(event));
  }

  private leave(event: PointerEvent): void {
    this.end(event);
    this.toolbox?.leave(idOf(event));
  }

  /** False if that pointer had no gesture. The finger that is left from a pinch does nothing more. */
  private end({ pointerId }: PointerEvent): boolean {
    const { gesture } = this;
    if (!(gesture?.name === 'pinching' ? gesture.pinch.holds(pointerId) : gesture?.id === pointerId))
      return false;
    this.gesture = undefined;
    this.freeLook.stop();
    return true;
  }

  /** On foot it goes to that floor, and otherwise it shows the selection. */
  private clickTwice(event: MouseEvent): void {
    const { viewport, toolbox } = this;
    toolbox?.tool.clickTwice?.(this.pointerFor(event));
    if (toolbox?.toolName.value !== 'select') return;
    const { selection } = toolbox.workspace;
    const { committed } = toolbox.workspace.scene;
    const floorTarget =
      viewport.walker && floorAlongRay(committed.value, viewport.rayAt(viewport.screenPointOf(event)));
    if (floorTarget?.isWalkable)
      viewport.walker?.standAt({ feet: floorTarget.point, heading: viewport.pose.value.heading });
    else if (!viewport.walker && selection.elements.value.length > 0) viewport.fit();
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    if (this.gesture) return;
    const { viewport } = this;
    // A pinch on a touchpad arrives as a wheel with Ctrl held, in much smaller steps.
    const pixels =
      event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 33) * (event.ctrlKey ? 5 : 1);
    const factor = Math.exp(Math.max(-400, Math.min(400, pixels)) * ZOOM_PER_WHEEL_PIXEL);
    if (viewport.walker)
      return viewport.walker.step(turnAboutUp([0, -3 * Math.log(factor), 0], viewport.pose.value.heading));
    viewport.setPose(zoom(viewport.pose.value, viewport.pointUnder(viewport.screenPointOf(event)), factor));
  }
}

const deviceOf = (event: Partial<PointerEvent>) => (event.pointerType === 'touch' ? 'touch' : 'mouse');
const idOf = (event: Partial<PointerEvent>) => `${event.pointerType}-${event.pointerId}`;
