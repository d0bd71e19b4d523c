import { joinBytes } from '../bytes';
import { RecordWriter } from '../step/record-writer';
import { referencesIn, UserIndex } from '../step/references';
import { findSemicolon, HASH, isNameByte } from '../step/scanning';
import { parseRecord, type StepFile, type StepRecord } from '../step/step-file';
import { decodeBytes } from '../step/strings';
import {
  asIds,
  formatValue,
  isList,
  type Reference,
  referencesTo,
  type StepValue,
  valueOf,
} from '../step/values';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const encoder = new TextEncoder();

/** A file with changes on top, which reads as the changed file would. Every other byte comes out as it went in. */
export class Patch {
  readonly records: RecordWriter;
  /** From the type's name to the closing bracket. */
  private readonly changed = new Map<number, Uint8Array>();
  private readonly removed = new Set<number>();
  private sourceUsers: UserIndex | undefined;
  /** Who has come to point at a record. It may have stopped since. */
  private readonly newUsers = new Map<number, Set<number>>();
  /** What each changed record points at. */
  private readonly targets = new Map<number, Set<number>>();
  private readonly appended = new Map<number, { position: number; ids: Set<number> }>();
  private readonly unscanned = new Set<number>();
  private firstUnscanned: number;

  constructor(readonly step: StepFile) {
    this.records = new RecordWriter(step.highestId + 1);
    this.firstUnscanned = this.records.nextId;
  }

  isNew(id: number): boolean {
    return id >= this.records.firstId;
  }

  /** In upper case, without parsing the record. Empty if there is none. */
  typeOf(id: number): string {
    if (this.removed.has(id)) return '';
    const text = this.textOf(id);
    if (!text) return this.step.typeOf(id);
    const end = text.findIndex((byte) => !isNameByte(byte));
    return decodeBytes(text.subarray(0, end)).toUpperCase();
  }

  record(id: number | undefined): StepRecord | undefined {
    if (id === undefined || this.removed.has(id)) return undefined;
    this.writeAppended(id);
    const text = this.textOf(id);
    return text ? parseRecord(id, this.typeOf(id), text, 0) : this.step.record(id);
  }

  /** Adds to a list. A layer may list every shape of a campus, so it is written only when it is next read. */
  append(id: number, position: number, member: Reference): void {
    const waiting = this.appended.get(id) ?? { position, ids: new Set() };
    this.appended.set(id, waiting);
    waiting.ids.add(member.ref);
    this.noteUser(member.ref, id);
  }

  setAttribute(id: number, position: number, value: StepValue): void {
    const record = this.record(id);
    const span = record?.spans[position];
    if (!span) throw new RangeError(`record #${id} has too few attributes to be changed`);
    const { bytes, start, end } = record;
    const text = encoder.encode(formatValue(value));
    this.change(id, joinBytes([bytes.subarray(start, span[0]), text, bytes.subarray(span[1], end)]));
  }

  /** Puts another entity under a record's number. */
  replace(id: number, type: string, ...values: StepValue[]): void {
    this.change(id, encoder.encode(type.toUpperCase() + formatValue(values)));
  }

  /** A new record like the given one, but for the attributes at some positions. */
  copy({ type, values, spans, bytes }: StepRecord, others: Record<number, StepValue> = {}): Reference {
    const copied = values.map((value, position): StepValue => {
      if (position in others) return others[position]!;
      // Only the text tells an integer from a real.
      return holdsNumber(value) ? { token: decodeBytes(bytes.subarray(...spans[position]!)) } : value;
    });
    return this.records.add(type, ...copied);
  }

  /** Takes out just this record, whatever points at it. */
  remove(id: number): void {
    this.removed.add(id);
    this.records.stopSharing(id);
  }

  /** The records that point at this one now. Asking about one of the source indexes the whole file, once. */
  *usersOf(id: number): Generator<number> {
    this.scanChanges();
    const inSource = this.isNew(id) ? [] : (this.sourceUsers ??= new UserIndex(this.step)).usersOf(id);
    const seen = new Set<number>();
    for (const users of [inSource, this.newUsers.get(id) ?? []]) {
      for (const user of users) {
        if (this.removed.has(user) || seen.has(user)) continue;
        seen.add(user);
        if ((this.targets.get(user)?.has(id) ?? true) || this.appended.get(user)?.ids.has(id)) yield user;
      }
    }
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    for (const id of this.appended.keys()) this.record(id);
    const { bytes, dataEnd } = this.step;
    const splices = [...new Set([...this.changed.keys(), ...this.removed])]
      .filter((id) => !this.isNew(id))
      .map((id) => this.spliceFor(this.step.record(id)!))
      .sort((a, b) => a.start - b.start);
    const pieces: Uint8Array[] = [];
    let copied = 0;
    for (const { start, end, text } of splices) {
      pieces.push(bytes.subarray(copied, start), text);
      copied = end;
    }
    pieces.push(bytes.subarray(copied, dataEnd), this.newLines(), bytes.subarray(dataEnd));
    return joinBytes(pieces);
  }

  private change(id: number, text: Uint8Array): void {
    this.changed.set(id, text);
    this.unscanned.add(id);
  }

  private textOf(id: number): Uint8Array | undefined {
    const line = this.records.lines[id - this.records.firstId];
    return this.changed.get(id) ?? (line ? encoder.encode(line.slice(line.indexOf('=') + 1, -1)) : undefined);
  }

  private scanChanges(): void {
    while (this.firstUnscanned < this.records.nextId) this.unscanned.add(this.firstUnscanned++);
    for (const user of this.unscanned) {
      const ids = referencesIn(this.textOf(user)!, 0);
      for (const id of ids) this.noteUser(id, user);
      if (this.changed.has(user)) this.targets.set(user, new Set(ids));
    }
    this.unscanned.clear();
  }

  private noteUser(id: number, user: number): void {
    if (!this.newUsers.get(id)?.add(user)) this.newUsers.set(id, new Set([user]));
  }

  private writeAppended(id: number): void {
    const waiting = this.appended.get(id);
    if (!waiting) return;
    this.appended.delete(id);
    const members = asIds(this.record(id)?.values[waiting.position]);
    this.setAttribute(id, waiting.position, referencesTo([...members, ...waiting.ids]));
  }

  private spliceFor({ id, start, end }: StepRecord): { start: number; end: number; text: Uint8Array } {
    if (!this.removed.has(id)) return { start, end, text: this.changed.get(id)! };
    const { bytes } = this.step;
    let after = findSemicolon(bytes, end) + 1;
    if (bytes[after] === CARRIAGE_RETURN) after++;
    if (bytes[after] === LINE_FEED) after++;
    return { start: bytes.lastIndexOf(HASH, start), end: after, text: new Uint8Array(0) };
  }

  private newLines(): Uint8Array {
    const lineEnd = lineEndOf(this.step.bytes);
    const lines = this.records.lines.map((line, index) => {
      const id = this.records.firstId + index;
      const text = this.changed.get(id);
      return this.removed.has(id) ? '' : (text ? `#${id}=${decodeBytes(text)};` : line) + lineEnd;
    });
    return encoder.encode(lines.join(''));
  }
}

function holdsNumber(value: StepValue): boolean {
  const inner = valueOf(value);
  return typeof inner === 'number' || (isList(inner) && inner.some(holdsNumber));
}

function lineEndOf(bytes: Uint8Array): string {
  const at = bytes.findIndex((byte) => byte === LINE_FEED || byte === CARRIAGE_RETURN);
  if (bytes[at] !== CARRIAGE_RETURN) return '\n';
  return bytes[at + 1] === LINE_FEED ? '\r\n' : '\r';
}
