import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

export const randomHex = (byteCount: number): string => randomBytes(byteCount).toString('hex');

export const newSecret = (): string => randomBytes(16).toString('base64url');

export const sha256Hex = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex');

/** Compares in constant time. Hashing first gives both sides the same length. */
export const isSameSecret = (a: string, b: string): boolean =>
  timingSafeEqual(Buffer.from(sha256Hex(a)), Buffer.from(sha256Hex(b)));
