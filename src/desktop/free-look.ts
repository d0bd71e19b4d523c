import { distanceToBox, isEmptyBox } from '../geometry/math/box';
import { add, addScaled, DOWN, negate, normalize, scale, UP, type Vec3, ZERO } from '../geometry/math/vector';
import type { CanvasView } from './canvas-view';
import { isTyping } from './keyboard';
import { axesOf, type CameraAxes, turnedBy } from './orbit-camera';
import type { Walker } from './walker';

/** In metres a second, inside the building. */
const SPEEDS = { flying: { usual: 3, fast: 12 }, walking: { usual: 1.6, fast: 3.6 } };
/** Flying is twice as fast this many metres outside the building, and goes on rising in step with the distance. */
const DISTANCE_FOR_DOUBLE_SPEED = 9;
/** In radians a second. */
const TURN_RATE = 1.6;
/** In seconds. A slower frame moves the camera no further than a frame of this length would. */
const LONGEST_TIME_STEP = 0.25;
/** After the last key, the eyes get this many seconds to settle. */
const SETTLING_SECONDS = 0.6;

/** Keys are known by their place on the keyboard, whatever letters they carry. */
type KeyDirections = Record<string, ((axes: CameraAxes) => Vec3) | undefined>;

const WASD_KEYS: KeyDirections = {
  KeyW: ({ forward }) => forward,
  KeyS: ({ forward }) => negate(forward),
  KeyD: ({ right }) => right,
  KeyA: ({ right }) => negate(right),
};
const FLYING_KEYS: KeyDirections = { ...WASD_KEYS, KeyE: () => UP, KeyQ: () => DOWN };
const WALKING_KEYS: KeyDirections = {
  ...WASD_KEYS,
  ArrowUp: WASD_KEYS.KeyW,
  ArrowDown: WASD_KEYS.KeyS,
  // These two turn on the spot.
  ArrowLeft: () => ZERO,
  ArrowRight: () => ZERO,
};

const isArrowKeyInList = ({ code, target }: KeyboardEvent) =>
  code.startsWith('Arrow') && target instanceof Element && target.closest('.list, select') !== null;

/** On foot, or while the right button is held, WASD move the camera and are no shortcuts. */
export class FreeLook {
  private readonly heldKeys = new Set<string>();
  private isFast = false;
  private isLooking = false;
  private isAnimating = false;

  constructor(private readonly view: Pick<CanvasView, 'camera' | 'setOrthographic'>) {
    addEventListener('keydown', (event) => this.press(event), { capture: true });
    addEventListener('keyup', (event) => this.release(event), { capture: true });
    addEventListener('blur', () => this.heldKeys.clear());
  }

  start(): void {
    this.isLooking = true;
  }

  stop(): void {
    this.isLooking = false;
    if (!this.view.camera.walker) this.heldKeys.clear();
  }

  private press(event: KeyboardEvent): void {
    this.isFast = event.shiftKey;
    if (!this.isMovementKey(event.code)) return;
    if (event.ctrlKey || event.metaKey || isTyping(event) || isArrowKeyInList(event)) return;
    event.preventDefault();
    this.heldKeys.add(event.code);
    if (!this.isAnimating) this.animate();
  }

  private release(event: KeyboardEvent): void {
    this.isFast = event.shiftKey;
    this.heldKeys.delete(event.code);
  }

  private isMovementKey(code: string): boolean {
    if (this.view.camera.walker) return code in WALKING_KEYS;
    return this.isLooking && code in FLYING_KEYS;
  }

  private animate(): void {
    let lastTime = performance.now();
    let idleSeconds = 0;
    const step = (time: number) => {
      const seconds = Math.min(LONGEST_TIME_STEP, Math.max(0, time - lastTime) / 1000);
      lastTime = time;
      idleSeconds = this.heldKeys.size > 0 ? 0 : idleSeconds + seconds;
      const { walker } = this.view.camera;
      if (walker) this.walk(walker, seconds);
      else this.fly(seconds);
      this.isAnimating = idleSeconds < SETTLING_SECONDS;
      if (this.isAnimating) requestAnimationFrame(step);
    };
    this.isAnimating = true;
    requestAnimationFrame(step);
  }

  private walk(walker: Walker, seconds: number): void {
    const { camera } = this.view;
    const turnDirection = Number(this.heldKeys.has('ArrowLeft')) - Number(this.heldKeys.has('ArrowRight'));
    const turn = turnDirection * TURN_RATE * seconds;
    if (turn !== 0) camera.setPoseOnFoot(turnedBy(camera.pose.value, turn));
    const levelAxes = axesOf({ ...camera.pose.value, pitch: 0 });
    const direction = this.heldDirection(WALKING_KEYS, levelAxes);
    walker.step(scale(direction, this.speed('walking') * seconds), seconds);
  }

  private fly(seconds: number): void {
    if (this.heldKeys.size === 0) return;
    const { camera } = this.view;
    if (camera.pose.value.orthographicDistance) this.view.setOrthographic(false);
    const pose = camera.pose.value;
    const { sceneBounds } = camera;
    const distanceOutside = isEmptyBox(sceneBounds) ? 0 : distanceToBox(sceneBounds, pose.eye);
    const speed = this.speed('flying') * (1 + distanceOutside / DISTANCE_FOR_DOUBLE_SPEED);
    const direction = this.heldDirection(FLYING_KEYS, axesOf(pose));
    camera.setPose({ ...pose, eye: addScaled(pose.eye, direction, speed * seconds) });
  }

  private speed(mode: keyof typeof SPEEDS): number {
    return this.isFast ? SPEEDS[mode].fast : SPEEDS[mode].usual;
  }

  private heldDirection(keys: KeyDirections, axes: CameraAxes): Vec3 {
    const directions = [...this.heldKeys].map((code) => keys[code]?.(axes) ?? ZERO);
    return normalize(directions.reduce(add, ZERO));
  }
}
