import { type Plane, signedDistance } from './plane';
import { addScaled, clamp, distance, dot, type Segment, subtract, type Vec3 } from './vector';

export interface Ray {
  readonly origin: Vec3;
  /** The direction has unit length. */
  readonly direction: Vec3;
}

/** The cone around a ray that counts as pointed at. It has `radius` at the origin, and widens by `spread` per metre. */
export interface RayTolerance {
  readonly radius: number;
  readonly spread: number;
}

export const NO_TOLERANCE: RayTolerance = { radius: 0, spread: 0 };

/** Gives the radius of the cone at a distance along the ray. */
export const toleranceAt = (tolerance: RayTolerance, along: number): number =>
  tolerance.radius + tolerance.spread * along;

export const pointOnRay = (ray: Ray, along: number): Vec3 => addScaled(ray.origin, ray.direction, along);

/** Gives the distance along the ray at which it meets the plane, if it does. */
export function distanceToPlane(ray: Ray, plane: Plane): number | undefined {
  const along = -signedDistance(plane, ray.origin) / dot(ray.direction, plane.normal);
  return Number.isFinite(along) && along >= 0 ? along : undefined;
}

/** Says where a ray comes closest to a point. */
export interface ClosestApproach {
  readonly point: Vec3;
  /** The distance along the ray to where it passes the point. */
  readonly along: number;
  /** The distance from there to the point. */
  readonly gap: number;
}

export function closestApproachToPoint(ray: Ray, point: Vec3): ClosestApproach {
  const along = Math.max(0, dot(subtract(point, ray.origin), ray.direction));
  return { point, along, gap: distance(pointOnRay(ray, along), point) };
}

/** Gives the multiple of `direction` from `origin` at which a line comes nearest to the ray's line, or 0 if parallel. */
export function nearestOnLine(ray: Ray, origin: Vec3, direction: Vec3): number {
  const offset = subtract(ray.origin, origin);
  const alignment = dot(direction, ray.direction);
  const denominator = dot(direction, direction) - alignment * alignment;
  const numerator = dot(offset, direction) - alignment * dot(offset, ray.direction);
  return denominator > 1e-14 ? numerator / denominator : 0;
}

export function closestApproachToSegment(ray: Ray, [from, to]: Segment): ClosestApproach {
  const direction = subtract(to, from);
  const fraction = clamp(nearestOnLine(ray, from, direction), 0, 1);
  return closestApproachToPoint(ray, addScaled(from, direction, fraction));
}

/** An interval of distances along a ray. */
export interface RayInterval {
  readonly from: number;
  readonly to: number;
  /** The plane through which the ray enters the interval, if its origin is cut away. */
  readonly entry?: Plane;
}

/** Gives the interval of a ray that no plane cuts away. */
export function clipRay(ray: Ray, planes: readonly Plane[], limit: number): RayInterval | undefined {
  let span: RayInterval = { from: 0, to: limit };
  for (const plane of planes) {
    const height = signedDistance(plane, ray.origin);
    const rate = dot(ray.direction, plane.normal);
    if (height > 0 && rate >= 0) return undefined;
    const along = -height / rate;
    if (height > 0 && along > span.from) span = { ...span, from: along, entry: plane };
    if (height <= 0 && rate > 0 && along < span.to) span = { ...span, to: along };
  }
  return span.from <= span.to ? span : undefined;
}
