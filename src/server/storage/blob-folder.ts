import { readFile, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { UploadStatus } from '../../features/collaboration';
import { HttpError } from '../http-error';
import { sha256Hex } from '../secrets';
import { fileSize, listFolder, makeFolder, syncFolder, unlessMissing, writeDurably } from './disk';
import { type ReadSlice, type UploadRange, uploadStatusAt, writeSlice } from './upload';

const SHA256 = /^[0-9a-f]{64}$/;
const PARTIAL_SUFFIX = '.part';

export interface StoredFile {
  /** This is the hash, unless the file is an unfinished upload. */
  readonly name: string;
  readonly size: number;
  readonly modified: number;
}

/** Stores files by their SHA-256. A file has that name only once it is whole, on disk, and has that hash. */
export class BlobFolder {
  constructor(readonly folder: string) {}

  pathOf(hash: string): string {
    if (!SHA256.test(hash)) throw new HttpError(404, 'there is no such file');
    return join(this.folder, hash);
  }

  sizeOf(hash: string): Promise<number | undefined> {
    return fileSize(this.pathOf(hash));
  }

  read(hash: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
    return unlessMissing(readFile(this.pathOf(hash)));
  }

  /** Returns the hash. */
  async write(bytes: Uint8Array): Promise<string> {
    const hash = sha256Hex(bytes);
    if ((await this.sizeOf(hash)) === bytes.length) return hash;
    await this.ensureFolder();
    await writeDurably(this.pathOf(hash), bytes);
    return hash;
  }

  /** Lists the hashes of the whole files. */
  async list(): Promise<string[]> {
    return (await listFolder(this.folder)).filter((name) => SHA256.test(name));
  }

  /** Lists unfinished uploads too. The oldest file comes first. */
  async files(): Promise<StoredFile[]> {
    const files = [];
    for (const name of await listFolder(this.folder)) {
      const stats = await unlessMissing(stat(join(this.folder, name)));
      if (stats) files.push({ name, size: stats.size, modified: stats.mtimeMs });
    }
    return files.sort((a, b) => a.modified - b.modified);
  }

  /** @param name is a hash, or a name from `files` */
  remove(name: string): Promise<void> {
    const path = name.endsWith(PARTIAL_SUFFIX)
      ? this.partialPathOf(name.slice(0, -PARTIAL_SUFFIX.length))
      : this.pathOf(name);
    return rm(path, { force: true });
  }

  /** Removes the oldest files that may go, until the folder holds at most `maxBytes`. Returns what it then holds. */
  async trim(maxBytes: number, mayRemove: (hash: string) => boolean): Promise<number> {
    const files = await this.files();
    let total = files.reduce((sum, { size }) => sum + size, 0);
    for (const { name, size } of files) {
      if (total <= maxBytes) break;
      if (!mayRemove(name.replace(PARTIAL_SUFFIX, ''))) continue;
      await this.remove(name);
      total -= size;
    }
    return total;
  }

  uploadStatusOf(hash: string): Promise<UploadStatus> {
    return uploadStatusAt(this.pathOf(hash), this.partialPathOf(hash));
  }

  /** Writes one slice of an upload. A slice that would leave a gap is ignored. */
  async receiveUpload(hash: string, range: UploadRange, readSlice: ReadSlice): Promise<UploadStatus> {
    const status = await this.uploadStatusOf(hash);
    if (status.isComplete || range.offset > status.received) return status;
    await this.ensureFolder();
    const isLast = await writeSlice(this.partialPathOf(hash), range, readSlice);
    if (isLast) await this.completeUpload(hash, range.size);
    return this.uploadStatusOf(hash);
  }

  /** The file is copied and not renamed, since another upload of the same hash may still be writing to it. */
  private async completeUpload(hash: string, size: number): Promise<void> {
    const partialPath = this.partialPathOf(hash);
    const bytes = (await unlessMissing(readFile(partialPath)))?.subarray(0, size);
    if (!bytes) return;
    const isIntact = sha256Hex(bytes) === hash;
    if (isIntact) await writeDurably(this.pathOf(hash), bytes);
    await rm(partialPath, { force: true });
    if (!isIntact && (await this.sizeOf(hash)) === undefined) {
      throw new HttpError(422, 'the file was damaged on its way');
    }
  }

  private async ensureFolder(): Promise<void> {
    const isNew = (await makeFolder(this.folder)) !== undefined;
    if (isNew) await syncFolder(dirname(this.folder));
  }

  private partialPathOf(hash: string): string {
    return this.pathOf(hash) + PARTIAL_SUFFIX;
  }
}
