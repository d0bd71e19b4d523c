import type { Vec2, Vec3 } from '../geometry/math/vector';
import { distance2 } from '../geometry/math/vector2';
import type { CanvasView } from './canvas-view';
import { type CameraPose, orbit, pan, shortestTurn, zoom } from './orbit-camera';

/** Fingers always twist a little. Below this angle, in radians, that turns nothing. */
const TWIST_DEAD_ZONE = 0.15;
/** In halves of the view's height. It keeps fingers that touch each other from zooming without limit. */
const SMALLEST_GAP = 0.02;

interface Finger {
  readonly id: number;
  /** A screen point. */
  at: Vec2;
}

interface Span {
  readonly middle: Vec2;
  readonly gap: number;
  readonly angle: number;
}

function spanOf([{ at: a }, { at: b }]: readonly [Finger, Finger]): Span {
  return {
    middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2],
    gap: Math.max(SMALLEST_GAP, distance2(a, b)),
    angle: Math.atan2(b[1] - a[1], b[0] - a[0]),
  };
}

/** Two fingers pan, zoom and turn the view at once, and what was between them stays between them. */
export class Pinch {
  private readonly startSpan: Span;
  private readonly startPose: CameraPose;
  private readonly anchor: Vec3;

  constructor(
    private readonly view: Pick<CanvasView, 'pose' | 'setPose' | 'pointUnder'>,
    private readonly fingers: readonly [Finger, Finger],
  ) {
    this.startSpan = spanOf(fingers);
    this.startPose = view.pose.value;
    this.anchor = view.pointUnder(this.startSpan.middle);
  }

  hasFinger(id: number): boolean {
    return this.fingers.some((finger) => finger.id === id);
  }

  move(id: number, at: Vec2): void {
    const finger = this.fingers.find((each) => each.id === id);
    if (!finger) return;
    finger.at = at;
    const { startSpan, anchor } = this;
    const span = spanOf(this.fingers);
    const twist = shortestTurn(startSpan.angle, span.angle);
    const yaw = -Math.sign(twist) * Math.max(0, Math.abs(twist) - TWIST_DEAD_ZONE);
    const shift: Vec2 = [span.middle[0] - startSpan.middle[0], span.middle[1] - startSpan.middle[1]];
    const turned = orbit(this.startPose, anchor, yaw, 0);
    const panned = pan(turned, anchor, shift);
    this.view.setPose(zoom(panned, anchor, startSpan.gap / span.gap));
  }
}
