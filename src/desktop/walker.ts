import { computed, effect, type ReadonlySignal } from '@preact/signals-core';
import { distanceToBox } from '../geometry/math/box';
import { addScaled, isSameVector, UP, type Vec3 } from '../geometry/math/vector';
import { entrancePose, type StandingPose } from '../interaction/navigation/spawn-points';
import { floorAlongRay, floorBelow, walk } from '../interaction/navigation/walk-collision';
import { EYE_HEIGHTS } from '../interaction/settings';
import type { Workspace } from '../interaction/workspace';
import { axesOf, type CameraPose } from './orbit-camera';

const FIELD_OF_VIEW = (62 * Math.PI) / 180;
/** The eyes follow the feet up a stair over this many seconds. */
const EYE_LAG = 0.09;
/** Eyes that are this close to their height have arrived there. In metres. */
const EYE_HEIGHT_TOLERANCE = 0.002;
/** How far below the camera a floor to start on may be, in metres. */
const LONGEST_DROP = 4;

interface WalkingCamera {
  readonly pose: ReadonlySignal<CameraPose>;
  setPoseOnFoot(pose: CameraPose): void;
}

/** The page's first-person walk: where the feet are, with the camera at eye height above them. */
export class Walker {
  readonly eyeHeight = computed(() => EYE_HEIGHTS[this.workspace.settings.eyes.value]);
  private feet: Vec3 | undefined;

  constructor(
    private readonly camera: WalkingCamera,
    private readonly workspace: Pick<Workspace, 'settings' | 'navigation' | 'scene'>,
  ) {}

  /** Starts and ends the walk, and changes the eye height, as the person chooses. Returns the function that stops this. */
  watchSettings(isImmersed: ReadonlySignal<boolean>): () => void {
    const { camera } = this;
    return effect(() => {
      const isWalking = this.workspace.navigation.isWalking.value && !isImmersed.value;
      const eyeHeight = this.eyeHeight.value;
      if (!isWalking) this.feet = undefined;
      else if (!this.feet) this.standAt(this.startingStance());
      else camera.setPoseOnFoot({ ...camera.pose.peek(), eye: addScaled(this.feet, UP, eyeHeight) });
    });
  }

  standAt({ feet, heading }: StandingPose, pitch = 0): void {
    this.feet = feet;
    const eye = addScaled(feet, UP, this.eyeHeight.peek());
    this.camera.setPoseOnFoot({ eye, heading, pitch, fieldOfView: FIELD_OF_VIEW });
  }

  /** Walks as far as collision allows. Even in a step of no length, the eyes go on catching up with the feet. */
  step(offset: Vec3, seconds = Infinity): void {
    if (!this.feet) return;
    this.feet = walk(this.workspace.scene.committed.peek(), this.feet, offset);
    const [x, y, z] = this.feet;
    const pose = this.camera.pose.peek();
    const eyeHeight = this.eyeHeight.peek();
    const lag = (pose.eye[2] - z - eyeHeight) * Math.exp(-seconds / EYE_LAG);
    const eye: Vec3 = [x, y, z + eyeHeight + (Math.abs(lag) < EYE_HEIGHT_TOLERANCE ? 0 : lag)];
    if (!isSameVector(eye, pose.eye)) this.camera.setPoseOnFoot({ ...pose, eye });
  }

  /** A walk starts under the camera if that is indoors, or else on the floor that it looks at, or else inside the entrance. */
  private startingStance(): StandingPose {
    const { committed, bounds } = this.workspace.scene;
    const sceneState = committed.peek();
    const pose = this.camera.pose.peek();
    const { eye, heading } = pose;
    const isInside = distanceToBox(bounds.peek(), eye) === 0;
    const below = isInside ? floorBelow(sceneState, eye, LONGEST_DROP) : undefined;
    if (below) return { feet: below, heading };
    const ahead = floorAlongRay(sceneState, { origin: eye, direction: axesOf(pose).forward });
    return ahead?.isWalkable ? { feet: ahead.point, heading } : entrancePose(sceneState);
  }
}
