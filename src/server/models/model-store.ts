import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import { join } from 'node:path';
import type { UploadStatus } from '../../features/collaboration';
import { PREPARED_FORMAT } from '../../ifc/prepared/batch-codec';
import { HttpError } from '../http-error';
import { formatMegabytes } from '../settings';
import { makeFolder, syncFile, syncFolder, writeDurably } from '../storage/disk';
import { type ReadSlice, type UploadRange, uploadStatusAt, writeSlice } from '../storage/upload';

/** Stores models by their SHA-256. A model's source file exists only once it is whole and has that hash. */
export class ModelStore {
  readonly folder: string;

  constructor(
    dataFolder: string,
    private readonly maxModelBytes: number,
  ) {
    this.folder = join(dataFolder, 'models');
  }

  sourcePathOf(sha256: string): string {
    return join(this.folder, sha256, 'source');
  }

  preparedFolderOf(sha256: string): string {
    return join(this.folder, sha256, `prepared-${PREPARED_FORMAT}`);
  }

  uploadStatusOf(sha256: string): Promise<UploadStatus> {
    return uploadStatusAt(this.sourcePathOf(sha256), this.partialPathOf(sha256));
  }

  /** Writes one slice of an upload. A slice that would leave a gap is ignored. */
  async receiveUpload(sha256: string, range: UploadRange, readSlice: ReadSlice): Promise<void> {
    this.checkSize(range.size);
    const { isComplete, received } = await this.uploadStatusOf(sha256);
    if (isComplete || range.offset > received) return;
    await makeFolder(join(this.folder, sha256));
    const isLast = await writeSlice(this.partialPathOf(sha256), range, readSlice);
    if (isLast) await this.completeUpload(sha256);
  }

  /** Copies in a file from this computer, and returns its hash. */
  async importFile(path: string): Promise<string> {
    const sha256 = await sha256OfFile(path);
    await makeFolder(join(this.folder, sha256));
    const { isComplete } = await this.uploadStatusOf(sha256);
    if (!isComplete) await writeDurably(this.sourcePathOf(sha256), createReadStream(path));
    return sha256;
  }

  private checkSize(size: number): void {
    if (size === 0) throw new HttpError(400, 'an upload needs an offset and a size');
    if (size > this.maxModelBytes) {
      const limit = formatMegabytes(this.maxModelBytes);
      throw new HttpError(413, `the model is ${formatMegabytes(size)}, over the server’s limit of ${limit}`);
    }
  }

  private async completeUpload(sha256: string): Promise<void> {
    const partialPath = this.partialPathOf(sha256);
    if ((await sha256OfFile(partialPath)) !== sha256) {
      await fs.rm(partialPath, { force: true });
      throw new HttpError(422, 'the model changed, or was damaged on its way. Try again');
    }
    await syncFile(partialPath);
    await fs.rename(partialPath, this.sourcePathOf(sha256));
    await syncFolder(join(this.folder, sha256));
  }

  private partialPathOf(sha256: string): string {
    return join(this.folder, sha256, 'upload');
  }
}

export async function sha256OfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}
