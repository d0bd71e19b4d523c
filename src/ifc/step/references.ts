import { HASH, isDigit, QUOTE, SEMICOLON, skipBlanks, skipString } from './scanning';
import type { StepFile } from './step-file';

const SLASH = 47;
const LARGEST_NEAR_ID = 1 << 26;

/** The records that the one starting at `at` points at. */
export function referencesIn(bytes: Uint8Array, at: number): number[] {
  const ids: number[] = [];
  while (at < bytes.length && bytes[at] !== SEMICOLON) {
    const byte = bytes[at];
    if (byte === HASH) {
      let id = 0;
      while (isDigit(bytes[++at]!)) id = id * 10 + bytes[at]! - 48;
      ids.push(id);
    } else if (byte === QUOTE) at = skipString(bytes, at);
    else at = byte === SLASH ? Math.max(at + 1, skipBlanks(bytes, at)) : at + 1;
  }
  return ids;
}

/** Which records point at each record of a file. A campus has millions, so they are chained in flat arrays. */
export class UserIndex {
  private readonly near: Uint32Array;
  private readonly far = new Map<number, number>();
  /** Pairs of a user and the place of the next pair. Place 0 ends a chain. */
  private links = new Float64Array(1 << 12);
  private used = 2;

  constructor(step: StepFile) {
    this.near = new Uint32Array(Math.min(step.highestId + 1, LARGEST_NEAR_ID));
    for (const type of step.typeNames) {
      for (const user of step.idsOfType(type))
        for (const id of referencesIn(step.bytes, step.startOf(user))) this.add(id, user);
    }
  }

  *usersOf(id: number): Generator<number> {
    for (let at = this.firstOf(id); at !== 0; at = this.links[at + 1]!) yield this.links[at]!;
  }

  private firstOf(id: number): number {
    return (id < this.near.length ? this.near[id] : this.far.get(id)) ?? 0;
  }

  private add(id: number, user: number): void {
    if (this.used === this.links.length) {
      const grown = new Float64Array(this.used * 2);
      grown.set(this.links);
      this.links = grown;
    }
    this.links[this.used] = user;
    this.links[this.used + 1] = this.firstOf(id);
    if (id < this.near.length) this.near[id] = this.used;
    else this.far.set(id, this.used);
    this.used += 2;
  }
}
