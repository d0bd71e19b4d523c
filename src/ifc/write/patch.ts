import { itemAt } from '../../geometry/math/lists';
import { joinBytes } from '../bytes';
import {
  type EntityInstance,
  type InstanceSource,
  parseInstance,
  requireInstance,
} from '../step/entity-instance';
import { InstanceWriter } from '../step/instance-writer';
import { referencesIn, ReferrerIndex } from '../step/references';
import { findSemicolon, HASH, isNameByte } from '../step/scanning';
import type { StepFile } from '../step/step-file';
import { decodeBytes } from '../step/strings';
import {
  asIds,
  encodeValue,
  isList,
  type Reference,
  referencesTo,
  type StepValue,
  unwrap,
} from '../step/values';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const encoder = new TextEncoder();

/** Replaces the source's bytes from `start` to `end`. */
interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: Uint8Array;
}

/** A file with changes on top, which reads as the changed file would. Every other byte comes out as it went in. */
export class Patch implements InstanceSource {
  /** Adds the new instances. */
  readonly writer: InstanceWriter;
  /** The text of each changed instance, from its type's name to its closing bracket. */
  private readonly changed = new Map<number, Uint8Array>();
  private readonly removed = new Set<number>();
  private sourceReferrers: ReferrerIndex | undefined;
  /** For each instance, those that have come to refer to it. They may have stopped since. */
  private readonly newReferrers = new Map<number, Set<number>>();
  /** The ids that each changed instance refers to now. */
  private readonly currentReferences = new Map<number, Set<number>>();
  private readonly pendingAppends = new Map<number, { attribute: number; ids: Set<number> }>();
  /** The new and changed instances whose references have not been indexed yet. */
  private readonly unscanned = new Set<number>();
  private firstUnscannedNewId: number;

  constructor(readonly step: StepFile) {
    this.writer = new InstanceWriter(step.highestId + 1);
    this.firstUnscannedNewId = this.writer.nextId;
  }

  isNew(id: number): boolean {
    return id >= this.writer.firstId;
  }

  /** Gives an instance's type in upper case, without parsing it. It is empty if there is no such instance. */
  typeOf(id: number): string {
    if (this.removed.has(id)) return '';
    const text = this.patchedText(id);
    if (!text) return this.step.typeOf(id);
    const end = text.findIndex((byte) => !isNameByte(byte));
    return decodeBytes(text.subarray(0, end)).toUpperCase();
  }

  instance(id: number | undefined): EntityInstance | undefined {
    if (id === undefined || this.removed.has(id)) return undefined;
    this.flushAppends(id);
    const text = this.patchedText(id);
    return text ? parseInstance(id, this.typeOf(id), text, 0) : this.step.instance(id);
  }

  /** Adds to a list. A layer may list every shape of a campus, so the list is written only when it is next read. */
  append(id: number, attribute: number, member: Reference): void {
    const pending = this.pendingAppends.get(id) ?? { attribute, ids: new Set() };
    this.pendingAppends.set(id, pending);
    pending.ids.add(member.ref);
    this.addReferrer(member.ref, id);
  }

  setAttribute(id: number, attribute: number, value: StepValue): void {
    const instance = this.instance(id);
    const span = instance?.spans[attribute];
    if (!span) throw new RangeError(`record #${id} has too few attributes to be changed`);
    const { bytes, start, end } = instance;
    const [valueStart, valueEnd] = span;
    const text = encoder.encode(encodeValue(value));
    this.setText(id, joinBytes([bytes.subarray(start, valueStart), text, bytes.subarray(valueEnd, end)]));
  }

  /** Puts another instance under the same id. */
  replace(id: number, type: string, ...values: StepValue[]): void {
    this.setText(id, encoder.encode(type.toUpperCase() + encodeValue(values)));
  }

  /** Adds a copy of an instance. `overrides` has new values for some attributes, by their indices. */
  copy({ type, values, spans, bytes }: EntityInstance, overrides: Record<number, StepValue> = {}): Reference {
    const copied = values.map((value, attribute): StepValue => {
      const override = overrides[attribute];
      if (override !== undefined) return override;
      if (!holdsNumber(value)) return value;
      // Only the text tells an integer from a real, so it is copied as it stands.
      return { token: decodeBytes(bytes.subarray(...itemAt(spans, attribute))) };
    });
    return this.writer.add(type, ...copied);
  }

  /** Removes just this instance, whatever refers to it. */
  remove(id: number): void {
    this.removed.add(id);
    this.writer.stopSharing(id);
  }

  /** Lists the instances that refer to this one now. Asking about one of the source indexes the whole file, once. */
  *referrersOf(id: number): Generator<number> {
    this.scanChanges();
    const inSource = this.isNew(id) ? [] : this.referrersInSource(id);
    const seen = new Set<number>();
    for (const candidates of [inSource, this.newReferrers.get(id) ?? []]) {
      for (const referrer of candidates) {
        if (this.removed.has(referrer) || seen.has(referrer)) continue;
        seen.add(referrer);
        if (this.stillRefersTo(referrer, id)) yield referrer;
      }
    }
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    for (const id of this.pendingAppends.keys()) {
      if (!this.removed.has(id)) this.flushAppends(id);
    }
    const { bytes, dataEnd } = this.step;
    const pieces: Uint8Array[] = [];
    let copiedUpTo = 0;
    for (const { start, end, text } of this.splices()) {
      pieces.push(bytes.subarray(copiedUpTo, start), text);
      copiedUpTo = end;
    }
    pieces.push(bytes.subarray(copiedUpTo, dataEnd), this.newLines(), bytes.subarray(dataEnd));
    return joinBytes(pieces);
  }

  private setText(id: number, text: Uint8Array): void {
    this.changed.set(id, text);
    this.unscanned.add(id);
  }

  /** Gives the text of a new or changed instance, and undefined for one that stands as the source has it. */
  private patchedText(id: number): Uint8Array | undefined {
    const changed = this.changed.get(id);
    if (changed) return changed;
    const line = this.writer.lines[id - this.writer.firstId];
    return line ? encoder.encode(line.slice(line.indexOf('=') + 1, -1)) : undefined;
  }

  private referrersInSource(id: number): Iterable<number> {
    this.sourceReferrers ??= new ReferrerIndex(this.step);
    return this.sourceReferrers.referrersOf(id);
  }

  private stillRefersTo(referrer: number, id: number): boolean {
    const current = this.currentReferences.get(referrer);
    if (!current || current.has(id)) return true;
    return this.pendingAppends.get(referrer)?.ids.has(id) ?? false;
  }

  private scanChanges(): void {
    for (let id = this.firstUnscannedNewId; id < this.writer.nextId; id++) this.unscanned.add(id);
    this.firstUnscannedNewId = this.writer.nextId;
    for (const referrer of this.unscanned) {
      const text = this.patchedText(referrer);
      if (!text) throw new Error(`#${referrer} is neither new nor changed.`);
      const ids = referencesIn(text, 0);
      for (const id of ids) this.addReferrer(id, referrer);
      if (this.changed.has(referrer)) this.currentReferences.set(referrer, new Set(ids));
    }
    this.unscanned.clear();
  }

  private addReferrer(id: number, referrer: number): void {
    const referrers = this.newReferrers.get(id);
    if (referrers) referrers.add(referrer);
    else this.newReferrers.set(id, new Set([referrer]));
  }

  private flushAppends(id: number): void {
    const pending = this.pendingAppends.get(id);
    if (!pending) return;
    this.pendingAppends.delete(id);
    const members = asIds(this.instance(id)?.values[pending.attribute]);
    this.setAttribute(id, pending.attribute, referencesTo([...members, ...pending.ids]));
  }

  /** Lists the changes to the source's own instances, in the file's order. */
  private splices(): Splice[] {
    const splices: Splice[] = [];
    for (const [id, text] of this.changed) {
      if (this.isNew(id) || this.removed.has(id)) continue;
      const { start, end } = requireInstance(this.step, id);
      splices.push({ start, end, text });
    }
    for (const id of this.removed) {
      if (!this.isNew(id)) splices.push(removalOf(requireInstance(this.step, id)));
    }
    return splices.sort((a, b) => a.start - b.start);
  }

  private newLines(): Uint8Array {
    const lineEnd = lineEndOf(this.step.bytes);
    const lines = this.writer.lines.map((line, index) => {
      const id = this.writer.firstId + index;
      if (this.removed.has(id)) return '';
      const changed = this.changed.get(id);
      return changed ? `#${id}=${decodeBytes(changed)};${lineEnd}` : line + lineEnd;
    });
    return encoder.encode(lines.join(''));
  }
}

/** Removes the whole statement, from its `#` to the end of its line. */
function removalOf({ bytes, start, end }: EntityInstance): Splice {
  let after = findSemicolon(bytes, end) + 1;
  if (bytes[after] === CARRIAGE_RETURN) after++;
  if (bytes[after] === LINE_FEED) after++;
  return { start: bytes.lastIndexOf(HASH, start), end: after, text: new Uint8Array(0) };
}

function holdsNumber(value: StepValue): boolean {
  const inner = unwrap(value);
  return typeof inner === 'number' || (isList(inner) && inner.some(holdsNumber));
}

function lineEndOf(bytes: Uint8Array): string {
  const at = bytes.findIndex((byte) => byte === LINE_FEED || byte === CARRIAGE_RETURN);
  if (bytes[at] !== CARRIAGE_RETURN) return '\n';
  return bytes[at + 1] === LINE_FEED ? '\r\n' : '\r';
}
