import { InputError } from '../input-error';
import {
  EQUALS,
  findSemicolon,
  HASH,
  isDigit,
  isNameByte,
  type Oddities,
  OPEN,
  SEMICOLON,
  skipBlanks,
} from './scanning';
import { decodeBytes } from './strings';
import { type ParsedList, parseList, type StepValue } from './values';

export interface StepRecord {
  readonly id: number;
  /** In upper case. */
  readonly type: string;
  readonly values: readonly StepValue[];
  /** What the positions below count in: the file, or the text of a record that is new or changed. */
  readonly bytes: Uint8Array;
  /** Where each value starts and ends. */
  readonly spans: ParsedList['spans'];
  /** Where its type's name starts, and where its closing bracket ends. */
  readonly start: number;
  readonly end: number;
}

/** A file, or a file with changes on top. */
export type RecordSource = Pick<StepFile, 'record'>;

/** The record whose type's name starts at `start`. */
export function parseRecord(
  id: number,
  type: string,
  bytes: Uint8Array,
  start: number,
): StepRecord | undefined {
  const open = skipBlanks(bytes, start + type.length);
  if (bytes[open] !== OPEN) return undefined;
  const { values, spans, end } = parseList(bytes, open, findSemicolon(bytes, open));
  return { id, type, values, bytes, spans, start, end };
}

const NEAR_START = 96;
const HASHES = 1 << 13;
const LARGEST_NEAR_ID = 1 << 26;

interface RecordType {
  readonly name: string;
  readonly ids: number[];
}

/** An index of an ISO 10303-21 file. It finds every record in one pass, and parses one only when asked. */
export class StepFile {
  readonly header = new Map<string, readonly StepValue[]>();
  /** Where the ENDSEC of the last data section starts, which is where new records go. */
  dataEnd = -1;
  highestId = 0;
  /** Where the first data section's keyword starts. */
  dataStart = -1;
  readonly oddities: Oddities = { lowerCase: false, strings: false };
  /** Where each record's type name starts, by id; 0 for none. Ids too large for the array go in the map. */
  private starts = new Uint32Array(1 << 16);
  private readonly farStarts = new Map<number, number>();
  /** The type that each hash last stood for. */
  private readonly typesByHash = new Array<{ spelling: string; type: RecordType } | undefined>(HASHES).fill(
    undefined,
  );
  private readonly typesByName = new Map<string, RecordType>();

  /** @param start where the first statement starts, after any byte order mark */
  constructor(
    readonly bytes: Uint8Array,
    start = 0,
  ) {
    let inData = false;
    for (let at = skipBlanks(bytes, start); at < bytes.length;) {
      const isRecord = bytes[at] === HASH;
      const end = findSemicolon(bytes, isRecord ? this.indexRecord(at) : at, this.oddities);
      if (!isRecord) {
        const keyword = /^[\w-]*/
          .exec(decodeBytes(bytes.subarray(at, Math.min(end, at + 40))))![0]
          .toUpperCase();
        if (keyword === 'DATA' && this.dataStart < 0) this.dataStart = at;
        if (keyword === 'END-ISO-10303-21') break;
        if (keyword === 'ENDSEC' && inData && end < bytes.length) {
          this.dataEnd = at;
          inData = false;
        } else if (keyword === 'DATA') {
          this.dataEnd = -1;
          inData = true;
        } else if (!inData) this.readHeaderEntry(keyword, at + keyword.length, end);
      }
      at = skipBlanks(bytes, end + 1);
    }
    if (this.dataEnd < 0) {
      throw new InputError('the file is cut off before the end of its data. Copy or export it again');
    }
  }

  get typeNames(): string[] {
    return [...this.typesByName.keys()];
  }

  /** The records of exactly this type, in the file's order. */
  idsOfType(type: string): readonly number[] {
    return this.typesByName.get(type.toUpperCase())?.ids ?? [];
  }

  *recordsOfType(type: string): Generator<StepRecord> {
    for (const id of this.idsOfType(type)) {
      const record = this.record(id);
      if (record) yield record;
    }
  }

  /** The first record of a type that has some ASCII text near its start. It parses no other. */
  findRecord(type: string, text: string): StepRecord | undefined {
    const { bytes } = this;
    const holdsText = (id: number) => {
      const start = this.startOf(id);
      for (let at = start; at < start + NEAR_START && bytes[at] !== SEMICOLON; at++) {
        if (bytes[at] === text.charCodeAt(0) && spells(bytes, at, at + text.length, text)) return true;
      }
      return false;
    };
    return this.record(this.idsOfType(type).find(holdsText));
  }

  /** Undefined for a missing or dangling reference. */
  record(id: number | undefined): StepRecord | undefined {
    const start = id === undefined ? 0 : this.startOf(id);
    if (id === undefined || start === 0) return undefined;
    return parseRecord(id, this.typeAt(start).name, this.bytes, start);
  }

  /** In upper case, without parsing the record. Empty if there is none. */
  typeOf(id: number): string {
    const start = this.startOf(id);
    return start === 0 ? '' : this.typeAt(start).name;
  }

  /** Where a record's type name starts; 0 if there is no such record. */
  startOf(id: number): number {
    return id < this.starts.length ? (this.starts[id] ?? 0) : (this.farStarts.get(id) ?? 0);
  }

  private readHeaderEntry(keyword: string, at: number, end: number): void {
    const open = skipBlanks(this.bytes, at);
    if (this.bytes[open] === OPEN) this.header.set(keyword, parseList(this.bytes, open, end).values);
  }

  /** Returns how far it has read. */
  private indexRecord(at: number): number {
    const { bytes } = this;
    let id = 0;
    while (isDigit(bytes[++at]!)) id = id * 10 + bytes[at]! - 48;
    at = skipBlanks(bytes, at);
    if (bytes[at] !== EQUALS || this.startOf(id) !== 0) return at;
    at = skipBlanks(bytes, at + 1);
    if (id >= this.starts.length && id < LARGEST_NEAR_ID) {
      const grown = new Uint32Array(Math.min(LARGEST_NEAR_ID, 2 * id));
      grown.set(this.starts);
      this.starts = grown;
    }
    if (id < this.starts.length) this.starts[id] = at;
    else this.farStarts.set(id, at);
    const type = this.typeAt(at);
    type.ids.push(id);
    if (id > this.highestId) this.highestId = id;
    return at + type.name.length;
  }

  /** Looks the name up by a hash of its bytes, since making a string per record would double the scan's time. */
  private typeAt(start: number): RecordType {
    const { bytes } = this;
    let hash = 0;
    let end = start;
    while (isNameByte(bytes[end]!)) hash = (Math.imul(hash, 31) + bytes[end++]!) | 0;
    const slot = (hash ^ (hash >>> 13)) & (HASHES - 1);
    const recent = this.typesByHash[slot];
    if (recent && spells(bytes, start, end, recent.spelling)) return recent.type;
    const spelling = decodeBytes(bytes.subarray(start, end));
    const name = spelling.toUpperCase();
    const type = this.typesByName.get(name) ?? { name, ids: [] };
    this.typesByName.set(name, type);
    this.oddities.lowerCase ||= spelling !== name;
    this.typesByHash[slot] = { spelling, type };
    return type;
  }
}

function spells(bytes: Uint8Array, start: number, end: number, text: string): boolean {
  if (end - start !== text.length) return false;
  for (let i = 0; i < text.length; i++) if (bytes[start + i] !== text.charCodeAt(i)) return false;
  return true;
}
