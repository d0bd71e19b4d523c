import type { Session } from '../app/session';
import type { Ray } from '../geometry/math/ray';
import { clamp, rotateAboutUp, type Vec2, type Vec3 } from '../geometry/math/vector';
import { distance2 } from '../geometry/math/vector2';
import { floorAlongRay } from '../interaction/navigation/walk-collision';
import type { Pointer } from '../interaction/pointer';
import type { Toolbox } from '../interaction/toolbox';
import type { CanvasView } from './canvas-view';
import { FreeLook } from './free-look';
import { orbit, pan, zoom } from './orbit-camera';
import { Pinch } from './pinch';

/** How near a pointer must be to pick something, in CSS pixels. */
const PICK_RADIUS = { mouse: 9, touch: 16 };
/** How far a pointer may move and still click, in CSS pixels. */
const CLICK_SLOP = { mouse: 4, touch: 10 };
/** In radians. */
const TURN_PER_HALF_VIEW = { orbiting: 2.2, looking: 0.9 };
const ZOOM_PER_WHEEL_PIXEL = 0.0016;
const PIXELS_PER_WHEEL_LINE = 33;
const MOST_WHEEL_PIXELS = 400;
/** A pinch on a touchpad arrives as a wheel with Ctrl held, in much smaller steps. */
const TOUCHPAD_PINCH_GAIN = 5;
const LEFT_BUTTON = 0;
const RIGHT_BUTTON = 2;

type CameraMove = 'orbiting' | 'panning' | 'looking';

/** What the first button or finger is doing. A press becomes a camera move once it has gone too far for a click. */
type Gesture = { readonly id: number; readonly lastPoint: Vec2 } & (
  | { readonly name: 'pressing'; readonly becomes: CameraMove }
  | { readonly name: 'dragging' }
  | { readonly name: CameraMove; readonly anchor: Vec3 }
  | { readonly name: 'pinching'; readonly pinch: Pinch }
);
type PressGesture = Extract<Gesture, { name: 'pressing' }>;
type CameraGesture = Extract<Gesture, { name: CameraMove }>;

const deviceOf = (event: Partial<PointerEvent>) => (event.pointerType === 'touch' ? 'touch' : 'mouse');
const pointerIdOf = (event: Partial<PointerEvent>) => `${event.pointerType}-${event.pointerId}`;

function combinationOf({ ctrlKey, metaKey, shiftKey }: MouseEvent): Pointer['selectionModifier'] {
  if (ctrlKey || metaKey) return 'toggle';
  return shiftKey ? 'add' : undefined;
}

function zoomFactorOf(event: WheelEvent): number {
  const pixelsPerUnit = event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_WHEEL_LINE;
  const pixels = event.deltaY * pixelsPerUnit * (event.ctrlKey ? TOUCHPAD_PINCH_GAIN : 1);
  return Math.exp(clamp(pixels, -MOST_WHEEL_PIXELS, MOST_WHEEL_PIXELS) * ZOOM_PER_WHEEL_PIXEL);
}

/** Turns a mouse, a pen or fingers on the 3D view into camera moves, or into the one pointer that tools take. */
export class PointerInput {
  private gesture: Gesture | undefined;
  private readonly freeLook: FreeLook;

  constructor(
    private readonly view: CanvasView,
    private readonly session: Pick<Session, 'current'>,
  ) {
    const { element } = view;
    this.freeLook = new FreeLook(view);
    element.addEventListener('pointerdown', (event) => this.press(event));
    element.addEventListener('pointermove', (event) => this.move(event));
    element.addEventListener('pointerup', (event) => this.release(event));
    element.addEventListener('pointercancel', (event) => this.leave(event));
    element.addEventListener('pointerleave', (event) => this.leave(event));
    element.addEventListener('wheel', (event) => this.wheel(event), { passive: false });
    element.addEventListener('contextmenu', (event) => event.preventDefault());
    // This keeps the focus in a note that is being written, and the middle button from scrolling.
    element.addEventListener('mousedown', (event) => event.preventDefault());
    element.addEventListener('dblclick', (event) => this.doubleClick(event));
  }

  private get toolbox(): Toolbox | undefined {
    return this.session.current.value?.toolbox;
  }

  private rayOf(event: MouseEvent): Ray {
    return this.view.rayAt(this.view.screenPointOf(event));
  }

  private pointerFor(event: MouseEvent & Partial<PointerEvent>): Pointer {
    const viewer = this.toolbox?.workspace.navigation.viewer.value;
    const angle = (viewer?.pixelAngle ?? 0) * PICK_RADIUS[deviceOf(event)];
    return {
      id: pointerIdOf(event),
      ray: this.rayOf(event),
      tolerance: viewer?.orthographicDistance
        ? { radius: angle * viewer.orthographicDistance, spread: 0 }
        : { radius: 0, spread: angle },
      selectionModifier: combinationOf(event),
    };
  }

  private press(event: PointerEvent): void {
    const { view } = this;
    const id = event.pointerId;
    const lastPoint = view.screenPointOf(event);
    view.element.setPointerCapture(id);
    if (this.gesture) {
      if (event.pointerType === 'touch') this.addSecondFinger(this.gesture, id, lastPoint);
      return;
    }
    // Keys belong to the view from here on, and no longer to a list or a filter.
    const focused = document.activeElement;
    if (focused instanceof HTMLElement && !focused.closest('.entry')) focused.blur();
    if (event.button === RIGHT_BUTTON && !view.camera.isOnPaper) this.freeLook.start();
    const becomes = this.cameraMoveFor(event);
    const isTakenByTool = event.button === LEFT_BUTTON && this.toolbox?.press(this.pointerFor(event));
    this.gesture = isTakenByTool
      ? { name: 'dragging', id, lastPoint }
      : { name: 'pressing', id, lastPoint, becomes };
  }

  /** A second finger takes over the camera, but never from a handle that the first is dragging. */
  private addSecondFinger(first: Gesture, id: number, at: Vec2): void {
    if (first.name === 'pinching' || this.toolbox?.drag.value || this.view.camera.walker) return;
    this.toolbox?.leave(pointerIdOf({ pointerType: 'touch', pointerId: first.id }));
    const pinch = new Pinch(this.view, [
      { id: first.id, at: first.lastPoint },
      { id, at },
    ]);
    this.gesture = { name: 'pinching', id: first.id, lastPoint: at, pinch };
  }

  private cameraMoveFor({ button, shiftKey }: PointerEvent): CameraMove {
    const { isOnPaper, walker } = this.view.camera;
    if (isOnPaper) return 'panning';
    if (button === RIGHT_BUTTON || walker) return 'looking';
    return button !== LEFT_BUTTON || shiftKey ? 'panning' : 'orbiting';
  }

  private move(event: PointerEvent): void {
    const { gesture } = this;
    if (!gesture) return this.toolbox?.move(this.pointerFor(event));
    const at = this.view.screenPointOf(event);
    if (gesture.name === 'pinching') return gesture.pinch.move(event.pointerId, at);
    if (gesture.id !== event.pointerId) return;
    if (gesture.name === 'dragging') {
      this.gesture = { ...gesture, lastPoint: at };
      this.toolbox?.move(this.pointerFor(event));
    } else if (gesture.name === 'pressing') {
      const pixelsMoved = (distance2(at, gesture.lastPoint) * this.view.element.clientHeight) / 2;
      if (pixelsMoved <= CLICK_SLOP[deviceOf(event)]) return;
      this.toolbox?.leave(pointerIdOf(event));
      this.moveCamera(this.startCameraMove(gesture), at);
    } else {
      this.moveCamera(gesture, at);
    }
  }

  private startCameraMove({ id, lastPoint, becomes }: PressGesture): CameraGesture {
    const { view } = this;
    if (becomes === 'looking' && !view.camera.walker) view.setOrthographic(false);
    const anchor = becomes === 'panning' ? view.pointUnder(lastPoint) : view.pivotUnder(lastPoint);
    return { name: becomes, id, lastPoint, anchor };
  }

  private moveCamera(gesture: CameraGesture, at: Vec2): void {
    const { camera } = this.view;
    const pose = camera.pose.value;
    const x = at[0] - gesture.lastPoint[0];
    const y = at[1] - gesture.lastPoint[1];
    if (gesture.name === 'panning') {
      camera.setPose(pan(pose, gesture.anchor, [x, y]));
    } else {
      const rate = TURN_PER_HALF_VIEW[gesture.name];
      if (gesture.name === 'looking') camera.setPoseOnFoot(orbit(pose, pose.eye, -x * rate, y * rate));
      else camera.setPose(orbit(pose, gesture.anchor, -x * rate, y * rate));
    }
    this.gesture = { ...gesture, lastPoint: at };
  }

  private release(event: PointerEvent): void {
    if (!this.isInGesture(event)) return;
    this.endGesture();
    this.toolbox?.release(pointerIdOf(event));
    this.toolbox?.move(this.pointerFor(event));
  }

  private leave(event: PointerEvent): void {
    if (this.isInGesture(event)) this.endGesture();
    this.toolbox?.leave(pointerIdOf(event));
  }

  private isInGesture({ pointerId }: PointerEvent): boolean {
    const { gesture } = this;
    return gesture?.name === 'pinching' ? gesture.pinch.hasFinger(pointerId) : gesture?.id === pointerId;
  }

  /** The finger that is left from a pinch does nothing more. */
  private endGesture(): void {
    this.gesture = undefined;
    this.freeLook.stop();
  }

  /** On foot it goes to the floor under the cursor, and otherwise it shows the selection. */
  private doubleClick(event: MouseEvent): void {
    const { toolbox } = this;
    toolbox?.tool.doubleClick?.(this.pointerFor(event));
    if (toolbox?.toolName.value !== 'select') return;
    const { selection, scene } = toolbox.workspace;
    const { camera } = this.view;
    const { walker } = camera;
    if (walker) {
      const floor = floorAlongRay(scene.committed.value, this.rayOf(event));
      if (floor?.isWalkable) walker.standAt({ feet: floor.point, heading: camera.pose.value.heading });
    } else if (selection.elements.value.length > 0) {
      camera.fit();
    }
  }

  /** On foot the wheel walks, and otherwise it zooms. */
  private wheel(event: WheelEvent): void {
    event.preventDefault();
    if (this.gesture) return;
    const { view } = this;
    const { walker } = view.camera;
    const pose = view.pose.value;
    const factor = zoomFactorOf(event);
    if (walker) walker.step(rotateAboutUp([0, -3 * Math.log(factor), 0], pose.heading));
    else view.setPose(zoom(pose, view.pointUnder(view.screenPointOf(event)), factor));
  }
}
