import type { WeldedMesh } from './weld';

/** A triangle thinner than this has no trustworthy normal. In metres. */
const SLIVER_HEIGHT = 5e-5;

/**
 * Gives the next corner of the same triangle.
 * A corner is an offset in a mesh's indices, and also names the half-edge that runs from it to the next corner.
 */
export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
export const faceOf = (corner: number): number => (corner / 3) | 0;

/** Holds the normal and area of each triangle of a welded mesh, and which triangles meet at each edge. */
export class MeshTopology {
  readonly faceNormals: Float32Array;
  readonly faceAreas: Float32Array;
  /** The half-edges of one edge form a linked list, which ends with -1. A non-manifold edge has more than two. */
  readonly nextOnEdge: Int32Array;
  /** The first half-edge of each edge's list. */
  readonly edges: number[] = [];

  constructor(readonly mesh: WeldedMesh) {
    const { indices } = mesh;
    this.faceNormals = new Float32Array(indices.length);
    this.faceAreas = new Float32Array(indices.length / 3);
    this.nextOnEdge = new Int32Array(indices.length).fill(-1);
    const mask = 2 ** Math.ceil(Math.log2(indices.length * 2 + 2)) - 1;
    const table = new Int32Array(mask + 1).fill(-1);
    for (let face = 0; face < this.faceAreas.length; face++) {
      if (!this.measureFace(face)) continue;
      for (let halfEdge = face * 3; halfEdge < face * 3 + 3; halfEdge++)
        this.linkHalfEdge(halfEdge, table, mask);
    }
  }

  /** Gives the cosine of the angle between two faces' normals. Its sign depends on their winding. */
  alignment(faceA: number, faceB: number): number {
    const normals = this.faceNormals;
    const a = faceA * 3;
    const b = faceB * 3;
    return normals[a]! * normals[b]! + normals[a + 1]! * normals[b + 1]! + normals[a + 2]! * normals[b + 2]!;
  }

  /** Gives 1 where two faces continue flat across an edge, 0 at a right angle, and -1 where they fold back. */
  flatness(halfEdgeA: number, halfEdgeB: number): number {
    const alignment = this.alignment(faceOf(halfEdgeA), faceOf(halfEdgeB));
    return this.mesh.indices[halfEdgeA] === this.mesh.indices[halfEdgeB] ? -alignment : alignment;
  }

  /** Gives the height of a half-edge's triangle, with that half-edge as its base. */
  heightOver(halfEdge: number): number {
    const { positions, indices } = this.mesh;
    const a = indices[halfEdge]! * 3;
    const b = indices[nextCorner(halfEdge)]! * 3;
    const edgeLength = Math.hypot(
      positions[a]! - positions[b]!,
      positions[a + 1]! - positions[b + 1]!,
      positions[a + 2]! - positions[b + 2]!,
    );
    return (2 * this.faceAreas[faceOf(halfEdge)]!) / edgeLength;
  }

  /** Stores the normal and area of a face. Returns false if the face is degenerate or a sliver. */
  private measureFace(face: number): boolean {
    const { positions, indices } = this.mesh;
    const a = indices[face * 3]! * 3;
    const b = indices[face * 3 + 1]! * 3;
    const c = indices[face * 3 + 2]! * 3;
    const ux = positions[b]! - positions[a]!;
    const uy = positions[b + 1]! - positions[a + 1]!;
    const uz = positions[b + 2]! - positions[a + 2]!;
    const vx = positions[c]! - positions[a]!;
    const vy = positions[c + 1]! - positions[a + 1]!;
    const vz = positions[c + 2]! - positions[a + 2]!;
    const x = uy * vz - uz * vy;
    const y = uz * vx - ux * vz;
    const z = ux * vy - uy * vx;
    const doubleArea = Math.sqrt(x * x + y * y + z * z);
    if (doubleArea === 0) return false;
    this.faceAreas[face] = doubleArea / 2;
    this.faceNormals[face * 3] = x / doubleArea;
    this.faceNormals[face * 3 + 1] = y / doubleArea;
    this.faceNormals[face * 3 + 2] = z / doubleArea;
    const longest = Math.sqrt(Math.max(ux * ux + uy * uy + uz * uz, vx * vx + vy * vy + vz * vz));
    return doubleArea / longest > SLIVER_HEIGHT;
  }

  /** @param table a hash table of the first half-edge of each edge, with linear probing */
  private linkHalfEdge(halfEdge: number, table: Int32Array, mask: number): void {
    const { indices } = this.mesh;
    const from = indices[halfEdge]!;
    const to = indices[nextCorner(halfEdge)]!;
    const hash = Math.imul(Math.min(from, to), 73856093) ^ Math.imul(Math.max(from, to), 19349663);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const first = table[slot]!;
      if (first === -1) {
        table[slot] = halfEdge;
        this.edges.push(halfEdge);
        return;
      }
      const a = indices[first];
      const b = indices[nextCorner(first)];
      if ((a === from && b === to) || (a === to && b === from)) {
        this.nextOnEdge[halfEdge] = this.nextOnEdge[first]!;
        this.nextOnEdge[first] = halfEdge;
        return;
      }
    }
  }
}
