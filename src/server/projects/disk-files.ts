import { readFile, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { FileStore } from '../../review/storage/file-store';
import { listFolder, makeFolder, syncFolder, unlessMissing, writeDurably } from '../storage/disk';

/** The files under a folder on disk. */
export class DiskFiles implements FileStore {
  constructor(private readonly root: string) {}

  pathOf(path: string): string {
    return join(this.root, path);
  }

  list(folder: string): Promise<string[]> {
    return listFolder(this.pathOf(folder));
  }

  read(path: string): Promise<Uint8Array | undefined> {
    return unlessMissing(readFile(this.pathOf(path)));
  }

  async write(path: string, bytes: Uint8Array): Promise<void> {
    const isInNewFolder = (await makeFolder(dirname(this.pathOf(path)))) !== undefined;
    await writeDurably(this.pathOf(path), bytes);
    if (!isInNewFolder) return;
    // A new folder survives a power cut only once its parent's list of entries is on disk.
    const folders = path.split('/').slice(0, -1);
    for (const depth of folders.keys()) await syncFolder(join(this.root, ...folders.slice(0, depth)));
  }

  remove(path: string): Promise<void> {
    return rm(this.pathOf(path), { recursive: true, force: true });
  }
}
