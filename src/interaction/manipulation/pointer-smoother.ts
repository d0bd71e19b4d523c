import { addScaled, distance, lerp, normalize, subtract, type Vec3 } from '../../geometry/math/vector';
import type { Pointer } from '../pointer';

/** In precision mode the target goes this share of the way that the hand does. */
const GAIN = 0.2;
/** What a hand shakes by, in radians and in metres. Movement within it is not passed on at all. */
const SLACK = { direction: 0.004, place: 0.002 };

/** Follows one value of a hand, as if on a slack string. */
class Damper {
  private rest: Vec3;
  private output: Vec3;

  constructor(
    start: Vec3,
    private readonly slack: number,
  ) {
    this.rest = this.output = start;
  }

  next(input: Vec3, isPrecise: boolean): Vec3 {
    const gap = distance(input, this.rest);
    const rest = !isPrecise ? input : gap > this.slack ? lerp(input, this.rest, this.slack / gap) : this.rest;
    const wasNeverDamped = this.output === this.rest && !isPrecise;
    this.output = wasNeverDamped
      ? input
      : addScaled(this.output, subtract(rest, this.rest), isPrecise ? GAIN : 1);
    this.rest = rest;
    return this.output;
  }
}

/** Damps a pointer's tremor during one drag. Precision can go on and off on the way without a jump. */
export class PointerSmoother {
  private readonly origin: Damper;
  private readonly direction: Damper;
  private readonly grip: Damper;

  constructor({ ray, grip = ray.origin }: Pointer) {
    this.origin = new Damper(ray.origin, SLACK.place);
    this.direction = new Damper(ray.direction, SLACK.direction);
    this.grip = new Damper(grip, SLACK.place);
  }

  steady(pointer: Pointer, isPrecise: boolean): Pointer {
    const { ray, grip } = pointer;
    const direction = normalize(this.direction.next(ray.direction, isPrecise));
    return {
      ...pointer,
      ray: { origin: this.origin.next(ray.origin, isPrecise), direction },
      grip: grip && this.grip.next(grip, isPrecise),
    };
  }
}
