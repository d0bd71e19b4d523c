import type { Ray, Tolerance } from '../geometry/ray';

/** A mouse, a finger or a controller, as every tool sees it. All in project coordinates. */
export interface Pointer {
  readonly id: string;
  readonly ray: Ray;
  readonly tolerance: Tolerance;
  /** Whether the person asks to add to the selection. */
  readonly adds?: boolean;
}
