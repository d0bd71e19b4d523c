import { approachPoint, type Ray, reachAt, type Tolerance } from '../geometry/math/ray';
import type { Vec3 } from '../geometry/math/vector';

/** A mouse, a finger or a controller, as every tool sees it. Its positions are in project coordinates. */
export interface Pointer {
  readonly id: string;
  readonly ray: Ray;
  readonly tolerance: Tolerance;
  /** Where the hand is, if this pointer can take hold of things. */
  readonly grip?: Vec3 | undefined;
  /** Set while the person holds a key or button that keeps the selection. */
  readonly combines?: 'add' | 'toggle' | undefined;
}

export function isPointingAt({ ray, tolerance }: Pointer, point: Vec3): boolean {
  const { gap, along } = approachPoint(ray, point);
  return gap < 1.5 * reachAt(tolerance, along);
}
