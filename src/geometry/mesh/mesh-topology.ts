import type { WeldedMesh } from './weld';

/** A triangle thinner than this has no trustworthy normal. */
const SLIVER_HEIGHT = 5e-5;

/** The corner after this one in its triangle. A corner also names the side that runs from it to the next. */
export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
export const faceOf = (corner: number): number => (corner / 3) | 0;

/** Which triangles meet at each edge of a welded mesh, and how each lies. */
export class MeshTopology {
  readonly faceNormals: Float32Array;
  readonly faceAreas: Float32Array;
  /** The sides that lie on one edge form a chain; -1 ends it. */
  readonly nextSide: Int32Array;
  /** The first side of each edge's chain. */
  readonly edges: number[] = [];

  constructor(readonly mesh: WeldedMesh) {
    const { indices } = mesh;
    this.faceNormals = new Float32Array(indices.length);
    this.faceAreas = new Float32Array(indices.length / 3);
    this.nextSide = new Int32Array(indices.length).fill(-1);
    const mask = 2 ** Math.ceil(Math.log2(indices.length * 2 + 2)) - 1;
    const table = new Int32Array(mask + 1).fill(-1);
    for (let face = 0; face < this.faceAreas.length; face++) {
      if (!this.measureFace(face)) continue;
      for (let side = face * 3; side < face * 3 + 3; side++) this.linkSide(side, table, mask);
    }
  }

  /** Cosine of the angle between two faces' normals, whichever way each is wound. */
  alignment(faceA: number, faceB: number): number {
    const normals = this.faceNormals;
    const a = faceA * 3;
    const b = faceB * 3;
    return normals[a]! * normals[b]! + normals[a + 1]! * normals[b + 1]! + normals[a + 2]! * normals[b + 2]!;
  }

  /** 1 where the faces at two sides of an edge continue flat, 0 at a right angle, -1 where they fold back. */
  flatness(sideA: number, sideB: number): number {
    const alignment = this.alignment(faceOf(sideA), faceOf(sideB));
    return this.mesh.indices[sideA] === this.mesh.indices[sideB] ? -alignment : alignment;
  }

  /** How far a side's triangle reaches away from that side. */
  heightOver(side: number): number {
    const { positions, indices } = this.mesh;
    const a = indices[side]! * 3;
    const b = indices[nextCorner(side)]! * 3;
    const span = Math.hypot(
      positions[a]! - positions[b]!,
      positions[a + 1]! - positions[b + 1]!,
      positions[a + 2]! - positions[b + 2]!,
    );
    return (2 * this.faceAreas[faceOf(side)]!) / span;
  }

  private measureFace(face: number): boolean {
    const { positions: p, indices } = this.mesh;
    const a = indices[face * 3]! * 3;
    const b = indices[face * 3 + 1]! * 3;
    const c = indices[face * 3 + 2]! * 3;
    const ux = p[b]! - p[a]!;
    const uy = p[b + 1]! - p[a + 1]!;
    const uz = p[b + 2]! - p[a + 2]!;
    const vx = p[c]! - p[a]!;
    const vy = p[c + 1]! - p[a + 1]!;
    const vz = p[c + 2]! - p[a + 2]!;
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

  private linkSide(side: number, table: Int32Array, mask: number): void {
    const { indices } = this.mesh;
    const from = indices[side]!;
    const to = indices[nextCorner(side)]!;
    const hash = Math.imul(Math.min(from, to), 73856093) ^ Math.imul(Math.max(from, to), 19349663);
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const first = table[slot]!;
      if (first === -1) {
        table[slot] = side;
        this.edges.push(side);
        return;
      }
      const a = indices[first];
      const b = indices[nextCorner(first)];
      if ((a === from && b === to) || (a === to && b === from)) {
        this.nextSide[side] = this.nextSide[first]!;
        this.nextSide[first] = side;
        return;
      }
    }
  }
}
