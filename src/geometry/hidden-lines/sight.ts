import type { Rect } from '../math/rect';
import { CUT_DEPTH } from '../mesh/plane-cut';
import { Probe } from './box-forest';
import type { Placement } from './placement';
import type { Scenery } from './scenery';
import { Seams } from './seams';
import { Stretches } from './stretches';

/** A triangle hides this far beyond its sides, so that nothing shows through the joint between two. In metres. */
const OVERLAP = 1e-4;
/** What is less than this behind a face lies on it. */
export const ON_FACE = 1e-3;
/** How far beside an edge the surfaces on its two sides are compared. */
const BESIDE = 6e-4;
const REACH = BESIDE + OVERLAP;

/** Works out which stretches of an edge are seen, in metres along it on the paper. The loops are hot, and allocate nothing. */
export class Sight {
  /** The edge in hand, on the paper. */
  readonly line: Probe;
  /** As much of it as is in the volume. */
  readonly whole = new Stretches();
  readonly seen = new Stretches();
  readonly seams = new Seams();
  /** The same edge, where a figure's own coordinates have it. */
  private readonly local: Probe;
  private readonly volume: Float64Array;
  private mayBeSeam = false;
  private depth = NaN;
  private depthRate = NaN;
  /** The part of the edge that is in the volume. */
  private start = NaN;
  private end = NaN;
  /** A stretch that is being narrowed down. */
  private from = NaN;
  private to = NaN;
  /** Of the triangle in hand: along the edge, and to its left. The first is repeated. */
  private readonly corners = new Float64Array(8);

  constructor(
    private readonly scenery: Scenery,
    { min, max }: Rect,
    depth: number,
  ) {
    this.line = new Probe(scenery.forest, REACH);
    this.local = new Probe(scenery.forest, REACH);
    this.volume = Float64Array.of(CUT_DEPTH, min[0], min[1], depth, max[0], max[1]);
  }

  /** Takes up the edge between two vertices, as wholly seen. @returns whether any of it is in the volume */
  take(placement: Placement, from: number, to: number, isSharp: boolean): boolean {
    const { line, volume } = this;
    const { cos, sin } = placement;
    const { points } = placement.figure;
    const x = points[3 * from]!;
    const y = points[3 * from + 1]!;
    const byX = points[3 * to]! - x;
    const byY = points[3 * to + 1]! - y;
    const length = Math.sqrt(byX * byX + byY * byY);
    line.x = placement.x + cos * x - sin * y;
    line.y = placement.y + sin * x + cos * y;
    line.alongX = (cos * byX - sin * byY) / length;
    line.alongY = (sin * byX + cos * byY) / length;
    const depth = (this.depth = points[3 * from + 2]!);
    const depthRate = (this.depthRate = (points[3 * to + 2]! - depth) / length);
    this.from = 0;
    this.to = length;
    for (let axis = 0; axis < 3; axis++) {
      const start = axis === 0 ? depth : axis === 1 ? line.x : line.y;
      const rate = axis === 0 ? depthRate : axis === 1 ? line.alongX : line.alongY;
      if (!this.keep(start - volume[axis]!, rate) || !this.keep(volume[axis + 3]! - start, -rate))
        return false;
    }
    this.start = this.from;
    this.end = this.to;
    this.mayBeSeam = isSharp && length > 2 * BESIDE;
    // Only a seam has any use for the faces that the edge lies in.
    line.deepest = this.local.deepest =
      depth + depthRate * (depthRate > 0 ? this.end : this.start) + (this.mayBeSeam ? ON_FACE : -ON_FACE);
    line.margin = this.local.margin = this.mayBeSeam ? REACH : 2 * OVERLAP;
    this.seen.count = this.whole.count = 0;
    this.whole.add(this.start, this.end);
    this.seen.add(this.start, this.end);
    this.seams.startOn(placement.surface);
    return true;
  }

  lookPastNeighbours(): void {
    const { line, seen, scenery } = this;
    scenery.search(line);
    while (seen.count > 0) {
      line.narrow(seen.first, seen.last);
      const next = line.next();
      if (next < 0) return;
      if (scenery.counts(next)) this.lookPast(scenery.placements[next]!);
    }
  }

  lookPast(placement: Placement): void {
    const { line, local, seen } = this;
    const { cos, sin, figure } = placement;
    const x = line.x - placement.x;
    const y = line.y - placement.y;
    local.x = cos * x + sin * y;
    local.y = cos * y - sin * x;
    local.alongX = cos * line.alongX + sin * line.alongY;
    local.alongY = cos * line.alongY - sin * line.alongX;
    local.narrow(seen.first, seen.last);
    const { forest } = this.scenery;
    local.start(figure.rootIn(forest));
    for (let box = local.next(); box >= 0; box = local.next()) {
      if (!this.isHiddenBy(placement, forest.labels[box]!)) continue;
      seen.remove(this.from, this.to);
      if (seen.count === 0) return;
      local.narrow(seen.first, seen.last);
    }
  }

  /** Leaves the hidden stretch in `from` and `to`. */
  private isHiddenBy({ figure, surface }: Placement, triangle: number): boolean {
    const { corners } = this;
    const { x, y, alongX, alongY, margin } = this.local;
    const { points } = figure;
    const { triangles } = figure.shape;
    const a = 3 * triangles[triangle]!;
    const b = 3 * triangles[triangle + 1]!;
    const c = 3 * triangles[triangle + 2]!;
    const asideA = (points[a + 1]! - y) * alongX - (points[a]! - x) * alongY;
    const asideB = (points[b + 1]! - y) * alongX - (points[b]! - x) * alongY;
    const asideC = (points[c + 1]! - y) * alongX - (points[c]! - x) * alongY;
    const leftmost = Math.max(asideA, asideB, asideC);
    const rightmost = Math.min(asideA, asideB, asideC);
    if (rightmost > margin || leftmost < -margin) return false;
    const alongA = (points[a]! - x) * alongX + (points[a + 1]! - y) * alongY;
    const alongB = (points[b]! - x) * alongX + (points[b + 1]! - y) * alongY;
    const alongC = (points[c]! - x) * alongX + (points[c + 1]! - y) * alongY;
    const toB = points[b + 2]! - points[a + 2]!;
    const toC = points[c + 2]! - points[a + 2]!;
    const share = 1 / ((alongB - alongA) * (asideC - asideA) - (alongC - alongA) * (asideB - asideA));
    const faceRate = (toB * (asideC - asideA) - toC * (asideB - asideA)) * share;
    const slope = (toC * (alongB - alongA) - toB * (alongC - alongA)) * share;
    const face = points[a + 2]! - faceRate * alongA - slope * asideA;
    const behind = this.depth - face;
    const behindRate = this.depthRate - faceRate;
    // On a steep face, a small step across the paper is a large one in depth.
    const slack = ON_FACE + 2 * OVERLAP * (Math.abs(faceRate) + Math.abs(slope));
    const first = Math.max(this.start, Math.min(alongA, alongB, alongC) - OVERLAP);
    const last = Math.min(this.end, Math.max(alongA, alongB, alongC) + OVERLAP);
    const leastBehind = behind + behindRate * (behindRate > 0 ? first : last);
    const mostBehind = behind + behindRate * (behindRate > 0 ? last : first);
    const isOnFace = mostBehind <= slack;
    if (first >= last || (isOnFace && !(this.mayBeSeam && leastBehind >= -slack))) return false;

    corners[0] = corners[6] = alongA;
    corners[1] = corners[7] = asideA;
    corners[2] = alongB;
    corners[3] = asideB;
    corners[4] = alongC;
    corners[5] = asideC;
    if (!isOnFace)
      return (
        leftmost >= -OVERLAP &&
        rightmost <= OVERLAP &&
        this.isOver(0) &&
        this.keep(behind - slack, behindRate) &&
        this.keep(face - CUT_DEPTH / 2, faceRate)
      );
    if (leftmost >= BESIDE - OVERLAP && this.isOver(1)) this.seams.add(this.from, this.to, 1, slope, surface);
    if (rightmost <= OVERLAP - BESIDE && this.isOver(-1))
      this.seams.add(this.from, this.to, -1, slope, surface);
    return false;
  }

  /**
   * Sets `from` and `to` to where the edge is over the triangle in hand. False if it is nowhere.
   *
   * @param side 1 or -1 shifts the edge to its left or right
   */
  private isOver(side: number): boolean {
    const { corners } = this;
    const low = side * BESIDE - OVERLAP;
    const high = side * BESIDE + OVERLAP;
    let least = Infinity;
    let most = -Infinity;
    for (let i = 0; i < 6; i += 2) {
      const start = corners[i + 1]!;
      const end = corners[i + 3]!;
      if ((start < low && end < low) || (start > high && end > high)) continue;
      const rate = start === end ? 0 : (corners[i + 2]! - corners[i]!) / (end - start);
      const enters = corners[i]! + rate * ((start < low ? low : start > high ? high : start) - start);
      const leaves = corners[i + 2]! + rate * ((end < low ? low : end > high ? high : end) - end);
      least = Math.min(least, enters, leaves);
      most = Math.max(most, enters, leaves);
    }
    this.from = Math.max(this.start, least - OVERLAP);
    this.to = Math.min(this.end, most + OVERLAP);
    return this.from < this.to;
  }

  /** Narrows the stretch to where `start + distance * rate` is positive. False if nothing is left. */
  private keep(start: number, rate: number): boolean {
    if (rate > 0) this.from = Math.max(this.from, -start / rate);
    else if (rate < 0) this.to = Math.min(this.to, -start / rate);
    else if (start < 0) return false;
    return this.from < this.to;
  }
}
