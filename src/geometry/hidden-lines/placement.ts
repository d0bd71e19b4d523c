import type { Vec2 } from '../math/vector';
import type { Figure } from './figure';

/** A turn on the paper, and then a move. */
export interface Motion {
  readonly x: number;
  readonly y: number;
  readonly cos: number;
  readonly sin: number;
}

/** A figure at its place on the paper. */
export class Placement implements Motion {
  x = NaN;
  y = NaN;
  cos = NaN;
  sin = NaN;

  /**
   * @param index among all placements
   * @param solid the same for the parts of one solid
   * @param surface the same for parts between which a flat seam is no line
   */
  constructor(
    readonly figure: Figure,
    readonly index: number,
    readonly solid: number,
    readonly surface: number,
    { x, y, cos, sin }: Motion,
  ) {
    this.x = x;
    this.y = y;
    this.cos = cos;
    this.sin = sin;
  }

  /** What takes another placement to this one. */
  since(other: Motion): Motion {
    const cos = this.cos * other.cos + this.sin * other.sin;
    const sin = this.sin * other.cos - this.cos * other.sin;
    return { x: this.x - cos * other.x + sin * other.y, y: this.y - sin * other.x - cos * other.y, cos, sin };
  }

  /** Its left, bottom, right and top on the paper, and its least depth. */
  writeBox(boxes: Float64Array, at: number): void {
    const { x, y, cos, sin } = this;
    const { left, bottom, right, top, nearest } = this.figure;
    boxes[at] = x + Math.min(cos * left, cos * right) - Math.max(sin * bottom, sin * top);
    boxes[at + 1] = y + Math.min(sin * left, sin * right) + Math.min(cos * bottom, cos * top);
    boxes[at + 2] = x + Math.max(cos * left, cos * right) - Math.min(sin * bottom, sin * top);
    boxes[at + 3] = y + Math.max(sin * left, sin * right) + Math.max(cos * bottom, cos * top);
    boxes[at + 4] = Math.max(0, nearest);
  }

  onPaper(points: readonly Vec2[]): Vec2[] {
    const { x, y, cos, sin } = this;
    return points.map((point) => [x + cos * point[0] - sin * point[1], y + sin * point[0] + cos * point[1]]);
  }
}
