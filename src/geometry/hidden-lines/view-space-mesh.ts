import { boxAround } from '../math/box';
import { CUT_DEPTH } from '../mesh/plane-cut';
import { BOTTOM, type LazyBvh, LEFT, NEAR, RIGHT, TOP } from './lazy-bvh';
import type { ShapeArrays } from './shape-arrays';

/** A triangle whose projection is narrower than this hides nothing. In metres. */
const MIN_OCCLUDER_WIDTH = 2e-5;

/**
 * A shape as it is seen from one direction and distance.
 * Instances that differ only by a translation and a rotation in the view plane share one.
 */
export class ViewSpaceMesh {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
  readonly minDepth: number;
  readonly maxDepth: number;
  private root: number | undefined;

  /**
   * @param points x, y and depth for each vertex
   * @param viewDepth the depth of the view volume
   */
  constructor(
    readonly shape: ShapeArrays,
    readonly points: Float64Array,
    readonly viewDepth: number,
  ) {
    const { min, max } = boxAround(points);
    this.left = min[0];
    this.bottom = min[1];
    this.minDepth = min[2];
    this.right = max[0];
    this.top = max[1];
    this.maxDepth = max[2];
  }

  get isInDepthRange(): boolean {
    return this.maxDepth >= CUT_DEPTH && this.minDepth <= this.viewDepth;
  }

  get isCut(): boolean {
    return this.minDepth < CUT_DEPTH;
  }

  /**
   * Gives the root of the tree of the triangles that can hide something, which is built on first use.
   * The label of each box is the offset of its triangle in `shape.triangles`.
   */
  triangleTreeIn(bvh: LazyBvh): number {
    this.root ??= this.buildTriangleTree(bvh);
    return this.root;
  }

  private buildTriangleTree(bvh: LazyBvh): number {
    const { points, viewDepth } = this;
    const { triangles } = this.shape;
    const { boxes } = bvh;
    for (let i = 0; i < triangles.length; i += 3) {
      const a = 3 * triangles[i]!;
      const b = 3 * triangles[i + 1]!;
      const c = 3 * triangles[i + 2]!;
      const near = minAt(points, a + 2, b + 2, c + 2);
      const isCutAway = near < CUT_DEPTH && maxAt(points, a + 2, b + 2, c + 2) <= CUT_DEPTH;
      if (near >= viewDepth || isCutAway) continue;
      const left = minAt(points, a, b, c);
      const bottom = minAt(points, a + 1, b + 1, c + 1);
      const right = maxAt(points, a, b, c);
      const top = maxAt(points, a + 1, b + 1, c + 1);
      const doubledArea =
        (points[b]! - points[a]!) * (points[c + 1]! - points[a + 1]!) -
        (points[c]! - points[a]!) * (points[b + 1]! - points[a + 1]!);
      const isWideEnough = Math.abs(doubledArea) > MIN_OCCLUDER_WIDTH * (right - left + top - bottom);
      if (!isWideEnough) continue;
      const at = bvh.addBox(i);
      boxes[at + LEFT] = left;
      boxes[at + BOTTOM] = bottom;
      boxes[at + RIGHT] = right;
      boxes[at + TOP] = top;
      boxes[at + NEAR] = near > 0 ? near : 0;
    }
    return bvh.finishTree();
  }
}

function minAt(values: Float64Array, a: number, b: number, c: number): number {
  return Math.min(values[a]!, values[b]!, values[c]!);
}

function maxAt(values: Float64Array, a: number, b: number, c: number): number {
  return Math.max(values[a]!, values[b]!, values[c]!);
}
