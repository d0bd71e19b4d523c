import { closestApproachToPoint, type Ray, type RayTolerance, toleranceAt } from '../geometry/math/ray';
import type { Vec3 } from '../geometry/math/vector';

/** A mouse, a finger or a controller, as every tool sees it. Its positions are in project coordinates. */
export interface Pointer {
  readonly id: string;
  readonly ray: Ray;
  readonly tolerance: RayTolerance;
  /** Where the hand is, if this pointer can take hold of things. */
  readonly grip?: Vec3 | undefined;
  /** Set while the person holds a key or button that keeps the selection. */
  readonly selectionModifier?: 'add' | 'toggle' | undefined;
}

export function isPointingAt({ ray, tolerance }: Pointer, point: Vec3): boolean {
  const { gap, along } = closestApproachToPoint(ray, point);
  return gap < 1.5 * toleranceAt(tolerance, along);
}
