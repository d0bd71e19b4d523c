import { joinBytes } from '../bytes';
import { encodeString } from '../step/strings';

/** The file is decoded in pieces, because a string cannot be as long as a file can. */
const BYTES_PER_PIECE = 1 << 24;

/** Converts STEP in UTF-16 to ASCII, with other letters escaped. Any other file comes back as it is. */
export function fromUtf16(bytes: Uint8Array): Uint8Array {
  const [first, second] = bytes;
  const isLittleEndian =
    (first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && bytes[3] === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && bytes[2] === 0);
  if (!isLittleEndian && !isBigEndian) return bytes;
  const decoder = new TextDecoder(isLittleEndian ? 'utf-16le' : 'utf-16be');
  const pieces: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += BYTES_PER_PIECE) {
    const text = decoder.decode(bytes.subarray(at, at + BYTES_PER_PIECE), { stream: true });
    const ascii = text.replace(/\P{ASCII}+/gu, (run) => encodeString(run).slice(1, -1));
    pieces.push(new TextEncoder().encode(ascii));
  }
  return joinBytes(pieces);
}
