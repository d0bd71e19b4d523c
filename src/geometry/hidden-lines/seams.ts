import type { Stretches } from './stretches';

/** A flank is so many numbers: from, to, its side of the edge, its slope and its surface. */
const FROM = 0;
const TO = 1;
const SIDE = 2;
const SLOPE = 3;
const SURFACE = 4;
const FLANK = 5;
/** In radians. */
const FLAT = 0.002;

/** The triangles that an edge lies in, which tell where one flat surface goes on across it. */
export class Seams {
  private readonly flanks = [NaN];
  private end = 0;
  private surface = 0;

  /** @param surface that the next edge belongs to */
  startOn(surface: number): void {
    this.surface = surface;
    this.end = 0;
  }

  /**
   * @param side 1 for the left of the edge, -1 for the right
   * @param slope how fast the triangle falls away from the viewer, going leftwards
   */
  add(from: number, to: number, side: number, slope: number, surface: number): void {
    const { flanks } = this;
    flanks[this.end++] = from;
    flanks[this.end++] = to;
    flanks[this.end++] = side;
    flanks[this.end++] = slope;
    flanks[this.end++] = surface;
  }

  write(tape: number[]): void {
    tape.push(this.end);
    for (let i = 0; i < this.end; i++) tape.push(this.flanks[i]!);
  }

  /** Takes back what it wrote itself, for a copy whose surfaces have other numbers. @returns where that ends */
  read(tape: readonly number[], at: number, surfaceShift: number): number {
    const { flanks } = this;
    const end = (this.end = tape[at]! | 0);
    for (let i = 0; i < end; i++) flanks[i] = tape[at + 1 + i]!;
    for (let i = SURFACE; i < end; i += FLANK) flanks[i]! += surfaceShift;
    return at + 1 + end;
  }

  removeFrom(lines: Stretches): void {
    if (lines.count === 0 || !this.hasFlatPair()) return;
    const { flanks, end } = this;
    for (let from = lines.first, last = lines.last; from < last;) {
      let to = last;
      let left = -1;
      let right = -1;
      for (let at = 0; at < end; at += FLANK) {
        if (flanks[at + TO]! <= from) continue;
        const isAhead = flanks[at + FROM]! > from;
        to = Math.min(to, flanks[at + (isAhead ? FROM : TO)]!);
        if (isAhead) continue;
        if (flanks[at + SIDE]! > 0) left = this.seenOf(left, at);
        else right = this.seenOf(right, at);
      }
      if (left >= 0 && right >= 0 && this.isFlat(left, right)) lines.remove(from, to);
      from = to;
    }
  }

  private hasFlatPair(): boolean {
    const { flanks, end } = this;
    for (let left = 0; left < end; left += FLANK)
      for (let right = 0; right < end && flanks[left + SIDE]! > 0; right += FLANK)
        if (flanks[right + SIDE]! < 0 && this.isFlat(left, right)) return true;
    return false;
  }

  /** Of two flanks on one side, that which falls away less. Where they are flush, the edge's own surface, or else the earlier. */
  private seenOf(a: number, b: number): number {
    if (a < 0) return b;
    const { flanks } = this;
    const steeper = flanks[a + SIDE]! * (flanks[a + SLOPE]! - flanks[b + SLOPE]!);
    if (Math.abs(steeper) > FLAT / 4) return steeper > 0 ? b : a;
    if (flanks[a + SURFACE] === this.surface) return a;
    return flanks[b + SURFACE] === this.surface || flanks[b + SURFACE]! < flanks[a + SURFACE]! ? b : a;
  }

  private isFlat(left: number, right: number): boolean {
    const { flanks } = this;
    const a = flanks[left + SLOPE]!;
    const b = flanks[right + SLOPE]!;
    return flanks[left + SURFACE] === flanks[right + SURFACE] && Math.abs(a - b) < FLAT * (1 + a * b);
  }
}
