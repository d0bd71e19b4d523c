import { CUT_DEPTH } from '../plane-cut';
import { BOUNDS, NEAREST, PLANE, SIDES, STRIDE, SURFACE, type Occluders } from './occluders';

/** A triangle hides this far beyond its sides, so that nothing shows through the joint between two. In metres. */
const OVERLAP = 1e-4;
/** What is less than this behind a face lies on it. */
const ON_FACE = 1e-3;
/** How far beside an edge the surfaces on its two sides are compared. */
const BESIDE = 6e-4;

/** A triangle that an edge lies in, over one stretch and on one side of it. */
interface Flank {
  readonly from: number;
  readonly to: number;
  readonly side: number;
  /** How fast it falls away from the viewer, going leftwards across the edge. */
  readonly slope: number;
  readonly surface: number;
}

/** Works out which stretches of an edge are seen. A stretch is a pair of shares of the edge, from 0 to 1. */
export class Sight {
  private readonly lastEdge: Int32Array;
  private edgeNumber = 0;
  // The edge in hand, and the stretch of it that is being narrowed down.
  private x = 0;
  private y = 0;
  private depth = 0;
  private byX = 0;
  private byY = 0;
  private byDepth = 0;
  private from = 0;
  private to = 0;

  constructor(private readonly occluders: Occluders) {
    this.lastEdge = new Int32Array(occluders.count);
  }

  /**
   * @param ends x, y and depth, twice
   * @returns flat lists of stretches. `lines` leaves out those where one flat surface goes on across the edge
   */
  along(ends: ArrayLike<number>, at: number): { seen: number[]; lines: number[] } {
    const { numbers, starts, members, columns, cellSize, rect } = this.occluders;
    [this.x, this.y, this.depth] = [ends[at]!, ends[at + 1]!, ends[at + 2]!];
    [this.byX, this.byY, this.byDepth] = [
      ends[at + 3]! - this.x,
      ends[at + 4]! - this.y,
      ends[at + 5]! - this.depth,
    ];
    const [edge, farthest] = [++this.edgeNumber, this.depth + Math.max(0, this.byDepth) + ON_FACE];
    const [major, minor] = Math.abs(this.byX) >= Math.abs(this.byY) ? ([0, 1] as const) : ([1, 0] as const);
    const [start, by] = [
      [this.x, this.y],
      [this.byX, this.byY],
    ] as const;
    const [first, last] = [start[major], start[major] + by[major]].map((value) =>
      this.occluders.cellAlong(major, value),
    ) as [number, number];
    let seen = [0, 1];
    const flanks: Flank[] = [];
    for (let line = Math.min(first, last); line <= Math.max(first, last); line++) {
      const enters = (rect.min[major] + line * cellSize - start[major]) / by[major];
      const leaves = enters + cellSize / by[major];
      const [low, high] = [Math.max(0, Math.min(enters, leaves)), Math.min(1, Math.max(enters, leaves))];
      const [a, b] = [
        this.occluders.cellAlong(minor, start[minor] + low * by[minor]),
        this.occluders.cellAlong(minor, start[minor] + high * by[minor]),
      ];
      for (let across = Math.min(a, b); across <= Math.max(a, b); across++) {
        const cell = major === 0 ? across * columns + line : line * columns + across;
        let isOpen = meets(seen, low, high);
        for (let member = starts[cell]!; member < starts[cell + 1]! && isOpen; member++) {
          const triangle = members[member]!;
          if (numbers[triangle * STRIDE + NEAREST]! > farthest) break;
          if (this.lastEdge[triangle] === edge) continue;
          this.lastEdge[triangle] = edge;
          if (!this.isHiddenBy(triangle * STRIDE, flanks)) continue;
          seen = without(seen, this.from, this.to);
          isOpen = meets(seen, low, high);
        }
      }
    }
    return { seen, lines: seen.length > 0 && flanks.length > 1 ? withoutSeams(seen, flanks) : seen };
  }

  /** Leaves the hidden stretch in `from` and `to`. */
  private isHiddenBy(at: number, flanks: Flank[]): boolean {
    const { numbers } = this.occluders;
    if (!this.isWithin(at, 0, 0, BESIDE + OVERLAP)) return false;
    const [perX, perY] = [numbers[at + PLANE]!, numbers[at + PLANE + 1]!];
    const face = perX * this.x + perY * this.y + numbers[at + PLANE + 2]!;
    const faceBy = perX * this.byX + perY * this.byY;
    const [behind, behindBy] = [this.depth - face, this.byDepth - faceBy];
    // On a steep face, a small step across the paper is a large one in depth.
    const slack = ON_FACE + 2 * OVERLAP * (Math.abs(perX) + Math.abs(perY));
    if (Math.abs(behind + this.from * behindBy) <= slack && Math.abs(behind + this.to * behindBy) <= slack) {
      const share = 1 / Math.hypot(this.byX, this.byY);
      const [leftX, leftY] = [-this.byY * share, this.byX * share];
      for (const side of [1, -1]) {
        if (!this.isWithin(at, side * BESIDE * leftX, side * BESIDE * leftY, OVERLAP)) continue;
        flanks.push({
          from: this.from,
          to: this.to,
          side,
          slope: perX * leftX + perY * leftY,
          surface: numbers[at + SURFACE]!,
        });
      }
      return false;
    }
    return (
      this.isWithin(at, 0, 0, OVERLAP) &&
      this.keep(behind - slack, behindBy) &&
      this.keep(face - CUT_DEPTH / 2, faceBy)
    );
  }

  /** Narrows the whole edge, shifted, to where it is over a triangle. */
  private isWithin(at: number, shiftX: number, shiftY: number, margin: number): boolean {
    const { numbers } = this.occluders;
    const x = this.x + shiftX;
    const y = this.y + shiftY;
    this.from = 0;
    this.to = 1;
    if (
      !this.keep(x - numbers[at + BOUNDS]! + margin, this.byX) ||
      !this.keep(numbers[at + BOUNDS + 2]! - x + margin, -this.byX)
    )
      return false;
    if (
      !this.keep(y - numbers[at + BOUNDS + 1]! + margin, this.byY) ||
      !this.keep(numbers[at + BOUNDS + 3]! - y + margin, -this.byY)
    )
      return false;
    for (let side = at + SIDES; side < at + SIDES + 9; side += 3) {
      const a = numbers[side]!;
      const b = numbers[side + 1]!;
      if (!this.keep(a * x + b * y + numbers[side + 2]! + margin, a * this.byX + b * this.byY)) return false;
    }
    return true;
  }

  /** Narrows the stretch to where `start + share * rate` is positive. False if nothing is left. */
  private keep(start: number, rate: number): boolean {
    if (rate > 0) this.from = Math.max(this.from, -start / rate);
    else if (rate < 0) this.to = Math.min(this.to, -start / rate);
    else if (start < 0) return false;
    return this.from < this.to;
  }
}

function meets(stretches: readonly number[], from: number, to: number): boolean {
  for (let i = 0; i < stretches.length; i += 2)
    if (stretches[i]! < to && stretches[i + 1]! > from) return true;
  return false;
}

export function without(stretches: readonly number[], from: number, to: number): number[] {
  const left: number[] = [];
  for (let i = 0; i < stretches.length; i += 2) {
    const [start, end] = [stretches[i]!, stretches[i + 1]!];
    if (start < from) left.push(start, Math.min(end, from));
    if (end > to) left.push(Math.max(start, to), end);
  }
  return left;
}

function withoutSeams(seen: number[], flanks: readonly Flank[]): number[] {
  const stops = flanks.flatMap(({ from, to }) => [from, to]).sort((a, b) => a - b);
  let lines = seen;
  for (let i = 1; i < stops.length; i++) {
    const middle = (stops[i - 1]! + stops[i]!) / 2;
    let [left, right]: (Flank | undefined)[] = [];
    // On each side, the flank that falls away least is the one that is seen.
    for (const flank of flanks) {
      if (flank.from >= middle || flank.to <= middle) continue;
      if (flank.side > 0 && !(left && left.slope <= flank.slope)) left = flank;
      if (flank.side < 0 && !(right && right.slope >= flank.slope)) right = flank;
    }
    const isFlat = left && right && Math.abs(Math.atan(left.slope) - Math.atan(right.slope)) < 0.002;
    if (isFlat && left!.surface === right!.surface) lines = without(lines, stops[i - 1]!, stops[i]!);
  }
  return lines;
}
