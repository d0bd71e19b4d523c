const code = (letter: string) => letter.charCodeAt(0);

export const QUOTE = code("'");
export const HASH = code('#');
export const OPEN = code('(');
export const CLOSE = code(')');
export const COMMA = code(',');
export const EQUALS = code('=');
export const SEMICOLON = code(';');
export const SLASH = code('/');
export const DIGIT_ZERO = code('0');
const DIGIT_TWO = code('2');
const STAR = code('*');
const BACKSLASH = code('\\');
const UNDERSCORE = code('_');
const UPPER_S = code('S');
const UPPER_X = code('X');
const LOWER_P = code('p');
const LOWER_X = code('x');
/** An ASCII letter is in lower case if it has this bit. */
export const LOWER_CASE_BIT = 0x20;

export const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
export const isLowerCase = (byte: number): boolean => byte >= 0x61 && byte <= 0x7a;
export const isLetter = (byte: number): boolean => isLowerCase(byte | LOWER_CASE_BIT);

/** Makes a table that holds 1 for each byte that passes the test, since a look-up is faster than the test. */
const byteTable = (test: (byte: number) => boolean) =>
  new Uint8Array(256).map((_, byte) => Number(test(byte)));

const NAME_BYTES = byteTable((byte) => isLetter(byte) || isDigit(byte) || byte === UNDERSCORE);
export const isNameByte = (byte: number): boolean => NAME_BYTES[byte] === 1;

/** Gives the first position from `at` on that is neither white space nor comment. */
export function skipBlanks(bytes: Uint8Array, at: number): number {
  for (;;) {
    while (bytes[at]! <= 32) at++;
    if (bytes[at] !== SLASH || bytes[at + 1] !== STAR) return at;
    at += 2;
    while (at < bytes.length && !(bytes[at] === STAR && bytes[at + 1] === SLASH)) at++;
    at = Math.min(at + 2, bytes.length);
  }
}

/** Gives the position after the slash at `at`, or after the comment that it opens. */
export const skipSlash = (bytes: Uint8Array, at: number): number => Math.max(at + 1, skipBlanks(bytes, at));

/** Gives the position after the string whose opening apostrophe is at `at`. */
export function skipString(bytes: Uint8Array, at: number): number {
  for (at++; at < bytes.length; at++) {
    if (bytes[at] === QUOTE) {
      if (bytes[at + 1] !== QUOTE) return at + 1;
      at++;
    } else if (bytes[at] === BACKSLASH) {
      at = lastByteOfEscape(bytes, at);
    }
  }
  return at;
}

function lastByteOfEscape(bytes: Uint8Array, at: number): number {
  if (bytes[at + 1] === BACKSLASH) return at + 1;
  if (bytes[at + 1] === UPPER_S && bytes[at + 2] === BACKSLASH) {
    if (bytes[at + 3] !== QUOTE) return at + 3;
    // \S\' is a letter, and its apostrophe does not end the string. Some tools double it all the same.
    const after = bytes[at + 4] === QUOTE ? bytes[at + 5] : undefined;
    return after === undefined || after === COMMA || after === CLOSE ? at + 3 : at + 4;
  }
  // The closing backslash of \X\, \X0\, \X2\, \X4\ and \PA\ starts no escape of its own.
  const first = bytes[at + 1]! | LOWER_CASE_BIT;
  if (first === LOWER_X && bytes[at + 2] === BACKSLASH) return at + 2;
  const isDirective = (first === LOWER_X || first === LOWER_P) && isNameByte(bytes[at + 2]!);
  return isDirective && bytes[at + 3] === BACKSLASH ? at + 3 : at;
}

/** What a scan found that other readers may get wrong. */
export interface Irregularities {
  /** Whether the file has lower case outside its strings. */
  hasLowerCase: boolean;
  /** Whether a string has raw bytes beyond ASCII, line breaks, or escapes that depend on a code page. */
  hasIrregularStrings: boolean;
}

/** The scan has to stop and look at these bytes. */
const STOP_BYTES = byteTable((byte) => [SEMICOLON, QUOTE, SLASH].includes(byte) || isLowerCase(byte));

/**
 * Gives the position of the semicolon that ends the statement, or the length of the file if none does.
 *
 * @param found is updated with what the statement holds
 */
export function findSemicolon(bytes: Uint8Array, at: number, found?: Irregularities): number {
  const { length } = bytes;
  while (at < length) {
    // Nearly every byte is ordinary, so they are passed four at a time.
    for (; at + 4 < length; at += 4) {
      const firstPair = STOP_BYTES[bytes[at]!]! | STOP_BYTES[bytes[at + 1]!]!;
      const secondPair = STOP_BYTES[bytes[at + 2]!]! | STOP_BYTES[bytes[at + 3]!]!;
      if ((firstPair | secondPair) !== 0) break;
    }
    const byte = bytes[at]!;
    if (STOP_BYTES[byte] === 0) {
      at++;
    } else if (byte === SEMICOLON) {
      return at;
    } else if (byte === QUOTE) {
      const end = skipString(bytes, at);
      if (found) found.hasIrregularStrings ||= isIrregularString(bytes, at, end);
      at = end;
    } else if (byte === SLASH) {
      at = skipSlash(bytes, at);
    } else {
      if (found) found.hasLowerCase = true;
      at++;
    }
  }
  return length;
}

export function isIrregularString(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    const isPrintableAscii = byte >= 0x20 && byte <= 0x7e;
    if (!isPrintableAscii) return true;
    if (byte !== BACKSLASH) continue;
    // Only \X2\ and \X0\ are safe with every reader.
    const isSafeEscape =
      bytes[at + 1] === UPPER_X && (bytes[at + 2] === DIGIT_ZERO || bytes[at + 2] === DIGIT_TWO);
    if (!isSafeEscape) return true;
    at += 3;
  }
  return false;
}
