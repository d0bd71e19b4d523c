import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';

/** A GlobalId is a UUID's 128 bits, written as 22 of these base-64 digits. */
const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$';
const DIGIT_COUNT = 22;
const WELL_FORMED = /^[0-3][\w$]{21}$/;
const RANDOM_UUID_VERSION = 4;
const CUSTOM_UUID_VERSION = 8;

/** Sets the version and variant bits in sixteen bytes, and gives them in hex. */
function toUuidHex(bytes: Uint8Array, version: number): string {
  bytes[6] = (bytes[6]! & 0x0f) | (version << 4);
  bytes[8] = (bytes[8]! & 0x3f) | 0x80;
  return bytesToHex(bytes);
}

function hexToGlobalId(hex: string): string {
  const number = BigInt(`0x${hex}`);
  const digits = Array.from({ length: DIGIT_COUNT }, (_, place) => {
    const shift = BigInt(6 * (DIGIT_COUNT - 1 - place));
    return DIGITS[Number((number >> shift) & 63n)];
  });
  return digits.join('');
}

const withDashes = (hex: string) => hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
const derivedHex = (seed: string) => toUuidHex(sha256(seed).slice(0, 16), CUSTOM_UUID_VERSION);

export const randomGlobalId = (): string =>
  hexToGlobalId(toUuidHex(crypto.getRandomValues(new Uint8Array(16)), RANDOM_UUID_VERSION));

/** The same seed always gives the same id, so relationships and sets keep theirs from one export to the next. */
export const derivedGlobalId = (seed: string): string => hexToGlobalId(derivedHex(seed));

/** Gives the same number as `derivedGlobalId`, but as a UUID, which is how BCF names things. */
export const derivedUuid = (seed: string): string => withDashes(derivedHex(seed));

/** Converts a UUID, as IFCX and ifcJSON have them. A GlobalId stays as it is, and any other name gets a derived one. */
export function globalIdOf(name: string): string {
  const hex = name.replace(/[-{}]/g, '');
  if (/^[0-9a-f]{32}$/i.test(hex)) return hexToGlobalId(hex);
  return WELL_FORMED.test(name) ? name : derivedGlobalId(name);
}

/** Returns undefined for a malformed GlobalId. */
export function uuidOf(globalId: string): string | undefined {
  if (!WELL_FORMED.test(globalId)) return undefined;
  const number = [...globalId].reduce((sum, digit) => (sum << 6n) | BigInt(DIGITS.indexOf(digit)), 0n);
  return withDashes(number.toString(16).padStart(32, '0'));
}
