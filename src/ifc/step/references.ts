import { DIGIT_ZERO, HASH, isDigit, QUOTE, SEMICOLON, skipSlash, skipString, SLASH } from './scanning';
import { DENSE_ID_LIMIT, type StepFile } from './step-file';

/** Lists the ids that an instance refers to, without parsing it. `at` is where its type's name starts. */
export function referencesIn(bytes: Uint8Array, at: number): number[] {
  const ids: number[] = [];
  while (at < bytes.length && bytes[at] !== SEMICOLON) {
    const byte = bytes[at];
    if (byte === HASH) {
      let id = 0;
      for (at++; isDigit(bytes[at]!); at++) id = id * 10 + bytes[at]! - DIGIT_ZERO;
      ids.push(id);
    } else if (byte === QUOTE) {
      at = skipString(bytes, at);
    } else if (byte === SLASH) {
      at = skipSlash(bytes, at);
    } else {
      at++;
    }
  }
  return ids;
}

/**
 * Finds the instances that refer to any instance of a file.
 * A campus has millions of references, so they are stored as linked lists in flat arrays.
 */
export class ReferrerIndex {
  /** For each id, where its list starts in `links`. */
  private readonly denseHeads: Uint32Array;
  /** Holds the same for ids that are too large for the array. */
  private readonly sparseHeads = new Map<number, number>();
  /** Holds pairs of a referrer's id and the offset of the next pair. Offset 0 ends a list. */
  private links = new Float64Array(1 << 12);
  private linksEnd = 2;

  constructor(step: StepFile) {
    this.denseHeads = new Uint32Array(Math.min(step.highestId + 1, DENSE_ID_LIMIT));
    for (const type of step.typeNames) {
      for (const referrer of step.idsOfType(type)) {
        for (const id of referencesIn(step.bytes, step.startOf(referrer))) this.add(id, referrer);
      }
    }
  }

  *referrersOf(id: number): Generator<number> {
    for (let at = this.headOf(id); at !== 0; at = this.links[at + 1]!) yield this.links[at]!;
  }

  private headOf(id: number): number {
    return (id < this.denseHeads.length ? this.denseHeads[id] : this.sparseHeads.get(id)) ?? 0;
  }

  private add(id: number, referrer: number): void {
    if (this.linksEnd === this.links.length) {
      const grown = new Float64Array(this.linksEnd * 2);
      grown.set(this.links);
      this.links = grown;
    }
    this.links[this.linksEnd] = referrer;
    this.links[this.linksEnd + 1] = this.headOf(id);
    if (id < this.denseHeads.length) this.denseHeads[id] = this.linksEnd;
    else this.sparseHeads.set(id, this.linksEnd);
    this.linksEnd += 2;
  }
}
