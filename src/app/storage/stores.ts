import { createStore, get, update } from 'idb-keyval';
import type { ReviewSlot } from '../../review/storage/autosave';
import { BlobCache } from './blob-cache';

/** The place for the review of a model. Reviews are never dropped to make room. */
export function reviewSlot(modelKey: string): ReviewSlot {
  const store = createStore('sitewalk-reviews', 'reviews');
  return {
    read: async () => get<unknown>(modelKey, store),
    update: async (change) => update(modelKey, change, store),
  };
}

/** Files that were opened, by SHA-256. A page cannot open one from disk again by itself. */
export const keptFiles = (): BlobCache => new BlobCache('sitewalk-files', { bytes: 2e9, count: 12 });

/** Prepared geometry, by the SHA-256 of its source. */
export const preparedFiles = (): BlobCache => new BlobCache('sitewalk-prepared', { bytes: 1e9, count: 100 });
