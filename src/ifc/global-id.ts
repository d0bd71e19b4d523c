import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$';

function markVersion(bytes: Uint8Array, version: number): void {
  bytes[6] = (bytes[6]! & 0x0f) | (version << 4);
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
}

/** Sixteen bytes as a UUID of the given version, in IFC's 22 characters. */
function compress(bytes: Uint8Array, version: number): string {
  markVersion(bytes, version);
  const number = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return Array.from({ length: 22 }, (_, i) => DIGITS[Number((number >> BigInt(6 * (21 - i))) & 63n)]).join(
    '',
  );
}

export const randomGlobalId = (): string => compress(crypto.getRandomValues(new Uint8Array(16)), 4);

/** The same seed always gives the same id, so helper records keep theirs from one export to the next. */
export const derivedGlobalId = (seed: string): string => compress(sha256(seed).slice(0, 16), 8);

/** The same as a UUID, which is how BCF names things. */
export function derivedUuid(seed: string): string {
  const bytes = sha256(seed).slice(0, 16);
  markVersion(bytes, 8);
  return bytesToHex(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
