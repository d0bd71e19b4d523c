import type { Ray } from '../../src/geometry/math/ray';
import {
  add,
  addScaled,
  rotateAboutUp,
  scale,
  subtract,
  UP,
  type Vec3,
  ZERO,
} from '../../src/geometry/math/vector';
import type { StandingPose } from '../../src/interaction/navigation/spawn-points';
import { headingOfVector } from './tracking-space';

export interface PlayAreaPose {
  /** The point of the project that is on the virtual floor at the middle of the play area. */
  readonly origin: Vec3;
  readonly heading: number;
  /** How many metres of the project one real metre spans. */
  readonly scale: number;
}

/** Maps tracking space to the project. Teleporting, turning and the tabletop change this, and never the reference space. */
export class PlayArea {
  pose: PlayAreaPose = { origin: ZERO, heading: 0, scale: 1 };
  /** How far the real floor is above the virtual one, in real metres. It gives a person another's eye height. */
  floorOffset = 0;
  /** The eyes and their direction in tracking space, as of this frame. */
  head: Ray = { origin: [0, 0, 1.6], direction: [0, 1, 0] };

  /** The point of the project that is on the floor under the head. */
  get feet(): Vec3 {
    return this.toProject(this.floorUnderHead);
  }

  /** The heading in the project that the person looks along. */
  get gazeHeading(): number {
    return headingOfVector(rotateAboutUp(this.head.direction, this.pose.heading));
  }

  toProject(point: Vec3): Vec3 {
    const { pose } = this;
    const aboveVirtualFloor = addScaled(point, UP, this.floorOffset);
    return addScaled(pose.origin, rotateAboutUp(aboveVirtualFloor, pose.heading), pose.scale);
  }

  toTrackingSpace(point: Vec3): Vec3 {
    const { pose } = this;
    const inRealMetres = scale(subtract(point, pose.origin), 1 / pose.scale);
    return addScaled(rotateAboutUp(inRealMetres, -pose.heading), UP, -this.floorOffset);
  }

  rayToProject({ origin, direction }: Ray): Ray {
    return { origin: this.toProject(origin), direction: rotateAboutUp(direction, this.pose.heading) };
  }

  rayToTrackingSpace({ origin, direction }: Ray): Ray {
    return { origin: this.toTrackingSpace(origin), direction: rotateAboutUp(direction, -this.pose.heading) };
  }

  /** Applies a change of heading or scale, and then moves so that a point of the project lies at a tracked point. */
  align(projectPoint: Vec3, trackedPoint: Vec3, change: Partial<PlayAreaPose> = {}): void {
    this.pose = { ...this.pose, ...change };
    const shift = subtract(projectPoint, this.toProject(trackedPoint));
    this.pose = { ...this.pose, origin: add(this.pose.origin, shift) };
  }

  jumpTo(feet: Vec3): void {
    this.align(feet, this.floorUnderHead);
  }

  /** The default pivot is under the head, so that the person stays where they are. */
  turn(radians: number, pivot = this.feet): void {
    this.align(pivot, this.toTrackingSpace(pivot), { heading: this.pose.heading + radians });
  }

  standAt({ feet, heading }: StandingPose): void {
    this.align(feet, this.floorUnderHead, {
      heading: heading - headingOfVector(this.head.direction),
      scale: 1,
    });
  }

  /** Tracking space has moved, so the head has another pose in it. The person keeps their place and heading in the project. */
  followReset(head: Ray): void {
    const { feet, gazeHeading } = this;
    this.head = head;
    this.align(feet, this.floorUnderHead, { heading: gazeHeading - headingOfVector(head.direction) });
  }

  private get floorUnderHead(): Vec3 {
    return [this.head.origin[0], this.head.origin[1], -this.floorOffset];
  }
}
