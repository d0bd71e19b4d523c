import { type Box, boxCentre, isEmptyBox } from '../../src/geometry/math/box';
import { middleOf } from '../../src/geometry/math/measures';
import { add, clamp, distance, subtract, turnAboutUp, type Vec3 } from '../../src/geometry/math/vector';
import type { PlayArea } from './play-area';
import { bearingOf } from './tracking-space';

/** From the eyes to the middle of the model's base, and how large it is at first, in real metres. */
const AHEAD = 0.85;
const BELOW = 0.62;
const SPAN = 1.1;
const USUAL_SCALES = [2, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 5000, 20_000];
/** Hands closer together than this say nothing of a size or a direction. */
const SHORTEST_BAR = 0.06;

/** The building as a scale model. One hand carries it, and two turn and resize it. It never tilts. */
export class Tabletop {
  /** Where in the room each hand that holds it was last. */
  private readonly hands = new Map<string, Vec3>();

  constructor(private readonly area: PlayArea) {}

  /** Between the hands, while two hold it. */
  get bar(): Vec3 | undefined {
    return this.hands.size === 2 ? middleOf([...this.hands.values()]) : undefined;
  }

  get isHeld(): boolean {
    return this.hands.size > 0;
  }

  /** Sets it before the person, at a scale that an architect would choose. */
  layOut(box: Box): void {
    if (isEmptyBox(box)) return;
    const size = Math.max(...subtract(box.max, box.min));
    const [x, y] = boxCentre(box);
    this.present(
      [x, y, box.min[2]],
      USUAL_SCALES.find((scale) => size / scale <= SPAN) ?? USUAL_SCALES.at(-1)!,
    );
  }

  present(point: Vec3, scale = this.area.placement.scale): void {
    const { head } = this.area;
    this.area.pin(point, add(head.origin, turnAboutUp([0, AHEAD, -BELOW], bearingOf(head.direction))), {
      scale,
    });
  }

  holds(id: string): boolean {
    return this.hands.has(id);
  }

  take(id: string, at: Vec3): void {
    this.hands.set(id, at);
  }

  letGo(id?: string): void {
    if (id) this.hands.delete(id);
    else this.hands.clear();
  }

  /** @param places where each tracked hand is now */
  follow(places: ReadonlyMap<string, Vec3>): void {
    for (const id of this.hands.keys()) if (!places.has(id)) this.hands.delete(id);
    if (!this.isHeld) return;
    const { area } = this;
    const before = [...this.hands.values()];
    for (const id of this.hands.keys()) this.hands.set(id, places.get(id)!);
    const now = [...this.hands.values()];
    let { heading, scale } = area.placement;
    const [was, is] = [before, now].map(([a, b]) => b && subtract(b, a!));
    if (was && is && [was, is].every(([x, y]) => Math.hypot(x, y) > SHORTEST_BAR)) {
      heading += bearingOf(was) - bearingOf(is);
      scale = clamp(
        (scale * distance(before[0]!, before[1]!)) / distance(now[0]!, now[1]!),
        USUAL_SCALES[0]!,
        USUAL_SCALES.at(-1)!,
      );
    }
    area.pin(area.toProject(middleOf(before)), middleOf(now), { heading, scale });
  }
}
