import type { Ray } from '../math/ray';
import { cross, dot, negate, normalize, type Segment, subtract, type Vec3 } from '../math/vector';

export type Triangle = readonly [Vec3, Vec3, Vec3];

export interface SurfaceHit {
  /** The distance along the ray. */
  readonly along: number;
  /** The normal faces the ray's origin. */
  readonly normal: Vec3;
}

/** A little overlap between triangles keeps a ray from slipping through the edge that they share. */
const BARYCENTRIC_OVERLAP = 1e-7;

export const triangleEdges = ([a, b, c]: Triangle): Segment[] => [
  [c, a],
  [a, b],
  [b, c],
];

export const triangleNormal = ([a, b, c]: Triangle): Vec3 => normalize(cross(subtract(b, a), subtract(c, a)));

/** Intersects a ray's line with either side of a triangle. A hit behind the ray's origin has a negative distance. */
export function raycastTriangle(ray: Ray, a: Vec3, b: Vec3, c: Vec3): SurfaceHit | undefined {
  const ab = subtract(b, a);
  const ac = subtract(c, a);
  const toOrigin = subtract(ray.origin, a);
  const normal = cross(ab, ac);
  const determinant = -dot(ray.direction, normal);
  if (Math.abs(determinant) < 1e-14) return undefined;
  const moment = cross(toOrigin, ray.direction);
  const u = dot(ac, moment) / determinant;
  const v = -dot(ab, moment) / determinant;
  if (u < -BARYCENTRIC_OVERLAP || v < -BARYCENTRIC_OVERLAP || u + v > 1 + BARYCENTRIC_OVERLAP)
    return undefined;
  return {
    along: dot(toOrigin, normal) / determinant,
    normal: normalize(determinant > 0 ? normal : negate(normal)),
  };
}
