import type { Ray } from '../../src/geometry/math/ray';
import { add, distance, normalize, subtract, type Vec3, ZERO } from '../../src/geometry/math/vector';

/** Pulling a trigger jerks a ray by less than this, in radians and metres. A larger movement is deliberate. */
const LARGEST_JERK = { direction: 0.05, origin: 0.025 };
/** A finger that has not pulled further for this many frames is only resting. */
const FRAMES_UNTIL_RESTING = 4;
/** A smaller rise in pressure from one frame to the next is noise. */
const SMALLEST_PULL = 0.015;

type RayOffset = Record<keyof Ray, Vec3>;

const NO_OFFSET: RayOffset = { origin: ZERO, direction: ZERO };

function offsetBetween(from: Ray, to: Ray): RayOffset {
  return { origin: subtract(to.origin, from.origin), direction: subtract(to.direction, from.direction) };
}

function isDeliberateMove(from: Ray, to: Ray): boolean {
  return (
    distance(from.direction, to.direction) > LARGEST_JERK.direction ||
    distance(from.origin, to.origin) > LARGEST_JERK.origin
  );
}

/** Freezes a target ray from the first movement of the trigger or the fingers, and carries on from there while pressed. */
export class RayStabiliser {
  private frozen: Ray | undefined;
  private previous: { ray: Ray; pressure: number } | undefined;
  /** While pressed, this leads from the tracked ray to the stabilised one. */
  private offset: RayOffset | undefined;
  private restingFrames = 0;

  /** @param pressure how far the trigger is pulled, from 0 to 1 */
  next(ray: Ray, pressure: number, isPressed: boolean): Ray {
    this.updateFrozenRay(ray, pressure);
    if (isPressed) {
      this.offset ??= this.frozen ? offsetBetween(ray, this.frozen) : NO_OFFSET;
      return {
        origin: add(ray.origin, this.offset.origin),
        direction: normalize(add(ray.direction, this.offset.direction)),
      };
    }
    if (this.offset) {
      this.offset = undefined;
      this.frozen = undefined;
    }
    return this.frozen ?? ray;
  }

  private updateFrozenRay(ray: Ray, pressure: number): void {
    const { previous } = this;
    this.previous = { ray, pressure };
    const isPulling = previous !== undefined && pressure > previous.pressure + SMALLEST_PULL;
    this.restingFrames = isPulling ? 0 : this.restingFrames + 1;
    if (isPulling && !this.offset) this.frozen ??= previous.ray;
    const hasMoved = this.frozen && isDeliberateMove(this.frozen, ray);
    if (hasMoved || this.restingFrames >= FRAMES_UNTIL_RESTING) this.frozen = undefined;
  }
}
