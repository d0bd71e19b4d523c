import { MeshTopology, nextCorner } from '../mesh/mesh-topology';
import { CUT_DEPTH } from '../mesh/plane-cut';
import type { ShapeArrays } from './shape-arrays';
import type { ViewSpaceMesh } from './view-space-mesh';

/** An edge is three numbers: its two vertices, and its flags. */
export const EDGE_FLAGS = 2;
export const EDGE_STRIDE = 3;
/** This flag marks a feature edge. Unlike a silhouette, it may have a flat surface continuing across it. */
export const CREASE = 1;
/** This flag marks an edge that also represents another, which lies directly behind it. */
export const COVERS_ANOTHER = 2;
const SILHOUETTE = 0;

/** A curved edge is four vertices: its two ends, and the opposite corner of each of its two triangles. */
const CURVED_EDGE_STRIDE = 4;
/** Points whose projections are closer than this coincide. In metres. */
const POINT_TOLERANCE = 2e-5;
/** An edge must be this much deeper than another to lie behind it. In metres. */
const DEPTH_TOLERANCE = 1e-3;
/** An edge whose projection is shorter than this is seen end-on. In metres. */
const MIN_PROJECTED_LENGTH = 1e-4;
/** Triangles whose normals have at least this cosine between them are coplanar. */
const COPLANAR_COSINE = 0.99999;
const EMPTY_SLOT = -1;

const curvedEdgesByShape = new WeakMap<ShapeArrays, Uint32Array>();
/** One hash table serves every mesh in turn, to avoid allocation. */
let hashTable = new Int32Array(1024);

/**
 * Lists the edges of a mesh that may be drawn: its creases and silhouettes.
 * Where several have the same projection, as those of a prism do, only the nearest is listed.
 */
export function candidateEdges(mesh: ViewSpaceMesh): Uint32Array {
  const { points, shape } = mesh;
  const edges: number[] = [];
  for (let i = 0; i < shape.edges.length; i += 2) {
    const from = shape.edges[i]!;
    const to = shape.edges[i + 1]!;
    if (canBeDrawn(mesh, 3 * from, 3 * to)) edges.push(from, to, CREASE);
  }
  const curved = curvedEdgesOf(shape);
  for (let i = 0; i < curved.length; i += CURVED_EDGE_STRIDE) {
    const from = curved[i]!;
    const to = curved[i + 1]!;
    if (!isSilhouette(points, 3 * from, 3 * to, 3 * curved[i + 2]!, 3 * curved[i + 3]!)) continue;
    if (canBeDrawn(mesh, 3 * from, 3 * to)) edges.push(from, to, SILHOUETTE);
  }
  return removeCoveredEdges(points, new Uint32Array(edges));
}

/** `a` and `b` are offsets in the mesh's points, here and in the functions below. */
function canBeDrawn({ points, viewDepth }: ViewSpaceMesh, a: number, b: number): boolean {
  if (points[a + 2]! < CUT_DEPTH && points[b + 2]! < CUT_DEPTH) return false;
  if (points[a + 2]! > viewDepth && points[b + 2]! > viewDepth) return false;
  return manhattanDistance(points, a, b) >= MIN_PROJECTED_LENGTH;
}

function manhattanDistance(points: Float64Array, a: number, b: number): number {
  return Math.abs(points[a]! - points[b]!) + Math.abs(points[a + 1]! - points[b + 1]!);
}

function coincide(points: Float64Array, a: number, b: number): boolean {
  return manhattanDistance(points, a, b) < POINT_TOLERANCE;
}

/** An edge is a silhouette unless its two triangles project to opposite sides of it. Winding plays no part in that. */
function isSilhouette(points: Float64Array, a: number, b: number, cornerA: number, cornerB: number): boolean {
  const dx = points[b]! - points[a]!;
  const dy = points[b + 1]! - points[a + 1]!;
  const sideA = dx * (points[cornerA + 1]! - points[a + 1]!) - dy * (points[cornerA]! - points[a]!);
  const sideB = dx * (points[cornerB + 1]! - points[a + 1]!) - dy * (points[cornerB]! - points[a]!);
  if (sideA * sideB >= 0) return true;
  // A triangle that is seen edge-on lies on neither side.
  return Math.min(sideA * sideA, sideB * sideB) < 9e-10 * (dx * dx + dy * dy);
}

/** Compacts the list in place. Edges are hashed by their projected midpoints, with linear probing. */
function removeCoveredEdges(points: Float64Array, edges: Uint32Array): Uint32Array {
  const size = 1 << (32 - Math.clz32(edges.length));
  if (hashTable.length < size) hashTable = new Int32Array(size);
  const slots = hashTable.fill(EMPTY_SLOT, 0, size);
  let length = 0;
  for (let edge = 0; edge < edges.length; edge += EDGE_STRIDE) {
    let slot = hashMidpoint(points, 3 * edges[edge]!, 3 * edges[edge + 1]!) & (size - 1);
    while (slots[slot] !== EMPTY_SLOT) {
      const wasMerged = mergeIfStacked(points, edges, slots[slot]!, edge);
      if (wasMerged) break;
      slot = (slot + 1) & (size - 1);
    }
    if (slots[slot] !== EMPTY_SLOT) continue;
    slots[slot] = length;
    for (let i = 0; i < EDGE_STRIDE; i++) edges[length++] = edges[edge + i]!;
  }
  return edges.subarray(0, length);
}

function hashMidpoint(points: Float64Array, a: number, b: number): number {
  const x = Math.floor((points[a]! + points[b]!) * 1000 + 0.37);
  const y = Math.floor((points[a + 1]! + points[b + 1]!) * 1000 + 0.41);
  const hash = Math.imul(x, 73856093) ^ Math.imul(y, 19349663);
  return hash ^ (hash >>> 15);
}

/**
 * If one of two edges lies directly behind the other and neither is cut, leaves the nearer at `target`.
 * Returns whether it did.
 */
function mergeIfStacked(points: Float64Array, edges: Uint32Array, target: number, edge: number): boolean {
  const targetFrom = 3 * edges[target]!;
  const targetTo = 3 * edges[target + 1]!;
  const isSameDirection = coincide(points, targetFrom, 3 * edges[edge]!);
  const from = 3 * edges[isSameDirection ? edge : edge + 1]!;
  const to = 3 * edges[isSameDirection ? edge + 1 : edge]!;
  if (!coincide(points, targetFrom, from) || !coincide(points, targetTo, to)) return false;
  const minDepth = Math.min(
    points[targetFrom + 2]!,
    points[targetTo + 2]!,
    points[from + 2]!,
    points[to + 2]!,
  );
  if (minDepth < CUT_DEPTH) return false;
  const gapAtFrom = points[from + 2]! - points[targetFrom + 2]!;
  const gapAtTo = points[to + 2]! - points[targetTo + 2]!;
  const crossInDepth =
    Math.min(gapAtFrom, gapAtTo) < -POINT_TOLERANCE && Math.max(gapAtFrom, gapAtTo) > POINT_TOLERANCE;
  if (crossInDepth) return false;
  if (gapAtFrom + gapAtTo < 0) {
    edges[target] = edges[edge]!;
    edges[target + 1] = edges[edge + 1]!;
    edges[target + EDGE_FLAGS] = (edges[target + EDGE_FLAGS]! & COVERS_ANOTHER) | edges[edge + EDGE_FLAGS]!;
  }
  if (Math.abs(gapAtFrom + gapAtTo) > 2 * DEPTH_TOLERANCE) edges[target + EDGE_FLAGS]! |= COVERS_ANOTHER;
  return true;
}

function curvedEdgesOf(shape: ShapeArrays): Uint32Array {
  const known = curvedEdgesByShape.get(shape);
  if (known) return known;
  const edges = findCurvedEdges(shape);
  curvedEdgesByShape.set(shape, edges);
  return edges;
}

/**
 * Finds the smooth edges that are not flat, which are those that can be silhouettes.
 * Creases are not among them, since the triangles at a crease share no vertices.
 */
function findCurvedEdges({ positions, triangles: indices }: ShapeArrays): Uint32Array {
  const topology = new MeshTopology({ positions, indices });
  const curved: number[] = [];
  for (const halfEdge of topology.edges) {
    const twin = topology.nextOnEdge[halfEdge]!;
    if (twin < 0 || topology.flatness(halfEdge, twin) >= COPLANAR_COSINE) continue;
    const end = nextCorner(halfEdge);
    const opposite = nextCorner(end);
    const twinOpposite = nextCorner(nextCorner(twin));
    curved.push(indices[halfEdge]!, indices[end]!, indices[opposite]!, indices[twinOpposite]!);
  }
  return new Uint32Array(curved);
}
