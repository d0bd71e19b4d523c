import { pointOnRay } from '../../geometry/math/ray';
import { add, distance, lerp, subtract, UP, type Vec3, ZERO } from '../../geometry/math/vector';
import type { Pointer } from '../pointer';
import { type Motion, NO_MOTION } from './motion';
import { type Tracker, unwrapAngle } from './trackers';

/** Hands that are closer together in plan than this, in metres, give no usable direction. */
const SMALLEST_HAND_SPACING = 0.05;

/**
 * Tracks something that is held in the hand, or on the hand's ray. With both hands it turns about the vertical,
 * as the line between them does. It never tilts, since a building's parts stand upright.
 */
export class Grab implements Tracker {
  private readonly hands = new Map<string, Pointer>();
  /** The motion and the hands' pose when a hand last joined or left. */
  private base = { offset: ZERO, radians: 0, point: ZERO, heading: undefined as number | undefined };
  private current = { offset: ZERO, radians: 0 };

  /** @param range how far along the ray the thing is held, or undefined if it is in the hand */
  constructor(
    readonly start: Vec3,
    first: Pointer,
    private readonly range: number | undefined,
  ) {
    this.join(first);
  }

  holds(pointerId: string): boolean {
    return this.hands.has(pointerId);
  }

  join(pointer: Pointer): void {
    this.hands.set(pointer.id, pointer);
    this.rebase();
  }

  leave(pointerId: string): void {
    this.hands.delete(pointerId);
    this.rebase();
  }

  follow(pointer: Pointer): Motion {
    this.hands.set(pointer.id, pointer);
    const { point, heading } = this.pose();
    const { base } = this;
    const radians =
      heading === undefined || base.heading === undefined
        ? this.current.radians
        : unwrapAngle(base.radians + heading - base.heading, this.current.radians);
    this.current = { offset: add(base.offset, subtract(point, base.point)), radians };
    if (base.heading === undefined && heading !== undefined) this.rebase();
    return {
      ...NO_MOTION,
      offset: this.current.offset,
      rotation: { axis: UP, degrees: (radians * 180) / Math.PI },
    };
  }

  private rebase(): void {
    this.base = { ...this.current, ...this.pose() };
  }

  private pose(): { point: Vec3; heading: number | undefined } {
    const [first, second] = this.hands.values();
    if (!first) return { point: ZERO, heading: undefined };
    if (!second) {
      const point = this.range === undefined ? positionOf(first) : pointOnRay(first.ray, this.range);
      return { point, heading: undefined };
    }
    const [x, y] = subtract(positionOf(second), positionOf(first));
    return {
      point: lerp(positionOf(first), positionOf(second), 0.5),
      heading: distance([x, y, 0], ZERO) < SMALLEST_HAND_SPACING ? undefined : Math.atan2(y, x),
    };
  }
}

const positionOf = (hand: Pointer): Vec3 => hand.grip ?? hand.ray.origin;
