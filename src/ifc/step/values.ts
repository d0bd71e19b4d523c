import { InputError } from '../input-error';
import { DEEPEST_LIST } from '../source/limits';
import { CLOSE, COMMA, HASH, isLetter, isNameByte, OPEN, QUOTE, skipBlanks, skipString } from './scanning';
import { decodeBytes, decodeString, encodeString } from './strings';

export interface Reference {
  readonly ref: number;
}

/** A value that is written exactly as it stands here: an enumeration item, an integer or `*`. */
export interface Token {
  readonly token: string;
}

/** A value that is wrapped in the name of its defined type, such as `IFCLABEL('Oak')`. */
export interface TypedValue {
  readonly type: string;
  readonly value: StepValue;
}

/** The value of an attribute. `null` stands for `$`, and a number is written as a real. */
export type StepValue = null | number | string | Reference | Token | TypedValue | readonly StepValue[];

export const DERIVED: Token = { token: '*' };
export const enumeration = (name: string): Token => ({ token: `.${name}.` });
export const stepBoolean = (value: boolean): Token => enumeration(value ? 'T' : 'F');
export const integer = (value: number): Token => ({ token: String(Math.round(value)) });
export const typed = (type: string, value: StepValue): TypedValue => ({ type, value });

type OptionalValue = StepValue | undefined;
export const isList = (value: OptionalValue): value is readonly StepValue[] => Array.isArray(value);
const hasKey = <Key extends string>(
  value: OptionalValue,
  key: Key,
): value is Extract<StepValue, Record<Key, unknown>> =>
  typeof value === 'object' && value !== null && key in value;

export const asList = (value: OptionalValue): readonly StepValue[] => (isList(value) ? value : []);
export const asId = (value: OptionalValue): number | undefined =>
  hasKey(value, 'ref') ? value.ref : undefined;
export const asText = (value: OptionalValue): string => (typeof value === 'string' ? value : '');
/** Gives an enumeration item without its full stops. It is empty for any other value. */
export const asEnumeration = (value: OptionalValue): string =>
  hasKey(value, 'token') ? value.token.replaceAll('.', '').toUpperCase() : '';

/** Gives the name of a typed value's type. It is empty for any other value. */
export const typeNameOf = (value: OptionalValue): string => (hasKey(value, 'type') ? value.type : '');
/** Takes a typed value out of its wrapper, and leaves any other as it is. */
export const unwrap = (value: OptionalValue): OptionalValue => (hasKey(value, 'type') ? value.value : value);

export function asNumber(value: OptionalValue): number | undefined {
  if (hasKey(value, 'type')) return asNumber(value.value);
  return typeof value === 'number' ? value : undefined;
}

/** Lists the ids in a reference, or in a list of references. */
export function asIds(value: OptionalValue): number[] {
  if (hasKey(value, 'type')) return asIds(value.value);
  return (isList(value) ? value : [value]).flatMap((entry) => asId(entry) ?? []);
}

export const referencesTo = (ids: readonly number[]): Reference[] => ids.map((ref) => ({ ref }));

export function encodeValue(value: StepValue): string {
  if (value === null) return '$';
  if (typeof value === 'number') return encodeReal(value);
  if (typeof value === 'string') return encodeString(value);
  if (isList(value)) return `(${value.map(encodeValue).join(',')})`;
  if ('ref' in value) return `#${value.ref}`;
  if ('token' in value) return value.token;
  return `${value.type.toUpperCase()}(${encodeValue(value.value)})`;
}

function encodeReal(value: number): string {
  if (!Number.isFinite(value)) throw new RangeError(`${value} cannot be written to IFC`);
  if (Number.isSafeInteger(value)) return `${value}.`;
  // Fifteen digits drop the noise of float64 sums and keep 10 nm at 7,000 km.
  const [digits = '0', exponent] = String(Number(value.toPrecision(15))).split('e');
  return (digits.includes('.') ? digits : `${digits}.`) + (exponent ? `E${exponent}` : '');
}

export interface ParsedList {
  readonly values: StepValue[];
  /** Where each value starts and ends in the file. */
  readonly spans: [start: number, end: number][];
  readonly end: number;
}

/** Reads the list whose opening bracket is at `at`, going no further than `limit`. */
export function parseList(bytes: Uint8Array, at: number, limit: number, depth = 0): ParsedList {
  if (depth > DEEPEST_LIST) throw new InputError(`a record nests lists more than ${DEEPEST_LIST} deep`);
  const values: StepValue[] = [];
  const spans: ParsedList['spans'] = [];
  for (at = skipBlanks(bytes, at + 1); at < limit && bytes[at] !== CLOSE; at = skipBlanks(bytes, at)) {
    if (bytes[at] === COMMA) {
      at++;
      continue;
    }
    const [value, end] = parseValue(bytes, at, limit, depth);
    values.push(value);
    spans.push([at, end]);
    at = end;
  }
  return { values, spans, end: at + 1 };
}

/** Returns the value and the position after it. */
function parseValue(bytes: Uint8Array, at: number, limit: number, depth: number): [StepValue, number] {
  if (bytes[at] === OPEN) {
    const list = parseList(bytes, at, limit, depth + 1);
    return [list.values, list.end];
  }
  if (bytes[at] === QUOTE) {
    const end = skipString(bytes, at);
    return [decodeString(decodeBytes(bytes.subarray(at + 1, end - 1))), end];
  }
  let word = String.fromCharCode(bytes[at]!);
  let end = at + 1;
  for (; end < limit && isWordByte(bytes[end]!); end++) word += String.fromCharCode(bytes[end]!);
  if (word === '$') return [null, end];
  if (bytes[at] === HASH) return [{ ref: Number(word.slice(1)) }, end];
  const next = skipBlanks(bytes, end);
  if (isLetter(bytes[at]!) && bytes[next] === OPEN) {
    const inner = parseList(bytes, next, limit, depth + 1);
    return [typed(word.toUpperCase(), inner.values[0] ?? null), inner.end];
  }
  const number = Number(word);
  return [Number.isFinite(number) ? number : { token: word }, end];
}

/** A word is a name, a number, an enumeration item or a binary value, so it may also hold `"`, `+`, `-` and `.`. */
function isWordByte(byte: number): boolean {
  return isNameByte(byte) || byte === 0x22 || byte === 0x2b || byte === 0x2d || byte === 0x2e;
}
