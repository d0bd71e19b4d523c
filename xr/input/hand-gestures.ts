import { clamp, distance, dot, normalize, subtract, type Vec3 } from '../../src/geometry/math/vector';
import { rayOfPose } from '../locomotion/tracking-space';

/** The pose of each joint by its name. It is empty while the hand is not tracked. */
export type HandJoints = ReadonlyMap<string, XRRigidTransform>;

/** The gap between the tips of thumb and index finger, in metres. */
const PINCH_GAP = { open: 0.045, closed: 0.012 };
/**
 * A palm is raised when it faces the eyes squarely enough (a cosine) and is not too far below them (in metres).
 * The limits are looser once it is raised, so that it does not flicker.
 */
const PALM_LIMITS = {
  toRaise: { leastFacing: 0.65, mostDrop: 0.6 },
  toStayRaised: { leastFacing: 0.1, mostDrop: 0.75 },
};
/** The direction out of the palm, in the wrist joint's own axes. */
const PALM_NORMAL: Vec3 = [0, -1, 0];

/** Gives how far the pinch is closed, from 0 to 1. */
export function pinchStrengthOf(joints: HandJoints): number {
  const thumb = joints.get('thumb-tip');
  const finger = joints.get('index-finger-tip');
  if (!thumb || !finger) return 0;
  const gap = distance(rayOfPose(thumb).origin, rayOfPose(finger).origin);
  return clamp((PINCH_GAP.open - gap) / (PINCH_GAP.open - PINCH_GAP.closed), 0, 1);
}

/** @param eye in tracking space */
export function isPalmRaised(joints: HandJoints, eye: Vec3, wasRaised: boolean): boolean {
  const wrist = joints.get('wrist');
  if (!wrist) return false;
  const palm = rayOfPose(wrist, PALM_NORMAL);
  const facing = dot(palm.direction, normalize(subtract(eye, palm.origin)));
  const drop = eye[2] - palm.origin[2];
  const { leastFacing, mostDrop } = wasRaised ? PALM_LIMITS.toStayRaised : PALM_LIMITS.toRaise;
  return facing > leastFacing && drop < mostDrop;
}
