import { createStore, get, getMany, promisifyRequest } from 'idb-keyval';
import { InputError } from '../../ifc/input-error';
import type { FileStore } from '../../review/storage/file-store';
import { evictCachedModel } from './stores';

/** "0" is the character after the slash. */
const rangeOf = (folder: string) => IDBKeyRange.bound(`${folder}/`, `${folder}0`, false, true);

const isOutOfSpace = (error: unknown) => error instanceof DOMException && error.name === 'QuotaExceededError';

/** The reviews in this browser, by path. They are never dropped to free space, and cached models give way to them. */
export class BrowserFiles implements FileStore {
  private readonly store = createStore('sitewalk-projects', 'files');

  async list(folder: string): Promise<string[]> {
    const paths = await this.store('readonly', (store) =>
      promisifyRequest(store.getAllKeys(rangeOf(folder))),
    );
    const names = (paths as string[]).map((path) => path.slice(folder.length + 1).replace(/\/.*/s, ''));
    return [...new Set(names)].sort();
  }

  async read(path: string): Promise<Uint8Array | undefined> {
    const stored = await get<Uint8Array | Blob>(path, this.store);
    return stored instanceof Blob ? new Uint8Array(await stored.arrayBuffer()) : stored;
  }

  /** Gives a handle to each file. One that was stored as a Blob is not read for that. */
  async readBlobs(paths: string[]): Promise<(Blob | undefined)[]> {
    const stored = paths.length > 0 ? await getMany<unknown>(paths, this.store) : [];
    return stored.map((content) => {
      if (content instanceof Uint8Array) return new Blob([content.slice()]);
      return content instanceof Blob ? content : undefined;
    });
  }

  async write(path: string, content: Uint8Array | Blob): Promise<void> {
    for (;;) {
      try {
        return await this.change((store) => store.put(content, path));
      } catch (error) {
        if (!isOutOfSpace(error)) throw error;
        if (!(await evictCachedModel())) throw new InputError('this browser’s storage is full');
      }
    }
  }

  remove(path: string): Promise<void> {
    return this.change((store) => {
      store.delete(path);
      store.delete(rangeOf(path));
    });
  }

  private change(apply: (store: IDBObjectStore) => void): Promise<void> {
    return this.store('readwrite', (store) => {
      apply(store);
      const { transaction } = store;
      return new Promise<void>((resolve, reject) => {
        transaction.oncomplete = () => resolve();
        // The cause is not known yet when the error event fires.
        transaction.onabort = () => reject(transaction.error ?? new Error('the browser gave up the save'));
      });
    });
  }
}
