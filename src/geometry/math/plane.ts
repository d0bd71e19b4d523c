import type { Box } from './box';
import { AXIS_INDICES, itemAt } from './lists';
import {
  cross,
  dot,
  lerp,
  negate,
  normalize,
  type Segment,
  subtract,
  UP,
  type Vec2,
  type Vec3,
  X_AXIS,
  Y_AXIS,
} from './vector';

/** For a section, the unit normal points at the side that is cut away, as in BCF. */
export interface Plane {
  readonly origin: Vec3;
  readonly normal: Vec3;
}

/** A plane with 2D axes, which point right and up as seen from the normal's side. */
export interface PlaneFrame extends Plane {
  readonly right: Vec3;
  readonly up: Vec3;
}

/** The distance is positive on the normal's side. */
export const signedDistance = ({ origin, normal }: Plane, point: Vec3): number =>
  (point[0] - origin[0]) * normal[0] +
  (point[1] - origin[1]) * normal[1] +
  (point[2] - origin[2]) * normal[2];

export const isHorizontalPlane = (plane: Plane): boolean => Math.abs(plane.normal[2]) > 1 - 1e-9;

/** A horizontal plane gets the project's X as its right. Any other keeps Z upwards. */
export function planeFrameOf(plane: Plane): PlaneFrame {
  const right = isHorizontalPlane(plane) ? X_AXIS : normalize(cross(UP, plane.normal));
  return { origin: plane.origin, normal: plane.normal, right, up: cross(plane.normal, right) };
}

export function toPlane(frame: PlaneFrame, point: Vec3): Vec2 {
  const relative = subtract(point, frame.origin);
  return [dot(relative, frame.right), dot(relative, frame.up)];
}

export function fromPlane({ origin, right, up }: PlaneFrame, point: Vec2): Vec3 {
  return [
    origin[0] + right[0] * point[0] + up[0] * point[1],
    origin[1] + right[1] * point[0] + up[1] * point[1],
    origin[2] + right[2] * point[0] + up[2] * point[1],
  ];
}

/** Whether a plane passes through a box, or within a margin of it. */
export function crossesBox({ origin, normal }: Plane, { min, max }: Box, margin: number): boolean {
  let centreDistance = 0;
  let radius = margin;
  for (const axis of AXIS_INDICES) {
    centreDistance += normal[axis] * ((min[axis] + max[axis]) / 2 - origin[axis]);
    radius += (Math.abs(normal[axis]) * (max[axis] - min[axis])) / 2;
  }
  return Math.abs(centreDistance) <= radius;
}

/** Gives the part of a convex polygon that no plane cuts away, by Sutherland-Hodgman clipping. It may be empty. */
export function clipConvexPolygon(polygon: readonly Vec3[], planes: readonly Plane[]): readonly Vec3[] {
  return planes.reduce(clipPolygonByPlane, polygon);
}

function clipPolygonByPlane(polygon: readonly Vec3[], plane: Plane): readonly Vec3[] {
  if (polygon.every((point) => signedDistance(plane, point) <= 0)) return polygon;
  const clipped: Vec3[] = [];
  let previous = itemAt(polygon, -1);
  let previousHeight = signedDistance(plane, previous);
  for (const point of polygon) {
    const height = signedDistance(plane, point);
    const wasCutAway = previousHeight > 0;
    const isCutAway = height > 0;
    if (wasCutAway !== isCutAway)
      clipped.push(lerp(previous, point, previousHeight / (previousHeight - height)));
    if (!isCutAway) clipped.push(point);
    previous = point;
    previousHeight = height;
  }
  return clipped;
}

/** Gives the six planes that cut away all but a box. */
export const boxPlanes = ({ min, max }: Box): Plane[] =>
  [X_AXIS, Y_AXIS, UP].flatMap((axis) => [
    { origin: max, normal: axis },
    { origin: min, normal: negate(axis) },
  ]);

/** Gives the part of a segment that no plane cuts away. */
export function clipSegment(segment: Segment, planes: readonly Plane[]): Segment | undefined {
  let [from, to] = segment;
  for (const plane of planes) {
    const fromHeight = signedDistance(plane, from);
    const toHeight = signedDistance(plane, to);
    if (fromHeight > 0 && toHeight > 0) return undefined;
    if (fromHeight > 0) from = lerp(from, to, fromHeight / (fromHeight - toHeight));
    else if (toHeight > 0) to = lerp(from, to, fromHeight / (fromHeight - toHeight));
  }
  return [from, to];
}
