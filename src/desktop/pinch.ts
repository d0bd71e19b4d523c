import { distance2 } from '../geometry/math/polygon';
import type { Vec2, Vec3 } from '../geometry/math/vector';
import { type CameraPose, orbit, pan, zoom } from './orbit-camera';
import type { CanvasView } from './viewport';

/** Fingers always twist a little. Below this angle, in radians, that turns nothing. */
const TWIST_SLACK = 0.15;

type Finger = readonly [id: number, at: Vec2];

/** Two fingers pan, zoom and turn the view at once, and what was between them stays between them. */
export class Pinch {
  private readonly fingers: Map<number, Vec2>;
  private readonly start: ReturnType<Pinch['spread']>;
  private readonly pose: CameraPose;
  private readonly anchor: Vec3;

  constructor(
    private readonly viewport: CanvasView,
    ...fingers: [Finger, Finger]
  ) {
    this.fingers = new Map(fingers);
    this.start = this.spread();
    this.pose = viewport.pose.value;
    this.anchor = viewport.pointUnder(this.start.middle);
  }

  holds(id: number): boolean {
    return this.fingers.has(id);
  }

  move(id: number, at: Vec2): void {
    if (!this.holds(id)) return;
    this.fingers.set(id, at);
    const { start, anchor } = this;
    const now = this.spread();
    const twist = Math.atan2(Math.sin(now.angle - start.angle), Math.cos(now.angle - start.angle));
    const turned = orbit(
      this.pose,
      anchor,
      -Math.sign(twist) * Math.max(0, Math.abs(twist) - TWIST_SLACK),
      0,
    );
    const slid = pan(turned, anchor, [now.middle[0] - start.middle[0], now.middle[1] - start.middle[1]]);
    this.viewport.setPose(zoom(slid, anchor, start.gap / now.gap));
  }

  private spread(): { middle: Vec2; gap: number; angle: number } {
    const [a, b] = [...this.fingers.values()] as [Vec2, Vec2];
    return {
      middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2],
      gap: Math.max(0.02, distance2(a, b)),
      angle: Math.atan2(b[1] - a[1], b[0] - a[0]),
    };
  }
}
