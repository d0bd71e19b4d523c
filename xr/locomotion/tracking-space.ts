import type { Ray } from '../../src/geometry/math/ray';
import { add, addScaled, cross, scale, type Vec3 } from '../../src/geometry/math/vector';

// Tracking space is WebXR's local-floor reference space, in real metres, turned so that Z is up as in the project.

/** A pose in the reference space, where Y is up. */
export interface TrackedPose {
  readonly position: Readonly<Record<'x' | 'y' | 'z', number>>;
  readonly orientation: Readonly<Record<'x' | 'y' | 'z' | 'w', number>>;
}

const POSE_FORWARD: Vec3 = [0, 0, -1];

/** Gives a pose's position in tracking space, with the direction there of one of its own axes. */
export function rayOfPose({ position, orientation }: TrackedPose, axis = POSE_FORWARD): Ray {
  // The quaternion (q, w) rotates v to v + w t + q × t, where t = 2 q × v.
  const q: Vec3 = [orientation.x, orientation.y, orientation.z];
  const t = scale(cross(q, axis), 2);
  const [x, y, z] = add(addScaled(axis, t, orientation.w), cross(q, t));
  return { origin: [position.x, -position.z, position.y], direction: [x, -z, y] };
}

/** In radians. A heading of 0 points along +Y, and grows anticlockwise as seen from above. */
export const headingOfVector = ([x, y]: Vec3): number => Math.atan2(-x, y);
