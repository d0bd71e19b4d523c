import { type Signal, signal } from '@preact/signals-core';
import { toBase64 } from '../../../ifc/bytes';
import type { Picture } from '../../../interaction/picture';
import { oncePerReview } from '../../../registry/feature-context';
import type { BlobStore } from '../../../review/storage/blob-store';
import type { StoredPicture } from '../../views';

const MOST_CACHED = 40;
/** In milliseconds. Somebody else's picture can arrive a little after its issue. */
const FIRST_RETRY_DELAY = 1000;
const LONGEST_RETRY_DELAY = 30_000;

export type PictureState = Picture | 'loading' | 'missing';

interface CachedPicture {
  readonly state: Signal<PictureState>;
  /** Goes up when it is time to try again, which makes a panel that still shows the picture ask again. */
  readonly attemptsDue: Signal<number>;
  attemptsMade: number;
}

/** Fetches pictures when a panel shows them, and keeps the latest few. */
export class PictureCache {
  /** The picture that was shown last comes last. */
  private readonly cached = new Map<string, CachedPicture>();

  constructor(private readonly blobs: BlobStore) {}

  /** Gives the states of the pictures that are shown together. */
  statesOf(pictures: readonly (StoredPicture | undefined)[]): (PictureState | undefined)[] {
    const states = pictures.map((picture) => picture && this.stateOf(picture));
    const spare = [...this.cached.keys()].slice(0, -Math.max(MOST_CACHED, pictures.length));
    for (const hash of spare) this.cached.delete(hash);
    return states;
  }

  private stateOf({ format, data, sha256 = '' }: StoredPicture): PictureState {
    if (data !== undefined) return { format, data };
    const entry = this.cached.get(sha256) ?? this.newEntry(sha256, format);
    this.cached.delete(sha256);
    this.cached.set(sha256, entry);
    if (entry.attemptsMade < entry.attemptsDue.value) void this.fetch(entry, sha256, format);
    return entry.state.value;
  }

  private newEntry(sha256: string, format: Picture['format']): CachedPicture {
    const held = this.blobs.held.get(sha256);
    const state = signal<PictureState>(held ? { format, data: toBase64(held) } : 'loading');
    return { state, attemptsDue: signal(held ? 0 : 1), attemptsMade: 0 };
  }

  private async fetch(entry: CachedPicture, sha256: string, format: Picture['format']): Promise<void> {
    const delay = Math.min(FIRST_RETRY_DELAY * 2 ** entry.attemptsMade, LONGEST_RETRY_DELAY);
    entry.attemptsMade++;
    const bytes = await this.blobs.get(sha256).catch(() => undefined);
    entry.state.value = bytes ? { format, data: toBase64(bytes) } : 'missing';
    if (!bytes) setTimeout(() => entry.attemptsDue.value++, delay);
  }
}

export const pictureCacheOf = oncePerReview(
  ({ workspace }) => new PictureCache(workspace.review.document.blobs),
);
