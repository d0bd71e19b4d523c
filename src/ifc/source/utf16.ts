import { joinBytes } from '../bytes';
import { encodeString } from '../step/strings';

const PIECE = 1 << 24;

/** STEP in UTF-16 as ASCII, with other letters escaped. Any other file comes back as it is. */
export function fromUtf16(bytes: Uint8Array): Uint8Array {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && bytes[3] === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0 && bytes[2] === 0);
  if (!isLittle && !isBig) return bytes;
  const decoder = new TextDecoder(isLittle ? 'utf-16le' : 'utf-16be');
  const pieces: Uint8Array[] = [];
  // In pieces, because a string cannot be as long as a file can.
  for (let at = 0; at < bytes.length; at += PIECE) {
    const text = decoder.decode(bytes.subarray(at, at + PIECE), { stream: true });
    pieces.push(
      new TextEncoder().encode(text.replace(/\P{ASCII}+/gu, (run) => encodeString(run).slice(1, -1))),
    );
  }
  return joinBytes(pieces);
}
