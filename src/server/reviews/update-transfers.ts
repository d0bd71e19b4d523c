import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type { UpdatePayload, UploadStatus } from '../../features/collaboration';
import { HttpError } from '../http-error';
import { type Limits, maxRecordBytes } from '../settings';
import type { BlobFolder } from '../storage/blob-folder';
import { errorCodeOf } from '../storage/disk';
import type { ReadSlice, UploadRange } from '../storage/upload';
import { roomIsFull } from './room-blobs';

const gzip = promisify(zlib.gzip);
const gunzip = promisify(zlib.gunzip);

/** A message of this size crosses even a poor link in a moment. */
const MAX_INLINE_BYTES = 16_000;
/** The folder holds this many of the largest reviews before its oldest files go. */
const FOLDER_SIZE_FACTOR = 3;

/** Packs and unpacks a room's updates. Large ones wait on disk, so a transfer outlives its connection and its server. */
export class UpdateTransfers {
  /** Base64 makes an update a third larger, and the message must still be within the socket's limit. */
  readonly maxInlineBytes: number;
  private readonly maxBytes: number;

  constructor(
    readonly files: BlobFolder,
    limits: Limits,
  ) {
    this.maxInlineBytes = Math.min(MAX_INLINE_BYTES, Math.floor(limits['max-message'] / 2));
    this.maxBytes = maxRecordBytes(limits);
  }

  /** Returns undefined for an update that is too large for a message. */
  inline(update: Uint8Array): UpdatePayload | undefined {
    return update.length > this.maxInlineBytes
      ? undefined
      : { base64: Buffer.from(update).toString('base64') };
  }

  async pack(update: Uint8Array): Promise<UpdatePayload> {
    const inline = this.inline(update);
    if (inline) return inline;
    const packed = await gzip(update);
    try {
      await this.makeSpace();
      return { sha256: await this.files.write(packed), size: packed.length };
    } catch {
      // People must still be able to read the review when the disk is full.
      return { base64: Buffer.from(update).toString('base64') };
    }
  }

  async unpack(payload: UpdatePayload): Promise<Uint8Array> {
    if ('base64' in payload) return Buffer.from(payload.base64, 'base64');
    const packed = await this.files.read(payload.sha256);
    if (!packed) throw new HttpError(503, 'the change has not reached the server yet');
    try {
      return await gunzip(packed, { maxOutputLength: Math.ceil(this.maxBytes) });
    } catch (error) {
      if (errorCodeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw roomIsFull(this.maxBytes);
      throw new HttpError(400, 'the change is damaged');
    }
  }

  async receiveUpload(hash: string, range: UploadRange, readSlice: ReadSlice): Promise<UploadStatus> {
    if (range.size > this.maxBytes) throw roomIsFull(this.maxBytes);
    if (range.offset === 0) await this.makeSpace();
    return this.files.receiveUpload(hash, range, readSlice);
  }

  private async makeSpace(): Promise<void> {
    await this.files.trim((FOLDER_SIZE_FACTOR - 1) * this.maxBytes, () => true);
  }
}
