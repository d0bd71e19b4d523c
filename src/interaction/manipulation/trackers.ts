import {
  closestApproachToPoint,
  distanceToPlane,
  nearestOnLine,
  pointOnRay,
  type Ray,
} from '../../geometry/math/ray';
import {
  add,
  addScaled,
  clamp,
  cross,
  distance,
  dot,
  length,
  normalize,
  subtract,
  type Vec3,
} from '../../geometry/math/vector';
import { pixelSizeAt, type Viewpoint } from '../navigation/viewpoint';
import type { Pointer } from '../pointer';
import type { Handle } from './handle';
import { handleShapeOf, nearestOnArcs } from './handle-shape';
import { type Motion, NO_MOTION } from './motion';

/** The sine of about three degrees. A ray that is nearer to parallel meets an axis or a plane too far away. */
const GRAZING = 0.05;
/** A ring seen more nearly edge-on than this is rolled along its near side, since no ray can go round it. */
const RING_EDGE_ON = 0.25;
/** A drag reaches at most this many times as far from the pointer as where it began. */
const FARTHEST_REACH = 12;
/** Dragging the handle for uniform scaling by this many pixels of the interface doubles the size. */
const PIXELS_PER_DOUBLING = 90;
const SMALLEST_SCALE = 0.01;
const LARGEST_SCALE = 100;

/** Turns a pointer into a motion. Each works from the drag's start, so errors never add up. */
export interface Tracker {
  /** Where the handle was taken hold of. */
  readonly start: Vec3;
  /** Gives the motion before any snapping, or undefined for a ray that says nothing useful. */
  follow(pointer: Pointer): Motion | undefined;
}

export function trackerFor(handle: Handle, ray: Ray, viewer: Viewpoint): Tracker | undefined {
  if (handle.channel === 'rotate') return rotationTracker(handle, ray, viewer);
  const slide = translationTracker(handle.origin, handle.axes, ray);
  if (!slide || !handle.scaledAxes) return slide;
  const { origin, axes, scaledAxes } = handle;
  return mapTracker(slide, (offset) => {
    const factor =
      axes.length === 1
        ? 1 + dot(offset, axes[0]) / dot(subtract(slide.start, origin), axes[0])
        : 2 ** (dot(offset, normalize(add(...axes))) / (PIXELS_PER_DOUBLING * pixelSizeAt(viewer, origin)));
    return {
      ...NO_MOTION,
      scale: scaleAlong(scaledAxes, clamp(factor || 1e-9, SMALLEST_SCALE, LARGEST_SCALE)),
    };
  });
}

/** Gives the factor for each axis that is set in the mask, and 1 for the others. */
export const scaleAlong = ([x, y, z]: Vec3, factor: number): Vec3 => [
  x ? factor : 1,
  y ? factor : 1,
  z ? factor : 1,
];

/** Makes a tracker that turns the offsets of another into motions of any kind. */
const mapTracker = (slide: Tracker, motionFor: (offset: Vec3) => Motion | undefined): Tracker => ({
  start: slide.start,
  follow(pointer) {
    const offset = slide.follow(pointer)?.offset;
    return offset && motionFor(offset);
  },
});

function translationTracker(origin: Vec3, axes: Handle['axes'], firstRay: Ray): Tracker | undefined {
  const start = pointOnConstraint(origin, axes, firstRay);
  if (!start) return undefined;
  const farthest = FARTHEST_REACH * Math.max(1, distance(start, firstRay.origin));
  return {
    start,
    follow({ ray }) {
      const point = pointOnConstraint(origin, axes, ray);
      const isNear = point && distance(point, ray.origin) <= farthest;
      return isNear ? { ...NO_MOTION, offset: subtract(point, start) } : undefined;
    },
  };
}

function pointOnConstraint(origin: Vec3, axes: Handle['axes'], ray: Ray): Vec3 | undefined {
  if (axes.length === 1) {
    const sineSquared = 1 - dot(axes[0], ray.direction) ** 2;
    const isSteepEnough = sineSquared >= GRAZING ** 2;
    if (!isSteepEnough) return undefined;
    const point = addScaled(origin, axes[0], nearestOnLine(ray, origin, axes[0]));
    return closestApproachToPoint(ray, point).along > 0 ? point : undefined;
  }
  const normal = cross(axes[0], axes[1]);
  const along = distanceToPlane(ray, { origin, normal });
  const isGrazing = Math.abs(dot(normal, ray.direction)) < GRAZING;
  return along === undefined || isGrazing ? undefined : pointOnRay(ray, along);
}

function rotationTracker(handle: Handle, ray: Ray, viewer: Viewpoint): Tracker | undefined {
  const { origin, axes } = handle;
  const axis = axes[0];
  const shape = handleShapeOf(handle, viewer);
  const onRing = shape?.kind === 'ring' ? nearestOnArcs(ray, shape.arcs)?.point : undefined;
  if (!onRing) return undefined;
  const radial = normalize(subtract(onRing, origin));
  const radius = distance(onRing, origin);
  const tangent = cross(axis, radial);
  const rotationBy = (radians: number): Motion => ({
    ...NO_MOTION,
    rotation: { axis, degrees: (radians * 180) / Math.PI },
  });

  if (Math.abs(dot(axis, ray.direction)) < RING_EDGE_ON) {
    const across = normalize(cross(ray.direction, axis));
    const slide = translationTracker(onRing, [across], ray);
    return slide && mapTracker(slide, (offset) => rotationBy(dot(offset, across) / radius));
  }
  const slide = translationTracker(origin, [radial, tangent], ray);
  if (!slide) return undefined;
  const startArm = subtract(slide.start, origin);
  let total = 0;
  return mapTracker(slide, (offset) => {
    const arm = add(startArm, offset);
    // Near the centre, the smallest movement would swing the angle about.
    if (length(arm) < 0.1 * radius) return undefined;
    const angle = Math.atan2(dot(cross(startArm, arm), axis), dot(startArm, arm));
    total = unwrapAngle(angle, total);
    return rotationBy(total);
  });
}

/** Adds whole turns to bring an angle nearest to the last one, so that a rotation can pass a half circle. */
export const unwrapAngle = (radians: number, last: number): number =>
  radians + 2 * Math.PI * Math.round((last - radians) / (2 * Math.PI));
