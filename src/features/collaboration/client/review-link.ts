import { HocuspocusProvider, HocuspocusProviderWebsocket } from '@hocuspocus/provider';
import { computed, signal } from '@preact/signals-core';
import * as Y from 'yjs';
import { fromBase64 } from '../../../ifc/bytes';
import { InputError } from '../../../ifc/input-error';
import { quietly } from '../../../ifc/quietly';
import type { SaveState } from '../../../review/storage/autosave';
import { type Receipt, roomOf, SHUT_OUT, TOO_LARGE } from '../protocol';
import { openSocket } from './live-link';
import type { ServerApi } from './server-api';

/** In milliseconds. Asking again keeps the socket alive, and tries once more what was refused. */
const ASK_AGAIN = 3000;
const SILENCE = 20_000;

/** Keeps a review in step with its room, and knows whether all of this person's work is on the server's disk. */
export class ReviewLink {
  readonly refusal = signal<Receipt['refusal']>(undefined);
  readonly state = computed((): SaveState => {
    const refusal = this.refusal.value;
    if (refusal) return { kind: 'failed', cause: refusal.cause };
    if (this.unsaved.value.length === 0) return { kind: 'saved', place: 'on the host’s disk' };
    return this.isOnline.value
      ? { kind: 'saving' }
      : { kind: 'failed', cause: 'there is no connection. Your work is sent when it is back' };
  });
  /** Resolves when the room's review has arrived. */
  readonly arrived: Promise<void>;
  private readonly isOnline = signal(true);
  private readonly unsaved = signal<readonly Uint8Array[]>([]);
  private readonly socket: HocuspocusProviderWebsocket;
  private readonly provider: HocuspocusProvider;

  constructor(
    api: ServerApi,
    private readonly document: Y.Doc,
  ) {
    this.unsaved.value = [Y.encodeStateAsUpdate(document)];
    this.socket = new HocuspocusProviderWebsocket({
      url: api.urlOf('review').href,
      WebSocketPolyfill: function () {
        return openSocket(api, 'review');
      },
      delay: 500,
      minDelay: 250,
      maxDelay: 3000,
      messageReconnectTimeout: SILENCE,
    });
    this.provider = new HocuspocusProvider({
      websocketProvider: this.socket,
      name: roomOf(api.key!),
      document,
      awareness: null,
      token: 'given with the socket',
      forceSyncInterval: ASK_AGAIN,
      onStateless: ({ payload }) => this.take(JSON.parse(payload) as Receipt),
    });
    this.arrived = quietly(
      new Promise((resolve, reject) => {
        this.provider.on('synced', () => resolve(void (this.isOnline.value = true)));
        this.socket.on('close', ({ event: { code, reason } }: { event: CloseEvent }) => {
          this.isOnline.value = false;
          if (code === TOO_LARGE)
            this.refusal.value = { cause: 'a change is too large for the server. Undo it', isFinal: true };
          if (code !== SHUT_OUT) return;
          this.refusal.value = { cause: reason, isFinal: true };
          reject(new InputError(reason));
          this.close();
        });
      }),
    );
    document.on('update', this.note);
    this.provider.attach();
  }

  close(): void {
    this.document.off('update', this.note);
    this.provider.destroy();
    this.socket.destroy();
    // The socket has a retry under way that would otherwise open it again.
    this.socket.connect = () => Promise.resolve();
  }

  private readonly note = (update: Uint8Array, origin: unknown): void => {
    if (origin !== this.provider) this.unsaved.value = [...this.unsaved.peek(), update];
  };

  private take({ onDisk, refusal }: Receipt): void {
    const snapshot = Y.decodeSnapshot(fromBase64(onDisk));
    const left = this.unsaved.peek().filter((update) => !Y.snapshotContainsUpdate(snapshot, update));
    if (left.length !== this.unsaved.peek().length) this.unsaved.value = left;
    if (refusal?.cause !== this.refusal.peek()?.cause && (refusal ?? left.length === 0))
      this.refusal.value = refusal;
  }
}
