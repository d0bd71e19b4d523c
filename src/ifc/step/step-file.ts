import { InputError } from '../input-error';
import { type EntityInstance, type InstanceSource, parseInstance } from './entity-instance';
import {
  DIGIT_ZERO,
  EQUALS,
  findSemicolon,
  HASH,
  type Irregularities,
  isDigit,
  isNameByte,
  OPEN,
  SEMICOLON,
  skipBlanks,
} from './scanning';
import { decodeBytes } from './strings';
import { parseList, type StepValue } from './values';

/** Ids below this index a flat array. Larger ones go in a map, so that one huge id costs no memory. */
export const DENSE_ID_LIMIT = 1 << 26;
/** `findInstance` searches this many bytes of each instance. */
const SEARCH_LENGTH = 96;
const LONGEST_KEYWORD = 40;
const TYPE_CACHE_SIZE = 1 << 13;

interface EntityType {
  /** In upper case. */
  readonly name: string;
  readonly ids: number[];
}

interface CachedType {
  /** The name as the file writes it. */
  readonly spelling: string;
  readonly type: EntityType;
}

/** An index of an ISO 10303-21 file. It finds every entity instance in one pass, and parses one only when asked. */
export class StepFile implements InstanceSource {
  readonly header = new Map<string, readonly StepValue[]>();
  /** Where the first data section's keyword starts. */
  dataStart = -1;
  /** Where the ENDSEC of the last data section starts, which is where new instances go. */
  dataEnd = -1;
  highestId = 0;
  readonly irregularities: Irregularities = { hasLowerCase: false, hasIrregularStrings: false };
  /** For each id, where the instance's type name starts, or 0 if there is no such instance. */
  private denseStarts = new Uint32Array(1 << 16);
  /** Holds the same for ids that are too large for the array. */
  private readonly sparseStarts = new Map<number, number>();
  /** Remembers the type that each hash last stood for. */
  private readonly typeCache = new Array<CachedType | undefined>(TYPE_CACHE_SIZE).fill(undefined);
  private readonly typesByName = new Map<string, EntityType>();

  /** @param start where the first statement starts, after any byte order mark */
  constructor(
    readonly bytes: Uint8Array,
    start = 0,
  ) {
    this.scan(start);
    if (this.dataEnd < 0) {
      throw new InputError('the file is cut off before the end of its data. Copy or export it again');
    }
  }

  get typeNames(): string[] {
    return [...this.typesByName.keys()];
  }

  /** Lists the instances of exactly this type, in the file's order. */
  idsOfType(type: string): readonly number[] {
    return this.typesByName.get(type.toUpperCase())?.ids ?? [];
  }

  *instancesOfType(type: string): Generator<EntityInstance> {
    for (const id of this.idsOfType(type)) {
      const instance = this.instance(id);
      if (instance) yield instance;
    }
  }

  firstOfType(type: string): EntityInstance | undefined {
    return this.instance(this.idsOfType(type)[0]);
  }

  /** Finds the first instance of a type that has some ASCII text near its start. It parses no other. */
  findInstance(type: string, text: string): EntityInstance | undefined {
    const { bytes } = this;
    const holdsText = (id: number) => {
      const start = this.startOf(id);
      for (let at = start; at < start + SEARCH_LENGTH && bytes[at] !== SEMICOLON; at++) {
        if (bytes[at] === text.charCodeAt(0) && bytesEqualText(bytes, at, at + text.length, text))
          return true;
      }
      return false;
    };
    return this.instance(this.idsOfType(type).find(holdsText));
  }

  instance(id: number | undefined): EntityInstance | undefined {
    if (id === undefined) return undefined;
    const start = this.startOf(id);
    return start === 0 ? undefined : parseInstance(id, this.typeAt(start).name, this.bytes, start);
  }

  /** Gives an instance's type in upper case, without parsing it. It is empty if there is no such instance. */
  typeOf(id: number): string {
    const start = this.startOf(id);
    return start === 0 ? '' : this.typeAt(start).name;
  }

  /** Gives where an instance's type name starts, or 0 if there is no such instance. */
  startOf(id: number): number {
    return (id < this.denseStarts.length ? this.denseStarts[id] : this.sparseStarts.get(id)) ?? 0;
  }

  private scan(start: number): void {
    const { bytes } = this;
    let isInData = false;
    let at = skipBlanks(bytes, start);
    while (at < bytes.length) {
      const isInstance = bytes[at] === HASH;
      const readUpTo = isInstance ? this.indexInstance(at) : at;
      const end = findSemicolon(bytes, readUpTo, this.irregularities);
      if (!isInstance) {
        const keyword = keywordAt(bytes, at, end);
        if (keyword === 'END-ISO-10303-21') return;
        if (keyword === 'DATA') {
          if (this.dataStart < 0) this.dataStart = at;
          this.dataEnd = -1;
          isInData = true;
        } else if (!isInData) {
          this.readHeaderEntry(keyword, at + keyword.length, end);
        } else if (keyword === 'ENDSEC' && end < bytes.length) {
          this.dataEnd = at;
          isInData = false;
        }
      }
      at = skipBlanks(bytes, end + 1);
    }
  }

  private readHeaderEntry(keyword: string, at: number, end: number): void {
    const open = skipBlanks(this.bytes, at);
    if (this.bytes[open] === OPEN) this.header.set(keyword, parseList(this.bytes, open, end).values);
  }

  /** Indexes the instance whose `#` is at `at`, unless its id is taken. Returns how far it has read. */
  private indexInstance(at: number): number {
    const { bytes } = this;
    let id = 0;
    for (at++; isDigit(bytes[at]!); at++) id = id * 10 + bytes[at]! - DIGIT_ZERO;
    at = skipBlanks(bytes, at);
    if (bytes[at] !== EQUALS || this.startOf(id) !== 0) return at;
    at = skipBlanks(bytes, at + 1);
    if (id >= this.denseStarts.length && id < DENSE_ID_LIMIT) {
      const grown = new Uint32Array(Math.min(DENSE_ID_LIMIT, 2 * id));
      grown.set(this.denseStarts);
      this.denseStarts = grown;
    }
    if (id < this.denseStarts.length) this.denseStarts[id] = at;
    else this.sparseStarts.set(id, at);
    const type = this.typeAt(at);
    type.ids.push(id);
    if (id > this.highestId) this.highestId = id;
    return at + type.name.length;
  }

  /** Looks the name up by a hash of its bytes, since making a string for each instance would double the scan's time. */
  private typeAt(start: number): EntityType {
    const { bytes } = this;
    let hash = 0;
    let end = start;
    for (; isNameByte(bytes[end]!); end++) hash = (Math.imul(hash, 31) + bytes[end]!) | 0;
    const slot = (hash ^ (hash >>> 13)) & (TYPE_CACHE_SIZE - 1);
    const cached = this.typeCache[slot];
    if (cached && bytesEqualText(bytes, start, end, cached.spelling)) return cached.type;
    const spelling = decodeBytes(bytes.subarray(start, end));
    const name = spelling.toUpperCase();
    const type = this.typesByName.get(name) ?? { name, ids: [] };
    this.typesByName.set(name, type);
    this.irregularities.hasLowerCase ||= spelling !== name;
    this.typeCache[slot] = { spelling, type };
    return type;
  }
}

/** Gives the word that a statement starts with, in upper case. */
function keywordAt(bytes: Uint8Array, start: number, end: number): string {
  const opening = decodeBytes(bytes.subarray(start, Math.min(end, start + LONGEST_KEYWORD)));
  return opening.replace(/[^\w-].*/s, '').toUpperCase();
}

function bytesEqualText(bytes: Uint8Array, start: number, end: number, text: string): boolean {
  if (end - start !== text.length) return false;
  for (let i = 0; i < text.length; i++) if (bytes[start + i] !== text.charCodeAt(i)) return false;
  return true;
}
