import { boxAround, type Box } from './box';
import { featureEdges, isSmooth } from './feature-edges';
import { faceOf, MeshTopology, nextCorner } from './mesh-topology';
import { weld } from './weld';

/** Triangles ready to draw, pick and cut. Their winding means nothing. */
export interface Shape {
  readonly positions: Float32Array;
  /** Scaled to 127. Either sign may occur. */
  readonly normals: Int8Array;
  readonly indices: Uint32Array;
  /** Pairs of vertices: the feature edges. */
  readonly edges: Uint32Array;
  readonly box: Box;
}

/** Gives a triangle soup its feature edges, and normals that are smooth everywhere between them. */
export function prepareShape(soupPositions: Float32Array, soupIndices: Uint32Array): Shape {
  const mesh = weld(soupPositions, soupIndices);
  const topology = new MeshTopology(mesh);
  const { vertexOfCorner, vertexCount } = shareSmoothCorners(topology);
  const positions = new Float32Array(vertexCount * 3);
  const anyCopyOf = new Uint32Array(mesh.positions.length / 3);
  vertexOfCorner.forEach((vertex, corner) => {
    const welded = mesh.indices[corner]!;
    anyCopyOf[welded] = vertex;
    for (let axis = 0; axis < 3; axis++) positions[vertex * 3 + axis] = mesh.positions[welded * 3 + axis]!;
  });
  return {
    positions,
    normals: vertexNormals(topology, vertexOfCorner, vertexCount),
    indices: vertexOfCorner,
    edges: Uint32Array.from(featureEdges(topology), (welded) => anyCopyOf[welded]!),
    box: boxAround(positions),
  };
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
function vertexNormals(topology: MeshTopology, vertexOfCorner: Uint32Array, vertexCount: number): Int8Array {
  const { faceNormals, faceAreas } = topology;
  const sums = new Float32Array(vertexCount * 3);
  vertexOfCorner.forEach((vertex, corner) => {
    const [at, face] = [vertex * 3, faceOf(corner)];
    let agreement = 0;
    for (let axis = 0; axis < 3; axis++) agreement += sums[at + axis]! * faceNormals[face * 3 + axis]!;
    const weight = agreement < 0 ? -faceAreas[face]! : faceAreas[face]!;
    for (let axis = 0; axis < 3; axis++) sums[at + axis]! += faceNormals[face * 3 + axis]! * weight;
  });
  const normals = new Int8Array(sums.length);
  for (let at = 0; at < sums.length; at += 3) {
    const size = Math.sqrt(sums[at]! ** 2 + sums[at + 1]! ** 2 + sums[at + 2]! ** 2);
    if (size === 0) normals[at + 2] = 127;
    else
      for (let axis = 0; axis < 3; axis++) normals[at + axis] = Math.round((sums[at + axis]! / size) * 127);
  }
  return normals;
}
