import { type Box, boxAround } from '../math/box';
import { distance, pointAt } from '../math/vector';
import { featureEdges, isSmooth } from './feature-edges';
import { faceOf, MeshTopology, nextCorner } from './mesh-topology';
import { LEVEL_ERRORS, packNormal, type Shape } from './shape';
import { weld } from './weld';

/** Gives the triangles of each level. `anyCopyOf` leads from a welded vertex to one that is drawn. */
export type Levels = (
  topology: MeshTopology,
  box: Box,
  full: Uint32Array,
  anyCopyOf: Uint32Array,
) => Uint32Array[];

const FULL_DETAIL: Levels = (_topology, _box, full) => LEVEL_ERRORS.map(() => full);

/** In multiples of a level's error. */
const SHORTEST_EDGE = 12;

/** Gives a triangle soup its feature edges, normals that are smooth between them, and its levels of detail. */
export function prepareShape(
  soupPositions: Float32Array,
  soupIndices: Uint32Array,
  levelsOf = FULL_DETAIL,
): Shape {
  const mesh = weld(soupPositions, soupIndices);
  const topology = new MeshTopology(mesh);
  const { vertexOfCorner, vertexCount } = shareSmoothCorners(topology);
  const positions = new Float32Array(vertexCount * 3);
  const anyCopyOf = new Uint32Array(mesh.positions.length / 3);
  for (let corner = 0; corner < vertexOfCorner.length; corner++) {
    const welded = mesh.indices[corner]!;
    const vertex = (anyCopyOf[welded] = vertexOfCorner[corner]!);
    for (let axis = 0; axis < 3; axis++) positions[vertex * 3 + axis] = mesh.positions[welded * 3 + axis]!;
  }
  const box = boxAround(mesh.positions);
  const levels = levelsOf(topology, box, vertexOfCorner, anyCopyOf);
  const { edges, lengths } = longestFirst(mesh.positions, featureEdges(topology), anyCopyOf);
  const edgesAt = (level: number) => {
    const firstShort = lengths.findIndex((length) => length < SHORTEST_EDGE * LEVEL_ERRORS[level]!);
    return levels[level]!.length === 0 ? 0 : firstShort < 0 ? lengths.length : firstShort;
  };
  return {
    positions,
    box,
    normals: vertexNormals(topology, vertexOfCorner, vertexCount),
    triangles: (level = 0) => levels[level]!,
    edges: (level = 0) => edges.subarray(0, 2 * edgesAt(level)),
  };
}

/** In this order, each level's edges are the start of one list. */
function longestFirst(
  positions: Float32Array,
  pairs: number[],
  anyCopyOf: Uint32Array,
): { edges: Uint32Array; lengths: number[] } {
  const measured: { at: number; length: number }[] = [];
  for (let at = 0; at < pairs.length; at += 2) {
    measured.push({
      at,
      length: distance(pointAt(positions, pairs[at]!), pointAt(positions, pairs[at + 1]!)),
    });
  }
  measured.sort((a, b) => b.length - a.length);
  const edges = new Uint32Array(pairs.length);
  for (let i = 0; i < edges.length; i++) edges[i] = anyCopyOf[pairs[measured[i >> 1]!.at + (i & 1)]!]!;
  return { edges, lengths: measured.map(({ length }) => length) };
}

/** Corners that meet across a smooth edge become one vertex. */
function shareSmoothCorners(topology: MeshTopology): { vertexOfCorner: Uint32Array; vertexCount: number } {
  const { indices } = topology.mesh;
  const parent = new Uint32Array(indices.length).map((_, corner) => corner);
  const rootOf = (corner: number): number => {
    while (parent[corner] !== corner) corner = parent[corner] = parent[parent[corner]!]!;
    return corner;
  };
  for (const side of topology.edges) {
    const twin = topology.nextSide[side]!;
    if (twin === -1 || !isSmooth(topology, side, twin)) continue;
    const runsAlike = indices[side] === indices[twin];
    parent[rootOf(side)] = rootOf(runsAlike ? twin : nextCorner(twin));
    parent[rootOf(nextCorner(side))] = rootOf(runsAlike ? nextCorner(twin) : twin);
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

/** Weighted by area, so that a broad face stays flat beside a small fillet. */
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
