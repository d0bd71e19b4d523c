import { createStore, delMany, entries, get, set, type UseStore } from 'idb-keyval';

export interface Shelved {
  readonly key: string;
  readonly name: string;
  readonly size: number;
  readonly used: number;
}

export interface Capacity {
  readonly bytes: number;
  readonly count: number;
}

/** Which entries must go so that the rest fit. The latest used stay. */
export function overflowOf(shelved: readonly Shelved[], capacity: Capacity): Shelved[] {
  let bytes = 0;
  let count = 0;
  return shelved
    .toSorted((a, b) => b.used - a.used)
    .filter(({ size }) => (bytes += size) > capacity.bytes || ++count > capacity.count);
}

/** Blobs in IndexedDB, within a cap. The list is kept apart, so that noting a use rewrites no blob. */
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

  /** The latest used first. */
  async contents(): Promise<Shelved[]> {
    return (await entries<string, Shelved>(this.list))
      .map(([, entry]) => entry)
      .sort((a, b) => b.used - a.used);
  }

  async get(key: string): Promise<Blob | undefined> {
    const [blob, entry] = await Promise.all([get<unknown>(key, this.blobs), get<Shelved>(key, this.list)]);
    if (entry) set(key, { ...entry, used: Date.now() }, this.list).catch(() => undefined);
    return blob instanceof Blob ? blob : undefined;
  }

  async put(key: string, blob: Blob, name = ''): Promise<void> {
    const entry = { key, name, size: blob.size, used: Date.now() };
    const others = (await this.contents()).filter((other) => other.key !== key);
    const overflow = overflowOf([entry, ...others], this.capacity);
    if (overflow.includes(entry)) throw new Error('it is larger than the space that is set aside');
    await this.remove(overflow.map((other) => other.key));
    // The list comes first, so that a blob is never left behind uncounted.
    await set(key, entry, this.list);
    await set(key, blob, this.blobs).catch(async (error: unknown) => {
      await this.remove([key]);
      throw error;
    });
  }

  async remove(keys: string[]): Promise<void> {
    await delMany(keys, this.blobs);
    await delMany(keys, this.list);
  }
}
