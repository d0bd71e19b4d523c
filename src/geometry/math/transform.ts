import { type Axes, axesOutOf, vectorInto, vectorOutOf, WORLD_AXES } from './axes';
import { type Box, isEmptyBox } from './box';
import {
  addScaled,
  cross,
  distance,
  dot,
  isSame,
  length,
  normalize,
  scale,
  subtract,
  tidy,
  UP,
  type Vec3,
  X_AXIS,
  Y_AXIS,
  ZERO,
} from './vector';

/** An affine map, as where it takes the origin and the three unit vectors. It may stretch, shear and mirror. */
export type Transform = Axes;

export const IDENTITY: Transform = WORLD_AXES;

const SAME_DIRECTION = 1e-9;
/** Far below what a file can say, and far above the rounding of a turn 7,000 km from the origin. */
const SAME_PLACE = 1e-7;

export const translation = (by: Vec3): Transform => ({ ...IDENTITY, origin: by });

function persistence(fixed: Vec3, map: (vector: Vec3) => Vec3): Transform {
  return { origin: subtract(fixed, map(fixed)), x: map(X_AXIS), y: map(Y_AXIS), z: map(UP) };
}

/** Anticlockwise, seen from where the unit `axis` points. */
export function rotation(about: Vec3, axis: Vec3, degrees: number): Transform {
  const radians = ((degrees % 360) * Math.PI) / 180;
  const exact = (value: number) => (degrees % 90 === 0 ? Math.round(value) : value);
  const cos = exact(Math.cos(radians));
  const sin = exact(Math.sin(radians));
  return persistence(about, (vector) =>
    addScaled(addScaled(scale(vector, cos), cross(axis, vector), sin), axis, dot(axis, vector) * (1 - cos)),
  );
}

/** Along the axes, about their origin. */
export function scaling(axes: Axes, factors: Vec3): Transform {
  return persistence(axes.origin, (vector) => {
    const [x, y, z] = vectorInto(axes, vector);
    return vectorOutOf(axes, [x * factors[0], y * factors[1], z * factors[2]]);
  });
}

export const reflection = (about: Vec3, normal: Vec3): Transform =>
  persistence(about, (vector) => addScaled(vector, normal, -2 * dot(normal, vector)));

export const determinant = ({ x, y, z }: Transform): number => dot(cross(x, y), z);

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

/** The second after the first. What rounding alone keeps from being a plain shift becomes one. */
export function followedBy(first: Transform, second: Transform): Transform {
  const both = axesOutOf(second, first);
  if (!isShift(both)) return both;
  return length(both.origin) < SAME_PLACE ? IDENTITY : translation(tidy(both.origin));
}

/** The same map, in the coordinates of other axes. */
export const seenFrom = (axes: Axes, transform: Transform): Transform =>
  followedBy(axesOutOf(transform, axes), invert(axes));

const haveSameDirections = (a: Transform, b: Transform) =>
  distance(a.x, b.x) + distance(a.y, b.y) + distance(a.z, b.z) < SAME_DIRECTION;

export const isShift = (transform: Transform): boolean => haveSameDirections(transform, IDENTITY);

export const areAlike = (a: Transform, b: Transform): boolean =>
  haveSameDirections(a, b) && (isSame(a.origin, b.origin) || distance(a.origin, b.origin) < SAME_PLACE);

/** The right-handed axes that keep the origin, the direction of z, and the plane of z and x. */
export function squared({ origin, x: across, z: upwards }: Transform): Axes {
  const z = normalize(upwards);
  const x = normalize(addScaled(across, z, -dot(across, z)));
  return { origin, x, y: cross(z, x), z };
}

/** A box that surely holds what the given one held. It is tight only if the transform keeps to the axes. */
export function boundAfter({ origin, x, y, z }: Transform, box: Box): Box {
  if (isEmptyBox(box)) return box;
  const { min, max } = box;
  const farthest = (axis: 0 | 1 | 2, pick: (a: number, b: number) => number) =>
    origin[axis] +
    pick(x[axis] * min[0], x[axis] * max[0]) +
    pick(y[axis] * min[1], y[axis] * max[1]) +
    pick(z[axis] * min[2], z[axis] * max[2]);
  const corner = (pick: typeof Math.min): Vec3 => [farthest(0, pick), farthest(1, pick), farthest(2, pick)];
  return { min: corner(Math.min), max: corner(Math.max) };
}

/** Splits a linear map into a turn, and then a stretch along square axes, which may be mirrored. */
export function turnAndStretch(linear: Transform): { turn: Axes; axes: Axes; factors: Vec3 } {
  // One-sided Jacobi: turn pairs of directions until their images are square to each other.
  const directions = [X_AXIS, Y_AXIS, UP];
  for (let step = 0; step < 36; step++) {
    const i = step % 3;
    const j = (step + 1) % 3;
    const a = directions[i]!;
    const b = directions[j]!;
    const p = vectorOutOf(linear, a);
    const q = vectorOutOf(linear, b);
    if (Math.abs(dot(p, q)) < 1e-12 * length(p) * length(q)) continue;
    const angle = Math.atan2(2 * dot(p, q), dot(p, p) - dot(q, q)) / 2;
    directions[i] = addScaled(scale(a, Math.cos(angle)), b, Math.sin(angle));
    directions[j] = addScaled(scale(b, Math.cos(angle)), a, -Math.sin(angle));
  }
  const [x, y, z] = directions as [Vec3, Vec3, Vec3];
  const images = axesOutOf({ ...linear, origin: ZERO }, { origin: ZERO, x, y, z });
  return {
    turn: invert({ origin: ZERO, x, y, z }),
    axes: { origin: ZERO, x: normalize(images.x), y: normalize(images.y), z: normalize(images.z) },
    factors: [length(images.x), length(images.y), length(images.z)],
  };
}
