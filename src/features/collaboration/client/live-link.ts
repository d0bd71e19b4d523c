import { signal } from '@preact/signals-core';
import type { AvatarPose } from '../../../renderer/overlay/overlay';
import { decodePoses } from '../pose-codec';
import { type LiveEvent, PROTOCOL, type ServerMessage, SHUT_OUT } from '../protocol';
import type { ServerApi } from './server-api';

export const openSocket = (api: ServerApi, kind: 'review' | 'live'): WebSocket =>
  new WebSocket(api.urlOf(kind).href.replace(/^http/, 'ws'), [PROTOCOL, api.key!]);

export type Connection =
  { readonly name: 'connecting' | 'online' } | { readonly name: 'offline' | 'ended'; readonly cause: string };

export interface LiveListener {
  hear(message: ServerMessage): void;
  see(poses: readonly { peer: number; pose: AvatarPose }[]): void;
}

/** In milliseconds. A socket on a network that has gone stays open, and only its silence tells. */
const RETRY_AFTER = 800;
const SILENCE = 15_000;
const BEHIND = 16_000;

/** The socket for what is not kept. It opens again by itself, and what is sent meanwhile is dropped. */
export class LiveLink {
  readonly connection = signal<Connection>({ name: 'connecting' });
  private socket: WebSocket | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly api: ServerApi,
    private readonly listener: LiveListener,
  ) {
    this.open();
  }

  tell(event: LiveEvent): void {
    if (this.connection.peek().name === 'online') this.socket?.send(JSON.stringify(event));
  }

  /** False if it could not be sent now. */
  showPose(pose: Uint8Array<ArrayBuffer>): boolean {
    const isClear = this.connection.peek().name === 'online' && this.socket!.bufferedAmount < BEHIND;
    if (isClear) this.socket!.send(pose);
    return isClear;
  }

  close(cause = 'you have left'): void {
    this.drop();
    this.connection.value = { name: 'ended', cause };
  }

  private open(): void {
    const socket = (this.socket = openSocket(this.api, 'live'));
    socket.binaryType = 'arraybuffer';
    socket.onerror = () => undefined;
    socket.onclose = ({ code, reason }) => (code === SHUT_OUT ? this.close(reason) : this.retry(reason));
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      this.expectMore();
      if (typeof data !== 'string') return this.listener.see(decodePoses(data));
      if (this.connection.peek().name !== 'online') this.connection.value = { name: 'online' };
      this.listener.hear(JSON.parse(data) as ServerMessage);
    };
    this.expectMore();
  }

  private expectMore(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.retry(''), SILENCE);
  }

  private retry(reason: string): void {
    this.drop();
    const cause = reason || 'the server cannot be reached';
    const now = this.connection.peek();
    this.timer = setTimeout(() => this.open(), RETRY_AFTER * (1 + Math.random()));
    if (now.name !== 'offline' || now.cause !== cause) this.connection.value = { name: 'offline', cause };
  }

  private drop(): void {
    clearTimeout(this.timer);
    if (this.socket) Object.assign(this.socket, { onclose: null, onmessage: null }).close();
    this.socket = undefined;
  }
}
