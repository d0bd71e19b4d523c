import { createHash } from 'node:crypto';
import { constants, createReadStream } from 'node:fs';
import fs from 'node:fs/promises';
import { join } from 'node:path';
import { PREPARED_FORMAT } from '../../ifc/prepared/batch-codec';
import { Refusal } from '../http/http';
import { megabytes } from '../settings';
import { flush, makeFolder, unlessMissing, writeDurably } from '../storage/disk';

async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of createReadStream(path)) hash.update(piece as Buffer);
  return hash.digest('hex');
}

const sizeOf = async (path: string) => (await unlessMissing(fs.stat(path)))?.size;

/** Models by their SHA-256. A source is there only once it is whole and has that hash. */
export class ModelStore {
  readonly folder: string;

  constructor(
    dataFolder: string,
    private readonly largest: number,
  ) {
    this.folder = join(dataFolder, 'models');
  }

  sourceOf(sha256: string): string {
    return join(this.folder, sha256, 'source');
  }

  preparedOf(sha256: string): string {
    return join(this.folder, sha256, `prepared-${PREPARED_FORMAT}`);
  }

  /** An upload that was cut off goes on from `received`. */
  async statusOf(sha256: string): Promise<{ isComplete: boolean; received: number }> {
    const size = await sizeOf(this.sourceOf(sha256));
    return { isComplete: size !== undefined, received: size ?? (await sizeOf(this.partOf(sha256))) ?? 0 };
  }

  async receive(
    sha256: string,
    offset: number,
    size: number,
    pieces: (most: number) => AsyncIterable<Uint8Array>,
  ): Promise<void> {
    if (!(size > 0 && offset >= 0 && offset <= size))
      throw new Refusal(400, 'an upload needs an offset and a size');
    if (size > this.largest)
      throw new Refusal(
        413,
        `the model is ${megabytes(size)}, over the server’s limit of ${megabytes(this.largest)}`,
      );
    const { isComplete, received } = await this.statusOf(sha256);
    const part = this.partOf(sha256);
    if (isComplete || offset > received) return;
    await makeFolder(join(this.folder, sha256));
    const file = await fs.open(part, constants.O_WRONLY | constants.O_CREAT, 0o600);
    try {
      for await (const piece of pieces(size - offset))
        for (let done = 0; done < piece.length;) {
          const { bytesWritten } = await file.write(piece, done, piece.length - done, offset);
          done = done + bytesWritten;
          offset = offset + bytesWritten;
        }
      if (offset < size) return;
      await file.sync();
    } finally {
      await file.close();
    }
    if ((await sha256Of(part)) !== sha256) {
      await fs.rm(part, { force: true });
      throw new Refusal(422, 'the model changed, or was damaged on its way. Try again');
    }
    await fs.rename(part, this.sourceOf(sha256));
    await flush(join(this.folder, sha256));
  }

  /** Copies in a file of this computer, and returns its hash. */
  async take(path: string): Promise<string> {
    const sha256 = await sha256Of(path);
    await makeFolder(join(this.folder, sha256));
    if (!(await this.statusOf(sha256)).isComplete)
      await writeDurably(this.sourceOf(sha256), createReadStream(path));
    return sha256;
  }

  private partOf(sha256: string): string {
    return join(this.folder, sha256, 'upload');
  }
}
