import { itemAt } from '../math/lists';
import { type Loop, loopArea, withoutCollinearPoints } from '../math/polygon';
import type { Vec2 } from '../math/vector';
import { distance2 } from '../math/vector2';

export type Segment2 = readonly [Vec2, Vec2];

export interface Outlines {
  readonly loops: Loop[];
  /** The outlines that do not close, such as the cut through an open surface. */
  readonly paths: Vec2[][];
}

interface GraphNode {
  readonly index: number;
  readonly point: Vec2;
  readonly neighbours: GraphNode[];
}

/** Ends that are closer than this are one point. In metres. */
const POINT_TOLERANCE = 5e-5;
/** Meshes that are not watertight leave gaps, and one up to this wide is bridged. In metres. */
const MAX_GAP = 2e-3;
/** In square metres. */
const MIN_LOOP_AREA = 1e-7;

const cellOf = (coordinate: number) => Math.round(coordinate / MAX_GAP);
const cellKey = (column: number, row: number) =>
  (Math.imul(column, 73856093) ^ Math.imul(row, 19349663)) >> 2;

/** Joins segments, given in any order and direction, into simple loops and leftover paths. */
export function assembleOutlines(segments: readonly Segment2[]): Outlines {
  const graph = new SegmentGraph(segments);
  graph.bridgeGaps();
  const outlines: Outlines = { loops: [], paths: [] };
  // Starting from the loose ends keeps each open outline whole.
  for (const start of [...graph.looseEnds(), ...graph.nodes]) {
    while (start.neighbours.length > 0) traceFrom(start, outlines);
  }
  return outlines;
}

/** Follows and removes segments until it reaches a dead end. Each time that the trail meets itself, a loop is split off. */
function traceFrom(start: GraphNode, { loops, paths }: Outlines): void {
  const trail = [start];
  const indexInTrail = new Map([[start, 0]]);
  for (let node = takeSegmentFrom(start); node; node = takeSegmentFrom(node)) {
    const index = indexInTrail.get(node);
    if (index === undefined) {
      indexInTrail.set(node, trail.length);
      trail.push(node);
      continue;
    }
    const restOfLoop = trail.splice(index + 1);
    for (const removed of restOfLoop) indexInTrail.delete(removed);
    const loop = cornersOf([node, ...restOfLoop], true);
    if (loop.length > 2 && loopArea(loop) > MIN_LOOP_AREA) loops.push(loop);
  }
  const path = cornersOf(trail, false);
  if (path.length > 2 || distance2(itemAt(path, 0), itemAt(path, -1)) > MAX_GAP) paths.push(path);
}

function cornersOf(nodes: readonly GraphNode[], isClosed: boolean): Vec2[] {
  const points = nodes.map((node) => node.point);
  return withoutCollinearPoints(points, isClosed, POINT_TOLERANCE);
}

function link(a: GraphNode, b: GraphNode): void {
  a.neighbours.push(b);
  b.neighbours.push(a);
}

/** Removes one segment that starts at a node, and returns the node at its other end. */
function takeSegmentFrom(node: GraphNode): GraphNode | undefined {
  const next = node.neighbours.pop();
  if (next) next.neighbours.splice(next.neighbours.indexOf(node), 1);
  return next;
}

/** Links segments through their shared ends, which it finds with a spatial hash. */
class SegmentGraph {
  readonly nodes: GraphNode[] = [];
  private readonly cells = new Map<number, GraphNode[]>();

  constructor(segments: readonly Segment2[]) {
    // A key holds the indices of both ends of a segment.
    const copyCounts = new Map<number, number>();
    const stride = segments.length * 2;
    for (const segment of segments) {
      const a = this.nodeAt(segment[0]).index;
      const b = this.nodeAt(segment[1]).index;
      const key = Math.min(a, b) * stride + Math.max(a, b);
      if (a !== b) copyCounts.set(key, (copyCounts.get(key) ?? 0) + 1);
    }
    // A doubled segment is the face between two touching solids, unless the whole surface is double-sided.
    const isDoubleSided = [...copyCounts.values()].every((count) => count % 2 === 0);
    copyCounts.forEach((count, key) => {
      const faceCount = isDoubleSided ? count / 2 : count;
      if (faceCount % 2 === 0) return;
      link(itemAt(this.nodes, Math.floor(key / stride)), itemAt(this.nodes, key % stride));
    });
  }

  looseEnds(): GraphNode[] {
    return this.nodes.filter((node) => node.neighbours.length % 2 === 1);
  }

  bridgeGaps(): void {
    const loose = new Set(this.looseEnds());
    for (const end of loose) {
      loose.delete(end);
      const isFree = (node: GraphNode) => loose.has(node) && !end.neighbours.includes(node);
      const partner = this.nearestNode(end.point, MAX_GAP, isFree);
      if (!partner) continue;
      loose.delete(partner);
      link(end, partner);
    }
  }

  private nodeAt(point: Vec2): GraphNode {
    const known = this.nearestNode(point, POINT_TOLERANCE);
    if (known) return known;
    const node: GraphNode = { index: this.nodes.length, point, neighbours: [] };
    this.nodes.push(node);
    const key = cellKey(cellOf(point[0]), cellOf(point[1]));
    const cell = this.cells.get(key);
    if (cell) cell.push(node);
    else this.cells.set(key, [node]);
    return node;
  }

  private nearestNode(
    point: Vec2,
    radius: number,
    accepts?: (node: GraphNode) => boolean,
  ): GraphNode | undefined {
    let nearest: GraphNode | undefined;
    let nearestDistance = radius;
    for (let column = cellOf(point[0] - radius); column <= cellOf(point[0] + radius); column++) {
      for (let row = cellOf(point[1] - radius); row <= cellOf(point[1] + radius); row++) {
        const cell = this.cells.get(cellKey(column, row));
        if (!cell) continue;
        for (const node of cell) {
          const distance = distance2(point, node.point);
          if (distance <= nearestDistance && (!accepts || accepts(node))) {
            nearest = node;
            nearestDistance = distance;
          }
        }
      }
    }
    return nearest;
  }
}
