import type { IntervalSet } from './interval-set';

export const LEFT_SIDE = 1;
export const RIGHT_SIDE = -1;

/** An adjacent face is five numbers: its interval along the edge, its side of the edge, its slope and its surface. */
const FROM = 0;
const TO = 1;
const SIDE = 2;
const SLOPE = 3;
const SURFACE_ID = 4;
const FACE_STRIDE = 5;

const NO_FACE = -1;
/** Faces that meet at less than this angle are coplanar. In radians. */
const COPLANAR_ANGLE = 0.002;

/**
 * Finds the seams of an edge: the intervals in which one flat surface continues across it, as where two walls of one
 * material meet flush. It collects the faces that the edge lies in, and compares those on its two sides.
 */
export class SeamDetector {
  /** A face is named by its offset in this array. Only the first `length` numbers are in use. */
  private faces = new Float64Array(16 * FACE_STRIDE);
  private length = 0;
  private edgeSurfaceId = 0;

  beginEdge(surfaceId: number): void {
    this.edgeSurfaceId = surfaceId;
    this.length = 0;
  }

  /**
   * @param side `LEFT_SIDE` or `RIGHT_SIDE`
   * @param slope the depth that the face gains for each metre to the left
   */
  addFace(from: number, to: number, side: number, slope: number, surfaceId: number): void {
    if (this.length === this.faces.length) this.grow();
    const { faces, length: face } = this;
    faces[face + FROM] = from;
    faces[face + TO] = to;
    faces[face + SIDE] = side;
    faces[face + SLOPE] = slope;
    faces[face + SURFACE_ID] = surfaceId;
    this.length += FACE_STRIDE;
  }

  /** Appends the faces to a list, for `restore`. */
  save(saved: number[]): void {
    saved.push(this.length);
    for (let i = 0; i < this.length; i++) saved.push(this.faces[i]!);
  }

  /**
   * Reads what this same detector has saved, and so has the capacity for. Returns the offset after it.
   *
   * @param surfaceOffset added to each surface id, since a copy of a solid has ids of its own
   */
  restore(saved: Float64Array, at: number, surfaceOffset: number): number {
    const { faces } = this;
    const length = saved[at]!;
    this.length = length;
    for (let i = 0; i < length; i++) faces[i] = saved[at + 1 + i]!;
    for (let face = 0; face < length; face += FACE_STRIDE) faces[face + SURFACE_ID]! += surfaceOffset;
    return at + 1 + length;
  }

  /** Sweeps along the edge, and removes each interval in which the front faces on its two sides are one surface. */
  removeSeamsFrom(intervals: IntervalSet): void {
    if (intervals.isEmpty || !this.hasContinuousPair()) return;
    const { faces, length } = this;
    const end = intervals.max;
    let from = intervals.min;
    while (from < end) {
      let to = end;
      let left = NO_FACE;
      let right = NO_FACE;
      for (let face = 0; face < length; face += FACE_STRIDE) {
        if (faces[face + TO]! <= from) continue;
        const isAhead = faces[face + FROM]! > from;
        to = Math.min(to, faces[face + (isAhead ? FROM : TO)]!);
        if (isAhead) continue;
        if (faces[face + SIDE] === LEFT_SIDE) left = this.frontFace(left, face);
        else right = this.frontFace(right, face);
      }
      if (left !== NO_FACE && right !== NO_FACE && this.isContinuous(left, right)) intervals.remove(from, to);
      from = to;
    }
  }

  private hasContinuousPair(): boolean {
    const { faces, length } = this;
    for (let left = 0; left < length; left += FACE_STRIDE) {
      if (faces[left + SIDE] !== LEFT_SIDE) continue;
      for (let right = 0; right < length; right += FACE_STRIDE) {
        if (faces[right + SIDE] === RIGHT_SIDE && this.isContinuous(left, right)) return true;
      }
    }
    return false;
  }

  /**
   * Picks the visible one of two faces on the same side, which is the one that recedes less.
   * If they are flush, the edge's own surface wins, or else the surface with the lower id.
   */
  private frontFace(a: number, b: number): number {
    if (a === NO_FACE) return b;
    const { faces, edgeSurfaceId } = this;
    const slopeDifference = faces[a + SIDE]! * (faces[a + SLOPE]! - faces[b + SLOPE]!);
    if (Math.abs(slopeDifference) > COPLANAR_ANGLE / 4) return slopeDifference > 0 ? b : a;
    const surfaceA = faces[a + SURFACE_ID]!;
    const surfaceB = faces[b + SURFACE_ID]!;
    if (surfaceA === edgeSurfaceId) return a;
    return surfaceB === edgeSurfaceId || surfaceB < surfaceA ? b : a;
  }

  /** Whether two faces are coplanar and belong to one surface. */
  private isContinuous(left: number, right: number): boolean {
    const { faces } = this;
    if (faces[left + SURFACE_ID] !== faces[right + SURFACE_ID]) return false;
    const leftSlope = faces[left + SLOPE]!;
    const rightSlope = faces[right + SLOPE]!;
    return Math.abs(leftSlope - rightSlope) < COPLANAR_ANGLE * (1 + leftSlope * rightSlope);
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.faces.length);
    larger.set(this.faces);
    this.faces = larger;
  }
}
