import { batch, signal } from '@preact/signals-core';
import * as Y from 'yjs';
import { fromBase64, toBase64 } from '../../../../ifc/bytes';
import { fingerprint } from '../../../../ifc/source/fingerprint';
import type { PullAnswer, Refusal, SyncRequest, UpdatePayload } from '../../sync-protocol';
import { gzip } from '../gzip';
import type { ReconnectingSocket } from '../reconnecting-socket';
import type { ServerApi } from '../server-api';
import { refusalOfUpload, retryDelayFor } from './refusals';

/** Beyond this many updates, it is quicker to compare the document with the server's than to merge them. */
const MAX_QUEUED_UPDATES = 200;

/** How far each writer's changes go, by Yjs client id. */
type StateVector = Map<number, number>;

/** Changes that are on their way. They stay the same until the server answers, so that their upload can be resumed. */
interface Batch {
  /** The state vector that the server has at least, once it has stored the batch. */
  state: StateVector;
  readonly update: Uint8Array;
  /** This is missing while the batch is being uploaded. */
  payload?: UpdatePayload;
}

/** Sends a document's changes to the server, one batch at a time, until each is on its disk. */
export class UpdateSender {
  readonly hasUnsaved = signal(true);
  readonly refusal = signal<Refusal | undefined>(undefined);
  /** What follows the batch: these updates, or else all that the server's state vector lacks. */
  private unsent: Uint8Array[] | 'difference' = 'difference';
  private batch: Batch | undefined;
  private server: { state: StateVector; readonly maxInlineBytes: number } | undefined;
  private retryTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly document: Y.Doc,
    private readonly api: ServerApi,
    private readonly socket: Pick<ReconnectingSocket, 'isOnline' | 'send'>,
    private readonly closed: AbortSignal,
  ) {
    closed.addEventListener('abort', () => clearTimeout(this.retryTimer));
  }

  add(update: Uint8Array): void {
    if (this.unsent !== 'difference' && this.unsent.length < MAX_QUEUED_UPDATES) this.unsent.push(update);
    else this.unsent = 'difference';
    this.hasUnsaved.value = true;
    // The document is still in its transaction, and more updates of the same command may follow.
    queueMicrotask(() => this.sendNext());
  }

  /** The batch is pushed again, since its receipt may have been lost. */
  onOnline(): void {
    if (this.batch) this.push(this.batch);
    else if (this.server && this.hasUnsaved.peek()) this.sendNext();
  }

  /** The document is compared with the server's, which may have been restored from a backup. */
  onFirstPull({ state, maxInlineBytes }: PullAnswer): void {
    this.server = { state: Y.decodeStateVector(fromBase64(state)), maxInlineBytes };
    if (this.batch) this.batch.state = advancedBy(this.server.state, this.batch.update);
    this.unsent = 'difference';
    this.sendNext();
  }

  onReceipt(refusal: Refusal | undefined): void {
    if (!this.batch || !this.server) return;
    if (refusal) return this.onRefused(refusal);
    this.server.state = this.batch.state;
    this.batch = undefined;
    batch(() => {
      this.refusal.value = undefined;
      this.hasUnsaved.value = this.hasUnsent;
    });
    this.sendNext();
  }

  sendNext(): void {
    const { server, unsent, document } = this;
    if (this.batch !== undefined || !server || !this.hasUnsent || !this.socket.isOnline) return;
    clearTimeout(this.retryTimer);
    const update =
      unsent === 'difference'
        ? Y.encodeStateAsUpdate(document, Y.encodeStateVector(server.state))
        : Y.mergeUpdates(unsent);
    const next: Batch = { update, state: Y.decodeStateVector(Y.encodeStateVector(document)) };
    this.unsent = [];
    this.batch = next;
    if (update.length <= server.maxInlineBytes) {
      next.payload = { base64: toBase64(update) };
      this.push(next);
    } else {
      this.uploadAndPush(next).catch((error: unknown) => this.onRefused(refusalOfUpload(error)));
    }
  }

  private get hasUnsent(): boolean {
    return this.unsent === 'difference' || this.unsent.length > 0;
  }

  private async uploadAndPush(next: Batch): Promise<void> {
    const packed = await gzip(new Uint8Array(next.update));
    const sha256 = await fingerprint(packed);
    const readFile = () => Promise.resolve(new Blob([packed]));
    await this.api.uploadTo(`transfers/${sha256}/upload`, readFile, { signal: this.closed, forever: true });
    next.payload = { sha256, size: packed.length };
    this.push(next);
  }

  private push({ payload }: Batch): void {
    if (payload) this.socket.send(JSON.stringify({ type: 'push', update: payload } satisfies SyncRequest));
  }

  /** The next batch is made from the document as it is then, so it leaves out whatever has been undone. */
  private onRefused(refusal: Refusal): void {
    if (this.closed.aborted) return;
    const hasChangedSince = this.hasUnsent;
    this.batch = undefined;
    this.unsent = 'difference';
    batch(() => {
      this.hasUnsaved.value = true;
      if (refusal.cause !== this.refusal.peek()?.cause) this.refusal.value = refusal;
    });
    this.retryTimer = setTimeout(() => this.sendNext(), hasChangedSince ? 0 : retryDelayFor(refusal));
  }
}

function advancedBy(state: StateVector, update: Uint8Array): StateVector {
  const advanced = new Map(state);
  for (const [writer, clock] of Y.parseUpdateMeta(update).to) {
    advanced.set(writer, Math.max(clock, state.get(writer) ?? 0));
  }
  return advanced;
}
