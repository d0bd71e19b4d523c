import type { Rect } from '../rect';

/** Where each of a triangle's numbers is: three sides as `a x + b y + c`, its depth likewise, and its bounds. */
export const [SIDES, PLANE, NEAREST, BOUNDS, SURFACE, STRIDE] = [0, 9, 12, 13, 17, 18];
/** A triangle that is narrower than this on the paper hides nothing. */
const THINNEST = 2e-5;
const DEPTH_STEPS = 8192;

/** The triangles that can hide something. The loops here are hot, and so allocate nothing. */
export class Occluders {
  readonly numbers: Float64Array;
  count = 0;

  constructor(
    readonly rect: Rect,
    capacity: number,
  ) {
    this.numbers = new Float64Array(capacity * STRIDE);
  }

  /**
   * @param points x, y and depth for each vertex
   * @param surface the same for triangles between which a flat seam is no line
   */
  add(points: Float64Array, a: number, b: number, c: number, surface: number): void {
    const ax = points[a]!;
    const ay = points[a + 1]!;
    const bx = points[b]!;
    const by = points[b + 1]!;
    const cx = points[c]!;
    const cy = points[c + 1]!;
    const doubled = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    const left = Math.min(ax, bx, cx);
    const bottom = Math.min(ay, by, cy);
    const right = Math.max(ax, bx, cx);
    const top = Math.max(ay, by, cy);
    const { min, max } = this.rect;
    if (Math.abs(doubled) <= THINNEST * (right - left + top - bottom)) return;
    if (right < min[0] || left > max[0] || top < min[1] || bottom > max[1]) return;
    const { numbers } = this;
    const at = this.count++ * STRIDE;
    const sign = Math.sign(doubled);
    this.setSide(at, ax, ay, bx, by, sign);
    this.setSide(at + 3, bx, by, cx, cy, sign);
    this.setSide(at + 6, cx, cy, ax, ay, sign);
    const depth = points[a + 2]!;
    const toB = points[b + 2]! - depth;
    const toC = points[c + 2]! - depth;
    const perX = (numbers[at + PLANE] = (toB * (cy - ay) - toC * (by - ay)) / doubled);
    const perY = (numbers[at + PLANE + 1] = (toC * (bx - ax) - toB * (cx - ax)) / doubled);
    numbers[at + PLANE + 2] = depth - perX * ax - perY * ay;
    numbers[at + NEAREST] = depth + Math.min(0, toB, toC);
    numbers[at + BOUNDS] = left;
    numbers[at + BOUNDS + 1] = bottom;
    numbers[at + BOUNDS + 2] = right;
    numbers[at + BOUNDS + 3] = top;
    numbers[at + SURFACE] = surface;
  }

  /** A counting sort. It rounds each `NEAREST` down to its step, so that they never fall along the result. */
  nearestFirst(depth: number): Uint32Array {
    const { numbers, count } = this;
    const steps = new Uint16Array(count);
    const next = new Uint32Array(DEPTH_STEPS + 2);
    for (let triangle = 0; triangle < count; triangle++) {
      const at = triangle * STRIDE + NEAREST;
      const step = Math.max(0, Math.min(DEPTH_STEPS, Math.floor((numbers[at]! / depth) * DEPTH_STEPS)));
      numbers[at] = (step / DEPTH_STEPS) * depth;
      next[(steps[triangle] = step) + 1]!++;
    }
    for (let step = 1; step < next.length; step++) next[step]! += next[step - 1]!;
    const order = new Uint32Array(count);
    for (let triangle = 0; triangle < count; triangle++) order[next[steps[triangle]!]!++] = triangle;
    return order;
  }

  private setSide(at: number, fromX: number, fromY: number, toX: number, toY: number, sign: number): void {
    const share = sign / Math.sqrt((toX - fromX) ** 2 + (toY - fromY) ** 2);
    const a = (this.numbers[at] = (fromY - toY) * share);
    const b = (this.numbers[at + 1] = (toX - fromX) * share);
    this.numbers[at + 2] = -a * fromX - b * fromY;
  }
}
