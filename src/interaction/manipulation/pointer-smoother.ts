import { addScaled, distance, lerp, normalize, subtract, type Vec3 } from '../../geometry/math/vector';
import type { Pointer } from '../pointer';

/** In precision mode the target goes this share of the way that the hand does. */
const GAIN = 0.2;
/** How much a hand shakes, in radians and in metres. Movement within that is not passed on at all. */
const DEAD_ZONE = { direction: 0.004, position: 0.002 };

/** Filters one vector of a pointer. In precision mode it applies a dead zone and then the gain. */
class Damper {
  /** The centre of the dead zone, which the input pulls along when it leaves the zone. */
  private anchor: Vec3;
  private output: Vec3;

  constructor(
    start: Vec3,
    private readonly deadZone: number,
  ) {
    this.anchor = start;
    this.output = start;
  }

  next(input: Vec3, isPrecise: boolean): Vec3 {
    const anchor = isPrecise ? this.anchorPulledBy(input) : input;
    const wasNeverDamped = this.output === this.anchor && !isPrecise;
    const gain = isPrecise ? GAIN : 1;
    this.output = wasNeverDamped ? input : addScaled(this.output, subtract(anchor, this.anchor), gain);
    this.anchor = anchor;
    return this.output;
  }

  private anchorPulledBy(input: Vec3): Vec3 {
    const gap = distance(input, this.anchor);
    return gap > this.deadZone ? lerp(input, this.anchor, this.deadZone / gap) : this.anchor;
  }
}

/** Damps a pointer's tremor during one drag. Precision can go on and off on the way without a jump. */
export class PointerSmoother {
  private readonly origin: Damper;
  private readonly direction: Damper;
  private readonly grip: Damper;

  constructor({ ray, grip = ray.origin }: Pointer) {
    this.origin = new Damper(ray.origin, DEAD_ZONE.position);
    this.direction = new Damper(ray.direction, DEAD_ZONE.direction);
    this.grip = new Damper(grip, DEAD_ZONE.position);
  }

  smooth(pointer: Pointer, isPrecise: boolean): Pointer {
    const { ray, grip } = pointer;
    const direction = normalize(this.direction.next(ray.direction, isPrecise));
    return {
      ...pointer,
      ray: { origin: this.origin.next(ray.origin, isPrecise), direction },
      grip: grip && this.grip.next(grip, isPrecise),
    };
  }
}
