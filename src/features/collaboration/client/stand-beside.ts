import { boxAround } from '../../../geometry/math/box';
import {
  add,
  addScaled,
  cross,
  distance,
  normalize,
  rotateAboutUp,
  UP,
  type Vec3,
} from '../../../geometry/math/vector';
import { headingOf } from '../../../interaction/navigation/camera';
import type { Destination } from '../../../interaction/navigation/navigation';
import {
  entrancePose,
  type StandingPose,
  standingPoseNear,
} from '../../../interaction/navigation/spawn-points';
import { floorAlongRay, floorBelow, walk } from '../../../interaction/navigation/walk-collision';
import { EYE_HEIGHTS } from '../../../interaction/settings';
import type { Workspace } from '../../../interaction/workspace';
import type { AvatarPose } from '../../../renderer/overlay/overlay';
import type { SceneState } from '../../../review/scene/scene-state';

/** The distance between neighbours in a row, in metres. */
const SIDE_SPACING = 0.9;
/** The distance between rows, in metres. */
const ROW_SPACING = 0.8;
const SLOTS_PER_ROW = 4;
/** A follower who is more metres away than this has been left behind. */
const MAX_FOLLOW_DISTANCE = 3.5;
/** The floor is looked for up to this many metres below a person's eyes. */
const MAX_EYE_HEIGHT = 2.4;
/** This gives a camera that looks straight up or down an up vector, which then points along Y. */
const UP_TIE_BREAK: Vec3 = [0, 1e-9, 0];

/** Slots lie to the right and the left in turn, and then in staggered rows behind. Y is forward. */
function offsetOfSlot(slot: number): Vec3 {
  const row = Math.floor(slot / SLOTS_PER_ROW);
  const side = slot % 2 === 0 ? 1 : -1;
  const stepsOutwards = 1 + Math.floor((slot % SLOTS_PER_ROW) / 2);
  const stagger = (row % 2) / 2;
  return [side * SIDE_SPACING * (stepsOutwards - stagger), -ROW_SPACING * (row + stepsOutwards / 2), 0];
}

/** Whether a person is in the building at full size, rather than looking at it from outside. */
const isOnFoot = ({ bearing, scale }: AvatarPose) => bearing !== 'orbiting' && scale === 1;

/** Finds where a person stands. For one who is not on foot, that is the floor that they look at. */
function stanceOf(sceneState: SceneState, pose: AvatarPose): StandingPose {
  const { head } = pose;
  const heading = headingOf({ forward: head.direction, up: UP });
  if (isOnFoot(pose)) {
    const floor = floorBelow(sceneState, head.origin, MAX_EYE_HEIGHT);
    return { feet: floor ?? addScaled(head.origin, UP, -EYE_HEIGHTS.standing), heading };
  }
  const lookedAt = floorAlongRay(sceneState, head);
  if (lookedAt?.isWalkable) return { feet: lookedAt.point, heading };
  const nearby = lookedAt && standingPoseNear(sceneState, boxAround(lookedAt.point));
  return nearby ?? entrancePose(sceneState);
}

/**
 * Finds where to go to be with a person: beside them, and on their side of any wall.
 * If they are not on foot, a desktop takes their view instead.
 *
 * @param slot differs from person to person, so that people do not stand in each other
 */
export function destinationBeside(
  { navigation, scene }: Pick<Workspace, 'navigation' | 'scene'>,
  pose: AvatarPose,
  slot: number,
): Destination {
  if (!navigation.isImmersed.value && !isOnFoot(pose)) {
    const { origin: eye, direction: forward } = pose.head;
    const right = cross(forward, UP);
    const up = normalize(add(cross(right, forward), UP_TIE_BREAK));
    return { camera: { eye, forward, up, fieldOfView: 45 } };
  }
  const sceneState = scene.committed.value;
  const { feet, heading } = stanceOf(sceneState, pose);
  const offset = rotateAboutUp(offsetOfSlot(slot), heading);
  return { pose: { feet: walk(sceneState, feet, offset), heading } };
}

/** Whether a follower on foot should teleport now. */
export function isLeftBehind(
  { navigation, scene }: Pick<Workspace, 'navigation' | 'scene'>,
  pose: AvatarPose,
): boolean {
  const ownFeet = addScaled(navigation.viewer.value.eye, UP, -EYE_HEIGHTS.standing);
  return distance(ownFeet, stanceOf(scene.committed.value, pose).feet) > MAX_FOLLOW_DISTANCE;
}
