import { vectorInto, type Axes } from '../axes';
import { MeshTopology, nextCorner } from '../mesh-topology';
import { heightAbove, toPlane, type PlaneFrame } from '../plane';
import { CUT_DEPTH } from '../plane-cut';
import type { Rect } from '../rect';

/** A shape as plain arrays, which can cross to a worker. */
export interface PlainShape {
  readonly positions: Float32Array;
  readonly triangles: Uint32Array;
  readonly edges: Uint32Array;
}

/** The vertices as x and y on the paper, and depth behind it. */
export function onPaper({ positions }: PlainShape, axes: Axes, frame: PlaneFrame): Float64Array {
  const points = new Float64Array(positions.length);
  const starts = [...toPlane(frame, axes.origin), -heightAbove(frame, axes.origin)];
  [frame.right, frame.up, frame.normal].forEach((direction, part) => {
    const [[x, y, z], sign, start] = [vectorInto(axes, direction), part === 2 ? -1 : 1, starts[part]!];
    for (let i = 0; i < points.length; i += 3)
      points[i + part] = start + sign * (positions[i]! * x + positions[i + 1]! * y + positions[i + 2]! * z);
  });
  return points;
}

const knownBends = new WeakMap<PlainShape, number[]>();

/** The smooth edges that are not flat: both ends, and the far corners of the two triangles. Sharp edges share no vertices. */
function bendsOf(shape: PlainShape): number[] {
  let bends = knownBends.get(shape);
  if (bends) return bends;
  knownBends.set(shape, (bends = []));
  const { positions, triangles: indices } = shape;
  const topology = new MeshTopology({ positions, indices });
  const farCorner = (side: number) => indices[nextCorner(nextCorner(side))]!;
  for (const side of topology.edges) {
    const other = topology.nextSide[side]!;
    if (other >= 0 && topology.flatness(side, other) < 0.99999)
      bends.push(indices[side]!, indices[nextCorner(side)]!, farCorner(side), farCorner(other));
  }
  return bends;
}

/** Adds a shape's sharp edges and silhouettes, as far as they lie in the volume: x, y and depth of both ends. */
export function collectEdges(
  shape: PlainShape,
  points: Float64Array,
  { min, max }: Rect,
  depth: number,
  into: number[],
): void {
  const volume = Float64Array.of(min[0], min[1], CUT_DEPTH, max[0], max[1], depth);
  for (let i = 0; i < shape.edges.length; i += 2)
    addClipped(points, 3 * shape.edges[i]!, 3 * shape.edges[i + 1]!, volume, into);
  const bends = bendsOf(shape);
  for (let i = 0; i < bends.length; i += 4) {
    const a = 3 * bends[i]!;
    const b = 3 * bends[i + 1]!;
    // A surface turns away where its two triangles do not lie on opposite sides. Winding plays no part in that.
    if (sideOf(points, a, b, 3 * bends[i + 2]!) * sideOf(points, a, b, 3 * bends[i + 3]!) >= 0)
      addClipped(points, a, b, volume, into);
  }
}

function sideOf(points: Float64Array, a: number, b: number, corner: number): number {
  const x = points[b]! - points[a]!;
  const y = points[b + 1]! - points[a + 1]!;
  const aside = x * (points[corner + 1]! - points[a + 1]!) - y * (points[corner]! - points[a]!);
  return aside * aside < 9e-10 * (x * x + y * y) ? 0 : Math.sign(aside);
}

function addClipped(points: Float64Array, a: number, b: number, volume: Float64Array, into: number[]): void {
  if (Math.abs(points[b]! - points[a]!) + Math.abs(points[b + 1]! - points[a + 1]!) < 1e-4) return;
  let from = 0;
  let to = 1;
  for (let part = 0; part < 3; part++) {
    const start = points[a + part]!;
    const by = points[b + part]! - start;
    if (by === 0) {
      if (start < volume[part]! || start > volume[part + 3]!) return;
      continue;
    }
    const first = (volume[part]! - start) / by;
    const second = (volume[part + 3]! - start) / by;
    from = Math.max(from, Math.min(first, second));
    to = Math.min(to, Math.max(first, second));
  }
  if (from >= to) return;
  for (let i = 0; i < 6; i++) {
    const start = points[a + (i % 3)]!;
    into.push(start + (i < 3 ? from : to) * (points[b + (i % 3)]! - start));
  }
}
