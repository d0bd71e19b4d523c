import type { Ray } from '../../src/geometry/math/ray';
import {
  add,
  addScaled,
  normalize,
  rotateAboutUp,
  subtract,
  UP,
  type Vec3,
} from '../../src/geometry/math/vector';
import { headingOfVector } from '../locomotion/tracking-space';

// Lengths are in real metres, and points are in tracking space.

/** How far from the eyes a window floats when no hand holds it. */
export const FLOATING_DISTANCE = 1.25;
const FLOATING_DROP = 0.16;
const HEIGHT_ABOVE_HAND = 0.3;
const DISTANCE_BEYOND_HAND = 0.08;

/**
 * @param yaw in radians, to the left of where the person looks
 * @param drop how far the point is below the eyes
 */
export function pointInFront(head: Ray, yaw = 0, drop = FLOATING_DROP): Vec3 {
  return add(
    head.origin,
    rotateAboutUp([0, FLOATING_DISTANCE, -drop], headingOfVector(head.direction) + yaw),
  );
}

export function pointAboveHand(head: Ray, grip: Vec3): Vec3 {
  const above = addScaled(grip, UP, HEIGHT_ABOVE_HAND);
  return addScaled(above, normalize(subtract(above, head.origin)), DISTANCE_BEYOND_HAND);
}

/** Moves a point along its line of sight, to the distance at which windows float. */
export function atFloatingDistance(head: Ray, point: Vec3): Vec3 {
  return addScaled(head.origin, normalize(subtract(point, head.origin)), FLOATING_DISTANCE);
}
