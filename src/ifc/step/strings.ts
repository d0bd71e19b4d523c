const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
// Windows-1252 has these at 0x80 to 0x9F. Node 20 decodes that encoding as Latin-1.
const WINDOWS_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** The standard allows only ASCII in a file, but tools write raw UTF-8 and Windows-1252 as well. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => WINDOWS_EXTRAS[byte - 0x80] ?? String.fromCharCode(byte)).join('');
  }
}

/** Its groups capture the content of `\X2\`, `\X4\`, `\X\` and `\S\`, and the letter of `\P`, which chooses a code page. */
const ESCAPE =
  /''|\\\\|\\X2\\((?:[0-9A-F]{4})*)\\X0\\|\\X4\\((?:[0-9A-F]{8})*)\\X0\\|\\X\\([0-9A-F]{2})|\\S\\(''|[ -~])|\\P([A-I])\\/gi;

/** Decodes what stands between the apostrophes of a STEP string. An unknown escape stays as written. */
export function decodeString(written: string): string {
  if (!/['\\\r\n]/.test(written)) return written;
  let page = 1;
  const fromHex = (hex: string, digits: RegExp) =>
    hex.replace(digits, (code) => String.fromCodePoint(Math.min(parseInt(code, 16), 0x10ffff)));
  return written
    .replace(/[\r\n]/g, '')
    .replace(
      ESCAPE,
      (whole, utf16?: string, utf32?: string, byte?: string, upperHalf?: string, newPage?: string) => {
        if (utf16 !== undefined) return fromHex(utf16, /.{4}/g);
        if (utf32 !== undefined) return fromHex(utf32, /.{8}/g);
        if (byte !== undefined) return fromHex(byte, /.{2}/g);
        if (upperHalf !== undefined) return fromCodePage(upperHalf.charCodeAt(0) + 0x80, page);
        if (newPage === undefined) return whole.charAt(0);
        page = newPage.toUpperCase().charCodeAt(0) - 64;
        return '';
      },
    );
}

function fromCodePage(code: number, page: number): string {
  if (page === 1) return String.fromCharCode(code);
  return new TextDecoder(`iso-8859-${page}`).decode(Uint8Array.of(code));
}

/** Writes a STEP string, with its apostrophes, in printable ASCII alone. */
export function encodeString(text: string): string {
  const encoded = text
    .replace(/['\\]/g, '$&$&')
    .replace(/([\u{10000}-\u{10FFFF}]+)|[^ -~\u{10000}-\u{10FFFF}]+/gu, (run, beyondBmp?: string) =>
      beyondBmp ? `\\X4\\${toHex(run, 8)}\\X0\\` : `\\X2\\${toHex(run, 4)}\\X0\\`,
    );
  return `'${encoded}'`;
}

function toHex(text: string, digitsEach: number): string {
  const codePoints = [...text].flatMap((letter) => letter.codePointAt(0) ?? []);
  return codePoints.map((code) => code.toString(16).toUpperCase().padStart(digitsEach, '0')).join('');
}
