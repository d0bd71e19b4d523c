import type { Vec2 } from '../math/vector';
import type { Probe } from './box-forest';
import type { Motion } from './placement';
import type { Stretches } from './stretches';

/** Lines closer than this are one line. In metres. */
export const SAME_LINE = 4e-4;
/** A line is so many numbers: x and y of both ends, and its rank. */
export const LINE = 5;
/** The ranks of lines. Where several coincide, the lowest stays. */
export const CUT = 0;
export const VISIBLE = 1;
export const MINOR = 2;
export const HIDDEN = 3;
export const RANKS = 4;

/** Loose lines on the paper. */
export class Lines {
  numbers = new Float64Array(LINE * 64);
  count = 0;

  addPath(path: readonly Vec2[], rank: number): void {
    for (let i = 1; i < path.length; i++) {
      const at = this.add(rank);
      this.numbers[at] = path[i - 1]![0];
      this.numbers[at + 1] = path[i - 1]![1];
      this.numbers[at + 2] = path[i]![0];
      this.numbers[at + 3] = path[i]![1];
    }
  }

  addAlong({ x, y, alongX, alongY }: Probe, { ends, count }: Stretches, rank: number, shortest = 0): void {
    for (let i = 0; i < count; i += 2) {
      if (ends[i + 1]! - ends[i]! < shortest) continue;
      const at = this.add(rank);
      this.numbers[at] = x + ends[i]! * alongX;
      this.numbers[at + 1] = y + ends[i]! * alongY;
      this.numbers[at + 2] = x + ends[i + 1]! * alongX;
      this.numbers[at + 3] = y + ends[i + 1]! * alongY;
    }
  }

  addMoved({ numbers, count }: Lines, { x, y, cos, sin }: Motion): void {
    for (let from = 0; from < count * LINE; from += LINE) {
      const at = this.add(numbers[from + 4]! | 0);
      for (let end = 0; end < 4; end += 2) {
        this.numbers[at + end] = x + cos * numbers[from + end]! - sin * numbers[from + end + 1]!;
        this.numbers[at + end + 1] = y + sin * numbers[from + end]! + cos * numbers[from + end + 1]!;
      }
    }
  }

  private add(rank: number): number {
    const { numbers } = this;
    const at = LINE * this.count++;
    if (at === numbers.length) (this.numbers = new Float64Array(4 * at)).set(numbers);
    this.numbers[at + 4] = rank;
    return at;
  }
}
