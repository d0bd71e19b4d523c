import type { Vec2 } from './vector';

export interface Rect {
  readonly min: Vec2;
  readonly max: Vec2;
}

export const plus = (a: Vec2, b: Vec2, factor = 1): Vec2 => [a[0] + b[0] * factor, a[1] + b[1] * factor];
export const minus = (a: Vec2, b: Vec2): Vec2 => plus(a, b, -1);
export const times = (a: Vec2, factor: number): Vec2 => [a[0] * factor, a[1] * factor];
export const halfway = (a: Vec2, b: Vec2): Vec2 => times(plus(a, b), 0.5);
export const dot2 = (a: Vec2, b: Vec2): number => a[0] * b[0] + a[1] * b[1];
export const angleFrom = (from: Vec2, to: Vec2): number => Math.atan2(to[1] - from[1], to[0] - from[0]);
/** So far from a point, at an angle in radians. */
export const polar = (from: Vec2, angle: number, reach: number): Vec2 =>
  plus(from, [Math.cos(angle), Math.sin(angle)], reach);

export const rectAbout = (centre: Vec2, size: Vec2): Rect => ({
  min: plus(centre, size, -0.5),
  max: plus(centre, size, 0.5),
});
export const rectSize = ({ min, max }: Rect): Vec2 => minus(max, min);
export const rectCentre = ({ min, max }: Rect): Vec2 => halfway(min, max);
export const grown = ({ min, max }: Rect, by: number): Rect => ({
  min: plus(min, [by, by], -1),
  max: plus(max, [by, by]),
});
export const rectHolds = ({ min, max }: Rect, [x, y]: Vec2): boolean =>
  x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1];
export const rectsMeet = (a: Rect, b: Rect): boolean =>
  a.min[0] <= b.max[0] && b.min[0] <= a.max[0] && a.min[1] <= b.max[1] && b.min[1] <= a.max[1];
/** Anticlockwise from the lower left. */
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

/** The stretches of a path that lie within a rectangle. */
export function clipPath(points: readonly Vec2[], { min, max }: Rect): Vec2[][] {
  const pieces: Vec2[][] = [];
  let isJoined = false;
  for (let i = 1; i < points.length; i++) {
    const from = points[i - 1]!;
    const along = minus(points[i]!, points[i - 1]!);
    let enters = 0;
    let leaves = 1;
    for (const axis of [0, 1] as const) {
      const a = (min[axis] - from[axis]) / along[axis];
      const b = (max[axis] - from[axis]) / along[axis];
      if (along[axis] !== 0) {
        enters = Math.max(enters, Math.min(a, b));
        leaves = Math.min(leaves, Math.max(a, b));
      } else if (from[axis] < min[axis] || from[axis] > max[axis]) leaves = -1;
    }
    if (enters < leaves && !(isJoined && enters === 0)) pieces.push([plus(from, along, enters)]);
    if (enters < leaves) pieces.at(-1)!.push(plus(from, along, leaves));
    isJoined = enters < leaves && leaves === 1;
  }
  return pieces;
}
