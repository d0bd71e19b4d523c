import { consecutivePairs } from './lists';
import type { Vec2 } from './vector';
import { add2, midpoint2, subtract2 } from './vector2';

export interface Rect {
  readonly min: Vec2;
  readonly max: Vec2;
}

export const centredRect = (centre: Vec2, size: Vec2): Rect => ({
  min: add2(centre, size, -0.5),
  max: add2(centre, size, 0.5),
});
export const rectSize = ({ min, max }: Rect): Vec2 => subtract2(max, min);
export const rectCentre = ({ min, max }: Rect): Vec2 => midpoint2(min, max);
export const expandRect = ({ min, max }: Rect, by: number): Rect => ({
  min: add2(min, [by, by], -1),
  max: add2(max, [by, by]),
});
export const rectContains = ({ min, max }: Rect, [x, y]: Vec2): boolean =>
  x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1];
export const rectsOverlap = (a: Rect, b: Rect): boolean =>
  a.min[0] <= b.max[0] && b.min[0] <= a.max[0] && a.min[1] <= b.max[1] && b.min[1] <= a.max[1];
/** The corners run anticlockwise from the lower left. */
export const rectCorners = ({ min, max }: Rect): Vec2[] => [min, [max[0], min[1]], max, [min[0], max[1]]];

export function rectAround(points: Iterable<Vec2>): Rect {
  let left = Infinity;
  let bottom = Infinity;
  let right = -Infinity;
  let top = -Infinity;
  for (const [x, y] of points) {
    left = Math.min(left, x);
    bottom = Math.min(bottom, y);
    right = Math.max(right, x);
    top = Math.max(top, y);
  }
  return { min: [left, bottom], max: [right, top] };
}

/** Gives the parts of a polyline that lie within a rectangle. */
export function clipPath(points: readonly Vec2[], rect: Rect): Vec2[][] {
  const paths: Vec2[][] = [];
  let path: Vec2[] = [];
  let reachedLastPoint = false;
  for (const [from, to] of consecutivePairs(points)) {
    const direction = subtract2(to, from);
    const { entry, exit } = intervalInRect(from, direction, rect);
    const isInside = entry < exit;
    if (isInside) {
      const continuesPath = reachedLastPoint && entry === 0;
      if (!continuesPath) {
        path = [add2(from, direction, entry)];
        paths.push(path);
      }
      path.push(add2(from, direction, exit));
    }
    reachedLastPoint = isInside && exit === 1;
  }
  return paths;
}

/** Gives the fractions of a segment at which it enters and leaves a rectangle. It misses unless `entry < exit`. */
function intervalInRect(from: Vec2, direction: Vec2, { min, max }: Rect): { entry: number; exit: number } {
  let entry = 0;
  let exit = 1;
  for (const axis of [0, 1] as const) {
    if (direction[axis] !== 0) {
      const atMin = (min[axis] - from[axis]) / direction[axis];
      const atMax = (max[axis] - from[axis]) / direction[axis];
      entry = Math.max(entry, Math.min(atMin, atMax));
      exit = Math.min(exit, Math.max(atMin, atMax));
    } else if (from[axis] < min[axis] || from[axis] > max[axis]) {
      exit = -1;
    }
  }
  return { entry, exit };
}
