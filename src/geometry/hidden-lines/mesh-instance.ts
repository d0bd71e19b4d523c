import type { Vec2 } from '../math/vector';
import { BOTTOM, LEFT, NEAR, RIGHT, TOP } from './lazy-bvh';
import type { ViewSpaceMesh } from './view-space-mesh';

/** A rotation in the view plane, followed by a translation. */
export interface RigidTransform2 {
  readonly x: number;
  readonly y: number;
  readonly cos: number;
  readonly sin: number;
}

/** Gives the transform that takes what `from` has placed to where `to` would place it. */
export function transformBetween(from: RigidTransform2, to: RigidTransform2): RigidTransform2 {
  const cos = to.cos * from.cos + to.sin * from.sin;
  const sin = to.sin * from.cos - to.cos * from.sin;
  return { x: to.x - cos * from.x + sin * from.y, y: to.y - sin * from.x - cos * from.y, cos, sin };
}

/** A mesh at its position in the view plane. */
export class MeshInstance {
  /**
   * @param index its index among all the instances of the scene
   * @param solidId shared by the parts of one solid
   * @param surfaceId shared by parts between which a flat seam is not drawn
   */
  constructor(
    readonly mesh: ViewSpaceMesh,
    readonly transform: RigidTransform2,
    readonly index: number,
    readonly solidId: number,
    readonly surfaceId: number,
  ) {}

  /** Writes its bounding box at an offset, in the layout that `LazyBvh` uses. */
  writeBox(boxes: Float64Array, at: number): void {
    const { x, y, cos, sin } = this.transform;
    const { left, bottom, right, top, minDepth } = this.mesh;
    boxes[at + LEFT] = x + Math.min(cos * left, cos * right) - Math.max(sin * bottom, sin * top);
    boxes[at + BOTTOM] = y + Math.min(sin * left, sin * right) + Math.min(cos * bottom, cos * top);
    boxes[at + RIGHT] = x + Math.max(cos * left, cos * right) - Math.min(sin * bottom, sin * top);
    boxes[at + TOP] = y + Math.max(sin * left, sin * right) + Math.max(cos * bottom, cos * top);
    boxes[at + NEAR] = Math.max(0, minDepth);
  }

  /** Takes points from the mesh's own coordinates to those of the view plane. */
  toViewPlane(points: readonly Vec2[]): Vec2[] {
    const { x, y, cos, sin } = this.transform;
    return points.map((point) => [x + cos * point[0] - sin * point[1], y + sin * point[0] + cos * point[1]]);
  }
}
