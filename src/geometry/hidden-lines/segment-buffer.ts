import type { Loop } from '../math/polygon';
import type { Vec2 } from '../math/vector';
import type { IntervalSet } from './interval-set';
import type { RigidTransform2 } from './mesh-instance';

/** Segments that are closer than this lie on one line. In metres. */
export const LINE_TOLERANCE = 4e-4;

/** A segment is five numbers: x and y of both its ends, and its line class. */
export const LINE_CLASS = 4;
export const SEGMENT_STRIDE = 5;

/** These are the line classes. Where segments of several classes coincide, the lowest class is drawn. */
export const CUT = 0;
export const VISIBLE = 1;
export const MINOR = 2;
export const HIDDEN = 3;
export const LINE_CLASS_COUNT = 4;

/** A line in the view plane, as a point and a unit direction. */
interface ParametricLine {
  readonly x: number;
  readonly y: number;
  readonly directionX: number;
  readonly directionY: number;
}

/** A growing list of unconnected segments in the view plane. */
export class SegmentBuffer {
  data = new Float64Array(64 * SEGMENT_STRIDE);
  count = 0;

  addPath(path: readonly Vec2[], lineClass: number): void {
    let previous: Vec2 | undefined;
    for (const point of path) {
      if (previous) this.add(previous[0], previous[1], point[0], point[1], lineClass);
      previous = point;
    }
  }

  addLoop(loop: Loop, lineClass: number): void {
    this.addPath([...loop, ...loop.slice(0, 1)], lineClass);
  }

  /** Adds a segment for each interval of a line. */
  addIntervals(line: ParametricLine, intervals: IntervalSet, lineClass: number, minLength = 0): void {
    const { x, y, directionX, directionY } = line;
    const { ends, endCount } = intervals;
    for (let i = 0; i < endCount; i += 2) {
      const from = ends[i]!;
      const to = ends[i + 1]!;
      if (to - from < minLength) continue;
      this.add(
        x + from * directionX,
        y + from * directionY,
        x + to * directionX,
        y + to * directionY,
        lineClass,
      );
    }
  }

  addTransformed({ data, count }: SegmentBuffer, { x, y, cos, sin }: RigidTransform2): void {
    for (let at = 0; at < count * SEGMENT_STRIDE; at += SEGMENT_STRIDE) {
      this.add(
        x + cos * data[at]! - sin * data[at + 1]!,
        y + sin * data[at]! + cos * data[at + 1]!,
        x + cos * data[at + 2]! - sin * data[at + 3]!,
        y + sin * data[at + 2]! + cos * data[at + 3]!,
        data[at + LINE_CLASS]!,
      );
    }
  }

  private add(fromX: number, fromY: number, toX: number, toY: number, lineClass: number): void {
    const at = this.count * SEGMENT_STRIDE;
    if (at === this.data.length) this.grow();
    const { data } = this;
    data[at] = fromX;
    data[at + 1] = fromY;
    data[at + 2] = toX;
    data[at + 3] = toY;
    data[at + LINE_CLASS] = lineClass;
    this.count++;
  }

  private grow(): void {
    const larger = new Float64Array(4 * this.data.length);
    larger.set(this.data);
    this.data = larger;
  }
}
