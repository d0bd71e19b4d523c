/** Parts of a line, as their rising ends. It is made once and used for line after line. */
export class Stretches {
  /** It starts small, so that it grows in a rehearsal: its first replacement discards compiled code. */
  ends = new Float64Array(2);
  /** Of the ends: two for each stretch. */
  count = 0;

  get first(): number {
    return this.ends[0]!;
  }

  get last(): number {
    return this.ends[this.count - 1]!;
  }

  add(from: number, to: number): void {
    this.set(from, to, 1);
  }

  remove(from: number, to: number): void {
    this.set(from, to, 0);
  }

  removeAll({ ends, count }: Stretches): void {
    for (let i = 0; i < count && this.count > 0; i += 2) this.set(ends[i]!, ends[i + 1]!, 0);
  }

  write(tape: number[]): void {
    tape.push(this.count);
    for (let i = 0; i < this.count; i++) tape.push(this.ends[i]!);
  }

  /** Takes back what it wrote itself. @returns where that ends */
  read(tape: readonly number[], at: number): number {
    this.count = tape[at]! | 0;
    for (let i = 0; i < this.count; i++) this.ends[i] = tape[at + 1 + i]!;
    return at + 1 + this.count;
  }

  private set(from: number, to: number, state: 0 | 1): void {
    if (this.count + 2 > this.ends.length) {
      const { ends } = this;
      (this.ends = new Float64Array(2 * ends.length)).set(ends);
    }
    const { ends, count } = this;
    let before = 0;
    while (before < count && ends[before]! < from) before++;
    let after = before;
    while (after < count && ends[after]! <= to) after++;
    // After an odd number of ends the line is in a stretch. A new end is needed where that differs from the state.
    const opens = (before & 1) ^ state;
    const closes = (after & 1) ^ state;
    const shift = before + opens + closes - after;
    if (shift < 0) for (let i = after; i < count; i++) ends[i + shift] = ends[i]!;
    else for (let i = count - 1; i >= after; i--) ends[i + shift] = ends[i]!;
    if (opens) ends[before] = from;
    if (closes) ends[before + opens] = to;
    this.count += shift;
  }
}
