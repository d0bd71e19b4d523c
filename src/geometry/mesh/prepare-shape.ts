import { type Box, boxAround } from '../math/box';
import { itemAt } from '../math/lists';
import { distance, pointAt } from '../math/vector';
import { featureEdges, isSmooth } from './feature-edges';
import { faceOf, MeshTopology, nextCorner } from './mesh-topology';
import { LEVEL_ERRORS, packNormal, type Shape } from './shape';
import { weld } from './weld';

/**
 * Gives the triangles of each level of detail.
 * A welded vertex is split at creases into several that are drawn, and `drawnVertexOf` gives one of those.
 */
export type LevelBuilder = (
  topology: MeshTopology,
  box: Box,
  fullDetail: Uint32Array,
  drawnVertexOf: Uint32Array,
) => Uint32Array[];

const WITHOUT_SIMPLIFICATION: LevelBuilder = (_topology, _box, fullDetail) =>
  LEVEL_ERRORS.map(() => fullDetail);

/** An edge that is shorter than this multiple of a level's error is not drawn at that level. */
const MIN_EDGE_LENGTH_IN_ERRORS = 12;

/** Gives a triangle soup its feature edges, normals that are smooth between them, and its levels of detail. */
export function prepareShape(
  soupPositions: Float32Array,
  soupIndices: Uint32Array,
  buildLevels = WITHOUT_SIMPLIFICATION,
): Shape {
  const mesh = weld(soupPositions, soupIndices);
  const topology = new MeshTopology(mesh);
  const { vertexOfCorner, vertexCount } = mergeSmoothCorners(topology);
  const positions = new Float32Array(vertexCount * 3);
  const drawnVertexOf = new Uint32Array(mesh.positions.length / 3);
  for (let corner = 0; corner < vertexOfCorner.length; corner++) {
    const welded = mesh.indices[corner]!;
    const vertex = vertexOfCorner[corner]!;
    drawnVertexOf[welded] = vertex;
    for (let axis = 0; axis < 3; axis++) positions[vertex * 3 + axis] = mesh.positions[welded * 3 + axis]!;
  }
  const box = boxAround(mesh.positions);
  const levels = buildLevels(topology, box, vertexOfCorner, drawnVertexOf);
  const { edges, lengths } = sortLongestFirst(mesh.positions, featureEdges(topology), drawnVertexOf);
  const edgeCountAt = (level: number) => {
    if (itemAt(levels, level).length === 0) return 0;
    const minLength = MIN_EDGE_LENGTH_IN_ERRORS * itemAt(LEVEL_ERRORS, level);
    const firstShort = lengths.findIndex((length) => length < minLength);
    return firstShort < 0 ? lengths.length : firstShort;
  };
  return {
    positions,
    box,
    normals: vertexNormals(topology, vertexOfCorner, vertexCount),
    triangles: (level = 0) => itemAt(levels, level),
    edges: (level = 0) => edges.subarray(0, 2 * edgeCountAt(level)),
  };
}

/** Sorts edges so that those of each level are a prefix of one list, and gives them their drawn vertices. */
function sortLongestFirst(
  positions: Float32Array,
  pairs: Uint32Array,
  drawnVertexOf: Uint32Array,
): { edges: Uint32Array; lengths: number[] } {
  const measured: { from: number; to: number; length: number }[] = [];
  for (let at = 0; at < pairs.length; at += 2) {
    const from = pairs[at]!;
    const to = pairs[at + 1]!;
    measured.push({ from, to, length: distance(pointAt(positions, from), pointAt(positions, to)) });
  }
  measured.sort((a, b) => b.length - a.length);
  const edges = new Uint32Array(pairs.length);
  measured.forEach(({ from, to }, edge) => {
    edges[2 * edge] = drawnVertexOf[from]!;
    edges[2 * edge + 1] = drawnVertexOf[to]!;
  });
  return { edges, lengths: measured.map(({ length }) => length) };
}

/** Makes one vertex of the corners that meet across smooth edges, by union-find. */
function mergeSmoothCorners(topology: MeshTopology): { vertexOfCorner: Uint32Array; vertexCount: number } {
  const { indices } = topology.mesh;
  const parent = new Uint32Array(indices.length).map((_, corner) => corner);
  const rootOf = (corner: number): number => {
    while (parent[corner] !== corner) {
      const grandparent = parent[parent[corner]!]!;
      parent[corner] = grandparent;
      corner = grandparent;
    }
    return corner;
  };
  for (const halfEdge of topology.edges) {
    const twin = topology.nextOnEdge[halfEdge]!;
    if (twin === -1 || !isSmooth(topology, halfEdge, twin)) continue;
    const isSameDirection = indices[halfEdge] === indices[twin];
    parent[rootOf(halfEdge)] = rootOf(isSameDirection ? twin : nextCorner(twin));
    parent[rootOf(nextCorner(halfEdge))] = rootOf(isSameDirection ? nextCorner(twin) : twin);
  }
  const vertexOfRoot = new Int32Array(indices.length).fill(-1);
  let vertexCount = 0;
  const vertexOfCorner = indices.map((_, corner) => {
    const root = rootOf(corner);
    if (vertexOfRoot[root] === -1) vertexOfRoot[root] = vertexCount++;
    return vertexOfRoot[root]!;
  });
  return { vertexOfCorner, vertexCount };
}

/** Averages the face normals, weighted by area, so that a broad face stays flat beside a small fillet. */
function vertexNormals(
  topology: MeshTopology,
  vertexOfCorner: Uint32Array,
  vertexCount: number,
): Uint32Array {
  const { faceNormals, faceAreas } = topology;
  const sums = new Float32Array(vertexCount * 3);
  vertexOfCorner.forEach((vertex, corner) => {
    const at = vertex * 3;
    const face = faceOf(corner);
    // Winding cannot be trusted, so a face that opposes the sum so far is flipped.
    let agreement = 0;
    for (let axis = 0; axis < 3; axis++) agreement += sums[at + axis]! * faceNormals[face * 3 + axis]!;
    const weight = agreement < 0 ? -faceAreas[face]! : faceAreas[face]!;
    for (let axis = 0; axis < 3; axis++) sums[at + axis]! += faceNormals[face * 3 + axis]! * weight;
  });
  const normals = new Uint32Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const [x, y, z] = pointAt(sums, vertex);
    const factor = 127 / Math.sqrt(x * x + y * y + z * z);
    normals[vertex] =
      factor === Infinity ? packNormal(0, 0, 127) : packNormal(x * factor, y * factor, z * factor);
  }
  return normals;
}
