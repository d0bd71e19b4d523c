import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { InputError } from '../../ifc/input-error';
import type { BlobReference } from './blob-content';

export const sha256Of = (bytes: Uint8Array): string => bytesToHex(sha256(bytes));

/** Resolves to undefined if the source does not have these bytes. */
export type BlobSource = (sha256: string) => Promise<Uint8Array | undefined>;

/** Where bytes can be read by a caller that cannot wait. */
export type BlobLocation =
  Blob | { readonly url: string; readonly headers?: Readonly<Record<string, string>> };

type BlobLocator = (sha256: string) => BlobLocation | undefined;
type BlobListener = (sha256: string, bytes: Uint8Array) => void;

/** The pictures and attachments of a review, by their hashes. They are in memory until something else stores them. */
export class BlobStore {
  private readonly memory = new Map<string, Uint8Array>();
  private readonly sources = new Map<BlobSource, BlobLocator | undefined>();
  private readonly listeners = new Set<BlobListener>();

  /** What has been added, and not released. */
  get held(): ReadonlyMap<string, Uint8Array> {
    return this.memory;
  }

  add(bytes: Uint8Array): BlobReference {
    const hash = sha256Of(bytes);
    if (!this.memory.has(hash)) {
      this.memory.set(hash, bytes);
      for (const listener of this.listeners) listener(hash, bytes);
    }
    return { sha256: hash, size: bytes.length };
  }

  /** Frees the memory of bytes that a source now has for good. */
  release(hash: string): void {
    this.memory.delete(hash);
  }

  /** Asks each source in turn. A source that fails, or gives other bytes, is passed over. */
  async get(hash: string, { except }: { except?: BlobSource } = {}): Promise<Uint8Array> {
    const held = this.memory.get(hash);
    if (held) return held;
    let failure: unknown;
    for (const source of [...this.sources.keys()].filter((each) => each !== except)) {
      try {
        const bytes = await source(hash);
        if (bytes && sha256Of(bytes) === hash) return bytes;
      } catch (error) {
        failure = error;
      }
    }
    throw new InputError('a picture or attachment is not on this device, and could not be fetched', {
      cause: failure,
    });
  }

  locationsOf(hash: string): BlobLocation[] {
    return [...this.sources.values()].flatMap((locate) => locate?.(hash) ?? []);
  }

  /** Returns a function that removes the source. */
  addSource(source: BlobSource, locate?: BlobLocator): () => void {
    this.sources.set(source, locate);
    return () => void this.sources.delete(source);
  }

  /** The listener hears of bytes before the document names them. Returns a function that removes it. */
  onAdd(listener: BlobListener): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}
