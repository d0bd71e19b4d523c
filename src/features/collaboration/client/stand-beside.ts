import { boxAround } from '../../../geometry/math/box';
import {
  add,
  addScaled,
  cross,
  distance,
  normalize,
  turnAboutUp,
  UP,
  type Vec3,
} from '../../../geometry/math/vector';
import { headingOf } from '../../../interaction/navigation/camera';
import type { Destination } from '../../../interaction/navigation/navigation';
import { entranceStance, type Stance, stanceNear } from '../../../interaction/navigation/spawn-points';
import { floorAlongRay, floorBelow, walk } from '../../../interaction/navigation/walk-collision';
import { EYE_HEIGHTS } from '../../../interaction/settings';
import type { Workspace } from '../../../interaction/workspace';
import type { AvatarPose } from '../../../renderer/overlay/overlay';

/** In metres. */
const ELBOW_ROOM = 0.9;
/** In metres. */
const ROW_DEPTH = 0.8;
/** In metres. */
const LEFT_BEHIND = 3.5;

/** Places to the right, the left, and then in rows behind. */
function placeNumbered(place: number): Vec3 {
  const row = Math.floor(place / 4);
  const side = place % 2 === 0 ? 1 : -1;
  const outwards = 1 + Math.floor((place % 4) / 2);
  return [side * ELBOW_ROOM * (outwards - (row % 2) / 2), -ROW_DEPTH * (row + outwards / 2), 0];
}

/** Where somebody stands. For one who looks at the building from outside it, that is the floor that they look at. */
function stanceOf({ scene: { committed } }: Workspace, { bearing, scale, head }: AvatarPose): Stance {
  const sceneState = committed.value;
  const heading = headingOf({ forward: head.direction, up: UP });
  if (bearing !== 'orbiting' && scale === 1) {
    const feet =
      floorBelow(sceneState, head.origin, 2.4) ?? addScaled(head.origin, UP, -EYE_HEIGHTS.standing);
    return { feet, heading };
  }
  const floorTarget = floorAlongRay(sceneState, head);
  if (floorTarget?.isWalkable) return { feet: floorTarget.point, heading };
  return (floorTarget && stanceNear(sceneState, boxAround(floorTarget.point))) ?? entranceStance(sceneState);
}

/**
 * Where to go to be with somebody: beside them and on their side of any wall, or on a page to the view that they have.
 *
 * @param place differs from person to person, so that they do not stand in each other
 */
export function destinationBeside(workspace: Workspace, pose: AvatarPose, place: number): Destination {
  const { origin: eye, direction: forward } = pose.head;
  if (!workspace.navigation.isImmersed.value && (pose.bearing === 'orbiting' || pose.scale !== 1))
    return {
      camera: {
        eye,
        forward,
        up: normalize(add(cross(cross(forward, UP), forward), [0, 1e-9, 0])),
        fieldOfView: 45,
      },
    };
  const { feet, heading } = stanceOf(workspace, pose);
  return {
    stance: {
      feet: walk(workspace.scene.committed.value, feet, turnAboutUp(placeNumbered(place), heading)),
      heading,
    },
  };
}

/** Whether one who follows on foot should jump now. */
export function isLeftBehind(workspace: Workspace, pose: AvatarPose): boolean {
  const feet = addScaled(workspace.navigation.viewer.value.eye, UP, -EYE_HEIGHTS.standing);
  return distance(feet, stanceOf(workspace, pose).feet) > LEFT_BEHIND;
}
