import { type Axes, axesFromLocal, vectorFromLocal, vectorToLocal, WORLD_AXES } from './axes';
import { type Box, isEmptyBox } from './box';
import type { AxisIndex } from './lists';
import {
  addScaled,
  cross,
  distance,
  dot,
  isSameVector,
  length,
  normalize,
  roundToNanometre,
  scale,
  subtract,
  UP,
  type Vec3,
  X_AXIS,
  Y_AXIS,
  ZERO,
} from './vector';

/** An affine map, given by the images of the origin and the three unit vectors. It may scale, shear and mirror. */
export type Transform = Axes;

export const IDENTITY: Transform = WORLD_AXES;

const DIRECTION_TOLERANCE = 1e-9;
/** In metres. It is far below the precision of a file, and far above the rounding of a rotation 7,000 km from the origin. */
const POSITION_TOLERANCE = 1e-7;
const JACOBI_SWEEPS = 12;
const AXIS_PAIRS = [
  [0, 1],
  [1, 2],
  [2, 0],
] as const;

export const translation = (by: Vec3): Transform => ({ ...IDENTITY, origin: by });

/** Makes the transform that applies a linear map around a fixed point. */
function linearMapAbout(fixed: Vec3, map: (vector: Vec3) => Vec3): Transform {
  return { origin: subtract(fixed, map(fixed)), x: map(X_AXIS), y: map(Y_AXIS), z: map(UP) };
}

/** Rotates anticlockwise, as seen from where the unit `axis` points. Right angles are exact. */
export function rotation(about: Vec3, axis: Vec3, degrees: number): Transform {
  const radians = ((degrees % 360) * Math.PI) / 180;
  const exact = (value: number) => (degrees % 90 === 0 ? Math.round(value) : value);
  const cos = exact(Math.cos(radians));
  const sin = exact(Math.sin(radians));
  return linearMapAbout(about, (vector) =>
    addScaled(addScaled(scale(vector, cos), cross(axis, vector), sin), axis, dot(axis, vector) * (1 - cos)),
  );
}

/** Scales along the axes, about their origin. */
export function scaling(axes: Axes, factors: Vec3): Transform {
  return linearMapAbout(axes.origin, (vector) => {
    const [x, y, z] = vectorToLocal(axes, vector);
    return vectorFromLocal(axes, [x * factors[0], y * factors[1], z * factors[2]]);
  });
}

export const reflection = (about: Vec3, normal: Vec3): Transform =>
  linearMapAbout(about, (vector) => addScaled(vector, normal, -2 * dot(normal, vector)));

export const determinant = ({ x, y, z }: Transform): number => dot(cross(x, y), z);

/** Whether right angles stay right, as they do under anything but a stretch. */
export function keepsAngles({ x, y, z }: Transform): boolean {
  const size = dot(x, x);
  const errors = [dot(x, y), dot(y, z), dot(z, x), dot(y, y) - size, dot(z, z) - size];
  return errors.every((error) => Math.abs(error) < 1e-9 * size);
}

export function invert(transform: Transform): Transform {
  const { origin, x, y, z } = transform;
  const factor = 1 / determinant(transform);
  const a = scale(cross(y, z), factor);
  const b = scale(cross(z, x), factor);
  const c = scale(cross(x, y), factor);
  return {
    origin: [0 - dot(a, origin), 0 - dot(b, origin), 0 - dot(c, origin)],
    x: [a[0], b[0], c[0]],
    y: [a[1], b[1], c[1]],
    z: [a[2], b[2], c[2]],
  };
}

/** Composes two transforms. A result that differs from a translation only by rounding becomes that translation. */
export function followedBy(first: Transform, second: Transform): Transform {
  const composed = axesFromLocal(second, first);
  if (!isTranslation(composed)) return composed;
  return length(composed.origin) < POSITION_TOLERANCE
    ? IDENTITY
    : translation(roundToNanometre(composed.origin));
}

/** Expresses a transform in the local coordinates of some axes. */
export const transformInLocalAxes = (axes: Axes, transform: Transform): Transform =>
  followedBy(axesFromLocal(transform, axes), invert(axes));

const haveSameDirections = (a: Transform, b: Transform) =>
  distance(a.x, b.x) + distance(a.y, b.y) + distance(a.z, b.z) < DIRECTION_TOLERANCE;

export const isTranslation = (transform: Transform): boolean => haveSameDirections(transform, IDENTITY);

export const isSameTransform = (a: Transform, b: Transform): boolean =>
  haveSameDirections(a, b) &&
  (isSameVector(a.origin, b.origin) || distance(a.origin, b.origin) < POSITION_TOLERANCE);

/** Gives the orthonormal, right-handed axes that keep the origin, the direction of z, and the plane of z and x. */
export function orthonormalAxes({ origin, x: across, z: upwards }: Transform): Axes {
  const z = normalize(upwards);
  const x = normalize(addScaled(across, z, -dot(across, z)));
  return { origin, x, y: cross(z, x), z };
}

/** Gives the bounding box of a transformed box. It fits the contents tightly only if the transform is axis-aligned. */
export function transformedBox({ origin, x, y, z }: Transform, box: Box): Box {
  if (isEmptyBox(box)) return box;
  const { min, max } = box;
  const extreme = (axis: AxisIndex, pick: (a: number, b: number) => number) =>
    origin[axis] +
    pick(x[axis] * min[0], x[axis] * max[0]) +
    pick(y[axis] * min[1], y[axis] * max[1]) +
    pick(z[axis] * min[2], z[axis] * max[2]);
  const corner = (pick: typeof Math.min): Vec3 => [extreme(0, pick), extreme(1, pick), extreme(2, pick)];
  return { min: corner(Math.min), max: corner(Math.max) };
}

/**
 * Splits a linear map into a rotation (`turn`), followed by a scaling along perpendicular axes, which may be mirrored.
 * This is a singular value decomposition.
 */
export function decomposeLinearMap(linear: Transform): { turn: Axes; axes: Axes; factors: Vec3 } {
  // The one-sided Jacobi method rotates pairs of directions until their images are perpendicular.
  const directions: [Vec3, Vec3, Vec3] = [X_AXIS, Y_AXIS, UP];
  for (let sweep = 0; sweep < JACOBI_SWEEPS; sweep++) {
    for (const [i, j] of AXIS_PAIRS) {
      const a = directions[i];
      const b = directions[j];
      const imageA = vectorFromLocal(linear, a);
      const imageB = vectorFromLocal(linear, b);
      if (Math.abs(dot(imageA, imageB)) < 1e-12 * length(imageA) * length(imageB)) continue;
      const angle = Math.atan2(2 * dot(imageA, imageB), dot(imageA, imageA) - dot(imageB, imageB)) / 2;
      directions[i] = addScaled(scale(a, Math.cos(angle)), b, Math.sin(angle));
      directions[j] = addScaled(scale(b, Math.cos(angle)), a, -Math.sin(angle));
    }
  }
  const [x, y, z] = directions;
  const images = axesFromLocal({ ...linear, origin: ZERO }, { origin: ZERO, x, y, z });
  return {
    turn: invert({ origin: ZERO, x, y, z }),
    axes: { origin: ZERO, x: normalize(images.x), y: normalize(images.y), z: normalize(images.z) },
    factors: [length(images.x), length(images.y), length(images.z)],
  };
}
