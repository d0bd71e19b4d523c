import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
  ZERO,
} from './vector';

export const pathLength = (points: readonly Vec3[]): number =>
  points.slice(1).reduce((sum, point, i) => sum + distance(points[i]!, point), 0);

export function degreesAt(vertex: Vec3, a: Vec3, b: Vec3): number {
  const first = subtract(a, vertex);
  const second = subtract(b, vertex);
  return (Math.atan2(length(cross(first, second)), dot(first, second)) * 180) / Math.PI;
}

/** Square to an outline, and as long as its area. One that is not flat counts as seen along that vector. */
export function areaVector(points: readonly Vec3[]): Vec3 {
  const arms = points.map((point) => subtract(point, points[0]!));
  return arms.reduce((sum, arm, i) => addScaled(sum, cross(arms.at(i - 1)!, arm), 0.5), ZERO);
}

export const middleOf = (points: readonly Vec3[]): Vec3 => scale(points.reduce(add), 1 / points.length);

/** Rise over run. Within a twentieth of a degree, a surface counts as flat (0) or vertical (Infinity). */
export function gradientOf([x, y, z]: Vec3): number {
  const gradient = Math.hypot(x, y) / Math.abs(z);
  return gradient < 1e-3 ? 0 : gradient > 1e3 ? Infinity : gradient;
}

/** The way that water would run on a surface. Zero on a flat one. */
export const downhillOn = (normal: Vec3): Vec3 =>
  gradientOf(normal) === 0 ? ZERO : normalize(addScaled([0, 0, -1], normal, normal[2]));

/** Leaves out the points that stray less than the tolerance from the line between those that stay. */
export function simplified(points: readonly Vec3[], tolerance: number): Vec3[] {
  const first = points[0];
  const last = points.at(-1);
  if (!first || !last || points.length < 3) return [...points];
  const gaps = points.map((point) => distance(point, nearestOnSegment(point, first, last)));
  const farthest = gaps.indexOf(Math.max(...gaps));
  if (gaps[farthest]! <= tolerance) return [first, last];
  return [
    ...simplified(points.slice(0, farthest + 1), tolerance),
    ...simplified(points.slice(farthest), tolerance).slice(1),
  ];
}

export function nearestOnSegment(point: Vec3, from: Vec3, to: Vec3): Vec3 {
  const along = subtract(to, from);
  return addScaled(
    from,
    along,
    Math.min(1, Math.max(0, dot(subtract(point, from), along) / (dot(along, along) || 1))),
  );
}
