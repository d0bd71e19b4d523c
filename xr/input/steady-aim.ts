import type { Ray } from '../../src/geometry/math/ray';
import { add, distance, normalize, subtract, type Vec3, ZERO } from '../../src/geometry/math/vector';

/** A squeeze jerks a ray by less than this, in radians and metres. Anything more is meant. */
const JERK = { direction: 0.05, place: 0.025 };
/** A finger that has not pulled further for so many frames is only resting. */
const RESTING_AFTER = 4;
const SLIGHTEST_PULL = 0.015;

/** Holds a ray still from the first movement of the trigger or the fingers, and carries on from there while pressed. */
export class SteadyAim {
  private held: Ray | undefined;
  private last: { ray: Ray; pull: number } | undefined;
  private offset: Record<keyof Ray, Vec3> | undefined;
  private restingFor = 0;

  /** @param pull from 0 to 1 */
  next(ray: Ray, pull: number, isPressed: boolean): Ray {
    const { last } = this;
    this.last = { ray, pull };
    const isPulling = last !== undefined && pull > last.pull + SLIGHTEST_PULL;
    this.restingFor = isPulling ? 0 : this.restingFor + 1;
    if (isPulling && !this.offset) this.held ??= last.ray;
    const { held } = this;
    const isMeant =
      held &&
      (distance(held.direction, ray.direction) > JERK.direction ||
        distance(held.origin, ray.origin) > JERK.place);
    if (isMeant || this.restingFor >= RESTING_AFTER) this.held = undefined;
    if (!isPressed) {
      if (this.offset) this.held = this.offset = undefined;
      return this.held ?? ray;
    }
    this.offset ??= this.held
      ? {
          origin: subtract(this.held.origin, ray.origin),
          direction: subtract(this.held.direction, ray.direction),
        }
      : { origin: ZERO, direction: ZERO };
    return {
      origin: add(ray.origin, this.offset.origin),
      direction: normalize(add(ray.direction, this.offset.direction)),
    };
  }
}
