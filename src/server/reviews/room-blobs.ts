import type * as Y from 'yjs';
import { REVIEW_REGISTRY } from '../../features';
import { STATUS_NOT_WANTED, type UploadStatus } from '../../features/collaboration';
import { readRecords } from '../../review/document/stored-records';
import type { ReviewRecord } from '../../review/records';
import { HttpError } from '../http-error';
import { formatMegabytes, type Limits } from '../settings';
import type { BlobFolder } from '../storage/blob-folder';
import type { ReadSlice, UploadRange } from '../storage/upload';

export const roomIsFull = (limit: number): HttpError =>
  new HttpError(
    413,
    `the review is over the server’s limit of ${formatMegabytes(limit)}. Undo, or remove some pictures`,
  );

const hashesIn = (records: Iterable<ReviewRecord>): Set<string> =>
  new Set([...records].flatMap((record) => REVIEW_REGISTRY.blobsOf(record).map(({ sha256 }) => sha256)));

/**
 * A room's pictures and attachments. It takes only those that a record names, so whoever may not write such a record
 * cannot store one either.
 */
export class RoomBlobs {
  /** The hashes that pages have been asked for. They save going through the review for each upload. */
  private readonly requested = new Set<string>();
  /** The hashes that the review names. They are worked out again when they are needed after a change. */
  private named: Set<string> | undefined;
  /** In bytes. It counts uploads in full from their start, and is measured again before anything is refused. */
  private estimatedSize = Infinity;

  constructor(
    readonly files: BlobFolder,
    private readonly document: Y.Doc,
    private readonly limits: Limits,
  ) {
    document.on('update', () => {
      this.named = undefined;
    });
  }

  /** Lists the hashes that the review names and the room lacks. */
  async allMissing(): Promise<string[]> {
    const stored = new Set(await this.files.list());
    return this.request([...this.namedHashes()].filter((hash) => !stored.has(hash)));
  }

  async missingFrom(records: readonly ReviewRecord[]): Promise<string[]> {
    const missing = [];
    for (const hash of hashesIn(records)) {
      if ((await this.files.sizeOf(hash)) === undefined) missing.push(hash);
    }
    return this.request(missing);
  }

  async receiveUpload(hash: string, range: UploadRange, readSlice: ReadSlice): Promise<UploadStatus> {
    if (!this.requested.has(hash)) this.requireNamed(hash);
    try {
      await this.makeSpaceFor(range.size, range.offset);
    } catch (error) {
      // The person may have undone the change since, and then has nothing left to save.
      this.requireNamed(hash);
      throw error;
    }
    const status = await this.files.receiveUpload(hash, range, readSlice);
    if (status.isComplete) this.requested.delete(hash);
    return status;
  }

  async add(bytes: Uint8Array): Promise<void> {
    await this.makeSpaceFor(bytes.length, 0);
    await this.files.write(bytes);
  }

  /** Pictures that no record names stay for the sake of undo, until their space is needed. */
  private async makeSpaceFor(size: number, storedAlready: number): Promise<void> {
    const { 'max-message': maxSize, 'max-room': maxTotal } = this.limits;
    if (size > maxSize) {
      const limit = formatMegabytes(maxSize);
      throw new HttpError(
        413,
        `a picture or attachment is too large: the server’s limit is ${limit}. Undo it`,
      );
    }
    if (size > maxTotal) throw roomIsFull(maxTotal);
    const needed = size - storedAlready;
    if (this.estimatedSize + needed > maxTotal) {
      const isUnused = (hash: string) => !this.namedHashes().has(hash);
      this.estimatedSize = await this.files.trim(maxTotal - needed, isUnused);
      if (this.estimatedSize + needed > maxTotal) throw roomIsFull(maxTotal);
    }
    this.estimatedSize += needed;
  }

  private request(hashes: string[]): string[] {
    for (const hash of hashes) this.requested.add(hash);
    return hashes;
  }

  private requireNamed(hash: string): void {
    if (!this.namedHashes().has(hash))
      throw new HttpError(STATUS_NOT_WANTED, 'the review has no such picture');
  }

  private namedHashes(): Set<string> {
    this.named ??= hashesIn(readRecords(this.document, REVIEW_REGISTRY).values());
    return this.named;
  }
}
