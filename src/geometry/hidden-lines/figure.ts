import { CUT_DEPTH } from '../mesh/plane-cut';
import type { Shape } from '../mesh/shape';
import type { BoxForest } from './box-forest';

/** As much of a shape as a drawing needs. */
export interface PlainShape {
  readonly positions: Float32Array;
  readonly triangles: Uint32Array;
  readonly edges: Uint32Array;
}

export const plainShapeOf = (shape: Shape): PlainShape => ({
  positions: shape.positions,
  triangles: shape.triangles(),
  edges: shape.edges(),
});

/** A triangle that is narrower than this on the paper hides nothing. In metres. */
const THINNEST = 2e-5;

/** A shape as it is seen from one direction and distance. Copies that are only moved or turned on the paper share it. */
export class Figure {
  readonly left: number = NaN;
  readonly bottom: number = NaN;
  readonly right: number = NaN;
  readonly top: number = NaN;
  readonly nearest: number = NaN;
  readonly farthest: number = NaN;
  private root: number | undefined;

  /**
   * @param points x, y and depth for each vertex
   * @param depth of the drawing
   */
  constructor(
    readonly shape: PlainShape,
    readonly points: Float64Array,
    readonly depth: number,
  ) {
    this.left = extreme(points, 0, 1);
    this.bottom = extreme(points, 1, 1);
    this.nearest = extreme(points, 2, 1);
    this.right = extreme(points, 0, -1);
    this.top = extreme(points, 1, -1);
    this.farthest = extreme(points, 2, -1);
  }

  get isInVolume(): boolean {
    return this.farthest >= CUT_DEPTH && this.nearest <= this.depth;
  }

  get isCut(): boolean {
    return this.nearest < CUT_DEPTH;
  }

  /** The tree of the triangles that can hide something, each labelled with its place in `shape.triangles`. */
  rootIn(forest: BoxForest): number {
    return (this.root ??= this.plantIn(forest));
  }

  private plantIn(forest: BoxForest): number {
    const { points, depth } = this;
    const { triangles } = this.shape;
    const { boxes } = forest;
    for (let i = 0; i < triangles.length; i += 3) {
      const a = 3 * triangles[i]!;
      const b = 3 * triangles[i + 1]!;
      const c = 3 * triangles[i + 2]!;
      const nearest = least(points, a + 2, b + 2, c + 2);
      if (nearest >= depth || (nearest < CUT_DEPTH && most(points, a + 2, b + 2, c + 2) <= CUT_DEPTH))
        continue;
      const left = least(points, a, b, c);
      const bottom = least(points, a + 1, b + 1, c + 1);
      const right = most(points, a, b, c);
      const top = most(points, a + 1, b + 1, c + 1);
      const doubledArea =
        (points[b]! - points[a]!) * (points[c + 1]! - points[a + 1]!) -
        (points[c]! - points[a]!) * (points[b + 1]! - points[a + 1]!);
      if (!(Math.abs(doubledArea) > THINNEST * (right - left + top - bottom))) continue;
      const at = forest.add(i);
      boxes[at] = left;
      boxes[at + 1] = bottom;
      boxes[at + 2] = right;
      boxes[at + 3] = top;
      boxes[at + 4] = nearest > 0 ? nearest : 0;
    }
    return forest.plant();
  }
}

/** @param sign 1 for the least of a coordinate, -1 for the most */
function extreme(points: Float64Array, axis: number, sign: number): number {
  let found = Infinity;
  for (let i = axis; i < points.length; i += 3) if (sign * points[i]! < found) found = sign * points[i]!;
  return sign * found;
}

function least(values: Float64Array, a: number, b: number, c: number): number {
  return Math.min(values[a]!, values[b]!, values[c]!);
}

function most(values: Float64Array, a: number, b: number, c: number): number {
  return Math.max(values[a]!, values[b]!, values[c]!);
}
