import { signal } from '@preact/signals-core';
import { CLOSE_ACCESS_DENIED, type SocketKind } from '../protocol';
import type { ServerApi } from './server-api';
import { RoomSocket } from './transport/room-socket';

/** In milliseconds. The real delay is up to twice this, so that clients do not all come back at once. */
const RECONNECT_DELAY = 800;
/** In milliseconds. A socket on a network that has gone stays open, and only its silence gives that away. */
const SILENCE_TIMEOUT = 15_000;

export type ConnectionState =
  { readonly name: 'connecting' | 'online' } | { readonly name: 'offline' | 'ended'; readonly cause: string };

/** One of a room's sockets. It is online from the server's first text, and drops whatever is sent while it is not. */
export class ReconnectingSocket {
  readonly connection = signal<ConnectionState>({ name: 'connecting' });
  private socket: RoomSocket | undefined;
  /** This times the silence while there is a socket, and the next attempt while there is none. */
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly api: ServerApi,
    private readonly kind: SocketKind,
    private readonly onMessage: (data: string | ArrayBuffer) => void,
  ) {
    this.connect();
  }

  get isOnline(): boolean {
    return this.connection.peek().name === 'online';
  }

  /** The number of bytes that wait to be sent. */
  get backlog(): number {
    return this.socket?.bufferedAmount ?? 0;
  }

  send(data: string | Uint8Array<ArrayBuffer>): void {
    if (this.isOnline) this.socket?.send(data);
  }

  close(cause = 'you have left'): void {
    this.disconnect();
    this.connection.value = { name: 'ended', cause };
  }

  private connect(): void {
    const socket = new RoomSocket(this.api, this.kind);
    this.socket = socket;
    socket.onclose = ({ code, reason }) => {
      if (code === CLOSE_ACCESS_DENIED) this.close(reason);
      else this.reconnectLater(reason);
    };
    socket.onmessage = ({ data }) => this.receive(data);
    this.restartSilenceTimer();
  }

  private receive(data: string | ArrayBuffer): void {
    this.restartSilenceTimer();
    if (typeof data === 'string' && !this.isOnline) this.connection.value = { name: 'online' };
    this.onMessage(data);
  }

  private restartSilenceTimer(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.reconnectLater(''), SILENCE_TIMEOUT);
  }

  private reconnectLater(reason: string): void {
    this.disconnect();
    this.timer = setTimeout(() => this.connect(), RECONNECT_DELAY * (1 + Math.random()));
    const cause = reason || 'the server cannot be reached';
    const state = this.connection.peek();
    if (state.name !== 'offline' || state.cause !== cause) this.connection.value = { name: 'offline', cause };
  }

  private disconnect(): void {
    clearTimeout(this.timer);
    if (!this.socket) return;
    this.socket.onclose = null;
    this.socket.onmessage = null;
    this.socket.close();
    this.socket = undefined;
  }
}
