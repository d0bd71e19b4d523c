import { distance2, type Loop, loopArea, withoutStraightPoints } from '../math/polygon';
import type { Vec2 } from '../math/vector';

/** Ends closer than this are one point. */
const SAME_POINT = 5e-5;
/** Meshes that are not watertight leave gaps; one up to this wide is bridged. */
const WIDEST_GAP = 2e-3;
const SMALLEST_AREA = 1e-7;

export type Line2 = readonly [Vec2, Vec2];

export interface Outlines {
  readonly loops: Loop[];
  /** Runs that do not close, as from the cut through a bare surface. */
  readonly paths: Vec2[][];
}

/** Joins loose lines, in any order and direction, into simple loops and leftover paths. */
export function joinLines(lines: readonly Line2[]): Outlines {
  const graph = new LineGraph(lines);
  graph.bridgeGaps();
  const outlines: Outlines = { loops: [], paths: [] };
  // Starting from loose ends first keeps each open run in one piece.
  for (const start of [...graph.looseEnds(), ...graph.points.keys()]) {
    while (graph.neighbours[start]!.length > 0) walk(graph, start, outlines);
  }
  return outlines;
}

function walk(graph: LineGraph, start: number, { loops, paths }: Outlines): void {
  const trail = [start];
  const placeOnTrail = new Map([[start, 0]]);
  const pointsOf = (nodes: number[], closed: boolean) =>
    withoutStraightPoints(
      nodes.map((node) => graph.points[node]!),
      closed,
      SAME_POINT,
    );
  for (let next = graph.leave(start); next !== undefined; next = graph.leave(next)) {
    const place = placeOnTrail.get(next);
    if (place === undefined) {
      placeOnTrail.set(next, trail.push(next) - 1);
      continue;
    }
    const rest = trail.splice(place + 1);
    for (const node of rest) placeOnTrail.delete(node);
    const loop = pointsOf([next, ...rest], true);
    if (loop.length > 2 && loopArea(loop) > SMALLEST_AREA) loops.push(loop);
  }
  const path = pointsOf(trail, false);
  if (path.length > 2 || distance2(path[0]!, path.at(-1)!) > WIDEST_GAP) paths.push(path);
}

class LineGraph {
  readonly points: Vec2[] = [];
  readonly neighbours: number[][] = [];
  private readonly cells = new Map<number, number[]>();

  constructor(lines: readonly Line2[]) {
    const copies = new Map<number, number>();
    const stride = lines.length * 2;
    for (const line of lines) {
      const a = this.nodeAt(line[0]);
      const b = this.nodeAt(line[1]);
      const key = Math.min(a, b) * stride + Math.max(a, b);
      if (a !== b) copies.set(key, (copies.get(key) ?? 0) + 1);
    }
    // A doubled line is the face between two touching solids, unless the whole surface is double-sided.
    const isDoubleSided = [...copies.values()].every((count) => count % 2 === 0);
    copies.forEach((count, key) => {
      if ((isDoubleSided ? count / 2 : count) % 2 === 1) this.link(Math.floor(key / stride), key % stride);
    });
  }

  looseEnds(): number[] {
    return [...this.points.keys()].filter((node) => this.neighbours[node]!.length % 2 === 1);
  }

  bridgeGaps(): void {
    const loose = new Set(this.looseEnds());
    for (const end of loose) {
      loose.delete(end);
      const isFree = (node: number) => loose.has(node) && !this.neighbours[end]!.includes(node);
      const partner = this.nearest(this.points[end]!, WIDEST_GAP, isFree);
      if (partner === undefined) continue;
      loose.delete(partner);
      this.link(end, partner);
    }
  }

  /** Takes away one line that starts at the node, and says where it leads. */
  leave(node: number): number | undefined {
    const next = this.neighbours[node]!.pop();
    if (next !== undefined) this.neighbours[next]!.splice(this.neighbours[next]!.indexOf(node), 1);
    return next;
  }

  private link(a: number, b: number): void {
    this.neighbours[a]!.push(b);
    this.neighbours[b]!.push(a);
  }

  private nodeAt(point: Vec2): number {
    const known = this.nearest(point, SAME_POINT);
    if (known !== undefined) return known;
    const key = cellKey(cellOf(point[0]), cellOf(point[1]));
    if (!this.cells.get(key)?.push(this.points.length)) this.cells.set(key, [this.points.length]);
    this.neighbours.push([]);
    return this.points.push(point) - 1;
  }

  private nearest(point: Vec2, within: number, accepts?: (node: number) => boolean): number | undefined {
    let least = within;
    let found: number | undefined;
    for (let column = cellOf(point[0] - within); column <= cellOf(point[0] + within); column++) {
      for (let row = cellOf(point[1] - within); row <= cellOf(point[1] + within); row++) {
        const nodes = this.cells.get(cellKey(column, row));
        for (let i = 0; nodes && i < nodes.length; i++) {
          const gap = distance2(point, this.points[nodes[i]!]!);
          if (gap <= least && (!accepts || accepts(nodes[i]!))) {
            found = nodes[i];
            least = gap;
          }
        }
      }
    }
    return found;
  }
}

const cellOf = (value: number) => Math.round(value / WIDEST_GAP);
const cellKey = (column: number, row: number) =>
  (Math.imul(column, 73856093) ^ Math.imul(row, 19349663)) >> 2;
