import { computed, effect } from '@preact/signals-core';
import { distanceToBox, type Box } from '../geometry/box';
import { addScaled, normalize, UP, type Vec3 } from '../geometry/vector';
import { floorBelow, footingAlong, walk } from '../interaction/footing';
import { EYE_HEIGHTS } from '../interaction/settings';
import { headingOf } from '../interaction/views';
import { entranceStance, stanceNear, type Stance } from '../interaction/walking';
import type { Workspace } from '../interaction/workspace';
import type { Camera } from '../review/issues';
import { axesOf, type Pose } from './orbit-camera';
import type { Viewport } from './viewport';

const FIELD_OF_VIEW = (62 * Math.PI) / 180;
/** The eyes follow the feet up a stair over this many seconds. */
const EYE_LAG = 0.09;

/** The page's first-person walk: where the feet are, with the camera at eye height above them. */
export class Walker {
  private feet: Vec3 | undefined;
  private readonly eyeHeight = computed(() => EYE_HEIGHTS[this.workspace.settings.eyes.value]);

  constructor(
    private readonly viewport: Viewport,
    private readonly workspace: Workspace,
  ) {}

  /** Follows the person's wish to be on foot or not, and their eye height. Returns how to stop. */
  follow(isOnPage: () => boolean): () => void {
    return effect(() => {
      const isWalking = this.workspace.travel.isWalking.value && isOnPage();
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
    const pose: Pose = {
      eye: addScaled(feet, UP, this.eyeHeight.peek()),
      heading,
      pitch,
      fieldOfView: FIELD_OF_VIEW,
    };
    this.viewport.setPose(pose, 'on foot');
  }

  /** A tour's stop that was seen from eye height is visited on foot, so that one can walk on from it. */
  standsInTourAt(camera: Camera): boolean {
    const { tours, committed, travel } = this.workspace;
    const feet = tours.current.peek() && !camera.height && floorBelow(committed.peek(), camera.eye, 2);
    if (!feet || camera.eye[2] - feet[2] < 1) return false;
    travel.isWalking.value = true;
    this.standAt({ feet, heading: headingOf(camera) }, Math.asin(normalize(camera.forward)[2]));
    return true;
  }

  goNear(box: Box): void {
    const stance = stanceNear(this.workspace.committed.peek(), box);
    if (stance) this.standAt(stance);
    else this.workspace.surroundings.complain('There is no floor to stand on near that.');
  }

  /** Also with no step, the eyes go on catching up. */
  step(by: Vec3, seconds = Infinity): void {
    if (!this.feet) return;
    const pose = this.viewport.pose.peek();
    const [x, y, z] = (this.feet = walk(this.workspace.committed.peek(), this.feet, by));
    const lag = (pose.eye[2] - z - this.eyeHeight.peek()) * Math.exp(-seconds / EYE_LAG);
    const eye: Vec3 = [x, y, z + this.eyeHeight.peek() + (Math.abs(lag) < 0.002 ? 0 : lag)];
    if (eye.some((part, axis) => part !== pose.eye[axis])) this.viewport.setPose({ ...pose, eye }, 'on foot');
  }

  /** Under the camera if that is indoors, or else at the floor that it looks at from nearby, or else inside the entrance. */
  private nearestStance(): Stance {
    const arrangement = this.workspace.committed.peek();
    const pose = this.viewport.pose.peek();
    const isInside = distanceToBox(this.workspace.site.peek(), pose.eye) === 0;
    const ahead = footingAlong(arrangement, { origin: pose.eye, direction: axesOf(pose).forward });
    const feet = (isInside && floorBelow(arrangement, pose.eye, 4)) || (ahead?.isWalkable && ahead.point);
    return feet ? { feet, heading: pose.heading } : entranceStance(arrangement);
  }
}
