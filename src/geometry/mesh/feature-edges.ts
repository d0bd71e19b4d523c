import { consecutivePairs } from '../math/lists';
import { addScaled, distance, dot, normalize, pointAt, subtract } from '../math/vector';
import { faceOf, type MeshTopology, nextCorner } from './mesh-topology';

const cosOfDegrees = (degrees: number) => Math.cos((degrees * Math.PI) / 180);

/** Faces that meet at more than this angle always form a crease. It is above the 30 degrees of a twelve-sided pipe. */
const CREASE_COSINE = cosOfDegrees(33);
/** A shallow ridge is a crease too, when both its faces are broad. */
const BROAD_CREASE_COSINE = cosOfDegrees(8);
/** In metres. */
const BROAD_FACE_HEIGHT = 0.6;
const COLLINEAR_COSINE = cosOfDegrees(0.2);
/** A vertex that is this close to an edge lies on it. In metres. */
const ON_EDGE_TOLERANCE = 1e-4;
/** Resolving T-junctions compares every unpaired half-edge with every vertex of those, so it has a limit. */
const MAX_UNPAIRED_HALF_EDGES = 3000;

export function isSmooth(topology: MeshTopology, halfEdge: number, twin: number): boolean {
  const flatness = topology.flatness(halfEdge, twin);
  if (flatness < CREASE_COSINE) return false;
  if (flatness > BROAD_CREASE_COSINE) return true;
  return Math.min(topology.heightOver(halfEdge), topology.heightOver(twin)) < BROAD_FACE_HEIGHT;
}

/** Lists the creases and boundaries that a person would draw, as pairs of vertices. A straight edge is one pair. */
export function featureEdges(topology: MeshTopology): Uint32Array {
  const { indices, positions } = topology.mesh;
  const creases: number[] = [];
  const unpaired: number[] = [];
  for (const halfEdge of topology.edges) {
    if (topology.nextOnEdge[halfEdge] === -1) unpaired.push(halfEdge);
    else if (isCrease(topology, halfEdge)) creases.push(indices[halfEdge]!, indices[nextCorner(halfEdge)]!);
  }
  const pairs = new Uint32Array(creases.concat(boundaryEdges(topology, unpaired)));
  return joinCollinearEdges(positions, pairs);
}

function isCrease(topology: MeshTopology, first: number): boolean {
  const { nextOnEdge } = topology;
  const second = nextOnEdge[first]!;
  if (nextOnEdge[second] === -1) return !isSmooth(topology, first, second);
  // Where solids touch, or faces are doubled, only a face that leaves the surface makes an edge.
  for (let other = second; other !== -1; other = nextOnEdge[other]!) {
    if (Math.abs(topology.flatness(first, other)) < CREASE_COSINE) return true;
  }
  return false;
}

/**
 * Boolean operations leave T-junctions, where one long half-edge meets several short ones in the middle of a face.
 * Splitting each unpaired half-edge at the vertices that lie on it pairs those up, and what remains is a real edge.
 */
function boundaryEdges(topology: MeshTopology, unpaired: readonly number[]): number[] {
  const { indices, positions } = topology.mesh;
  const endsOf = (halfEdge: number) => [indices[halfEdge]!, indices[nextCorner(halfEdge)]!] as const;
  if (unpaired.length > MAX_UNPAIRED_HALF_EDGES) return unpaired.flatMap(endsOf);
  const vertices = [...new Set(unpaired.flatMap(endsOf))];
  const segments = new Map<number, { from: number; to: number; face: number; isFeature: boolean }>();
  for (const halfEdge of unpaired) {
    const face = faceOf(halfEdge);
    for (const [from, to] of consecutivePairs(verticesAlong(positions, ...endsOf(halfEdge), vertices))) {
      const key = Math.min(from, to) * positions.length + Math.max(from, to);
      const twin = segments.get(key);
      if (twin) twin.isFeature = Math.abs(topology.alignment(twin.face, face)) < CREASE_COSINE;
      else segments.set(key, { from, to, face, isFeature: true });
    }
  }
  return [...segments.values()].flatMap(({ from, to, isFeature }) => (isFeature ? [from, to] : []));
}

/** Lists the vertices that lie on an edge, in order, with the edge's own two. */
function verticesAlong(positions: Float32Array, from: number, to: number, vertices: number[]): number[] {
  const start = pointAt(positions, from);
  const end = pointAt(positions, to);
  const edgeLength = distance(start, end);
  const direction = normalize(subtract(end, start));
  const [x, y, z] = direction;
  const between: { vertex: number; along: number }[] = [];
  for (const vertex of vertices) {
    const dx = positions[vertex * 3]! - start[0];
    const dy = positions[vertex * 3 + 1]! - start[1];
    const dz = positions[vertex * 3 + 2]! - start[2];
    const along = dx * x + dy * y + dz * z;
    if (along < ON_EDGE_TOLERANCE || along > edgeLength - ON_EDGE_TOLERANCE) continue;
    // This rough test rules out most vertices without allocating.
    const squaredOffset = dx * dx + dy * dy + dz * dz - along * along;
    if (squaredOffset > 1e-6) continue;
    const offset = distance(addScaled(start, direction, along), pointAt(positions, vertex));
    if (offset < ON_EDGE_TOLERANCE) between.push({ vertex, along });
  }
  between.sort((a, b) => a.along - b.along);
  return [from, ...between.map(({ vertex }) => vertex), to];
}

/** Joins edges that continue each other in a straight line, through vertices at which no third edge meets them. */
function joinCollinearEdges(positions: Float32Array, pairs: Uint32Array): Uint32Array {
  // An end is an offset in `pairs`. The other end of the same edge is `end ^ 1`, and the edge is `end >> 1`.
  const degree = new Uint16Array(positions.length / 3);
  const endsAtVertex = new Int32Array(degree.length * 2);
  pairs.forEach((vertex, end) => {
    endsAtVertex[vertex * 2 + Math.min(1, degree[vertex]!)] = end;
    degree[vertex]!++;
  });
  const directionTo = (end: number) =>
    normalize(subtract(pointAt(positions, pairs[end]!), pointAt(positions, pairs[end ^ 1]!)));
  const isUsed = new Uint8Array(pairs.length / 2);

  /** Uses up the edges that continue from an end, and returns the last vertex that they reach. */
  const extendFrom = (start: number): number => {
    let end = start;
    while (degree[pairs[end]!] === 2) {
      const at = pairs[end]! * 2;
      const adjoiningEnd = endsAtVertex[at] === end ? endsAtVertex[at + 1]! : endsAtVertex[at]!;
      const farEnd = adjoiningEnd ^ 1;
      if (isUsed[farEnd >> 1] || dot(directionTo(start), directionTo(farEnd)) < COLLINEAR_COSINE) break;
      isUsed[farEnd >> 1] = 1;
      end = farEnd;
    }
    return pairs[end]!;
  };

  const joined: number[] = [];
  for (let edge = 0; edge < isUsed.length; edge++) {
    if (isUsed[edge]) continue;
    isUsed[edge] = 1;
    joined.push(extendFrom(edge * 2), extendFrom(edge * 2 + 1));
  }
  return new Uint32Array(joined);
}
