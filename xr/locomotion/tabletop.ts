import { type Box, boxCentre, isEmptyBox } from '../../src/geometry/math/box';
import { meanPoint } from '../../src/geometry/math/measures';
import { add, clamp, length, rotateAboutUp, subtract, type Vec3 } from '../../src/geometry/math/vector';
import type { PlayArea } from './play-area';
import { headingOfVector } from './tracking-space';

/** The offset from the eyes to the middle of the model's base, in real metres, for a person who looks along +Y. */
const TABLE_OFFSET: Vec3 = [0, 0.85, -0.62];
/** At first the model is no larger than this, in real metres. */
const LARGEST_FIRST_SIZE = 1.1;
// A scale here is the N of 1:N.
const MIN_SCALE = 2;
const MAX_SCALE = 20_000;
const USUAL_SCALES = [MIN_SCALE, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 5000, MAX_SCALE];
/** In real metres. Hands that are closer together than this give no reliable size or direction. */
const SHORTEST_HAND_SPAN = 0.06;

const sizeOf = ({ min, max }: Box) => Math.max(...subtract(max, min));

function baseCentreOf(box: Box): Vec3 {
  const [x, y] = boxCentre(box);
  return [x, y, box.min[2]];
}

/** Gives the vector from the first hand to the second, if there are two and they are far enough apart. */
function spanBetween([first, second]: readonly Vec3[]): Vec3 | undefined {
  if (!first || !second) return undefined;
  const span = subtract(second, first);
  return Math.hypot(span[0], span[1]) > SHORTEST_HAND_SPAN ? span : undefined;
}

/** The building as a scale model. One hand carries it, and two turn and resize it. It never tilts. */
export class Tabletop {
  /** The latest grip point of each input source that holds the model, in tracking space. */
  private readonly hands = new Map<string, Vec3>();

  constructor(private readonly playArea: PlayArea) {}

  /** It is defined only while two hands hold the model. */
  get midpointOfHands(): Vec3 | undefined {
    return this.hands.size === 2 ? meanPoint([...this.hands.values()]) : undefined;
  }

  get isHeld(): boolean {
    return this.hands.size > 0;
  }

  /** Sets a box in front of the person, at a scale that an architect would choose. */
  fit(box: Box): void {
    if (isEmptyBox(box)) return;
    const scale = USUAL_SCALES.find((usual) => sizeOf(box) / usual <= LARGEST_FIRST_SIZE) ?? MAX_SCALE;
    this.centreOn(baseCentreOf(box), scale);
  }

  /** Keeps the scale. A model that is much larger than a table stays where it is, since the person stands in it. */
  bringInFront(box: Box): void {
    if (isEmptyBox(box) || sizeOf(box) / this.playArea.pose.scale > 2 * LARGEST_FIRST_SIZE) return;
    this.centreOn(baseCentreOf(box));
  }

  /** Brings a point of the project to the middle of the table. */
  centreOn(point: Vec3, scale = this.playArea.pose.scale): void {
    const { head } = this.playArea;
    const tableCentre = add(head.origin, rotateAboutUp(TABLE_OFFSET, headingOfVector(head.direction)));
    this.playArea.align(point, tableCentre, { scale });
  }

  isHeldBy(id: string): boolean {
    return this.hands.has(id);
  }

  grab(id: string, gripPoint: Vec3): void {
    this.hands.set(id, gripPoint);
  }

  release(id: string): void {
    this.hands.delete(id);
  }

  releaseAll(): void {
    this.hands.clear();
  }

  /** @param gripPoints where each tracked input source is now */
  follow(gripPoints: ReadonlyMap<string, Vec3>): void {
    const { hands, playArea } = this;
    for (const id of hands.keys()) if (!gripPoints.has(id)) hands.delete(id);
    if (!this.isHeld) return;
    const before = [...hands.values()];
    for (const [id, point] of gripPoints) if (hands.has(id)) hands.set(id, point);
    const now = [...hands.values()];

    let { heading, scale } = playArea.pose;
    const spanBefore = spanBetween(before);
    const spanNow = spanBetween(now);
    if (spanBefore && spanNow) {
      heading += headingOfVector(spanBefore) - headingOfVector(spanNow);
      scale = clamp((scale * length(spanBefore)) / length(spanNow), MIN_SCALE, MAX_SCALE);
    }
    playArea.align(playArea.toProject(meanPoint(before)), meanPoint(now), { heading, scale });
  }
}
