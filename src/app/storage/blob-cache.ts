import { createStore, delMany, entries, get, set, type UseStore } from 'idb-keyval';

export interface CacheEntry {
  readonly key: string;
  readonly name: string;
  readonly size: number;
  /** When it was last read or written, in milliseconds since 1970. */
  readonly used: number;
}

export interface Capacity {
  readonly bytes: number;
  readonly count: number;
}

/** Lists the least recently used entries that must go so that the rest fit. */
export function entriesToEvict(cached: readonly CacheEntry[], capacity: Capacity): CacheEntry[] {
  let bytes = 0;
  return cached
    .toSorted((a, b) => b.used - a.used)
    .filter(({ size }, index) => {
      bytes += size;
      return bytes > capacity.bytes || index >= capacity.count;
    });
}

/** A least-recently-used cache of blobs in IndexedDB. The list is stored apart, so that noting a use rewrites no blob. */
export class BlobCache {
  private readonly blobs: UseStore;
  private readonly list: UseStore;

  constructor(
    name: string,
    private readonly capacity: Capacity,
  ) {
    this.blobs = createStore(name, 'blobs');
    this.list = createStore(`${name}-list`, 'list');
  }

  /** Lists the entries, with the most recently used first. */
  async contents(): Promise<CacheEntry[]> {
    const stored = await entries<string, CacheEntry>(this.list);
    return stored.map(([, entry]) => entry).sort((a, b) => b.used - a.used);
  }

  async get(key: string): Promise<Blob | undefined> {
    const [blob, entry] = await Promise.all([get<unknown>(key, this.blobs), get<CacheEntry>(key, this.list)]);
    if (entry) set(key, { ...entry, used: Date.now() }, this.list).catch(() => undefined);
    return blob instanceof Blob ? blob : undefined;
  }

  async put(key: string, blob: Blob, name = ''): Promise<void> {
    const entry = { key, name, size: blob.size, used: Date.now() };
    const others = (await this.contents()).filter((other) => other.key !== key);
    const overflow = entriesToEvict([entry, ...others], this.capacity);
    if (overflow.includes(entry)) throw new Error('it is larger than the space that is set aside');
    await this.remove(overflow.map((other) => other.key));
    // The list comes first, so that a blob is never left behind uncounted.
    await set(key, entry, this.list);
    try {
      await set(key, blob, this.blobs);
    } catch (error) {
      await this.remove([key]);
      throw error;
    }
  }

  async remove(keys: string[]): Promise<void> {
    await delMany(keys, this.blobs);
    await delMany(keys, this.list);
  }
}
