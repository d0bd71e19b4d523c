import type { Axes } from '../axes';
import type { PlaneFrame } from '../plane';
import { mapped, mapOnto } from '../plane-cut';
import type { Vec2 } from '../vector';
import { Figure, type PlainShape } from './figure';

/** A figure, turned and then moved to its place on the paper. */
export class Placement {
  x = NaN;
  y = NaN;
  cos = NaN;
  sin = NaN;

  /** @param surface the same for parts between which a flat seam is no line */
  constructor(
    readonly figure: Figure,
    readonly surface: number,
    x = 0,
    y = 0,
    cos = 1,
    sin = 0,
  ) {
    this.x = x;
    this.y = y;
    this.cos = cos;
    this.sin = sin;
  }

  /** Its left, bottom, right and top on the paper, and its least depth. */
  writeBox(boxes: Float64Array, at: number): void {
    const { x, y, cos, sin } = this;
    const { left, bottom, right, top, nearest } = this.figure;
    boxes[at] = x + Math.min(cos * left, cos * right) - Math.max(sin * bottom, sin * top);
    boxes[at + 1] = y + Math.min(sin * left, sin * right) + Math.min(cos * bottom, cos * top);
    boxes[at + 2] = x + Math.max(cos * left, cos * right) - Math.min(sin * bottom, sin * top);
    boxes[at + 3] = y + Math.max(sin * left, sin * right) + Math.max(cos * bottom, cos * top);
    boxes[at + 4] = Math.max(0, nearest);
  }

  onPaper(points: readonly Vec2[]): Vec2[] {
    const { x, y, cos, sin } = this;
    return points.map((point) => [x + cos * point[0] - sin * point[1], y + sin * point[0] + cos * point[1]]);
  }
}

/** Views that agree to so small a part are one. Across a shape of 250 m that is a fortieth of a millimetre. */
const SAME_VIEW = 1e-7;

/** Places shapes on the paper, with one figure for all that are seen alike. */
export class Figures {
  readonly all: Figure[] = [];
  private readonly known = new Map<PlainShape, Map<string, Figure>>();

  constructor(
    private readonly frame: PlaneFrame,
    private readonly depth: number,
  ) {}

  place(shape: PlainShape, axes: Axes, surface: number): Placement {
    const map = mapOnto(this.frame, axes);
    const x = map[3]!;
    const y = map[7]!;
    // The figure lies along one of the shape's own axes, where the boxes of its triangles fit best.
    const lengthX = Math.hypot(map[0]!, map[4]!);
    const lengthY = Math.hypot(map[1]!, map[5]!);
    const axis = lengthX > 0.4 * lengthY ? 0 : 1;
    const length = axis === 0 ? lengthX : lengthY;
    const cos = length > 0 ? map[axis]! / length : 1;
    const sin = length > 0 ? map[axis + 4]! / length : 0;
    let key = `${Math.round(map[11]! * 1e6)}`;
    for (let i = 0; i < 3; i++) {
      const across = map[i]!;
      map[i] = cos * across + sin * map[i + 4]!;
      map[i + 4] = cos * map[i + 4]! - sin * across;
      for (let row = 0; row < 12; row += 4) key += ` ${Math.round(map[row + i]! / SAME_VIEW)}`;
    }
    map[3] = map[7] = 0;
    let views = this.known.get(shape);
    if (!views) this.known.set(shape, (views = new Map<string, Figure>()));
    let figure = views.get(key);
    if (!figure) {
      views.set(key, (figure = new Figure(shape, mapped(shape.positions, map), this.depth)));
      if (figure.isInVolume) this.all.push(figure);
    }
    figure.uses++;
    return new Placement(figure, surface, x, y, cos, sin);
  }
}
