const code = (letter: string) => letter.charCodeAt(0);

export const QUOTE = code("'");
export const HASH = code('#');
export const OPEN = code('(');
export const CLOSE = code(')');
export const COMMA = code(',');
export const EQUALS = code('=');
export const SEMICOLON = code(';');
const SLASH = code('/');
const STAR = code('*');
const BACKSLASH = code('\\');
const LETTER_S = code('S');
const LETTER_X = code('X');

export const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57;
export const isLetter = (byte: number): boolean => (byte | 32) >= 97 && (byte | 32) <= 122;
const NAME_BYTES = new Uint8Array(256).map((_, byte) =>
  Number(isLetter(byte) || isDigit(byte) || byte === 95),
);
export const isNameByte = (byte: number): boolean => NAME_BYTES[byte] === 1;

/** The first position from `at` on that is neither white space nor comment. */
export function skipBlanks(bytes: Uint8Array, at: number): number {
  for (;;) {
    while (bytes[at]! <= 32) at++;
    if (bytes[at] !== SLASH || bytes[at + 1] !== STAR) return at;
    at += 2;
    while (at < bytes.length && !(bytes[at] === STAR && bytes[at + 1] === SLASH)) at++;
    at = Math.min(at + 2, bytes.length);
  }
}

/** The position after the string whose opening apostrophe is at `at`. */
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
  if (bytes[at + 1] === LETTER_S && bytes[at + 2] === BACKSLASH) {
    if (bytes[at + 3] !== QUOTE) return at + 3;
    // \S\' is a letter, and its apostrophe does not end the string. Some tools double it all the same.
    const after = bytes[at + 4] === QUOTE ? bytes[at + 5] : undefined;
    return after === undefined || after === COMMA || after === CLOSE ? at + 3 : at + 4;
  }
  // The closing backslash of \X\, \X0\, \X2\, \X4\ and \PA\ starts no escape of its own.
  const first = bytes[at + 1]! | 32;
  if (first === 120 && bytes[at + 2] === BACKSLASH) return at + 2;
  const isDirective = (first === 120 || first === 112) && isNameByte(bytes[at + 2]!);
  return isDirective && bytes[at + 3] === BACKSLASH ? at + 3 : at;
}

/** What a scan saw that a strict reader may get wrong. */
export interface Oddities {
  lowerCase: boolean;
  /** Raw bytes beyond ASCII, line breaks, or the escapes that depend on a code page. */
  strings: boolean;
}

/** Bytes that the scan has to stop at. */
const NOTABLE = new Uint8Array(256).map((_, byte) =>
  Number([SEMICOLON, QUOTE, SLASH].includes(byte) || (byte >= 97 && byte <= 122)),
);

/** The position of the semicolon that ends the statement, or the length of the file if none does. */
export function findSemicolon(bytes: Uint8Array, at: number, oddities?: Oddities): number {
  for (const { length } = bytes; at < length;) {
    // Nearly every byte is ordinary, so they are passed four at a time.
    while (
      at + 4 < length &&
      (NOTABLE[bytes[at]!]! |
        NOTABLE[bytes[at + 1]!]! |
        NOTABLE[bytes[at + 2]!]! |
        NOTABLE[bytes[at + 3]!]!) ===
        0
    )
      at += 4;
    const byte = bytes[at]!;
    if (NOTABLE[byte] === 0) {
      at++;
    } else if (byte === SEMICOLON) {
      return at;
    } else if (byte === QUOTE) {
      const end = skipString(bytes, at);
      if (oddities) oddities.strings ||= isOddString(bytes, at, end);
      at = end;
    } else if (byte === SLASH) {
      at = Math.max(at + 1, skipBlanks(bytes, at));
    } else {
      if (oddities) oddities.lowerCase = true;
      at++;
    }
  }
  return bytes.length;
}

export function isOddString(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    if (byte < 32 || byte > 126) return true;
    // Only \X2\ and \X0\ are safe with every reader.
    if (byte !== BACKSLASH) continue;
    if (bytes[at + 1] !== LETTER_X || (bytes[at + 2] !== 48 && bytes[at + 2] !== 50)) return true;
    at += 3;
  }
  return false;
}
