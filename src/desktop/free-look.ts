import { distanceToBox, isEmptyBox } from '../geometry/box';
import { add, addScaled, DOWN, negate, normalize, UP, ZERO, type Vec3 } from '../geometry/vector';
import { axesOf } from './orbit-camera';
import type { Viewport } from './viewport';

/** In metres a second, inside the building. Further out it is faster, in step with the distance. */
const SPEED = 3;
const WITH_SHIFT = 4;
/** A slow frame moves the camera no further than this many seconds would. */
const LONGEST_STEP = 0.25;

/** By their place on the keyboard, whatever letters they carry. */
const KEYS: Record<string, ((axes: ReturnType<typeof axesOf>) => Vec3) | undefined> = {
  KeyW: ({ forward }) => forward,
  KeyS: ({ forward }) => negate(forward),
  KeyD: ({ right }) => right,
  KeyA: ({ right }) => negate(right),
  KeyE: () => UP,
  KeyQ: () => DOWN,
};

/** While the right button is held, WASD fly the camera and are no shortcuts. */
export class FreeLook {
  private readonly held = new Set<string>();
  private isFast = false;
  private listening: AbortController | undefined;

  constructor(private readonly viewport: Viewport) {}

  start(): void {
    this.stop();
    const { signal } = (this.listening = new AbortController());
    const onKey = (event: KeyboardEvent) => {
      this.isFast = event.shiftKey;
      if (!KEYS[event.code]) return;
      event.preventDefault();
      this.held[event.type === 'keydown' ? 'add' : 'delete'](event.code);
    };
    for (const type of ['keydown', 'keyup'] as const)
      addEventListener(type, onKey, { signal, capture: true });
    addEventListener('blur', () => this.held.clear(), { signal });
    let last = performance.now();
    const step = (now: number) => {
      if (signal.aborted) return;
      this.fly(Math.min(LONGEST_STEP, Math.max(0, now - last) / 1000));
      last = now;
      requestAnimationFrame(step);
    };
    requestAnimationFrame(step);
  }

  stop(): void {
    this.listening?.abort();
    this.held.clear();
  }

  private fly(seconds: number): void {
    const { viewport } = this;
    if (this.held.size === 0) return;
    if (viewport.pose.value.flatRange) viewport.setFlat(false);
    const [pose, { site }] = [viewport.pose.value, viewport];
    const direction = normalize([...this.held].map((code) => KEYS[code]!(axesOf(pose))).reduce(add, ZERO));
    const speed = SPEED + (isEmptyBox(site) ? 0 : distanceToBox(site, pose.eye) / 3);
    viewport.setPose({
      ...pose,
      eye: addScaled(pose.eye, direction, speed * seconds * (this.isFast ? WITH_SHIFT : 1)),
    });
  }
}
