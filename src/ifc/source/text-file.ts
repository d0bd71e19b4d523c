import { decodeBytes } from '../step/strings';

/** PowerShell and Notepad save with a byte order mark, and often in UTF-16. */
export function decodeText(bytes: Uint8Array): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  return decodeBytes(bytes).replace(/^\uFEFF/, '');
}
