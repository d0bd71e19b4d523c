import { addScaled, distance, dot, normalize, pointAt, subtract } from '../math/vector';
import { faceOf, type MeshTopology, nextCorner } from './mesh-topology';

const degrees = (angle: number) => Math.cos((angle * Math.PI) / 180);
/** Above the 30 degrees of a twelve-sided pipe. */
const ALWAYS_SHARP = degrees(33);
/** A shallow ridge is an edge too, when both its faces are broad. */
const SHARP_IF_BROAD = degrees(8);
const BROAD_FACE = 0.6;
const IN_LINE = degrees(0.2);
const ON_EDGE = 1e-4;
/** Mending compares every loose side with every loose vertex, so it has a ceiling. */
const MOST_LOOSE_SIDES = 3000;

export function isSmooth(topology: MeshTopology, sideA: number, sideB: number): boolean {
  const flatness = topology.flatness(sideA, sideB);
  if (flatness < ALWAYS_SHARP) return false;
  if (flatness > SHARP_IF_BROAD) return true;
  return Math.min(topology.heightOver(sideA), topology.heightOver(sideB)) < BROAD_FACE;
}

/** The creases and rims that a person would draw, as pairs of vertices. A straight edge is one pair. */
export function featureEdges(topology: MeshTopology): number[] {
  const { indices, positions } = topology.mesh;
  const pairs: number[] = [];
  const loose: number[] = [];
  for (const side of topology.edges) {
    if (topology.nextSide[side] === -1) loose.push(side);
    else if (isCrease(topology, side)) pairs.push(indices[side]!, indices[nextCorner(side)]!);
  }
  return joinStraightRuns(positions, pairs.concat(rimsAmong(topology, loose)));
}

function isCrease(topology: MeshTopology, first: number): boolean {
  const { nextSide } = topology;
  const second = nextSide[first]!;
  if (nextSide[second] === -1) return !isSmooth(topology, first, second);
  // Where solids touch, or faces are doubled, only a face that leaves the surface makes an edge.
  for (let side = second; side !== -1; side = nextSide[side]!) {
    if (Math.abs(topology.flatness(first, side)) < ALWAYS_SHARP) return true;
  }
  return false;
}

/**
 * Boolean operations leave T-junctions, where one long side meets several short ones in the middle of a face.
 * Splitting each loose side at the vertices that lie on it pairs those up, and what remains is a real edge.
 */
function rimsAmong(topology: MeshTopology, loose: readonly number[]): number[] {
  const { indices, positions } = topology.mesh;
  const endsOf = (side: number) => [indices[side]!, indices[nextCorner(side)]!] as const;
  if (loose.length > MOST_LOOSE_SIDES) return loose.flatMap(endsOf);
  const vertices = [...new Set(loose.flatMap(endsOf))];
  const pieces = new Map<number, { from: number; to: number; face: number; isRim: boolean }>();
  for (const side of loose) {
    const stops = verticesAlong(positions, ...endsOf(side), vertices);
    for (let i = 1; i < stops.length; i++) {
      const from = stops[i - 1]!;
      const to = stops[i]!;
      const key = Math.min(from, to) * positions.length + Math.max(from, to);
      const twin = pieces.get(key);
      if (twin) twin.isRim = Math.abs(topology.alignment(twin.face, faceOf(side))) < ALWAYS_SHARP;
      else pieces.set(key, { from, to, face: faceOf(side), isRim: true });
    }
  }
  return [...pieces.values()].flatMap(({ from, to, isRim }) => (isRim ? [from, to] : []));
}

function verticesAlong(positions: Float32Array, from: number, to: number, vertices: number[]): number[] {
  const start = pointAt(positions, from);
  const span = distance(start, pointAt(positions, to));
  const direction = normalize(subtract(pointAt(positions, to), start));
  const [x, y, z] = direction;
  const between: [number, number][] = [];
  for (const vertex of vertices) {
    const dx = positions[vertex * 3]! - start[0];
    const dy = positions[vertex * 3 + 1]! - start[1];
    const dz = positions[vertex * 3 + 2]! - start[2];
    const along = dx * x + dy * y + dz * z;
    if (along < ON_EDGE || along > span - ON_EDGE || dx * dx + dy * dy + dz * dz - along * along > 1e-6)
      continue;
    if (distance(addScaled(start, direction, along), pointAt(positions, vertex)) < ON_EDGE) {
      between.push([along, vertex]);
    }
  }
  return [from, ...between.sort((a, b) => a[0] - b[0]).map(([, vertex]) => vertex), to];
}

function joinStraightRuns(positions: Float32Array, pairs: readonly number[]): number[] {
  // An "end" is an index into `pairs`; `end ^ 1` is the other end of the same piece.
  const degree = new Uint16Array(positions.length / 3);
  const endsAt = new Int32Array(degree.length * 2);
  pairs.forEach((vertex, end) => (endsAt[vertex * 2 + Math.min(1, degree[vertex]!++)] = end));
  const heading = (end: number) =>
    normalize(subtract(pointAt(positions, pairs[end]!), pointAt(positions, pairs[end ^ 1]!)));
  const used = new Uint8Array(pairs.length / 2);

  const farthestVertex = (start: number): number => {
    let end = start;
    while (degree[pairs[end]!] === 2) {
      const at = pairs[end]! * 2;
      const onward = (endsAt[at] === end ? endsAt[at + 1]! : endsAt[at]!) ^ 1;
      if (used[onward >> 1] || dot(heading(start), heading(onward)) < IN_LINE) break;
      used[onward >> 1] = 1;
      end = onward;
    }
    return pairs[end]!;
  };

  const joined: number[] = [];
  for (let piece = 0; piece < used.length; piece++) {
    if (used[piece]) continue;
    used[piece] = 1;
    joined.push(farthestVertex(piece * 2), farthestVertex(piece * 2 + 1));
  }
  return joined;
}
