import { approachPoint, distanceToPlane, nearestOnLine, pointOnRay, type Ray } from '../geometry/ray';
import { addScaled, cross, distance, dot, subtract, tidy, ZERO, type Vec3 } from '../geometry/vector';
import type { Handle } from './handle';

/** Nearer to parallel than about three degrees, a ray's meeting point runs away. */
const GRAZING = 0.05;
/** A drag reaches at most this many times as far from the pointer as where it began. */
const FARTHEST_REACH = 12;

export interface Drag {
  readonly pointerId: string;
  /** As it was when the drag began. */
  readonly handle: Handle;
  /** Where the handle was taken hold of. */
  readonly start: Vec3;
  /** The whole movement since the start, snapped to the handle's step. */
  readonly offset: Vec3;
}

export function beginDrag(pointerId: string, handle: Handle, ray: Ray): Drag | undefined {
  const start = pointOnConstraint(handle, ray);
  return start && { pointerId, handle, start, offset: ZERO };
}

/** Works from the drag's start, so errors never add up. A ray that says nothing useful leaves it as it was. */
export function continueDrag(drag: Drag, ray: Ray): Drag {
  const point = pointOnConstraint(drag.handle, ray);
  if (
    !point ||
    distance(point, ray.origin) > FARTHEST_REACH * Math.max(1, distance(drag.start, ray.origin))
  ) {
    return drag;
  }
  const { axes, step } = drag.handle;
  const snapped = (length: number) => (step > 0 ? Math.round(length / step) * step : length);
  const travel = subtract(point, drag.start);
  return {
    ...drag,
    offset: tidy(axes.reduce((sum, axis) => addScaled(sum, axis, snapped(dot(travel, axis))), ZERO)),
  };
}

function pointOnConstraint({ origin, axes }: Handle, ray: Ray): Vec3 | undefined {
  if (axes.length === 1) {
    if (1 - dot(axes[0], ray.direction) ** 2 < GRAZING ** 2) return undefined;
    const point = addScaled(origin, axes[0], nearestOnLine(ray, origin, axes[0]));
    return approachPoint(ray, point).along > 0 ? point : undefined;
  }
  const normal = cross(axes[0], axes[1]);
  const along = distanceToPlane(ray, { origin, normal });
  return along === undefined || Math.abs(dot(normal, ray.direction)) < GRAZING
    ? undefined
    : pointOnRay(ray, along);
}
