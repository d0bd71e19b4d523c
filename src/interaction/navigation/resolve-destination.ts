import { type Box, isEmptyBox } from '../../geometry/math/box';
import { addScaled, normalize, UP, type Vec3 } from '../../geometry/math/vector';
import type { SceneState } from '../../review/scene/scene-state';
import type { Workspace } from '../workspace';
import { type Camera, headingOf } from './camera';
import type { CameraDestination, Destination } from './navigation';
import { type StandingPose, standingPoseNear } from './spawn-points';
import { floorBelow } from './walk-collision';

/** A camera this close to the person's own eye height above a floor counts as standing on it. In metres. */
const EYE_HEIGHT_TOLERANCE = 0.65;

export interface StandingArrival {
  readonly kind: 'stand';
  readonly pose: StandingPose;
  /** In radians. A headset ignores it, so that the horizon stays level. */
  readonly pitch: number;
}

/** What a view must do to reach a destination. */
export type Arrival =
  | StandingArrival
  /** Only a screen can look through a camera. */
  | { readonly kind: 'camera'; readonly camera: Camera }
  /** The page orbits to the box, and a headset brings it near on the tabletop. */
  | { readonly kind: 'frame'; readonly box: Box }
  | { readonly kind: 'turn'; readonly radians: number };

interface ViewerState {
  readonly isImmersed: boolean;
  /** The height of the eyes above the floor, in metres. */
  readonly eyeHeight: number;
}

/**
 * Decides how a person gets to a destination, by one rule for the page and the headset.
 * Returns undefined if there is nowhere to go.
 */
export function resolveDestination(
  destination: Destination,
  viewer: ViewerState,
  { navigation, scene, notify }: Pick<Workspace, 'navigation' | 'scene' | 'notify'>,
): Arrival | undefined {
  const sceneState = scene.committed.peek();
  if ('turn' in destination) return { kind: 'turn', radians: destination.turn };
  if ('pose' in destination) return { kind: 'stand', pose: destination.pose, pitch: 0 };
  if ('camera' in destination) return arrivalAtCamera(destination, viewer, sceneState);
  const { box } = destination;
  if (isEmptyBox(box)) return undefined;
  if (!navigation.isWalking.peek()) return { kind: 'frame', box };
  const pose = standingPoseNear(sceneState, box);
  if (pose) return { kind: 'stand', pose: pose, pitch: 0 };
  notify('There is no floor to stand on near that.');
  return undefined;
}

function arrivalAtCamera(
  { camera, prefersWalking }: CameraDestination,
  { isImmersed, eyeHeight }: ViewerState,
  sceneState: SceneState,
): Arrival {
  const standAt = (feet: Vec3): Arrival => ({
    kind: 'stand',
    pose: { feet, heading: headingOf(camera) },
    pitch: Math.asin(normalize(camera.forward)[2]),
  });
  const floor = floorBelow(sceneState, camera.eye, eyeHeight + EYE_HEIGHT_TOLERANCE);
  const isAtEyeHeight = floor !== undefined && camera.eye[2] - floor[2] > eyeHeight - EYE_HEIGHT_TOLERANCE;
  // A headset has no free camera, so with no floor the person stands in the air.
  if (isImmersed) return standAt(isAtEyeHeight ? floor : addScaled(camera.eye, UP, -eyeHeight));
  const isOrthographic = camera.height !== undefined;
  return prefersWalking && isAtEyeHeight && !isOrthographic ? standAt(floor) : { kind: 'camera', camera };
}
