import { Bvh } from './bvh';
import { EXACT, type Ray, type Tolerance } from './ray';
import type { Shape } from './shape';
import { cross, dot, negate, normalize, pointAt, subtract, type Segment, type Vec3 } from './vector';

/** Trees are built when a ray first reaches a shape, so most shapes never need one. */
const trees = new WeakMap<Uint32Array, Bvh>();

function treeOver(positions: Float32Array, indices: Uint32Array, cornersEach: number): Bvh {
  let tree = trees.get(indices);
  if (tree) return tree;
  const boxes = new Float32Array((indices.length / cornersEach) * 6);
  for (let item = 0; item * cornersEach < indices.length; item++) {
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let corner = 0; corner < cornersEach; corner++) {
        const value = positions[indices[item * cornersEach + corner]! * 3 + axis]!;
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      boxes[item * 6 + axis] = low;
      boxes[item * 6 + axis + 3] = high;
    }
  }
  trees.set(indices, (tree = new Bvh(boxes)));
  return tree;
}

export interface SurfaceHit {
  readonly along: number;
  /** Faces the ray's origin. */
  readonly normal: Vec3;
}

/** The nearest triangle between two distances along a ray that is given in the shape's coordinates. */
export function castAtShape(shape: Shape, ray: Ray, from: number, to: number): SurfaceHit | undefined {
  const { positions, indices } = shape;
  let nearest: SurfaceHit | undefined;
  treeOver(positions, indices, 3).alongRay(ray, EXACT, to, (triangle) => {
    const corner = (n: number) => pointAt(positions, indices[triangle * 3 + n]!);
    const hit = castAtTriangle(ray, corner(0), corner(1), corner(2));
    if (hit && hit.along >= from && hit.along < to) [nearest, to] = [hit, hit.along];
    return to;
  });
  return nearest;
}

/** The feature edges that may lie within the tolerance of a ray. */
export function edgesNearRay(shape: Shape, ray: Ray, tolerance: Tolerance, limit: number): Segment[] {
  const { positions, edges } = shape;
  const near: Segment[] = [];
  treeOver(positions, edges, 2).alongRay(ray, tolerance, limit, (edge) => {
    near.push([pointAt(positions, edges[edge * 2]!), pointAt(positions, edges[edge * 2 + 1]!)]);
    return limit;
  });
  return near;
}

/** A little overlap between triangles keeps a ray from slipping through the edge that they share. */
const OVERLAP = 1e-7;

export function castAtTriangle(ray: Ray, a: Vec3, b: Vec3, c: Vec3): SurfaceHit | undefined {
  const [ab, ac, toOrigin] = [subtract(b, a), subtract(c, a), subtract(ray.origin, a)];
  const normal = cross(ab, ac);
  const facing = -dot(ray.direction, normal);
  if (Math.abs(facing) < 1e-14) return undefined;
  const moment = cross(toOrigin, ray.direction);
  const [u, v] = [dot(ac, moment) / facing, -dot(ab, moment) / facing];
  if (u < -OVERLAP || v < -OVERLAP || u + v > 1 + OVERLAP) return undefined;
  return { along: dot(toOrigin, normal) / facing, normal: normalize(facing > 0 ? normal : negate(normal)) };
}
