import type { Ray } from '../../src/geometry/math/ray';
import {
  add,
  addScaled,
  scale,
  subtract,
  turnAboutUp,
  UP,
  type Vec3,
  ZERO,
} from '../../src/geometry/math/vector';
import type { Stance } from '../../src/interaction/navigation/spawn-points';
import { bearingOf } from './tracking-space';

export interface PlayAreaPose {
  /** The point of the project that is on the virtual floor at the middle of the room. */
  readonly origin: Vec3;
  readonly heading: number;
  /** Metres of the project in a real metre. */
  readonly scale: number;
}

/** Where the real room lies in the project. Teleporting, turning and the tabletop move this, never the tracking. */
export class PlayArea {
  placement: PlayAreaPose = { origin: ZERO, heading: 0, scale: 1 };
  /** How far the real floor is above the virtual one, which gives a person another's eye height. */
  lift = 0;
  /** In the room, as of this frame. */
  head: Ray = { origin: [0, 0, 1.6], direction: [0, 1, 0] };

  toProject(point: Vec3): Vec3 {
    const { origin, heading, scale: size } = this.placement;
    return addScaled(origin, turnAboutUp(addScaled(point, UP, this.lift), heading), size);
  }

  toRoom(point: Vec3): Vec3 {
    const { origin, heading, scale: size } = this.placement;
    return addScaled(turnAboutUp(scale(subtract(point, origin), 1 / size), -heading), UP, -this.lift);
  }

  rayOf({ origin, direction }: Ray): Ray {
    return { origin: this.toProject(origin), direction: turnAboutUp(direction, this.placement.heading) };
  }

  /** The spot on the floor under the head. */
  get feet(): Vec3 {
    return this.toProject(this.underHead);
  }

  /** Brings a point of the project to a point of the room, after any other change. */
  pin(point: Vec3, to: Vec3, change: Partial<PlayAreaPose> = {}): void {
    this.placement = { ...this.placement, ...change };
    this.placement = {
      ...this.placement,
      origin: add(this.placement.origin, subtract(point, this.toProject(to))),
    };
  }

  jumpTo(feet: Vec3): void {
    this.pin(feet, this.underHead);
  }

  /** By default about the head, so that the person stays where they are. */
  turn(radians: number, about = this.feet): void {
    this.pin(about, this.toRoom(about), { heading: this.placement.heading + radians });
  }

  standAt({ feet, heading }: Stance): void {
    this.pin(feet, this.underHead, { heading: heading - bearingOf(this.head.direction), scale: 1 });
  }

  private get underHead(): Vec3 {
    return [this.head.origin[0], this.head.origin[1], -this.lift];
  }
}
