/** A set of disjoint intervals on a line. It is cleared and used again for each edge, to avoid allocation. */
export class IntervalSet {
  /** The start and the end of each interval, in ascending order. Only the first `endCount` are in use. */
  ends = new Float64Array(16);
  endCount = 0;

  get isEmpty(): boolean {
    return this.endCount === 0;
  }

  /** The start of the first interval. The set must not be empty. */
  get min(): number {
    return this.ends[0]!;
  }

  /** The end of the last interval. The set must not be empty. */
  get max(): number {
    return this.ends[this.endCount - 1]!;
  }

  clear(): void {
    this.endCount = 0;
  }

  add(from: number, to: number): void {
    this.setRange(from, to, 1);
  }

  remove(from: number, to: number): void {
    this.setRange(from, to, 0);
  }

  subtract({ ends, endCount }: IntervalSet): void {
    for (let i = 0; i < endCount && this.endCount > 0; i += 2) this.remove(ends[i]!, ends[i + 1]!);
  }

  /** Moves both ends of each interval inwards. */
  shrink(by: number): void {
    const { ends, endCount } = this;
    for (let i = 0; i < endCount; i += 2) {
      ends[i]! += by;
      ends[i + 1]! -= by;
    }
  }

  /** Appends the intervals to a list, for `restore`. */
  save(saved: number[]): void {
    saved.push(this.endCount);
    for (let i = 0; i < this.endCount; i++) saved.push(this.ends[i]!);
  }

  /** Reads what this same set has saved, and so has the capacity for. Returns the offset after it. */
  restore(saved: Float64Array, at: number): number {
    this.endCount = saved[at]!;
    for (let i = 0; i < this.endCount; i++) this.ends[i] = saved[at + 1 + i]!;
    return at + 1 + this.endCount;
  }

  /** @param inside 1 to put the range in the set, 0 to take it out */
  private setRange(from: number, to: number, inside: 0 | 1): void {
    if (this.endCount + 2 > this.ends.length) this.grow();
    const { ends, endCount } = this;
    let before = 0;
    while (before < endCount && ends[before]! < from) before++;
    let after = before;
    while (after < endCount && ends[after]! <= to) after++;
    // A point after an odd number of ends is in the set. The range needs a new end where that differs from `inside`.
    const newStarts = (before & 1) ^ inside;
    const newEnds = (after & 1) ^ inside;
    const shift = before + newStarts + newEnds - after;
    if (shift < 0) {
      for (let i = after; i < endCount; i++) ends[i + shift] = ends[i]!;
    } else {
      for (let i = endCount - 1; i >= after; i--) ends[i + shift] = ends[i]!;
    }
    if (newStarts) ends[before] = from;
    if (newEnds) ends[before + newStarts] = to;
    this.endCount += shift;
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.ends.length);
    larger.set(this.ends);
    this.ends = larger;
  }
}
