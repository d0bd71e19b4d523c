import type { Vec2 } from '../math/vector';
import { LINE_CLASS, LINE_TOLERANCE, SEGMENT_STRIDE, type SegmentBuffer } from './segment-buffer';

const CELLS_PER_METRE = 500;
const NO_END = -1;

/**
 * Joins the segments of one class into polylines where their ends meet.
 * A CAD program then gets few entities, and dashes run round corners.
 */
export function chainSegments(segments: SegmentBuffer, lineClass: number): Vec2[][] {
  const grid = new EndpointGrid(segments, lineClass);
  const paths: Vec2[][] = [];
  for (let segment = 0; segment < segments.count; segment++) {
    if (!grid.isUnused[segment]) continue;
    grid.isUnused[segment] = 0;
    const path: Vec2[] = [];
    grid.extend(path, segment * SEGMENT_STRIDE + 2);
    path.reverse();
    grid.extend(path, segment * SEGMENT_STRIDE);
    paths.push(path);
  }
  return paths;
}

/** A spatial hash of the ends of the segments of one class. An end is named by the offset of its x in the buffer. */
class EndpointGrid {
  /** This is 1 for each segment of the class that is not yet in a path. */
  readonly isUnused: Uint8Array;
  private readonly data: Float64Array;
  private readonly mask: number;
  /** The ends in one cell form a linked list. */
  private readonly firstInCell: Int32Array;
  private readonly nextInCell: Int32Array;

  constructor({ data, count }: SegmentBuffer, lineClass: number) {
    this.data = data;
    this.mask = 2 ** Math.ceil(Math.log2(4 * count + 1)) - 1;
    this.firstInCell = new Int32Array(this.mask + 1).fill(NO_END);
    this.nextInCell = new Int32Array(count * SEGMENT_STRIDE);
    this.isUnused = new Uint8Array(count);
    for (let segment = count - 1; segment >= 0; segment--) {
      const at = segment * SEGMENT_STRIDE;
      if (data[at + LINE_CLASS] !== lineClass) continue;
      this.isUnused[segment] = 1;
      this.insert(at);
      this.insert(at + 2);
    }
  }

  /** Appends an end to a path, and then the far end of each unused segment that continues from there. */
  extend(path: Vec2[], start: number): void {
    const { data } = this;
    for (let end = start; end !== NO_END; end = this.followSegmentAt(end)) {
      path.push([data[end]!, data[end + 1]!]);
    }
  }

  /** Uses up a segment that touches the given end. Returns its far end, or `NO_END` if there is no such segment. */
  private followSegmentAt(from: number): number {
    const { data, isUnused, nextInCell } = this;
    for (let end = this.firstInCell[this.cellOf(from)]!; end !== NO_END; end = nextInCell[end]!) {
      const segment = Math.floor(end / SEGMENT_STRIDE);
      const squaredGap = (data[end]! - data[from]!) ** 2 + (data[end + 1]! - data[from + 1]!) ** 2;
      if (!isUnused[segment] || squaredGap > LINE_TOLERANCE ** 2) continue;
      isUnused[segment] = 0;
      return end === segment * SEGMENT_STRIDE ? end + 2 : end - 2;
    }
    return NO_END;
  }

  private insert(end: number): void {
    const cell = this.cellOf(end);
    this.nextInCell[end] = this.firstInCell[cell]!;
    this.firstInCell[cell] = end;
  }

  private cellOf(end: number): number {
    // The odd offset keeps round coordinates away from the borders between cells.
    const column = Math.round(this.data[end]! * CELLS_PER_METRE + 0.23);
    const row = Math.round(this.data[end + 1]! * CELLS_PER_METRE + 0.23);
    return (Math.imul(column, 73856093) ^ Math.imul(row, 19349663)) & this.mask;
  }
}
