import type { Rect } from '../math/rect';
import { clamp } from '../math/vector';
import { CUT_DEPTH } from '../mesh/plane-cut';
import { BvhTraversal } from './bvh-traversal';
import { IntervalSet } from './interval-set';
import type { MeshInstance } from './mesh-instance';
import type { OccluderIndex } from './occluder-index';
import { LEFT_SIDE, RIGHT_SIDE, SeamDetector } from './seam-detector';

/** An edge that is less than this far behind a face lies in it. In metres. */
export const COPLANAR_TOLERANCE = 1e-3;
/** A triangle hides this far beyond its sides, so that nothing shows through the joint between two. In metres. */
const OVERLAP = 1e-4;
/** The surfaces on the two sides of an edge are compared at this distance from it. In metres. */
const SEAM_OFFSET = 6e-4;
const SEAM_MARGIN = SEAM_OFFSET + OVERLAP;

/**
 * Finds the visible intervals of one edge at a time. Its loops are hot, and allocate nothing.
 *
 * A point in the view plane is given by how far it is `along` the projected edge, and by its `offset` to the left of
 * that edge. Both are in metres.
 */
export class EdgeVisibility {
  /** The line of the current edge in the view plane, which also finds the instances along it. */
  readonly line: BvhTraversal;
  /** The part of the edge that is in the view volume. */
  readonly inVolume = new IntervalSet();
  readonly visible = new IntervalSet();
  readonly seams = new SeamDetector();
  /** The same line in an occluder's own coordinates, which finds the triangles along it. */
  private readonly localLine: BvhTraversal;
  private mayBeSeam = false;
  /** The depth at the edge's first vertex, and its change for each metre along the edge. */
  private depth = 0;
  private depthRate = 0;
  /** The ends of the part of the edge that is in the view volume. */
  private start = 0;
  private end = 0;
  /** The interval that is being clipped. */
  private from = 0;
  private to = 0;
  /** `along` and `offset` for each corner of the current triangle. The first corner is repeated at the end. */
  private readonly corners = new Float64Array(8);

  constructor(
    private readonly occluders: OccluderIndex,
    private readonly bounds: Rect,
    private readonly viewDepth: number,
  ) {
    this.line = new BvhTraversal(occluders.bvh, SEAM_MARGIN);
    this.localLine = new BvhTraversal(occluders.bvh, SEAM_MARGIN);
  }

  /** Starts on the edge between two vertices, as wholly visible. Returns whether any of it is in the view volume. */
  beginEdge(instance: MeshInstance, fromVertex: number, toVertex: number, isCrease: boolean): boolean {
    const length = this.projectEdge(instance, fromVertex, toVertex);
    if (!this.clipToVolume(length)) return false;
    this.mayBeSeam = isCrease && length > 2 * SEAM_OFFSET;
    this.limitTraversals();
    this.inVolume.clear();
    this.inVolume.add(this.start, this.end);
    this.visible.clear();
    this.visible.add(this.start, this.end);
    this.seams.beginEdge(instance.surfaceId);
    return true;
  }

  /** Removes from `visible` what is hidden by the occluders of the index's target. */
  occludeByNeighbours(): void {
    const { line, visible, occluders } = this;
    occluders.startTraversal(line);
    while (!visible.isEmpty) {
      line.limitTo(visible.min, visible.max);
      const box = line.next();
      if (box < 0) return;
      const occluder = occluders.occluderAt(box);
      if (occluder) this.occludeBy(occluder);
    }
  }

  /** Removes from `visible` what one instance hides. */
  occludeBy(occluder: MeshInstance): void {
    const { line, localLine, visible } = this;
    const { bvh } = this.occluders;
    const { transform } = occluder;
    const { cos, sin } = transform;
    const x = line.x - transform.x;
    const y = line.y - transform.y;
    localLine.x = cos * x + sin * y;
    localLine.y = cos * y - sin * x;
    localLine.directionX = cos * line.directionX + sin * line.directionY;
    localLine.directionY = cos * line.directionY - sin * line.directionX;
    localLine.limitTo(visible.min, visible.max);
    localLine.start(occluder.mesh.triangleTreeIn(bvh));
    for (let box = localLine.next(); box >= 0; box = localLine.next()) {
      if (!this.testTriangle(occluder, bvh.labels[box]!)) continue;
      visible.remove(this.from, this.to);
      if (visible.isEmpty) return;
      localLine.limitTo(visible.min, visible.max);
    }
  }

  /** Sets the edge's line and depth. Returns its projected length. */
  private projectEdge({ mesh, transform }: MeshInstance, fromVertex: number, toVertex: number): number {
    const { line } = this;
    const { points } = mesh;
    const { cos, sin } = transform;
    const x = points[3 * fromVertex]!;
    const y = points[3 * fromVertex + 1]!;
    const dx = points[3 * toVertex]! - x;
    const dy = points[3 * toVertex + 1]! - y;
    const length = Math.sqrt(dx * dx + dy * dy);
    line.x = transform.x + cos * x - sin * y;
    line.y = transform.y + sin * x + cos * y;
    line.directionX = (cos * dx - sin * dy) / length;
    line.directionY = (sin * dx + cos * dy) / length;
    this.depth = points[3 * fromVertex + 2]!;
    this.depthRate = (points[3 * toVertex + 2]! - this.depth) / length;
    return length;
  }

  /** Sets `start` and `end` by Liang-Barsky clipping. Returns false if nothing is left. */
  private clipToVolume(length: number): boolean {
    const { line } = this;
    const { min, max } = this.bounds;
    this.from = 0;
    this.to = length;
    const isInVolume =
      this.clipToRange(this.depth, this.depthRate, CUT_DEPTH, this.viewDepth) &&
      this.clipToRange(line.x, line.directionX, min[0], max[0]) &&
      this.clipToRange(line.y, line.directionY, min[1], max[1]);
    this.start = this.from;
    this.end = this.to;
    return isInVolume;
  }

  /** Only an edge that may be a seam needs the faces that it lies in, and those beside it. */
  private limitTraversals(): void {
    const { line, localLine, depthRate, mayBeSeam } = this;
    const edgeMaxDepth = this.depth + depthRate * (depthRate > 0 ? this.end : this.start);
    line.maxDepth = edgeMaxDepth + (mayBeSeam ? COPLANAR_TOLERANCE : -COPLANAR_TOLERANCE);
    line.margin = mayBeSeam ? SEAM_MARGIN : 2 * OVERLAP;
    localLine.maxDepth = line.maxDepth;
    localLine.margin = line.margin;
  }

  /**
   * Returns whether a triangle hides any of the edge, and leaves the hidden interval in `from` and `to`.
   * A triangle that the edge lies in hides nothing, and is given to the seam detector.
   */
  private testTriangle({ mesh, surfaceId }: MeshInstance, triangle: number): boolean {
    const { x, y, directionX, directionY, margin } = this.localLine;
    const { points } = mesh;
    const { triangles } = mesh.shape;
    const a = 3 * triangles[triangle]!;
    const b = 3 * triangles[triangle + 1]!;
    const c = 3 * triangles[triangle + 2]!;
    const offsetA = (points[a + 1]! - y) * directionX - (points[a]! - x) * directionY;
    const offsetB = (points[b + 1]! - y) * directionX - (points[b]! - x) * directionY;
    const offsetC = (points[c + 1]! - y) * directionX - (points[c]! - x) * directionY;
    const maxOffset = Math.max(offsetA, offsetB, offsetC);
    const minOffset = Math.min(offsetA, offsetB, offsetC);
    if (minOffset > margin || maxOffset < -margin) return false;
    const alongA = (points[a]! - x) * directionX + (points[a + 1]! - y) * directionY;
    const alongB = (points[b]! - x) * directionX + (points[b + 1]! - y) * directionY;
    const alongC = (points[c]! - x) * directionX + (points[c + 1]! - y) * directionY;

    // The depth of the triangle's plane is faceDepth + faceRate * along + crossSlope * offset.
    const depthAB = points[b + 2]! - points[a + 2]!;
    const depthAC = points[c + 2]! - points[a + 2]!;
    const inverseDeterminant =
      1 / ((alongB - alongA) * (offsetC - offsetA) - (alongC - alongA) * (offsetB - offsetA));
    const faceRate = (depthAB * (offsetC - offsetA) - depthAC * (offsetB - offsetA)) * inverseDeterminant;
    const crossSlope = (depthAC * (alongB - alongA) - depthAB * (alongC - alongA)) * inverseDeterminant;
    const faceDepth = points[a + 2]! - faceRate * alongA - crossSlope * offsetA;

    // The edge is behind that plane by gap + gapRate * along.
    const gap = this.depth - faceDepth;
    const gapRate = this.depthRate - faceRate;
    // On a steep face, a small step across the view plane is a large one in depth.
    const tolerance = COPLANAR_TOLERANCE + 2 * OVERLAP * (Math.abs(faceRate) + Math.abs(crossSlope));
    const first = Math.max(this.start, Math.min(alongA, alongB, alongC) - OVERLAP);
    const last = Math.min(this.end, Math.max(alongA, alongB, alongC) + OVERLAP);
    if (first >= last) return false;
    const minGap = gap + gapRate * (gapRate > 0 ? first : last);
    const maxGap = gap + gapRate * (gapRate > 0 ? last : first);
    const isNeverBehind = maxGap <= tolerance;
    const mayBorderSeam = this.mayBeSeam && minGap >= -tolerance;
    if (isNeverBehind && !mayBorderSeam) return false;

    const { corners } = this;
    corners[0] = alongA;
    corners[1] = offsetA;
    corners[2] = alongB;
    corners[3] = offsetB;
    corners[4] = alongC;
    corners[5] = offsetC;
    corners[6] = alongA;
    corners[7] = offsetA;
    if (isNeverBehind) {
      if (maxOffset >= SEAM_OFFSET - OVERLAP) this.addAdjacentFace(LEFT_SIDE, crossSlope, surfaceId);
      if (minOffset <= OVERLAP - SEAM_OFFSET) this.addAdjacentFace(RIGHT_SIDE, crossSlope, surfaceId);
      return false;
    }
    if (maxOffset < -OVERLAP || minOffset > OVERLAP) return false;
    // The edge is hidden where it is within the triangle, and behind it, and the triangle is not cut away.
    return (
      this.clipToTriangle(0) &&
      this.clipToPositive(gap - tolerance, gapRate) &&
      this.clipToPositive(faceDepth - CUT_DEPTH / 2, faceRate)
    );
  }

  private addAdjacentFace(side: number, crossSlope: number, surfaceId: number): void {
    if (!this.clipToTriangle(side * SEAM_OFFSET)) return;
    this.seams.addFace(this.from, this.to, side, crossSlope, surfaceId);
  }

  /**
   * Sets `from` and `to` to the interval in which the edge, moved to an offset, overlaps the current triangle.
   * Returns false if there is none.
   */
  private clipToTriangle(offset: number): boolean {
    const { corners } = this;
    const low = offset - OVERLAP;
    const high = offset + OVERLAP;
    let minAlong = Infinity;
    let maxAlong = -Infinity;
    for (let i = 0; i < 6; i += 2) {
      const startOffset = corners[i + 1]!;
      const endOffset = corners[i + 3]!;
      if ((startOffset < low && endOffset < low) || (startOffset > high && endOffset > high)) continue;
      const startAlong = corners[i]!;
      const endAlong = corners[i + 2]!;
      const rate = startOffset === endOffset ? 0 : (endAlong - startAlong) / (endOffset - startOffset);
      const entry = startAlong + rate * (clamp(startOffset, low, high) - startOffset);
      const exit = endAlong + rate * (clamp(endOffset, low, high) - endOffset);
      minAlong = Math.min(minAlong, entry, exit);
      maxAlong = Math.max(maxAlong, entry, exit);
    }
    this.from = Math.max(this.start, minAlong - OVERLAP);
    this.to = Math.min(this.end, maxAlong + OVERLAP);
    return this.from < this.to;
  }

  /** Narrows the interval to where `value + rate * along` is within a range. Returns false if nothing is left. */
  private clipToRange(value: number, rate: number, min: number, max: number): boolean {
    return this.clipToPositive(value - min, rate) && this.clipToPositive(max - value, -rate);
  }

  /** Narrows the interval to where `value + rate * along` is positive. Returns false if nothing is left. */
  private clipToPositive(value: number, rate: number): boolean {
    if (rate > 0) this.from = Math.max(this.from, -value / rate);
    else if (rate < 0) this.to = Math.min(this.to, -value / rate);
    else if (value < 0) return false;
    return this.from < this.to;
  }
}
