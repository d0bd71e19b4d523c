import { clamp } from '../geometry/math/vector';

/** Finds how many triangles a device can draw in time: it backs off fast, and recovers slowly. */
export class AdaptiveQuality {
  triangles: number;

  constructor(
    readonly fewest: number,
    readonly most: number,
  ) {
    this.triangles = most;
  }

  /** Both in milliseconds. */
  report(frameTime: number, allowed: number): void {
    const factor = frameTime > 1.25 * allowed ? Math.max(0.5, Math.sqrt(allowed / frameTime)) : 1.005;
    this.triangles = clamp(this.triangles * factor, this.fewest, this.most);
  }
}
