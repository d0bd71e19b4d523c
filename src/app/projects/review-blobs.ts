import type { BlobStore } from '../../review/storage/blob-store';
import type { BrowserFiles } from '../storage/browser-files';
import type { ServerProjects } from './server-projects';

/** Browsers make no more requests to one server at a time. */
const PARALLEL_WRITES = 6;

type WriteBlob = (hash: string, bytes: Uint8Array) => Promise<void>;

/** Gives a function that writes the pictures and attachments which have been added since it last succeeded. */
export function blobWriter(blobs: BlobStore, write: WriteBlob): () => Promise<void> {
  const unsaved = new Map(blobs.held);
  blobs.onAdd((hash, bytes) => unsaved.set(hash, bytes));
  return async () => {
    // The loops share one iterator, so each is written once.
    const queue = unsaved.entries();
    async function writeRemaining(): Promise<void> {
      for (const [hash, bytes] of queue) {
        await write(hash, bytes);
        unsaved.delete(hash);
      }
    }
    await Promise.all(Array.from({ length: PARALLEL_WRITES }, writeRemaining));
  };
}

/** A review's pictures and attachments in this browser. A handle to each is kept, for a script that cannot wait. */
export class BrowserBlobs {
  private readonly handles = new Map<string, Blob>();

  constructor(
    private readonly blobs: BlobStore,
    private readonly files: BrowserFiles,
    private readonly folder: string,
  ) {
    blobs.addSource(
      (hash) => files.read(`${folder}/${hash}`),
      (hash) => this.handles.get(hash),
    );
  }

  readonly write: WriteBlob = async (hash, bytes) => {
    if (!this.handles.has(hash)) {
      const path = `${this.folder}/${hash}`;
      // Safari stores no Blob in a private window.
      await this.files.write(path, new Blob([bytes.slice()])).catch(() => this.files.write(path, bytes));
      await this.takeHandles([hash]);
    }
    if (this.handles.has(hash)) this.blobs.release(hash);
  };

  /** Finds those that earlier visits and other tabs have stored. */
  async refresh(): Promise<void> {
    const hashes = await this.files.list(this.folder);
    await this.takeHandles(hashes.filter((hash) => !this.handles.has(hash)));
  }

  /** Fetches from the data folder what this browser lacks, and keeps a copy of it for when the server is gone. */
  fallBackOn(server: ServerProjects, projectId: string): void {
    const fetchAndKeep = async (hash: string) => {
      const bytes = await server.readFile(projectId, 'blobs', hash);
      if (bytes) this.write(hash, bytes).catch(() => undefined);
      return bytes;
    };
    this.blobs.addSource(fetchAndKeep, (hash) => ({ url: server.urlOfFile(projectId, 'blobs', hash) }));
  }

  private async takeHandles(hashes: readonly string[]): Promise<void> {
    const stored = await this.files.readBlobs(hashes.map((hash) => `${this.folder}/${hash}`));
    for (const [index, hash] of hashes.entries()) {
      const blob = stored[index];
      if (blob) this.handles.set(hash, blob);
    }
  }
}
