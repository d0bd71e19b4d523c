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
  return spelled(BigInt(`0x${bytesToHex(bytes)}`));
}

function spelled(number: bigint): string {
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
  return withDashes(bytesToHex(bytes));
}

const withDashes = (hex: string) => hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
const WELL_FORMED = /^[0-3][\w$]{21}$/;

/** For a UUID, as IFCX and ifcJSON have them. Any other name gets a GlobalId that follows from it. */
export function globalIdOf(name: string): string {
  const hex = name.replace(/[-{}]/g, '');
  return /^[0-9a-f]{32}$/i.test(hex)
    ? spelled(BigInt(`0x${hex}`))
    : WELL_FORMED.test(name)
      ? name
      : derivedGlobalId(name);
}

/** Undefined for a GlobalId that is malformed. */
export function uuidOf(globalId: string): string | undefined {
  if (!WELL_FORMED.test(globalId)) return undefined;
  const number = [...globalId].reduce((sum, digit) => (sum << 6n) | BigInt(DIGITS.indexOf(digit)), 0n);
  return withDashes(number.toString(16).padStart(32, '0'));
}
