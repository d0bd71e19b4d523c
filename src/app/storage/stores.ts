import { BlobCache } from './blob-cache';

/** This holds copies of the files that were opened, by SHA-256. A page cannot open one from disk again by itself. */
export const storedFiles = (): BlobCache => new BlobCache('sitewalk-files', { bytes: 2e9, count: 12 });

/** This holds prepared geometry, by the SHA-256 of its source. */
export const preparedFiles = (): BlobCache => new BlobCache('sitewalk-prepared', { bytes: 1e9, count: 100 });

/** Frees space, and returns false if there is none to free. Geometry goes first, since it can be prepared again. */
export async function evictCachedModel(): Promise<boolean> {
  for (const cache of [preparedFiles(), storedFiles()]) {
    const leastUsed = (await cache.contents()).at(-1);
    if (!leastUsed) continue;
    await cache.remove([leastUsed.key]);
    return true;
  }
  return false;
}
