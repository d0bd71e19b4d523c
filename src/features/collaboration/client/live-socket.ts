import { signal } from '@preact/signals-core';
import { decodePoses, type PeerPose } from '../pose-codec';
import { CLOSE_ACCESS_DENIED, type LiveEvent, type ServerMessage } from '../protocol';
import type { ServerApi } from './server-api';
import { RoomSocket } from './transport/room-socket';

/** In milliseconds. The real delay is up to twice this, so that clients do not all come back at once. */
const RECONNECT_DELAY = 800;
/** In milliseconds. A socket on a network that has gone stays open, and only its silence gives that away. */
const SILENCE_TIMEOUT = 15_000;
/** Poses are skipped while this many bytes wait to be sent. */
const SKIP_POSES_BACKLOG = 16_000;

export type ConnectionState =
  { readonly name: 'connecting' | 'online' } | { readonly name: 'offline' | 'ended'; readonly cause: string };

interface LiveListener {
  onMessage(message: ServerMessage): void;
  onPoses(poses: readonly PeerPose[]): void;
}

export const openSocket = (api: ServerApi, kind: 'review' | 'live'): RoomSocket => new RoomSocket(api, kind);

/** Carries poses and live events. It reconnects by itself, and drops whatever is sent meanwhile. */
export class LiveSocket {
  readonly connection = signal<ConnectionState>({ name: 'connecting' });
  private socket: RoomSocket | undefined;
  /** This times the silence while there is a socket, and the next attempt while there is none. */
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly api: ServerApi,
    private readonly listener: LiveListener,
  ) {
    this.connect();
  }

  sendEvent(event: LiveEvent): void {
    if (this.isOnline) this.socket?.send(JSON.stringify(event));
  }

  /** Returns false if the pose could not be sent now. */
  sendPose(pose: Uint8Array<ArrayBuffer>): boolean {
    const { socket } = this;
    if (!this.isOnline || !socket || socket.bufferedAmount >= SKIP_POSES_BACKLOG) return false;
    socket.send(pose);
    return true;
  }

  close(cause = 'you have left'): void {
    this.disconnect();
    this.connection.value = { name: 'ended', cause };
  }

  private get isOnline(): boolean {
    return this.connection.peek().name === 'online';
  }

  private connect(): void {
    const socket = openSocket(this.api, 'live');
    this.socket = socket;
    socket.onclose = ({ code, reason }) => {
      if (code === CLOSE_ACCESS_DENIED) this.close(reason);
      else this.reconnectLater(reason);
    };
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => this.receive(data);
    this.restartSilenceTimer();
  }

  private receive(data: string | ArrayBuffer): void {
    this.restartSilenceTimer();
    if (typeof data !== 'string') {
      this.listener.onPoses(decodePoses(data));
      return;
    }
    if (!this.isOnline) this.connection.value = { name: 'online' };
    this.listener.onMessage(JSON.parse(data) as ServerMessage);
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
