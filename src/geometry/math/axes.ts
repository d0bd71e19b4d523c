import type { Box } from './box';
import { AXIS_INDICES } from './lists';
import { dot, subtract, UP, type Vec3, X_AXIS, Y_AXIS, ZERO } from './vector';

/** A coordinate system whose axes are perpendicular and of unit length. It may be mirrored. */
export interface Axes {
  readonly origin: Vec3;
  readonly x: Vec3;
  readonly y: Vec3;
  readonly z: Vec3;
}

export const WORLD_AXES: Axes = { origin: ZERO, x: X_AXIS, y: Y_AXIS, z: UP };

/** Takes a vector from the parent coordinates, in which the axes are given, to their local coordinates. */
export const vectorToLocal = (axes: Axes, vector: Vec3): Vec3 => [
  dot(vector, axes.x),
  dot(vector, axes.y),
  dot(vector, axes.z),
];
export const pointToLocal = (axes: Axes, point: Vec3): Vec3 =>
  vectorToLocal(axes, subtract(point, axes.origin));

/** Takes a vector from the local coordinates of the axes to their parent's, and adds it to `start`. */
export function vectorFromLocal({ x, y, z }: Axes, vector: Vec3, start = ZERO): Vec3 {
  return [
    start[0] + x[0] * vector[0] + y[0] * vector[1] + z[0] * vector[2],
    start[1] + x[1] * vector[0] + y[1] * vector[1] + z[1] * vector[2],
    start[2] + x[2] * vector[0] + y[2] * vector[1] + z[2] * vector[2],
  ];
}

export const pointFromLocal = (axes: Axes, point: Vec3): Vec3 => vectorFromLocal(axes, point, axes.origin);

/** Takes axes from the local coordinates of `outer` to its parent's. */
export function axesFromLocal(outer: Axes, { origin, x, y, z }: Axes): Axes {
  return {
    origin: pointFromLocal(outer, origin),
    x: vectorFromLocal(outer, x),
    y: vectorFromLocal(outer, y),
    z: vectorFromLocal(outer, z),
  };
}

/** Takes axes to the local coordinates of `outer`. */
export function axesToLocal(outer: Axes, { origin, x, y, z }: Axes): Axes {
  return {
    origin: pointToLocal(outer, origin),
    x: vectorToLocal(outer, x),
    y: vectorToLocal(outer, y),
    z: vectorToLocal(outer, z),
  };
}

/**
 * Gives the tight bounding box of some points in the parent coordinates of the axes.
 *
 * @param points a flat x, y, z array in local coordinates
 * @param box their bounding box in local coordinates
 */
export function boxFromLocal(axes: Axes, points: Float32Array, box: Box): Box {
  const isAxisAligned = [axes.x, axes.y, axes.z].every(
    (axis) => axis.filter((component) => Math.abs(component) > 1e-9).length === 1,
  );
  const source: ArrayLike<number> = isAxisAligned ? [...box.min, ...box.max] : points;
  const min: [number, number, number] = [0, 0, 0];
  const max: [number, number, number] = [0, 0, 0];
  for (const axis of AXIS_INDICES) {
    const x = axes.x[axis];
    const y = axes.y[axis];
    const z = axes.z[axis];
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < source.length; i += 3) {
      const value = source[i]! * x + source[i + 1]! * y + source[i + 2]! * z;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    min[axis] = axes.origin[axis] + low;
    max[axis] = axes.origin[axis] + high;
  }
  return { min, max };
}
