import type { Ray } from '../../src/geometry/math/ray';
import { addScaled, cross, scale, type Vec3 } from '../../src/geometry/math/vector';

// The room is the headset's tracking space in real metres, with Z up as in the project.

export interface TrackedPose {
  readonly position: Readonly<Record<'x' | 'y' | 'z', number>>;
  readonly orientation: Readonly<Record<'x' | 'y' | 'z' | 'w', number>>;
}

/** Where a tracked thing is in the room, and the way that one of its own axes points: by default, forwards. */
export function inRoom({ position, orientation: { x, y, z, w } }: TrackedPose, axis: Vec3 = [0, 0, -1]): Ray {
  const twist = scale(cross([x, y, z], axis), 2);
  const turned = addScaled(addScaled(axis, twist, w), cross([x, y, z], twist), 1);
  return { origin: [position.x, -position.z, position.y], direction: [turned[0], -turned[2], turned[1]] };
}

export const bearingOf = ([x, y]: Vec3): number => Math.atan2(-x, y);
