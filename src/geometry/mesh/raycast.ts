import { pointOutOf, vectorInto, vectorOutOf } from '../math/axes';
import type { Box } from '../math/box';
import { EXACT, type Ray, type Tolerance } from '../math/ray';
import { boundAfter, invert, type Transform } from '../math/transform';
import {
  cross,
  dot,
  length,
  negate,
  normalize,
  pointAt,
  type Segment,
  subtract,
  type Vec3,
} from '../math/vector';
import { Bvh } from './bvh';
import type { PlacedShape, Shape } from './shape';

/** Trees are built when a ray first reaches a shape, so most shapes never need one. */
const trees = { 2: new WeakMap<Shape, Bvh>(), 3: new WeakMap<Shape, Bvh>() };

function treeOver(shape: Shape, indices: Uint32Array, cornersEach: 2 | 3): Bvh {
  let tree = trees[cornersEach].get(shape);
  if (tree) return tree;
  const { positions } = shape;
  const boxes = new Float32Array((indices.length / cornersEach) * 6);
  for (let item = 0; item * cornersEach < indices.length; item++) {
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let corner = 0; corner < cornersEach; corner++) {
        const value = positions[indices[item * cornersEach + corner]! * 3 + axis]!;
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      boxes[item * 6 + axis] = low;
      boxes[item * 6 + axis + 3] = high;
    }
  }
  trees[cornersEach].set(shape, (tree = new Bvh(boxes)));
  return tree;
}

/** The direction keeps its stretch, so that distances along the ray stay those outside. */
const rayInto = (inverse: Transform, ray: Ray): Ray => ({
  origin: pointOutOf(inverse, ray.origin),
  direction: vectorOutOf(inverse, ray.direction),
});

export interface SurfaceHit {
  readonly along: number;
  /** Faces the ray's origin. */
  readonly normal: Vec3;
}

/** The nearest triangle between two distances along a ray. */
export function castAtShape(
  { shape, axes }: PlacedShape,
  outerRay: Ray,
  from: number,
  to: number,
): SurfaceHit | undefined {
  const inverse = invert(axes);
  const positions = shape.positions;
  const indices = shape.triangles();
  const ray = rayInto(inverse, outerRay);
  let nearest: SurfaceHit | undefined;
  treeOver(shape, indices, 3).alongRay(ray, EXACT, to, (triangle) => {
    const corner = (n: number) => pointAt(positions, indices[triangle * 3 + n]!);
    const hit = castAtTriangle(ray, corner(0), corner(1), corner(2));
    if (hit && hit.along >= from && hit.along < to) {
      nearest = hit;
      to = hit.along;
    }
    return to;
  });
  return nearest && { along: nearest.along, normal: normalize(vectorInto(inverse, nearest.normal)) };
}

export type Triangle = readonly [Vec3, Vec3, Vec3];

/** The triangles that may reach into a box. */
export function trianglesInBox({ shape, axes }: PlacedShape, box: Box): Triangle[] {
  const positions = shape.positions;
  const indices = shape.triangles();
  const corner = (at: number) => pointOutOf(axes, pointAt(positions, indices[at]!));
  return treeOver(shape, indices, 3)
    .inBox(boundAfter(invert(axes), box))
    .map((triangle) => [corner(triangle * 3), corner(triangle * 3 + 1), corner(triangle * 3 + 2)]);
}

/** How many triangles a ray passes through. */
export function countCrossings({ shape, axes }: PlacedShape, outerRay: Ray): number {
  const positions = shape.positions;
  const indices = shape.triangles();
  const ray = rayInto(invert(axes), outerRay);
  let count = 0;
  treeOver(shape, indices, 3).alongRay(ray, EXACT, Infinity, (triangle) => {
    const corner = (n: number) => pointAt(positions, indices[triangle * 3 + n]!);
    if ((castAtTriangle(ray, corner(0), corner(1), corner(2))?.along ?? 0) > 0) count++;
    return Infinity;
  });
  return count;
}

/** The feature edges that may lie within the tolerance of a ray. */
export function edgesNearRay(
  { shape, axes }: PlacedShape,
  outerRay: Ray,
  tolerance: Tolerance,
  limit: number,
): Segment[] {
  const inverse = invert(axes);
  const positions = shape.positions;
  const edges = shape.edges();
  const ray = rayInto(inverse, outerRay);
  const growth = Math.max(length(inverse.x), length(inverse.y), length(inverse.z));
  const inside = {
    radius: tolerance.radius * growth,
    spread: (tolerance.spread * growth) / dot(ray.direction, ray.direction),
  };
  const end = (at: number) => pointOutOf(axes, pointAt(positions, edges[at]!));
  const near: Segment[] = [];
  treeOver(shape, edges, 2).alongRay(ray, inside, limit, (edge) => {
    near.push([end(edge * 2), end(edge * 2 + 1)]);
    return limit;
  });
  return near;
}

/** A little overlap between triangles keeps a ray from slipping through the edge that they share. */
const OVERLAP = 1e-7;

export function castAtTriangle(ray: Ray, a: Vec3, b: Vec3, c: Vec3): SurfaceHit | undefined {
  const ab = subtract(b, a);
  const ac = subtract(c, a);
  const toOrigin = subtract(ray.origin, a);
  const normal = cross(ab, ac);
  const facing = -dot(ray.direction, normal);
  if (Math.abs(facing) < 1e-14) return undefined;
  const moment = cross(toOrigin, ray.direction);
  const u = dot(ac, moment) / facing;
  const v = -dot(ab, moment) / facing;
  if (u < -OVERLAP || v < -OVERLAP || u + v > 1 + OVERLAP) return undefined;
  return { along: dot(toOrigin, normal) / facing, normal: normalize(facing > 0 ? normal : negate(normal)) };
}
