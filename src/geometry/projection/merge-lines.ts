import type { Vec2 } from '../vector';
import { BoxForest, Probe } from './box-forest';
import { Stretches } from './stretches';

/** Lines closer than this are one line, and shorter ones than the second are none. In metres. */
const [SAME_LINE, SHORTEST] = [4e-4, 1.5e-3];
/** A line is so many numbers: x and y of both ends, and its rank. */
const LINE = 5;
/** Lengths are sorted in this many steps to each doubling. */
const LENGTH_STEPS = 16;

/** Loose lines, each with a rank from 0 up. Where lines of several ranks coincide, the lowest stays. */
export class Lines {
  numbers = new Float64Array(LINE * 4096);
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

  private add(rank: number): number {
    const { numbers } = this;
    const at = LINE * this.count++;
    if (at === numbers.length) (this.numbers = new Float64Array(4 * at)).set(numbers);
    this.numbers[at + 4] = rank;
    return at;
  }
}

/** Makes one line of those that overlap or continue each other. The longest of them gives its direction. */
export function mergeLines(lines: Lines, rankCount: number): Lines {
  const merger = new Merger(lines, rankCount);
  const order = longestFirst(lines);
  for (let i = 0; i < order.length; i++) merger.growFrom(order[i]!);
  return merger.merged;
}

/** A counting sort. It leaves out lines that have next to no length. */
function longestFirst({ numbers, count }: Lines): Int32Array {
  const steps = new Int16Array(count).fill(-1);
  const next = new Int32Array(40 * LENGTH_STEPS);
  for (let line = 0; line < count; line++) {
    const at = line * LINE;
    const squared = (numbers[at + 2]! - numbers[at]!) ** 2 + (numbers[at + 3]! - numbers[at + 1]!) ** 2;
    if (squared > 1e-10) next[(steps[line] = Math.max(0, Math.floor(LENGTH_STEPS * (16 - Math.log2(squared) / 2)))) + 1]!++;
  }
  for (let step = 1; step < next.length; step++) next[step]! += next[step - 1]!;
  const order = new Int32Array(next.at(-1)!);
  for (let line = 0; line < count; line++) if (steps[line]! >= 0) order[next[steps[line]!]!++] = line;
  return order;
}

class Merger {
  readonly merged = new Lines();
  private readonly numbers: Float64Array;
  private readonly isTaken: Uint8Array;
  private readonly carrier: Probe;
  private readonly root: number;
  /** What lies on the carrier, for each rank, lengthened at both ends so that small gaps close. */
  private readonly ranks: Stretches[];
  private from = NaN;
  private to = NaN;

  constructor({ numbers, count }: Lines, rankCount: number) {
    const forest = new BoxForest(count);
    const { boxes } = forest;
    for (let line = 0; line < count; line++) {
      const at = forest.add(line);
      for (let axis = 0, start = line * LINE; axis < 2; axis++, start++) {
        boxes[at + axis] = Math.min(numbers[start]!, numbers[start + 2]!);
        boxes[at + axis + 2] = Math.max(numbers[start]!, numbers[start + 2]!);
      }
    }
    this.root = forest.plant();
    this.numbers = numbers;
    this.isTaken = new Uint8Array(count);
    this.carrier = new Probe(forest, SAME_LINE);
    this.ranks = Array.from({ length: rankCount }, () => new Stretches());
  }

  growFrom(seed: number): void {
    if (this.isTaken[seed]) return;
    const { numbers, carrier } = this;
    const byX = numbers[seed * LINE + 2]! - (carrier.x = numbers[seed * LINE]!);
    const byY = numbers[seed * LINE + 3]! - (carrier.y = numbers[seed * LINE + 1]!);
    const length = Math.sqrt(byX * byX + byY * byY);
    carrier.alongX = byX / length;
    carrier.alongY = byY / length;
    let searchedFrom = (this.from = 0);
    let searchedTo = (this.to = length);
    carrier.narrow(-SHORTEST, length + SHORTEST);
    this.gather();
    while (this.from < searchedFrom - SAME_LINE) {
      carrier.narrow(this.from - SHORTEST, searchedFrom);
      searchedFrom = this.from;
      this.gather();
    }
    while (this.to > searchedTo + SAME_LINE) {
      carrier.narrow(searchedTo, this.to + SHORTEST);
      searchedTo = this.to;
      this.gather();
    }
    this.draw();
  }

  /** Takes the lines that lie on the carrier, of those that its probe finds. */
  private gather(): void {
    const { numbers, carrier, isTaken } = this;
    const { x, y, alongX, alongY } = carrier;
    carrier.start(this.root);
    for (let line = carrier.next(); line >= 0; line = carrier.next()) {
      if (isTaken[line]) continue;
      const at = line * LINE;
      const startX = numbers[at]! - x;
      const startY = numbers[at + 1]! - y;
      const endX = numbers[at + 2]! - x;
      const endY = numbers[at + 3]! - y;
      if (Math.abs(startX * alongY - startY * alongX) > SAME_LINE) continue;
      if (Math.abs(endX * alongY - endY * alongX) > SAME_LINE) continue;
      isTaken[line] = 1;
      const start = startX * alongX + startY * alongY;
      const end = endX * alongX + endY * alongY;
      this.from = Math.min(this.from, start, end);
      this.to = Math.max(this.to, start, end);
      this.ranks[numbers[at + 4]! | 0]!.add(Math.min(start, end) - SHORTEST / 2, Math.max(start, end) + SHORTEST / 2);
    }
  }

  private draw(): void {
    const { ranks } = this;
    for (let rank = 0; rank < ranks.length; rank++) {
      const { ends, count } = ranks[rank]!;
      for (let i = 0; i < count; i++) ends[i]! += i % 2 ? -SHORTEST / 2 : SHORTEST / 2;
    }
    for (let rank = ranks.length - 1; rank >= 0; rank--) {
      const own = ranks[rank]!;
      for (let lower = 0; lower < rank && own.count > 0; lower++) own.removeAll(ranks[lower]!);
      this.merged.addAlong(this.carrier, own, rank, SHORTEST);
      own.count = 0;
    }
  }
}

/** Strings the lines of a rank together where they end at one point, so that CAD gets few entities and dashes run round corners. */
export function chained({ numbers, count }: Lines, rank: number): Vec2[][] {
  // An end is named by the place of its x in `numbers`. The ends in one cell form a list.
  const mask = 2 ** Math.ceil(Math.log2(4 * count + 1)) - 1;
  const firstEnd = new Int32Array(mask + 1).fill(-1);
  const nextEnd = new Int32Array(count * LINE);
  const isLeft = new Uint8Array(count);
  const cellOf = (end: number) =>
    (Math.imul(Math.round(numbers[end]! * 500 + 0.23), 73856093) ^
      Math.imul(Math.round(numbers[end + 1]! * 500 + 0.23), 19349663)) &
    mask;
  for (let line = count - 1; line >= 0; line--) {
    if (numbers[line * LINE + 4] !== rank) continue;
    isLeft[line] = 1;
    for (let end = line * LINE; end < line * LINE + 4; end += 2) {
      const cell = cellOf(end);
      nextEnd[end] = firstEnd[cell]!;
      firstEnd[cell] = end;
    }
  }
  const extend = (path: Vec2[], from: number) => {
    path.push([numbers[from]!, numbers[from + 1]!]);
    for (let end = firstEnd[cellOf(from)]!; end >= 0; ) {
      const line = (end / LINE) | 0;
      const gap = (numbers[end]! - numbers[from]!) ** 2 + (numbers[end + 1]! - numbers[from + 1]!) ** 2;
      if (!isLeft[line] || gap > SAME_LINE ** 2) {
        end = nextEnd[end]!;
        continue;
      }
      isLeft[line] = 0;
      from = 2 * line * LINE + 2 - end;
      path.push([numbers[from]!, numbers[from + 1]!]);
      end = firstEnd[cellOf(from)]!;
    }
    return path;
  };
  const paths: Vec2[][] = [];
  for (let line = 0; line < count; line++) {
    if (!isLeft[line]) continue;
    isLeft[line] = 0;
    paths.push(extend(extend([], line * LINE + 2).reverse(), line * LINE));
  }
  return paths;
}
