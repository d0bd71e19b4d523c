import { distanceToBox, isEmptyBox } from '../geometry/math/box';
import { add, addScaled, DOWN, negate, normalize, scale, UP, type Vec3, ZERO } from '../geometry/math/vector';
import { isTyping } from './keyboard';
import { axesOf } from './orbit-camera';
import type { CanvasView } from './viewport';

/** In metres a second, inside the building. Flying further out is faster, in step with the distance. */
const SPEEDS = { flying: [3, 12], walking: [1.6, 3.6] } as const;
const TURN_RATE = 1.6;
/** A slow frame moves the camera no further than this many seconds would. */
const LONGEST_STEP = 0.25;
/** After the last key, the eyes get this many seconds to settle. */
const SETTLING = 0.6;

type Direction = (axes: ReturnType<typeof axesOf>) => Vec3;

/** By their place on the keyboard, whatever letters they carry. */
const WASD: Record<string, Direction | undefined> = {
  KeyW: ({ forward }) => forward,
  KeyS: ({ forward }) => negate(forward),
  KeyD: ({ right }) => right,
  KeyA: ({ right }) => negate(right),
};
const FLYING: typeof WASD = { ...WASD, KeyE: () => UP, KeyQ: () => DOWN };
const WALKING: typeof WASD = {
  ...WASD,
  ArrowUp: WASD.KeyW,
  ArrowDown: WASD.KeyS,
  ArrowLeft: () => ZERO,
  ArrowRight: () => ZERO,
};

/** On foot, or while the right button is held, WASD move the camera and are no shortcuts. */
export class FreeLook {
  private readonly held = new Set<string>();
  private isFast = false;
  private isLooking = false;
  private isRunning = false;

  constructor(private readonly viewport: CanvasView) {
    addEventListener('keydown', (event) => this.press(event), { capture: true });
    addEventListener('keyup', (event) => ((this.isFast = event.shiftKey), this.held.delete(event.code)), {
      capture: true,
    });
    addEventListener('blur', () => this.held.clear());
  }

  start(): void {
    this.isLooking = true;
  }

  stop(): void {
    this.isLooking = false;
    if (!this.viewport.walker) this.held.clear();
  }

  private press(event: KeyboardEvent): void {
    this.isFast = event.shiftKey;
    const keys = this.viewport.walker ? WALKING : this.isLooking ? FLYING : {};
    const isForList =
      event.code.startsWith('Arrow') &&
      event.target instanceof Element &&
      event.target.closest('.list, select');
    if (!keys[event.code] || event.ctrlKey || event.metaKey || isTyping(event) || isForList) return;
    event.preventDefault();
    this.held.add(event.code);
    if (this.isRunning) return;
    let last = performance.now();
    let idle = 0;
    const step = (now: number) => {
      const seconds = Math.min(LONGEST_STEP, Math.max(0, now - last) / 1000);
      last = now;
      idle = this.held.size > 0 ? 0 : idle + seconds;
      this.move(seconds);
      if ((this.isRunning = idle < SETTLING)) requestAnimationFrame(step);
    };
    this.isRunning = true;
    requestAnimationFrame(step);
  }

  private move(seconds: number): void {
    const { viewport, held } = this;
    const { walker, site } = viewport;
    const speed = SPEEDS[walker ? 'walking' : 'flying'][this.isFast ? 1 : 0];
    const direction = (keys: typeof WASD, axes: ReturnType<typeof axesOf>) =>
      normalize([...held].map((code) => keys[code]?.(axes) ?? ZERO).reduce(add, ZERO));
    if (walker) {
      const turn = (Number(held.has('ArrowLeft')) - Number(held.has('ArrowRight'))) * TURN_RATE * seconds;
      if (turn !== 0)
        viewport.setPose({ ...viewport.pose.value, heading: viewport.pose.value.heading + turn }, 'on foot');
      return walker.step(
        scale(direction(WALKING, axesOf({ ...viewport.pose.value, pitch: 0 })), speed * seconds),
        seconds,
      );
    }
    if (held.size === 0) return;
    if (viewport.pose.value.flatRange) viewport.setFlat(false);
    const pose = viewport.pose.value;
    const haste = 1 + (isEmptyBox(site) ? 0 : distanceToBox(site, pose.eye) / 9);
    viewport.setPose({
      ...pose,
      eye: addScaled(pose.eye, direction(FLYING, axesOf(pose)), speed * haste * seconds),
    });
  }
}
