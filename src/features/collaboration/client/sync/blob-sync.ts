import { batch, signal } from '@preact/signals-core';
import type { BlobStore } from '../../../../review/storage/blob-store';
import { type Refusal, STATUS_NOT_WANTED } from '../../sync-protocol';
import { ServerRefusal } from '../resumable-request';
import type { ServerApi } from '../server-api';
import { refusalOfUpload, retryDelayFor } from './refusals';

/** Fetches a room's pictures and attachments when they are needed, and uploads those that the server asks for. */
export class BlobSync {
  readonly hasUnsaved = signal(false);
  readonly refusal = signal<Refusal | undefined>(undefined);
  /** What this page has added since all its records were last saved. */
  private readonly added: string[] = [];
  private readonly waiting = new Set<string>();
  private readonly refused = new Set<string>();
  private isUploading = false;
  private isRetryDue = false;
  private retryTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly blobs: BlobStore,
    private readonly api: ServerApi,
    private readonly isOnline: () => boolean,
    private readonly closed: AbortSignal,
  ) {
    const locate = (hash: string) => ({ url: api.urlOf(`blobs/${hash}`).href, headers: api.headers });
    const removeSource = blobs.addSource(this.download, locate);
    const stopListening = blobs.onAdd((hash) => this.added.push(hash));
    closed.addEventListener('abort', () => {
      stopListening();
      removeSource();
      clearTimeout(this.retryTimer);
    });
  }

  /** Uploads those of the hashes that this device has, and tries again what was refused. */
  upload(hashes: readonly string[] = []): void {
    for (const hash of hashes) {
      if (!this.refused.has(hash)) this.waiting.add(hash);
    }
    if (this.waiting.size + this.refused.size === 0) return;
    this.hasUnsaved.value = true;
    this.isRetryDue = true;
    if (!this.isUploading) void this.uploadAll();
  }

  /** The server does not ask this page for a picture whose record another tab has sent first. */
  uploadAdded(): void {
    if (this.added.length > 0) this.upload(this.added.splice(0));
  }

  private readonly download = (hash: string): Promise<Uint8Array<ArrayBuffer> | undefined> =>
    this.api.bytes(`blobs/${hash}`, { signal: this.closed, once: !this.isOnline() }).catch(() => undefined);

  private async uploadAll(): Promise<void> {
    this.isUploading = true;
    clearTimeout(this.retryTimer);
    while (!this.closed.aborted) {
      const [fresh] = this.waiting;
      const [hash] = fresh === undefined && this.isRetryDue ? this.refused : [fresh];
      if (hash === undefined) break;
      // One refusal ends the retries for now, since in a full room all the others would be refused too.
      this.isRetryDue &&= fresh !== undefined;
      const refusal = await this.uploadOne(hash);
      this.waiting.delete(hash);
      this.refused.delete(hash);
      if (refusal) this.noteRefusal(hash, refusal);
      else this.isRetryDue = true;
    }
    this.isUploading = false;
    if (!this.closed.aborted) this.finishUploads();
  }

  private async uploadOne(hash: string): Promise<Refusal | undefined> {
    const bytes = await this.blobs.get(hash, { except: this.download }).catch(() => undefined);
    // It is somebody else's to send.
    if (!bytes) return undefined;
    const readFile = () => Promise.resolve(new Blob([new Uint8Array(bytes)]));
    try {
      await this.api.uploadTo(`blobs/${hash}/upload`, readFile, { signal: this.closed, forever: true });
      return undefined;
    } catch (error) {
      const isWithdrawn = error instanceof ServerRefusal && error.status === STATUS_NOT_WANTED;
      return isWithdrawn ? undefined : refusalOfUpload(error);
    }
  }

  private noteRefusal(hash: string, refusal: Refusal): void {
    this.refused.add(hash);
    if (!this.closed.aborted && refusal.cause !== this.refusal.peek()?.cause) this.refusal.value = refusal;
  }

  private finishUploads(): void {
    const refusal = this.refusal.peek();
    if (refusal && this.refused.size > 0) {
      this.retryTimer = setTimeout(() => this.upload(), retryDelayFor(refusal));
      return;
    }
    batch(() => {
      this.refusal.value = undefined;
      this.hasUnsaved.value = false;
    });
  }
}
