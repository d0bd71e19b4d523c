import { CUT_DEPTH } from '../plane-cut';
import { rectSize } from '../rect';
import { Grid } from './grid';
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

  private seen: number[] = [];
  private readonly flanks: Flank[] = [];
  private readonly numbers: Float64Array;
  private readonly grid: Grid;

  constructor(occluders: Occluders, depth: number) {
    const { numbers, count, rect } = occluders;
    this.numbers = numbers;
    this.lastEdge = new Int32Array(count);
    this.grid = new Grid(numbers, occluders.nearestFirst(depth), ...rect.min, ...rectSize(rect));
  }

  /**
   * @param ends x, y and depth, twice
   * @returns flat lists of stretches. `lines` leaves out those where one flat surface goes on across the edge
   */
  along(ends: ArrayLike<number>, at: number): { seen: number[]; lines: number[] } {
    this.byX = ends[at + 3]! - (this.x = ends[at]!);
    this.byY = ends[at + 4]! - (this.y = ends[at + 1]!);
    this.byDepth = ends[at + 5]! - (this.depth = ends[at + 2]!);
    this.edgeNumber++;
    this.seen = [0, 1];
    this.flanks.length = 0;
    this.cross(this.grid, 0, 1);
    const { seen, flanks } = this;
    return { seen, lines: seen.length > 0 && flanks.length > 1 ? withoutSeams(seen, flanks) : seen };
  }

  /** Goes through the cells under one stretch of the edge. */
  private cross(grid: Grid, from: number, to: number): void {
    const { x, y, byX, byY } = this;
    let column = grid.columnAt(x + from * byX);
    let row = grid.rowAt(y + from * byY);
    const lastColumn = grid.columnAt(x + to * byX);
    const lastRow = grid.rowAt(y + to * byY);
    for (let enters = from; ;) {
      const sideways =
        column === lastColumn
          ? Infinity
          : (grid.left + (byX > 0 ? column + 1 : column) * grid.cellSize - x) / byX;
      const upwards =
        row === lastRow ? Infinity : (grid.bottom + (byY > 0 ? row + 1 : row) * grid.cellSize - y) / byY;
      const leaves = Math.max(enters, Math.min(to, sideways, upwards));
      if (meets(this.seen, enters, leaves)) this.visit(grid, row * grid.columns + column, enters, leaves);
      if (column === lastColumn && row === lastRow) return;
      if (sideways < upwards) column += Math.sign(byX);
      else row += Math.sign(byY);
      enters = leaves;
    }
  }

  private visit(grid: Grid, cell: number, from: number, to: number): void {
    const finer = grid.within(cell);
    if (finer) return this.cross(finer, from, to);
    const { numbers, lastEdge, edgeNumber } = this;
    const { starts, members } = grid;
    const farthest = this.depth + Math.max(0, this.byDepth) + ON_FACE;
    for (let member = starts[cell]!; member < starts[cell + 1]!; member++) {
      const triangle = members[member]!;
      if (lastEdge[triangle] === edgeNumber) continue;
      const at = triangle * STRIDE;
      if (numbers[at + NEAREST]! > farthest) return;
      lastEdge[triangle] = edgeNumber;
      if (this.passesBy(at) || !this.isHiddenBy(at)) continue;
      this.seen = without(this.seen, this.from, this.to);
      if (!meets(this.seen, from, to)) return;
    }
  }

  /** A quick test, with no division: both ends are beyond one of the triangle's sides. */
  private passesBy(at: number): boolean {
    const { numbers } = this;
    for (let side = at + SIDES; side < at + SIDES + 9; side += 3) {
      const a = numbers[side]!;
      const b = numbers[side + 1]!;
      const inside = a * this.x + b * this.y + numbers[side + 2]! + BESIDE + OVERLAP;
      if (inside < 0 && inside + a * this.byX + b * this.byY < 0) return true;
    }
    return false;
  }

  /** Leaves the hidden stretch in `from` and `to`. */
  private isHiddenBy(at: number): boolean {
    const { numbers } = this;
    const perX = numbers[at + PLANE]!;
    const perY = numbers[at + PLANE + 1]!;
    const face = perX * this.x + perY * this.y + numbers[at + PLANE + 2]!;
    const faceBy = perX * this.byX + perY * this.byY;
    const behind = this.depth - face;
    const behindBy = this.byDepth - faceBy;
    // On a steep face, a small step across the paper is a large one in depth.
    const slack = ON_FACE + 2 * OVERLAP * (Math.abs(perX) + Math.abs(perY));
    if (behind < -slack && behind + behindBy < -slack) return false;
    if (!this.isWithin(at, 0, 0, BESIDE + OVERLAP)) return false;
    if (Math.abs(behind + this.from * behindBy) <= slack && Math.abs(behind + this.to * behindBy) <= slack) {
      const share = 1 / Math.sqrt(this.byX ** 2 + this.byY ** 2);
      const leftX = -this.byY * share;
      const leftY = this.byX * share;
      for (let side = 1; side >= -1; side -= 2) {
        if (!this.isWithin(at, side * BESIDE * leftX, side * BESIDE * leftY, OVERLAP)) continue;
        this.flanks.push({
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
    const { numbers } = this;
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
    const start = stretches[i]!;
    const end = stretches[i + 1]!;
    if (start < from) left.push(start, Math.min(end, from));
    if (end > to) left.push(Math.max(start, to), end);
  }
  return left;
}

function withoutSeams(seen: number[], flanks: readonly Flank[]): number[] {
  const stops: number[] = [];
  for (const { from, to } of flanks) stops.push(from, to);
  stops.sort((a, b) => a - b);
  let lines = seen;
  for (let i = 1; i < stops.length; i++) {
    if (stops[i - 1] === stops[i]) continue;
    const middle = (stops[i - 1]! + stops[i]!) / 2;
    let left: Flank | undefined;
    let right: Flank | undefined;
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
