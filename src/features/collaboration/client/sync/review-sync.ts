import { batch, computed, signal } from '@preact/signals-core';
import * as Y from 'yjs';
import { fromBase64, toBase64 } from '../../../../ifc/bytes';
import { InputError } from '../../../../ifc/input-error';
import { markHandled } from '../../../../ifc/mark-handled';
import type { ReviewDocument } from '../../../../review/review-document';
import type { SaveState } from '../../../../review/storage/autosave';
import type { PullAnswer, Refusal, SyncMessage, SyncRequest, UpdatePayload } from '../../sync-protocol';
import { gunzip } from '../gzip';
import { type ConnectionState, ReconnectingSocket } from '../reconnecting-socket';
import { sleep } from '../retries';
import type { ServerApi } from '../server-api';
import { BlobSync } from './blob-sync';
import { UpdateSender } from './update-sender';

/** In bytes. The models are opened without waiting for a review whose download is larger than this. */
const LARGE_DOWNLOAD = 100_000;
/** In milliseconds. */
const PULL_AGAIN_DELAY = 1000;

/** Keeps a review in step with its room, and knows whether all of this person's work is on the server's disk. */
export class ReviewSync {
  readonly refusal = computed((): Refusal | undefined => {
    const connection = this.socket.connection.value;
    if (connection.name === 'ended') return { cause: connection.cause, isFinal: true };
    return this.sender.refusal.value ?? this.blobs.refusal.value;
  });
  readonly state = computed((): SaveState => {
    const refusal = this.refusal.value;
    if (refusal) return { kind: 'failed', cause: refusal.cause };
    const hasUnsaved = this.sender.hasUnsaved.value || this.blobs.hasUnsaved.value;
    if (!hasUnsaved) return { kind: 'saved', place: 'on the host’s disk' };
    if (this.socket.connection.value.name !== 'offline') return { kind: 'saving' };
    return { kind: 'failed', cause: 'there is no connection. Your work is sent when it is back' };
  });
  /** How much of the room's review has come since this was made. */
  readonly arrival = signal<'awaited' | 'downloading' | 'complete'>('awaited');
  /** Resolves when the room's review has arrived, and rejects if the walkthrough ends for this person first. */
  readonly synced: Promise<void>;
  /** Resolves when the review has arrived or is too large to wait for, and rejects if there is no connection. */
  readonly started: Promise<void>;
  private readonly socket: ReconnectingSocket;
  private readonly sender: UpdateSender;
  private readonly blobs: BlobSync;
  private readonly document: Y.Doc;
  private readonly closing = new AbortController();
  /** Updates are applied in their order, and a pull waits for those before it. A download outlasts its socket. */
  private incoming: Promise<void> = Promise.resolve();
  private isPullQueued = false;
  private hasPulledOnThisConnection = false;

  constructor(
    private readonly api: ServerApi,
    { shared, blobs }: Pick<ReviewDocument, 'shared' | 'blobs'>,
  ) {
    const closed = this.closing.signal;
    this.document = shared;
    this.socket = new ReconnectingSocket(api, 'sync', (data) => {
      if (typeof data === 'string') this.onMessage(JSON.parse(data) as SyncMessage);
    });
    this.sender = new UpdateSender(shared, api, this.socket, closed);
    this.blobs = new BlobSync(blobs, api, () => this.socket.isOnline, closed);
    this.started = this.when(['downloading', 'complete'], ['offline', 'ended']);
    this.synced = this.when(['complete'], ['ended']);
    this.socket.connection.subscribe((state) => this.onConnection(state));
    shared.on('update', this.onUpdate);
  }

  /** Sends again at once what was refused, as is worth doing after a change of role. */
  retry(): void {
    this.sender.sendNext();
    this.blobs.upload();
  }

  close(): void {
    if (!this.closing.signal.aborted) this.socket.close();
  }

  private when(arrivals: readonly string[], failures: readonly ConnectionState['name'][]): Promise<void> {
    const promise = new Promise<void>((resolve, reject) => {
      this.arrival.subscribe((arrival) => {
        if (arrivals.includes(arrival)) resolve();
      });
      this.socket.connection.subscribe((state) => {
        if ('cause' in state && failures.includes(state.name)) reject(new InputError(state.cause));
      });
    });
    return markHandled(promise);
  }

  private onConnection({ name }: ConnectionState): void {
    if (name === 'online') {
      this.hasPulledOnThisConnection = false;
      this.queuePull();
      this.sender.onOnline();
    } else if (name === 'ended') {
      this.document.off('update', this.onUpdate);
      this.closing.abort();
    }
  }

  private readonly onUpdate = (update: Uint8Array, origin: unknown): void => {
    if (origin !== this) this.sender.add(update);
  };

  private onMessage(message: SyncMessage): void {
    if (message.type === 'pulled') {
      this.onPulled(message);
    } else if (message.type === 'update') {
      this.queue(() => this.apply(message.update));
    } else if (message.type === 'behind') {
      this.queuePull();
    } else if (message.type === 'receipt') {
      batch(() => {
        if (!message.refusal) this.blobs.upload(message.missing);
        this.sender.onReceipt(message.refusal);
        if (!this.sender.hasUnsaved.peek()) this.blobs.uploadAdded();
      });
    }
  }

  private onPulled(answer: PullAnswer): void {
    const { update, missing } = answer;
    if (!this.hasPulledOnThisConnection) this.sender.onFirstPull(answer);
    this.hasPulledOnThisConnection = true;
    this.blobs.upload(missing);
    const isLarge = 'size' in update && update.size > LARGE_DOWNLOAD;
    if (isLarge && this.arrival.peek() === 'awaited') this.arrival.value = 'downloading';
    this.queue(async () => {
      await this.apply(update);
      this.arrival.value = 'complete';
    });
  }

  private queuePull(): void {
    if (this.isPullQueued) return;
    this.isPullQueued = true;
    this.queue(() => {
      this.isPullQueued = false;
      const state = toBase64(Y.encodeStateVector(this.document));
      this.socket.send(JSON.stringify({ type: 'pull', state } satisfies SyncRequest));
    });
  }

  /** If an update cannot be had, as when its file has expired, the next pull brings all that is missing. */
  private queue(task: () => void | Promise<void>): void {
    this.incoming = this.incoming.then(task).catch(async () => {
      if (this.closing.signal.aborted) return;
      await sleep(PULL_AGAIN_DELAY);
      this.queuePull();
    });
  }

  private async apply(payload: UpdatePayload): Promise<void> {
    const update = 'base64' in payload ? fromBase64(payload.base64) : await this.download(payload.sha256);
    this.closing.signal.throwIfAborted();
    Y.applyUpdate(this.document, update, this);
  }

  private async download(sha256: string): Promise<Uint8Array> {
    return gunzip(
      await this.api.bytes(`transfers/${sha256}`, { signal: this.closing.signal, forever: true }),
    );
  }
}
