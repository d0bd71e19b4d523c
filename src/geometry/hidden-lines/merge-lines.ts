import { BoxForest, Probe } from './box-forest';
import { LINE, Lines, RANKS, SAME_LINE } from './lines';
import { Stretches } from './stretches';

/** Shorter lines than this are none. In metres. */
const SHORTEST = 1.5e-3;
/** Lengths are sorted in this many steps to each doubling. */
const LENGTH_STEPS = 16;
const STEP = 2 ** (1 / LENGTH_STEPS);

/** Makes one line of those that overlap or continue each other. The longest of them gives its direction. */
export function mergeLines(lines: Lines): Lines {
  const merged = new Lines();
  const order = longestFirst(lines);
  const merger = new Merger(lines, merged);
  for (let i = 0; i < order.length; i++) merger.growFrom(order[i]!);
  return merged;
}

/** A counting sort. It leaves out lines that have next to no length. */
function longestFirst({ numbers, count }: Lines): Int32Array {
  const steps = new Int16Array(count).fill(-1);
  const next = new Int32Array(40 * LENGTH_STEPS);
  for (let line = 0; line < count; line++) {
    const at = line * LINE;
    const squared = (numbers[at + 2]! - numbers[at]!) ** 2 + (numbers[at + 3]! - numbers[at + 1]!) ** 2;
    if (squared > 1e-10)
      next[(steps[line] = Math.max(0, Math.floor(LENGTH_STEPS * (16 - Math.log2(squared) / 2)))) + 1]!++;
  }
  for (let step = 1; step < next.length; step++) next[step]! += next[step - 1]!;
  const order = new Int32Array(next.at(-1)!);
  for (let line = 0; line < count; line++) if (steps[line]! >= 0) order[next[steps[line]!]!++] = line;
  return order;
}

class Merger {
  private readonly numbers: Float64Array;
  private readonly isTaken: Uint8Array;
  private readonly carrier: Probe;
  private readonly root: number;
  /** What lies on the carrier, for each rank, lengthened at both ends so that small gaps close. */
  private readonly ranks: Stretches[];
  private from = NaN;
  private to = NaN;

  constructor(
    { numbers, count }: Lines,
    private readonly merged: Lines,
  ) {
    const forest = new BoxForest(count);
    const { boxes } = forest;
    for (let line = 0; line < count; line++) {
      const at = forest.add(line);
      for (let axis = 0, start = line * LINE; axis < 2; axis++, start++) {
        boxes[at + axis] = Math.min(numbers[start]!, numbers[start + 2]!);
        boxes[at + axis + 2] = Math.max(numbers[start]!, numbers[start + 2]!);
      }
      // Its length stands in for a depth, so that a search can pass over the longer lines, which are all taken.
      boxes[at + 4] = Math.max(boxes[at + 2]! - boxes[at]!, boxes[at + 3]! - boxes[at + 1]!);
    }
    this.root = forest.plant();
    this.numbers = numbers;
    this.isTaken = new Uint8Array(count);
    this.carrier = new Probe(forest, SAME_LINE);
    this.ranks = Array.from({ length: RANKS }, () => new Stretches());
  }

  growFrom(seed: number): void {
    if (this.isTaken[seed]) return;
    const { numbers, carrier } = this;
    const byX = numbers[seed * LINE + 2]! - (carrier.x = numbers[seed * LINE]!);
    const byY = numbers[seed * LINE + 3]! - (carrier.y = numbers[seed * LINE + 1]!);
    const length = Math.sqrt(byX * byX + byY * byY);
    carrier.alongX = byX / length;
    carrier.alongY = byY / length;
    carrier.deepest = length * STEP;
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
      this.ranks[numbers[at + 4]! | 0]!.add(
        Math.min(start, end) - SHORTEST / 2,
        Math.max(start, end) + SHORTEST / 2,
      );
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
