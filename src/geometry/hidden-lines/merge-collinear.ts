import { itemAt } from '../math/lists';
import { BvhTraversal } from './bvh-traversal';
import { IntervalSet } from './interval-set';
import { BOTTOM, LazyBvh, LEFT, NEAR, RIGHT, TOP } from './lazy-bvh';
import {
  LINE_CLASS,
  LINE_CLASS_COUNT,
  LINE_TOLERANCE,
  SEGMENT_STRIDE,
  SegmentBuffer,
} from './segment-buffer';

/** Segments that are shorter than this are dropped, and gaps that are shorter are closed. In metres. */
const MIN_LENGTH = 1.5e-3;
/** Segments are sorted by length into this many buckets for each doubling. */
const BUCKETS_PER_OCTAVE = 16;
const BUCKET_COUNT = 40 * BUCKETS_PER_OCTAVE;
/** The lengths in one bucket differ by at most this factor. */
const BUCKET_RATIO = 2 ** (1 / BUCKETS_PER_OCTAVE);
const NO_BUCKET = -1;

/** Makes one segment of those that overlap or continue each other. The longest of them gives its direction. */
export function mergeCollinear(segments: SegmentBuffer): SegmentBuffer {
  const merger = new CollinearMerger(segments);
  for (const seed of sortLongestFirst(segments)) merger.mergeAlong(seed);
  return merger.merged;
}

/** Gives the indices of the segments by a counting sort. It leaves out those that have next to no length. */
function sortLongestFirst({ data, count }: SegmentBuffer): Int32Array {
  const buckets = new Int16Array(count).fill(NO_BUCKET);
  const offsets = new Int32Array(BUCKET_COUNT);
  for (let segment = 0; segment < count; segment++) {
    const at = segment * SEGMENT_STRIDE;
    const squaredLength = (data[at + 2]! - data[at]!) ** 2 + (data[at + 3]! - data[at + 1]!) ** 2;
    if (squaredLength > 1e-10) {
      const bucket = Math.max(0, Math.floor(BUCKETS_PER_OCTAVE * (16 - Math.log2(squaredLength) / 2)));
      buckets[segment] = bucket;
      offsets[bucket + 1]!++;
    }
  }
  for (let bucket = 1; bucket < BUCKET_COUNT; bucket++) offsets[bucket]! += offsets[bucket - 1]!;
  const order = new Int32Array(offsets[BUCKET_COUNT - 1]!);
  for (let segment = 0; segment < count; segment++) {
    const bucket = buckets[segment]!;
    if (bucket === NO_BUCKET) continue;
    order[offsets[bucket]!] = segment;
    offsets[bucket]!++;
  }
  return order;
}

function indexSegments({ data, count }: SegmentBuffer): LazyBvh {
  const bvh = new LazyBvh(count);
  const { boxes } = bvh;
  for (let segment = 0; segment < count; segment++) {
    const at = segment * SEGMENT_STRIDE;
    const box = bvh.addBox(segment);
    boxes[box + LEFT] = Math.min(data[at]!, data[at + 2]!);
    boxes[box + RIGHT] = Math.max(data[at]!, data[at + 2]!);
    boxes[box + BOTTOM] = Math.min(data[at + 1]!, data[at + 3]!);
    boxes[box + TOP] = Math.max(data[at + 1]!, data[at + 3]!);
    // Its size serves as its depth, so that a traversal can skip the longer segments, which are all merged by then.
    const width = boxes[box + RIGHT]! - boxes[box + LEFT]!;
    const height = boxes[box + TOP]! - boxes[box + BOTTOM]!;
    boxes[box + NEAR] = Math.max(width, height);
  }
  return bvh;
}

class CollinearMerger {
  readonly merged = new SegmentBuffer();
  private readonly data: Float64Array;
  private readonly isMerged: Uint8Array;
  private readonly root: number;
  /** The line through the current seed. */
  private readonly line: BvhTraversal;
  /** The intervals of that line that each class covers. They are lengthened at both ends, so that small gaps close. */
  private readonly intervalsByClass = Array.from({ length: LINE_CLASS_COUNT }, () => new IntervalSet());
  /** The extent, along the line, of the segments that have been collected. */
  private from = 0;
  private to = 0;

  constructor(segments: SegmentBuffer) {
    const bvh = indexSegments(segments);
    this.root = bvh.finishTree();
    this.line = new BvhTraversal(bvh, LINE_TOLERANCE);
    this.data = segments.data;
    this.isMerged = new Uint8Array(segments.count);
  }

  /** Extends a segment in both directions for as long as others continue it, and writes the result. */
  mergeAlong(seed: number): void {
    if (this.isMerged[seed]) return;
    const length = this.setLine(seed);
    this.from = 0;
    this.to = length;
    this.collect(-MIN_LENGTH, length + MIN_LENGTH);
    let searchedFrom = 0;
    while (this.from < searchedFrom - LINE_TOLERANCE) {
      const { from } = this;
      this.collect(from - MIN_LENGTH, searchedFrom);
      searchedFrom = from;
    }
    let searchedTo = length;
    while (this.to > searchedTo + LINE_TOLERANCE) {
      const { to } = this;
      this.collect(searchedTo, to + MIN_LENGTH);
      searchedTo = to;
    }
    this.flush();
  }

  /** Returns the length of the seed. */
  private setLine(seed: number): number {
    const { data, line } = this;
    const at = seed * SEGMENT_STRIDE;
    line.x = data[at]!;
    line.y = data[at + 1]!;
    const dx = data[at + 2]! - line.x;
    const dy = data[at + 3]! - line.y;
    const length = Math.sqrt(dx * dx + dy * dy);
    line.directionX = dx / length;
    line.directionY = dy / length;
    line.maxDepth = length * BUCKET_RATIO;
    return length;
  }

  /** Collects the segments that lie on the line and reach into an interval of it. */
  private collect(from: number, to: number): void {
    const { data, line, isMerged } = this;
    const { x, y, directionX, directionY } = line;
    line.limitTo(from, to);
    line.start(this.root);
    for (let segment = line.next(); segment >= 0; segment = line.next()) {
      if (isMerged[segment]) continue;
      const at = segment * SEGMENT_STRIDE;
      const startX = data[at]! - x;
      const startY = data[at + 1]! - y;
      const endX = data[at + 2]! - x;
      const endY = data[at + 3]! - y;
      if (Math.abs(startX * directionY - startY * directionX) > LINE_TOLERANCE) continue;
      if (Math.abs(endX * directionY - endY * directionX) > LINE_TOLERANCE) continue;
      isMerged[segment] = 1;
      const start = startX * directionX + startY * directionY;
      const end = endX * directionX + endY * directionY;
      this.from = Math.min(this.from, start, end);
      this.to = Math.max(this.to, start, end);
      const intervals = itemAt(this.intervalsByClass, data[at + LINE_CLASS]!);
      intervals.add(Math.min(start, end) - MIN_LENGTH / 2, Math.max(start, end) + MIN_LENGTH / 2);
    }
  }

  /** Writes the intervals of each class, less those that a lower class covers. */
  private flush(): void {
    const { intervalsByClass } = this;
    for (const intervals of intervalsByClass) intervals.shrink(MIN_LENGTH / 2);
    for (let lineClass = LINE_CLASS_COUNT - 1; lineClass >= 0; lineClass--) {
      const intervals = itemAt(intervalsByClass, lineClass);
      for (let lower = 0; lower < lineClass && !intervals.isEmpty; lower++) {
        intervals.subtract(itemAt(intervalsByClass, lower));
      }
      this.merged.addIntervals(this.line, intervals, lineClass, MIN_LENGTH);
      intervals.clear();
    }
  }
}
