import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';

/** Gives the SHA-256 of a file, in hex. */
export async function fingerprint(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  // A page served over plain HTTP has no SubtleCrypto.
  const hasNative = 'subtle' in crypto;
  return bytesToHex(hasNative ? new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)) : sha256(bytes));
}
