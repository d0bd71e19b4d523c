import { createHash } from 'node:crypto';
import { constants, createReadStream } from 'node:fs';
import fs, { type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import type { UploadStatus } from '../../features/collaboration';
import { PREPARED_FORMAT } from '../../ifc/prepared/batch-codec';
import { HttpError } from '../http-error';
import { formatMegabytes } from '../settings';
import { makeFolder, PRIVATE_FILE_MODE, syncFolder, unlessMissing, writeDurably } from '../storage/disk';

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

  async uploadStatusOf(sha256: string): Promise<UploadStatus> {
    const sourceSize = await fileSize(this.sourcePathOf(sha256));
    if (sourceSize !== undefined) return { isComplete: true, received: sourceSize };
    const partialSize = await fileSize(this.partialPathOf(sha256));
    return { isComplete: false, received: partialSize ?? 0 };
  }

  /**
   * Writes one slice of an upload. A slice that would leave a gap is ignored.
   *
   * @param size of the whole model, in bytes
   */
  async receiveUpload(
    sha256: string,
    offset: number,
    size: number,
    readSlice: (maxBytes: number) => AsyncIterable<Uint8Array>,
  ): Promise<void> {
    this.checkUploadRange(offset, size);
    const { isComplete, received } = await this.uploadStatusOf(sha256);
    if (isComplete || offset > received) return;
    await makeFolder(join(this.folder, sha256));
    const flags = constants.O_WRONLY | constants.O_CREAT;
    const file = await fs.open(this.partialPathOf(sha256), flags, PRIVATE_FILE_MODE);
    try {
      const end = await writeAt(file, offset, readSlice(size - offset));
      if (end < size) return;
      await file.sync();
    } finally {
      await file.close();
    }
    await this.completeUpload(sha256);
  }

  /** Copies in a file from this computer, and returns its hash. */
  async importFile(path: string): Promise<string> {
    const sha256 = await sha256OfFile(path);
    await makeFolder(join(this.folder, sha256));
    const { isComplete } = await this.uploadStatusOf(sha256);
    if (!isComplete) await writeDurably(this.sourcePathOf(sha256), createReadStream(path));
    return sha256;
  }

  private checkUploadRange(offset: number, size: number): void {
    const isValid = size > 0 && offset >= 0 && offset <= size;
    if (!isValid) throw new HttpError(400, 'an upload needs an offset and a size');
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
    await fs.rename(partialPath, this.sourcePathOf(sha256));
    await syncFolder(join(this.folder, sha256));
  }

  private partialPathOf(sha256: string): string {
    return join(this.folder, sha256, 'upload');
  }
}

/** Returns the position after the last byte that was written. */
async function writeAt(file: FileHandle, start: number, chunks: AsyncIterable<Uint8Array>): Promise<number> {
  let position = start;
  for await (const chunk of chunks) {
    let written = 0;
    while (written < chunk.length) {
      const { bytesWritten } = await file.write(chunk, written, chunk.length - written, position);
      written += bytesWritten;
      position += bytesWritten;
    }
  }
  return position;
}

async function sha256OfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

async function fileSize(path: string): Promise<number | undefined> {
  const stats = await unlessMissing(fs.stat(path));
  return stats?.size;
}
