import type { Box } from './box';
import { addScaled, dot, subtract, UP, type Vec3, X_AXIS, Y_AXIS, ZERO } from './vector';

/** A coordinate system whose axes are square to each other and of unit length. It may be mirrored. */
export interface Axes {
  readonly origin: Vec3;
  readonly x: Vec3;
  readonly y: Vec3;
  readonly z: Vec3;
}

export const WORLD_AXES: Axes = { origin: ZERO, x: X_AXIS, y: Y_AXIS, z: UP };

export const vectorInto = (axes: Axes, vector: Vec3): Vec3 => [
  dot(vector, axes.x),
  dot(vector, axes.y),
  dot(vector, axes.z),
];
export const pointInto = (axes: Axes, point: Vec3): Vec3 => vectorInto(axes, subtract(point, axes.origin));

export const vectorOutOf = (axes: Axes, [x, y, z]: Vec3, start = ZERO): Vec3 =>
  addScaled(addScaled(addScaled(start, axes.x, x), axes.y, y), axes.z, z);
export const pointOutOf = (axes: Axes, point: Vec3): Vec3 => vectorOutOf(axes, point, axes.origin);

/** Axes that are given within `outer`, as seen from outside it. */
export function axesOutOf(outer: Axes, { origin, x, y, z }: Axes): Axes {
  return {
    origin: pointOutOf(outer, origin),
    x: vectorOutOf(outer, x),
    y: vectorOutOf(outer, y),
    z: vectorOutOf(outer, z),
  };
}

/** Axes as seen from within `outer`. */
export function axesInto(outer: Axes, { origin, x, y, z }: Axes): Axes {
  return {
    origin: pointInto(outer, origin),
    x: vectorInto(outer, x),
    y: vectorInto(outer, y),
    z: vectorInto(outer, z),
  };
}

/** The box, outside the axes, around a flat array of points within them. `box` is their own box. */
export function boxOutOf(axes: Axes, points: Float32Array, box: Box): Box {
  const isSquare = [axes.x, axes.y, axes.z].every(
    (axis) => axis.filter((part) => Math.abs(part) > 1e-9).length === 1,
  );
  const source = isSquare ? [...box.min, ...box.max] : points;
  const min: [number, number, number] = [0, 0, 0];
  const max: [number, number, number] = [0, 0, 0];
  for (const axis of [0, 1, 2] as const) {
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
