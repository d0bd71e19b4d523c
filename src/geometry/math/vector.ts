export type Vec2 = readonly [number, number];
export type Vec3 = readonly [number, number, number];
export type Segment = readonly [Vec3, Vec3];

export const ZERO: Vec3 = [0, 0, 0];
export const X_AXIS: Vec3 = [1, 0, 0];
export const Y_AXIS: Vec3 = [0, 1, 0];
export const UP: Vec3 = [0, 0, 1];
export const DOWN: Vec3 = [0, 0, -1];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
// Subtracting from zero never gives -0, which would show in stored records.
export const negate = (a: Vec3): Vec3 => subtract(ZERO, a);
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const length = (a: Vec3): number => Math.sqrt(dot(a, a));
export const lerp = (a: Vec3, b: Vec3, t: number): Vec3 => addScaled(a, subtract(b, a), t);
export const isSameVector = (a: Vec3, b: Vec3): boolean => a[0] === b[0] && a[1] === b[1] && a[2] === b[2];
export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

export function distance(a: Vec3, b: Vec3): number {
  const x = a[0] - b[0];
  const y = a[1] - b[1];
  const z = a[2] - b[2];
  return Math.sqrt(x * x + y * y + z * z);
}

export function addScaled(a: Vec3, b: Vec3, factor: number): Vec3 {
  return [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Gives the unit vector along `a`, or zero when `a` has no direction. */
export function normalize(a: Vec3): Vec3 {
  const size = length(a);
  return size > 0 ? [a[0] / size, a[1] / size, a[2] / size] : ZERO;
}

/** Rotates anticlockwise, as seen from above. */
export function rotateAboutUp(a: Vec3, radians: number): Vec3 {
  const cos = Math.cos(radians);
  const sin = Math.sin(radians);
  return [a[0] * cos - a[1] * sin, a[0] * sin + a[1] * cos, a[2]];
}

/** Rounds to a nanometre, so that sums of typed values stay the values that were typed. */
export function roundToNanometre(a: Vec3): Vec3 {
  // Adding zero turns -0 into 0.
  const round = (value: number) => Number(value.toFixed(9)) + 0;
  return [round(a[0]), round(a[1]), round(a[2])];
}

/** Reads one point from a flat x, y, z array. */
export function pointAt(points: ArrayLike<number>, index: number): Vec3 {
  return [points[index * 3]!, points[index * 3 + 1]!, points[index * 3 + 2]!];
}
