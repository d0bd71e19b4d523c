import type { Box } from './box';
import {
  addScaled,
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

/** A plane with the axes of a sheet of paper, seen from the normal's side. */
export interface PlaneFrame extends Plane {
  readonly right: Vec3;
  readonly up: Vec3;
}

export const heightAbove = (plane: Plane, point: Vec3): number =>
  dot(subtract(point, plane.origin), plane.normal);

export const isLevel = (plane: Plane): boolean => Math.abs(plane.normal[2]) > 1 - 1e-9;

/** A level plane gets the project's X as its right; any other keeps Z upwards. */
export function frameOf(plane: Plane): PlaneFrame {
  const right = isLevel(plane) ? X_AXIS : normalize(cross(UP, plane.normal));
  return { origin: plane.origin, normal: plane.normal, right, up: cross(plane.normal, right) };
}

export function toPlane(frame: PlaneFrame, point: Vec3): Vec2 {
  const relative = subtract(point, frame.origin);
  return [dot(relative, frame.right), dot(relative, frame.up)];
}

export function fromPlane(frame: PlaneFrame, point: Vec2): Vec3 {
  return addScaled(addScaled(frame.origin, frame.right, point[0]), frame.up, point[1]);
}

export function crossesBox(plane: Plane, box: Box, margin: number): boolean {
  let middle = 0;
  let reach = margin;
  for (let axis = 0; axis < 3; axis++) {
    middle += plane.normal[axis]! * ((box.min[axis]! + box.max[axis]!) / 2 - plane.origin[axis]!);
    reach += (Math.abs(plane.normal[axis]!) * (box.max[axis]! - box.min[axis]!)) / 2;
  }
  return Math.abs(middle) <= reach;
}

/** The part of a convex outline that no plane cuts away. Empty if there is none. */
export function clipOutline(outline: readonly Vec3[], planes: readonly Plane[]): readonly Vec3[] {
  for (const plane of planes) {
    const heights = outline.map((point) => heightAbove(plane, point));
    if (heights.every((height) => height <= 0)) continue;
    outline = outline.flatMap((point, i, all) => {
      const before = heights.at(i - 1)!;
      const here = heights[i]!;
      const crossing = before > 0 !== here > 0 ? [lerp(all.at(i - 1)!, point, before / (before - here))] : [];
      return here > 0 ? crossing : [...crossing, point];
    });
  }
  return outline;
}

/** The six planes that cut away all but a box. */
export const sidesOf = ({ min, max }: Box): Plane[] =>
  [X_AXIS, Y_AXIS, UP].flatMap((axis) => [
    { origin: max, normal: axis },
    { origin: min, normal: negate(axis) },
  ]);

/** The part of a segment that no plane cuts away. */
export function clipSegment(segment: Segment, planes: readonly Plane[]): Segment | undefined {
  let [from, to] = segment;
  for (const plane of planes) {
    const fromHeight = heightAbove(plane, from);
    const toHeight = heightAbove(plane, to);
    if (fromHeight > 0 && toHeight > 0) return undefined;
    if (fromHeight > 0) from = lerp(from, to, fromHeight / (fromHeight - toHeight));
    else if (toHeight > 0) to = lerp(from, to, fromHeight / (fromHeight - toHeight));
  }
  return [from, to];
}
