import { approachPoint, distanceToPlane, nearestOnLine, pointOnRay, type Ray } from '../../geometry/math/ray';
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
import { pixelAt, type Viewpoint } from '../navigation/viewpoint';
import type { Pointer } from '../pointer';
import type { Handle } from './handle';
import { nearestOnArcs, shapeOf } from './handle-shape';
import { type Motion, STILL } from './motion';

/** Nearer to parallel than about three degrees, a ray's meeting point runs away. */
const GRAZING = 0.05;
/** A ring seen more nearly edge-on than this is rolled along its near side, since no ray can go round it. */
const RING_EDGE_ON = 0.25;
/** A drag reaches at most this many times as far from the pointer as where it began. */
const FARTHEST_REACH = 12;
/** In pixels of the interface, for the handle that scales evenly. */
const DOUBLING = 90;
const SMALLEST_SCALE = 0.01;
const LARGEST_SCALE = 100;

/** Turns a pointer into a motion. Each works from the drag's start, so errors never add up. */
export interface Tracker {
  /** Where the handle was taken hold of. */
  readonly start: Vec3;
  /** Before any snapping. Undefined for a ray that says nothing useful. */
  follow(pointer: Pointer): Motion | undefined;
}

export function trackerFor(handle: Handle, ray: Ray, viewer: Viewpoint): Tracker | undefined {
  if (handle.channel === 'rotate') return turning(handle, ray, viewer);
  const slide = sliding(handle.origin, handle.axes, ray);
  if (!slide || !handle.stretches) return slide;
  const { origin, axes, stretches } = handle;
  return mapped(slide, (offset) => {
    const factor =
      axes.length === 1
        ? 1 + dot(offset, axes[0]) / dot(subtract(slide.start, origin), axes[0])
        : 2 ** (dot(offset, normalize(add(...axes))) / (DOUBLING * pixelAt(viewer, origin)));
    return { ...STILL, scale: stretchedBy(stretches, clamp(factor || 1e-9, SMALLEST_SCALE, LARGEST_SCALE)) };
  });
}

export const stretchedBy = ([x, y, z]: Vec3, factor: number): Vec3 => [
  x ? factor : 1,
  y ? factor : 1,
  z ? factor : 1,
];

const mapped = (slide: Tracker, motionFor: (offset: Vec3) => Motion | undefined): Tracker => ({
  start: slide.start,
  follow(pointer) {
    const offset = slide.follow(pointer)?.offset;
    return offset && motionFor(offset);
  },
});

function sliding(origin: Vec3, axes: Handle['axes'], firstRay: Ray): Tracker | undefined {
  const start = pointOnConstraint(origin, axes, firstRay);
  if (!start) return undefined;
  const farthest = FARTHEST_REACH * Math.max(1, distance(start, firstRay.origin));
  return {
    start,
    follow({ ray }) {
      const point = pointOnConstraint(origin, axes, ray);
      const isNear = point && distance(point, ray.origin) <= farthest;
      return isNear ? { ...STILL, offset: subtract(point, start) } : undefined;
    },
  };
}

function pointOnConstraint(origin: Vec3, axes: Handle['axes'], ray: Ray): Vec3 | undefined {
  if (axes.length === 1) {
    if (!(1 - dot(axes[0], ray.direction) ** 2 >= GRAZING ** 2)) return undefined;
    const point = addScaled(origin, axes[0], nearestOnLine(ray, origin, axes[0]));
    return approachPoint(ray, point).along > 0 ? point : undefined;
  }
  const normal = cross(axes[0], axes[1]);
  const along = distanceToPlane(ray, { origin, normal });
  const isGrazing = Math.abs(dot(normal, ray.direction)) < GRAZING;
  return along === undefined || isGrazing ? undefined : pointOnRay(ray, along);
}

function turning(handle: Handle, ray: Ray, viewer: Viewpoint): Tracker | undefined {
  const { origin, axes } = handle;
  const axis = axes[0];
  const shape = shapeOf(handle, viewer);
  const onRing = shape?.kind === 'ring' ? nearestOnArcs(ray, shape.arcs)?.point : undefined;
  if (!onRing) return undefined;
  const spoke = normalize(subtract(onRing, origin));
  const radius = distance(onRing, origin);
  const tangent = cross(axis, spoke);
  const turned = (radians: number): Motion => ({
    ...STILL,
    rotation: { axis, degrees: (radians * 180) / Math.PI },
  });

  if (Math.abs(dot(axis, ray.direction)) < RING_EDGE_ON) {
    const across = normalize(cross(ray.direction, axis));
    const slide = sliding(onRing, [across], ray);
    return slide && mapped(slide, (offset) => turned(dot(offset, across) / radius));
  }
  const slide = sliding(origin, [spoke, tangent], ray);
  if (!slide) return undefined;
  const first = subtract(slide.start, origin);
  let total = 0;
  return mapped(slide, (offset) => {
    const arm = add(first, offset);
    if (length(arm) < 0.1 * radius) return undefined;
    const angle = Math.atan2(dot(cross(first, arm), axis), dot(first, arm));
    return turned((total = nearestTurn(angle, total)));
  });
}

/** Of all the angles that point the same way, the one nearest to the last, so a turn can pass a half circle. */
export const nearestTurn = (radians: number, last: number): number =>
  radians + 2 * Math.PI * Math.round((last - radians) / (2 * Math.PI));
