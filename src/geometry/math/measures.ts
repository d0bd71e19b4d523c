import { consecutivePairs, itemAt } from './lists';
import {
  add,
  addScaled,
  clamp,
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
  consecutivePairs(points).reduce((sum, [from, to]) => sum + distance(from, to), 0);

/** Gives the angle at a vertex between the directions to two points, from 0 to 180 degrees. */
export function angleInDegrees(vertex: Vec3, a: Vec3, b: Vec3): number {
  const first = subtract(a, vertex);
  const second = subtract(b, vertex);
  return (Math.atan2(length(cross(first, second)), dot(first, second)) * 180) / Math.PI;
}

/**
 * Gives the normal of a polygon, scaled by its area.
 * For a polygon that is not flat, the area is that of its projection along this normal.
 */
export function areaVector(points: readonly Vec3[]): Vec3 {
  const [origin] = points;
  if (!origin) return ZERO;
  const offsets = points.map((point) => subtract(point, origin));
  return offsets.reduce((sum, offset, i) => addScaled(sum, cross(itemAt(offsets, i - 1), offset), 0.5), ZERO);
}

export const meanPoint = (points: readonly Vec3[]): Vec3 => scale(points.reduce(add), 1 / points.length);

/**
 * Gives the rise over run of a surface, from its normal.
 * Within a twentieth of a degree, a surface counts as flat (0) or vertical (Infinity).
 */
export function gradientOf([x, y, z]: Vec3): number {
  const gradient = Math.hypot(x, y) / Math.abs(z);
  if (gradient < 1e-3) return 0;
  return gradient > 1e3 ? Infinity : gradient;
}

/** Gives the direction of steepest descent on a surface, or zero on a flat one. */
export const downhillDirection = (normal: Vec3): Vec3 =>
  gradientOf(normal) === 0 ? ZERO : normalize(addScaled([0, 0, -1], normal, normal[2]));

/** Simplifies a polyline by the Ramer-Douglas-Peucker algorithm. */
export function simplifyPath(points: readonly Vec3[], tolerance: number): Vec3[] {
  if (points.length < 3) return [...points];
  const kept = [itemAt(points, 0)];
  function keepUpTo(start: number, end: number): void {
    const from = itemAt(points, start);
    const to = itemAt(points, end);
    let farthest: number | undefined;
    let maxDeviation = tolerance;
    for (let i = start + 1; i < end; i++) {
      const deviation = distanceToSegment(itemAt(points, i), from, to);
      if (deviation <= maxDeviation) continue;
      farthest = i;
      maxDeviation = deviation;
    }
    if (farthest === undefined) {
      kept.push(to);
      return;
    }
    keepUpTo(start, farthest);
    keepUpTo(farthest, end);
  }
  keepUpTo(0, points.length - 1);
  return kept;
}

/** It makes no vectors, since a stroke is simplified again whenever the head moves. */
function distanceToSegment(point: Vec3, from: Vec3, to: Vec3): number {
  const alongX = to[0] - from[0];
  const alongY = to[1] - from[1];
  const alongZ = to[2] - from[2];
  const x = point[0] - from[0];
  const y = point[1] - from[1];
  const z = point[2] - from[2];
  const squaredLength = alongX ** 2 + alongY ** 2 + alongZ ** 2;
  const share = clamp((x * alongX + y * alongY + z * alongZ) / (squaredLength || 1), 0, 1);
  return Math.sqrt((x - share * alongX) ** 2 + (y - share * alongY) ** 2 + (z - share * alongZ) ** 2);
}

export function nearestOnSegment(point: Vec3, from: Vec3, to: Vec3): Vec3 {
  const direction = subtract(to, from);
  const fraction = dot(subtract(point, from), direction) / (dot(direction, direction) || 1);
  return addScaled(from, direction, clamp(fraction, 0, 1));
}
