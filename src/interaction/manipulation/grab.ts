import { pointOnRay } from '../../geometry/math/ray';
import { add, distance, lerp, subtract, UP, type Vec3, ZERO } from '../../geometry/math/vector';
import type { Pointer } from '../pointer';
import { type Motion, STILL } from './motion';
import { nearestTurn, type Tracker } from './trackers';

/** Hands closer together in plan than this, in metres, say nothing of a direction. */
const SHORTEST_BAR = 0.05;

/**
 * Holding something in the hand, or at the end of the hand's ray. With both hands it turns about the vertical,
 * as the line between them does. It never tilts, since a building's parts stand upright.
 */
export class Grab implements Tracker {
  private readonly hands = new Map<string, Pointer>();
  /** How things stood when a hand last joined or left. */
  private base = { offset: ZERO, radians: 0, point: ZERO, heading: undefined as number | undefined };
  private now = { offset: ZERO, radians: 0 };

  /** @param range how far along the ray it is held; undefined for in the hand */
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
        ? this.now.radians
        : nearestTurn(base.radians + heading - base.heading, this.now.radians);
    this.now = { offset: add(base.offset, subtract(point, base.point)), radians };
    if (base.heading === undefined && heading !== undefined) this.rebase();
    return { ...STILL, offset: this.now.offset, rotation: { axis: UP, degrees: (radians * 180) / Math.PI } };
  }

  private rebase(): void {
    this.base = { ...this.now, ...this.pose() };
  }

  private pose(): { point: Vec3; heading: number | undefined } {
    const [first, second] = [...this.hands.values()];
    const [a, b] = [first, second].map((hand) => hand && (hand.grip ?? hand.ray.origin));
    if (!first || !a) return { point: ZERO, heading: undefined };
    if (!b)
      return { point: this.range === undefined ? a : pointOnRay(first.ray, this.range), heading: undefined };
    const [x, y] = subtract(b, a);
    return {
      point: lerp(a, b, 0.5),
      heading: distance([x, y, 0], ZERO) < SHORTEST_BAR ? undefined : Math.atan2(y, x),
    };
  }
}
