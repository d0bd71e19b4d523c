import { MeshTopology, nextCorner } from '../mesh/mesh-topology';
import { CUT_DEPTH } from '../mesh/plane-cut';
import type { Figure, PlainShape } from './figure';

/** An edge is so many numbers: its two vertices, and which of the traits below it has. */
export const EDGE = 3;
/** It is no silhouette, and so a flat surface may go on across it. */
export const SHARP = 1;
/** It stands for another as well, which lies right behind it. */
export const COVERS = 2;

/** Ends this close on the paper coincide, and the second is how much deeper an edge must lie to be behind. In metres. */
const SAME_POINT = 2e-5;
const BEHIND = 1e-3;

/** A figure's sharp edges and silhouettes. Of those that coincide on the paper, as a prism's do, only the nearest. */
export function edgesOf(figure: Figure): number[] {
  const { points, shape } = figure;
  const bends = bendsOf(shape);
  const found: number[] = [];
  for (let i = 0; i < shape.edges.length; i += 2)
    if (shows(figure, 3 * shape.edges[i]!, 3 * shape.edges[i + 1]!))
      found.push(shape.edges[i]!, shape.edges[i + 1]!, SHARP);
  for (let i = 0; i < bends.length; i += 4) {
    const a = 3 * bends[i]!;
    const b = 3 * bends[i + 1]!;
    if (turnsAway(points, a, b, 3 * bends[i + 2]!, 3 * bends[i + 3]!) && shows(figure, a, b))
      found.push(bends[i]!, bends[i + 1]!, 0);
  }
  return withoutCovered(points, found);
}

function shows({ points, depth }: Figure, a: number, b: number): boolean {
  if (points[a + 2]! < CUT_DEPTH && points[b + 2]! < CUT_DEPTH) return false;
  if (points[a + 2]! > depth && points[b + 2]! > depth) return false;
  return Math.abs(points[b]! - points[a]!) + Math.abs(points[b + 1]! - points[a + 1]!) >= 1e-4;
}

/** A surface turns away where its two triangles do not lie on opposite sides. Winding plays no part in that. */
function turnsAway(points: Float64Array, a: number, b: number, first: number, second: number): boolean {
  const x = points[b]! - points[a]!;
  const y = points[b + 1]! - points[a + 1]!;
  const one = x * (points[first + 1]! - points[a + 1]!) - y * (points[first]! - points[a]!);
  const other = x * (points[second + 1]! - points[a + 1]!) - y * (points[second]! - points[a]!);
  return one * other >= 0 || Math.min(one * one, other * other) < 9e-10 * (x * x + y * y);
}

let table = new Int32Array(1024);

function withoutCovered(points: Float64Array, found: number[]): number[] {
  const size = 1 << (32 - Math.clz32(found.length));
  if (table.length < size) table = new Int32Array(size);
  const slots = table.fill(-1, 0, size);
  const kept = [] as number[];
  for (let i = 0; i < found.length; i += EDGE) {
    const a = found[i]!;
    const b = found[i + 1]!;
    const x = Math.floor((points[3 * a]! + points[3 * b]!) * 1000 + 0.37);
    const y = Math.floor((points[3 * a + 1]! + points[3 * b + 1]!) * 1000 + 0.41);
    const hash = Math.imul(x, 73856093) ^ Math.imul(y, 19349663);
    let slot = (hash ^ (hash >>> 15)) & (size - 1);
    while (slots[slot]! >= 0 && !unite(points, kept, slots[slot]!, a, b, found[i + 2]!))
      slot = (slot + 1) & (size - 1);
    if (slots[slot]! < 0) slots[slot] = kept.push(a, b, found[i + 2]!) - EDGE;
  }
  return kept;
}

/** Makes one of a kept edge and a new one, if one of them lies right behind the other and neither is cut. */
function unite(
  points: Float64Array,
  kept: number[],
  at: number,
  a: number,
  b: number,
  traits: number,
): boolean {
  const from = 3 * kept[at]!;
  const to = 3 * kept[at + 1]!;
  const isAlike = coincide(points, from, 3 * a);
  const start = 3 * (isAlike ? a : b);
  const end = 3 * (isAlike ? b : a);
  if (!coincide(points, from, start) || !coincide(points, to, end)) return false;
  if (Math.min(points[from + 2]!, points[to + 2]!, points[start + 2]!, points[end + 2]!) < CUT_DEPTH)
    return false;
  const atStart = points[start + 2]! - points[from + 2]!;
  const atEnd = points[end + 2]! - points[to + 2]!;
  if (Math.min(atStart, atEnd) < -SAME_POINT && Math.max(atStart, atEnd) > SAME_POINT) return false;
  if (atStart + atEnd < 0) {
    kept[at] = a;
    kept[at + 1] = b;
    kept[at + 2] = (kept[at + 2]! & COVERS) | traits;
  }
  if (Math.abs(atStart + atEnd) > 2 * BEHIND) kept[at + 2]! |= COVERS;
  return true;
}

function coincide(points: Float64Array, a: number, b: number): boolean {
  return Math.abs(points[a]! - points[b]!) + Math.abs(points[a + 1]! - points[b + 1]!) < SAME_POINT;
}

const knownBends = new WeakMap<PlainShape, number[]>();

/** The smooth edges that are not flat: both ends, and the far corners of the two triangles. Sharp edges share no vertices. */
function bendsOf(shape: PlainShape): number[] {
  let bends = knownBends.get(shape);
  if (bends) return bends;
  knownBends.set(shape, (bends = []));
  const { positions, triangles: indices } = shape;
  const topology = new MeshTopology({ positions, indices });
  const { edges, nextSide } = topology;
  for (let i = 0; i < edges.length; i++) {
    const side = edges[i]!;
    const other = nextSide[side]!;
    if (other < 0 || topology.flatness(side, other) >= 0.99999) continue;
    const next = nextCorner(side);
    bends.push(
      indices[side]!,
      indices[next]!,
      indices[nextCorner(next)]!,
      indices[nextCorner(nextCorner(other))]!,
    );
  }
  return bends;
}
