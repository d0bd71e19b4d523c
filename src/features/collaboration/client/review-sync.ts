import { HocuspocusProvider, HocuspocusProviderWebsocket } from '@hocuspocus/provider';
import { computed, signal } from '@preact/signals-core';
import * as Y from 'yjs';
import { fromBase64 } from '../../../ifc/bytes';
import { InputError } from '../../../ifc/input-error';
import { markHandled } from '../../../ifc/mark-handled';
import type { SaveState } from '../../../review/storage/autosave';
import { CLOSE_ACCESS_DENIED, CLOSE_MESSAGE_TOO_BIG, type Receipt, roomIdOf } from '../protocol';
import { openSocket } from './live-socket';
import type { ServerApi } from './server-api';

/** In milliseconds. Each sync keeps the socket alive, and sends again what was refused. */
const SYNC_INTERVAL = 3000;
/** In milliseconds. */
const SILENCE_TIMEOUT = 20_000;

/** Keeps a review in step with its room, and knows whether all of this person's work is on the server's disk. */
export class ReviewSync {
  readonly refusal = signal<Receipt['refusal']>(undefined);
  readonly state = computed((): SaveState => {
    const refusal = this.refusal.value;
    if (refusal) return { kind: 'failed', cause: refusal.cause };
    if (this.unsavedUpdates.value.length === 0) return { kind: 'saved', place: 'on the host’s disk' };
    if (this.isOnline.value) return { kind: 'saving' };
    return { kind: 'failed', cause: 'there is no connection. Your work is sent when it is back' };
  });
  /** Resolves when the room's review has arrived, and rejects if access is denied first. */
  readonly synced: Promise<void>;
  private readonly isOnline = signal(true);
  private readonly unsavedUpdates = signal<readonly Uint8Array[]>([]);
  private readonly socket: HocuspocusProviderWebsocket;
  private readonly provider: HocuspocusProvider;

  constructor(
    api: ServerApi,
    private readonly document: Y.Doc,
  ) {
    this.unsavedUpdates.value = [Y.encodeStateAsUpdate(document)];
    this.socket = new HocuspocusProviderWebsocket({
      url: api.urlOf('review').href,
      // Hocuspocus calls this with `new`, so it cannot be an arrow function.
      WebSocketPolyfill: function () {
        return openSocket(api, 'review');
      },
      delay: 500,
      minDelay: 250,
      maxDelay: 3000,
      messageReconnectTimeout: SILENCE_TIMEOUT,
    });
    this.provider = new HocuspocusProvider({
      websocketProvider: this.socket,
      name: roomIdOf(api.requireKey()),
      document,
      awareness: null,
      token: 'given with the socket',
      forceSyncInterval: SYNC_INTERVAL,
      onStateless: ({ payload }) => this.onReceipt(JSON.parse(payload) as Receipt),
    });
    this.synced = markHandled(new Promise((resolve, reject) => this.watchConnection(resolve, reject)));
    document.on('update', this.onUpdate);
    this.provider.attach();
  }

  close(): void {
    this.document.off('update', this.onUpdate);
    this.provider.destroy();
    this.socket.destroy();
    // The socket has a retry under way that would otherwise open it again.
    this.socket.connect = () => Promise.resolve();
  }

  private watchConnection(onSynced: () => void, onDenied: (error: InputError) => void): void {
    this.provider.on('synced', () => {
      this.isOnline.value = true;
      onSynced();
    });
    this.socket.on('close', ({ event: { code, reason } }: { event: CloseEvent }) => {
      this.isOnline.value = false;
      if (code === CLOSE_MESSAGE_TOO_BIG) {
        this.refusal.value = { cause: 'a change is too large for the server. Undo it', isFinal: true };
      } else if (code === CLOSE_ACCESS_DENIED) {
        this.refusal.value = { cause: reason, isFinal: true };
        onDenied(new InputError(reason));
        this.close();
      }
    });
  }

  private readonly onUpdate = (update: Uint8Array, origin: unknown): void => {
    const isLocal = origin !== this.provider;
    if (isLocal) this.unsavedUpdates.value = [...this.unsavedUpdates.peek(), update];
  };

  private onReceipt({ onDisk, refusal }: Receipt): void {
    const snapshot = Y.decodeSnapshot(fromBase64(onDisk));
    const unsavedBefore = this.unsavedUpdates.peek();
    const stillUnsaved = unsavedBefore.filter((update) => !Y.snapshotContainsUpdate(snapshot, update));
    if (stillUnsaved.length !== unsavedBefore.length) this.unsavedUpdates.value = stillUnsaved;
    if (refusal?.cause === this.refusal.peek()?.cause) return;
    // An earlier refusal stands until another replaces it, or everything has been saved.
    if (refusal !== undefined || stillUnsaved.length === 0) this.refusal.value = refusal;
  }
}
