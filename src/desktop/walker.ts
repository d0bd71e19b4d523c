import { computed, effect } from '@preact/signals-core';
import { distanceToBox } from '../geometry/math/box';
import { addScaled, UP, type Vec3 } from '../geometry/math/vector';
import { entranceStance, type Stance } from '../interaction/navigation/spawn-points';
import { floorAlongRay, floorBelow, walk } from '../interaction/navigation/walk-collision';
import { EYE_HEIGHTS } from '../interaction/settings';
import type { Workspace } from '../interaction/workspace';
import { axesOf, type CameraPose } from './orbit-camera';
import type { CanvasView } from './viewport';

const FIELD_OF_VIEW = (62 * Math.PI) / 180;
/** The eyes follow the feet up a stair over this many seconds. */
const EYE_LAG = 0.09;

/** The page's first-person walk: where the feet are, with the camera at eye height above them. */
export class Walker {
  private feet: Vec3 | undefined;
  readonly eyeHeight = computed(() => EYE_HEIGHTS[this.workspace.settings.eyes.value]);

  constructor(
    private readonly viewport: CanvasView,
    private readonly workspace: Workspace,
  ) {}

  /** Follows the person's wish to be on foot or not, and their eye height. Returns how to stop. */
  follow(isOnPage: () => boolean): () => void {
    return effect(() => {
      const isWalking = this.workspace.navigation.isWalking.value && isOnPage();
      const height = this.eyeHeight.value;
      if (!isWalking) this.feet = undefined;
      else if (!this.feet) this.standAt(this.nearestStance());
      else
        this.viewport.setPose(
          { ...this.viewport.pose.peek(), eye: addScaled(this.feet, UP, height) },
          'on foot',
        );
    });
  }

  standAt({ feet, heading }: Stance, pitch = 0): void {
    this.feet = feet;
    const pose: CameraPose = {
      eye: addScaled(feet, UP, this.eyeHeight.peek()),
      heading,
      pitch,
      fieldOfView: FIELD_OF_VIEW,
    };
    this.viewport.setPose(pose, 'on foot');
  }

  /** Also with no step, the eyes go on catching up. */
  step(by: Vec3, seconds = Infinity): void {
    if (!this.feet) return;
    const pose = this.viewport.pose.peek();
    const [x, y, z] = (this.feet = walk(this.workspace.scene.committed.peek(), this.feet, by));
    const lag = (pose.eye[2] - z - this.eyeHeight.peek()) * Math.exp(-seconds / EYE_LAG);
    const eye: Vec3 = [x, y, z + this.eyeHeight.peek() + (Math.abs(lag) < 0.002 ? 0 : lag)];
    if (eye.some((part, axis) => part !== pose.eye[axis])) this.viewport.setPose({ ...pose, eye }, 'on foot');
  }

  /** Under the camera if that is indoors, or else at the floor that it looks at from nearby, or else inside the entrance. */
  private nearestStance(): Stance {
    const sceneState = this.workspace.scene.committed.peek();
    const pose = this.viewport.pose.peek();
    const isInside = distanceToBox(this.workspace.scene.bounds.peek(), pose.eye) === 0;
    const ahead = floorAlongRay(sceneState, { origin: pose.eye, direction: axesOf(pose).forward });
    const feet = (isInside && floorBelow(sceneState, pose.eye, 4)) || (ahead?.isWalkable && ahead.point);
    return feet ? { feet, heading: pose.heading } : entranceStance(sceneState);
  }
}
