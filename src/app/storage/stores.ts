import { createStore, get, update } from 'idb-keyval';
import type { ReviewStore } from '../../review/storage/autosave';
import { BlobCache } from './blob-cache';

/** Gives the place where a model's review is stored. Reviews are never dropped to free space. */
export function reviewStoreFor(modelKey: string): ReviewStore {
  const store = createStore('sitewalk-reviews', 'reviews');
  return {
    read: async () => get<unknown>(modelKey, store),
    update: async (change) => update(modelKey, change, store),
  };
}

/** This holds copies of the files that were opened, by SHA-256. A page cannot open one from disk again by itself. */
export const storedFiles = (): BlobCache => new BlobCache('sitewalk-files', { bytes: 2e9, count: 12 });

/** This holds prepared geometry, by the SHA-256 of its source. */
export const preparedFiles = (): BlobCache => new BlobCache('sitewalk-prepared', { bytes: 1e9, count: 100 });
