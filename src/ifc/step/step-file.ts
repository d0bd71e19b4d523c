import { InputError } from '../input-error';
import {
  EQUALS,
  HASH,
  OPEN,
  SEMICOLON,
  findSemicolon,
  isDigit,
  isNameByte,
  skipBlanks,
  type Oddities,
} from './scanning';
import { decodeBytes } from './strings';
import { parseList, type ParsedList, type StepValue } from './values';

export interface StepRecord {
  readonly id: number;
  /** In upper case. */
  readonly type: string;
  readonly values: readonly StepValue[];
  /** Where each value starts and ends in the file. */
  readonly spans: ParsedList['spans'];
  /** Where its type's name starts, and where its closing bracket ends. */
  readonly start: number;
  readonly end: number;
}

const NEAR_START = 96;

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
  /** Where each record's type name starts, by id. V8 keeps a sparse array as a dictionary by itself. */
  private readonly starts: (number | undefined)[] = [];
  private readonly typesByHash = new Map<number, RecordType[]>();
  private readonly typesByName = new Map<string, RecordType>();

  /** @param start where the first statement starts, after any byte order mark */
  constructor(
    readonly bytes: Uint8Array,
    start = 0,
  ) {
    let inData = false;
    for (let at = skipBlanks(bytes, start); at < bytes.length;) {
      const end = findSemicolon(bytes, at, this.oddities);
      if (bytes[at] === HASH) {
        this.indexRecord(at);
      } else {
        const keyword = /^[\w-]*/
          .exec(decodeBytes(bytes.subarray(at, Math.min(end, at + 40))))![0]
          .toUpperCase();
        if (keyword === 'DATA' && this.dataStart < 0) this.dataStart = at;
        if (keyword === 'END-ISO-10303-21') break;
        if (keyword === 'ENDSEC' && inData && end < bytes.length) [this.dataEnd, inData] = [at, false];
        else if (keyword === 'DATA') [this.dataEnd, inData] = [-1, true];
        else if (!inData) this.readHeaderEntry(keyword, at + keyword.length, end);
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
      const start = this.starts[id]!;
      for (let at = start; at < start + NEAR_START && bytes[at] !== SEMICOLON; at++) {
        if (bytes[at] === text.charCodeAt(0) && spells(bytes, at, at + text.length, text)) return true;
      }
      return false;
    };
    return this.record(this.idsOfType(type).find(holdsText));
  }

  /** Undefined for a missing or dangling reference. */
  record(id: number | undefined): StepRecord | undefined {
    const start = id === undefined ? undefined : this.starts[id];
    if (id === undefined || start === undefined) return undefined;
    const type = this.typeAt(start).name;
    const open = skipBlanks(this.bytes, start + type.length);
    if (this.bytes[open] !== OPEN) return undefined;
    const { values, spans, end } = parseList(this.bytes, open, findSemicolon(this.bytes, open));
    return { id, type, values, spans, start, end };
  }

  private readHeaderEntry(keyword: string, at: number, end: number): void {
    const open = skipBlanks(this.bytes, at);
    if (this.bytes[open] === OPEN) this.header.set(keyword, parseList(this.bytes, open, end).values);
  }

  private indexRecord(at: number): void {
    const { bytes } = this;
    let id = 0;
    while (isDigit(bytes[++at]!)) id = id * 10 + bytes[at]! - 48;
    at = skipBlanks(bytes, at);
    if (bytes[at] !== EQUALS || this.starts[id] !== undefined) return;
    at = skipBlanks(bytes, at + 1);
    this.starts[id] = at;
    this.typeAt(at).ids.push(id);
    if (id > this.highestId) this.highestId = id;
  }

  /** Looks the name up by a hash of its bytes, since making a string per record would double the scan's time. */
  private typeAt(start: number): RecordType {
    const { bytes } = this;
    let [hash, end] = [0, start];
    while (isNameByte(bytes[end]!)) hash = (Math.imul(hash, 31) + (bytes[end++]! | 32)) & 0x3fffffff;
    const alike = this.typesByHash.get(hash) ?? [];
    for (const type of alike) if (spells(bytes, start, end, type.name)) return type;
    const type = { name: decodeBytes(bytes.subarray(start, end)).toUpperCase(), ids: [] };
    this.typesByHash.set(hash, [...alike, type]);
    this.typesByName.set(type.name, type);
    return type;
  }
}

function spells(bytes: Uint8Array, start: number, end: number, name: string): boolean {
  if (end - start !== name.length) return false;
  for (let i = 0; i < name.length; i++)
    if ((bytes[start + i]! | 32) !== (name.charCodeAt(i) | 32)) return false;
  return true;
}
