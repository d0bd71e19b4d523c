import type { Axes } from '../math/axes';
import type { PlaneFrame } from '../math/plane';
import { type Region, triangulate } from '../math/polygon';
import type { Rect } from '../math/rect';
import { CUT_DEPTH, mapOnto, mapped } from '../mesh/plane-cut';
import { Figure, type PlainShape } from './figure';
import { Placement } from './placement';

/** The parts of one solid, and the rank of its visible lines. */
export interface PlacedSolid {
  readonly parts: readonly Placement[];
  readonly rank: number;
}

/** Directions that agree to so small a part are one. Across a shape of 250 m that is a fortieth of a millimetre. */
const SAME_DIRECTION = 1e-7;
/** In metres. */
const SAME_PLACE = 1e-6;
/** So many views of a shape, or layouts of a solid, are compared with the next. */
const MOST_COMPARED = 32;
const UNMOVED = { x: 0, y: 0, cos: 1, sin: 0 };
const NO_SHAPE = { positions: new Float32Array(), edges: new Uint32Array() };

/** Places shapes on the paper, and finds what repeats: that is then worked out only once. */
export class Layout {
  readonly figures: Figure[] = [];
  readonly placements: Placement[] = [];
  /** Solids in sets of copies, which differ only by a move and a turn on the paper. */
  readonly copies: PlacedSolid[][] = [];
  private readonly views = new Map<PlainShape, { map: number[]; figure: Figure }[]>();
  private readonly copiesWith = new Map<Figure, PlacedSolid[][]>();
  private readonly box = new Float64Array(5);

  constructor(
    private readonly frame: PlaneFrame,
    private readonly paper: Rect,
    private readonly depth: number,
  ) {}

  /** Undefined for a part that is wholly before the plane or beyond the depth. */
  place(shape: PlainShape, axes: Axes, solid: number, surface: number): Placement | undefined {
    const map = mapOnto(this.frame, axes);
    // The figure lies along one of the shape's own axes, where the boxes of its triangles fit best.
    const axis = map[0]! ** 2 + map[4]! ** 2 > 0.16 * (map[1]! ** 2 + map[5]! ** 2) ? 0 : 1;
    const length = Math.sqrt(map[axis]! ** 2 + map[axis + 4]! ** 2);
    const cos = length > 0 ? map[axis]! / length : 1;
    const sin = length > 0 ? map[axis + 4]! / length : 0;
    const motion = { x: map[3]!, y: map[7]!, cos, sin };
    for (let i = 0; i < 3; i++) {
      const across = map[i]!;
      map[i] = cos * across + sin * map[i + 4]!;
      map[i + 4] = cos * map[i + 4]! - sin * across;
    }
    map[3] = map[7] = 0;
    const figure = this.figureOf(shape, map);
    if (!figure.isInVolume) return undefined;
    const placement = new Placement(figure, this.placements.length, solid, surface, motion);
    this.placements.push(placement);
    return placement;
  }

  addSolid(solid: PlacedSolid): void {
    const { parts } = solid;
    if (parts.length === 0) return;
    // The paper's edge cuts each copy differently.
    if (!parts.every((part) => this.isOnPaper(part))) return void this.copies.push([solid]);
    const known = latest(this.copiesWith, parts[0]!.figure);
    const copies = known.find((others) => isLaidOutAlike(others[0]!.parts, parts));
    if (copies) return void copies.push(solid);
    known.push([solid]);
    this.copies.push(known.at(-1)!);
  }

  /** A cut face hides what is under it. */
  addLid(region: Region): void {
    const { points, indices } = triangulate(region);
    const flat = new Float64Array(3 * points.length).fill(CUT_DEPTH);
    for (let i = 0; i < points.length; i++) {
      flat[3 * i] = points[i]![0];
      flat[3 * i + 1] = points[i]![1];
    }
    const { positions, edges } = NO_SHAPE;
    const figure = new Figure({ positions, triangles: new Uint32Array(indices), edges }, flat, this.depth);
    this.figures.push(figure);
    this.placements.push(new Placement(figure, this.placements.length, -1, -1, UNMOVED));
  }

  private figureOf(shape: PlainShape, map: number[]): Figure {
    const views = latest(this.views, shape);
    for (let i = 0; i < views.length; i++) if (isSameView(views[i]!.map, map)) return views[i]!.figure;
    const figure = new Figure(shape, mapped(shape.positions, map), this.depth);
    views.push({ map, figure });
    if (figure.isInVolume) this.figures.push(figure);
    return figure;
  }

  private isOnPaper(part: Placement): boolean {
    const { box } = this;
    const { min, max } = this.paper;
    part.writeBox(box, 0);
    return box[0]! > min[0] && box[1]! > min[1] && box[2]! < max[0] && box[3]! < max[1];
  }
}

/** The list under a key, less its oldest entry if it has grown too long to search. */
function latest<Key, Entry>(lists: Map<Key, Entry[]>, key: Key): Entry[] {
  let list = lists.get(key);
  if (!list) lists.set(key, (list = []));
  if (list.length > MOST_COMPARED) list.shift();
  return list;
}

function isSameView(a: readonly number[], b: readonly number[]): boolean {
  for (let i = 0; i < 11; i++) if (Math.abs(a[i]! - b[i]!) > SAME_DIRECTION) return false;
  return Math.abs(a[11]! - b[11]!) < SAME_PLACE;
}

function isLaidOutAlike(first: readonly Placement[], second: readonly Placement[]): boolean {
  if (first.length !== second.length) return false;
  const { x, y, cos, sin } = second[0]!.since(first[0]!);
  return first.every((a, i) => {
    const b = second[i]!;
    return (
      a.figure === b.figure &&
      a.surface - first[0]!.surface === b.surface - second[0]!.surface &&
      Math.abs(x + cos * a.x - sin * a.y - b.x) + Math.abs(y + sin * a.x + cos * a.y - b.y) <
        10 * SAME_PLACE &&
      Math.abs(cos * a.cos - sin * a.sin - b.cos) + Math.abs(sin * a.cos + cos * a.sin - b.sin) <
        SAME_DIRECTION
    );
  });
}
