import { clamp } from '../geometry/math/vector';

/** A frame is late when it takes this many times as long as it may. */
const LATE_RATIO = 1.25;
const RECOVERY_PER_FRAME = 1.005;

/** Finds how many triangles a device can draw in time. It backs off fast, and recovers slowly. */
export class AdaptiveQuality {
  triangles: number;

  constructor(
    readonly fewest: number,
    readonly most: number,
  ) {
    this.triangles = most;
  }

  /** Both times are in milliseconds. */
  report(frameTime: number, allowedTime: number): void {
    const isLate = frameTime > LATE_RATIO * allowedTime;
    const factor = isLate ? Math.max(0.5, Math.sqrt(allowedTime / frameTime)) : RECOVERY_PER_FRAME;
    this.triangles = clamp(this.triangles * factor, this.fewest, this.most);
  }
}
