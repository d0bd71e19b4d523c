import { heightAbove, type Plane } from './plane';
import { addScaled, clamp, distance, dot, type Segment, subtract, type Vec3 } from './vector';

export interface Ray {
  readonly origin: Vec3;
  /** Of unit length. */
  readonly direction: Vec3;
}

/** How far beside a ray still counts as pointed at: `radius` at its origin, widening by `spread` per metre. */
export interface Tolerance {
  readonly radius: number;
  readonly spread: number;
}

export const EXACT: Tolerance = { radius: 0, spread: 0 };

export const reachAt = (tolerance: Tolerance, along: number): number =>
  tolerance.radius + tolerance.spread * along;

export const pointOnRay = (ray: Ray, along: number): Vec3 => addScaled(ray.origin, ray.direction, along);

/** How far along the ray it meets the plane, if it does. */
export function distanceToPlane(ray: Ray, plane: Plane): number | undefined {
  const along = -heightAbove(plane, ray.origin) / dot(ray.direction, plane.normal);
  return Number.isFinite(along) && along >= 0 ? along : undefined;
}

export interface Approach {
  readonly point: Vec3;
  /** Distance along the ray to where it passes the point. */
  readonly along: number;
  readonly gap: number;
}

export function approachPoint(ray: Ray, point: Vec3): Approach {
  const along = Math.max(0, dot(subtract(point, ray.origin), ray.direction));
  return { point, along, gap: distance(pointOnRay(ray, along), point) };
}

/** The multiple of `direction` from `origin` at which a line comes nearest to the ray's line; 0 if parallel. */
export function nearestOnLine(ray: Ray, origin: Vec3, direction: Vec3): number {
  const between = subtract(ray.origin, origin);
  const alignment = dot(direction, ray.direction);
  const spread = dot(direction, direction) - alignment * alignment;
  return spread > 1e-14 ? (dot(between, direction) - alignment * dot(between, ray.direction)) / spread : 0;
}

export function approachSegment(ray: Ray, [from, to]: Segment): Approach {
  const direction = subtract(to, from);
  return approachPoint(ray, addScaled(from, direction, clamp(nearestOnLine(ray, from, direction), 0, 1)));
}

export interface KeptSpan {
  readonly from: number;
  readonly to: number;
  /** The plane through which the ray enters the kept space, when it starts outside. */
  readonly entry?: Plane;
}

/** The stretch of a ray that no plane cuts away. */
export function keptSpan(ray: Ray, planes: readonly Plane[], limit: number): KeptSpan | undefined {
  let span: KeptSpan = { from: 0, to: limit };
  for (const plane of planes) {
    const height = heightAbove(plane, ray.origin);
    const climb = dot(ray.direction, plane.normal);
    if (height > 0 && climb >= 0) return undefined;
    const along = -height / climb;
    if (height > 0 && along > span.from) span = { ...span, from: along, entry: plane };
    if (height <= 0 && climb > 0 && along < span.to) span = { ...span, to: along };
  }
  return span.from <= span.to ? span : undefined;
}
