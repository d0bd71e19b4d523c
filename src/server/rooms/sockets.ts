import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { PROTOCOL, SHUT_OUT } from '../../features/collaboration';
import { asRefusal, Refusal } from '../http/http';
import type { ServerSettings } from '../settings';
import type { RoomStore } from '../storage/room-store';
import type { Cluster } from './cluster';
import { LiveRoom } from './live-room';
import { Reviews } from './reviews';

const LARGEST_LIVE_MESSAGE = 8e6;
const TRY_LATER = 1013;

/** A room's two sockets: `review` for what is kept, and `live` for what is not. */
export class Sockets {
  private readonly reviews: Reviews;
  private readonly live = new Map<string, LiveRoom>();
  private readonly readers = new Map<WebSocket, { room: string; key: string }>();
  private readonly servers: Record<string, WebSocketServer>;

  constructor(
    private readonly rooms: RoomStore,
    private readonly settings: ServerSettings,
    private readonly cluster: Cluster | undefined,
    private readonly address: () => string | undefined,
  ) {
    this.reviews = new Reviews(rooms, settings, cluster ? [cluster.extension] : []);
    const upTo = (maxPayload: number) =>
      new WebSocketServer({ noServer: true, maxPayload, handleProtocols: () => PROTOCOL });
    const most = settings.limits['max-message'];
    this.servers = { review: upTo(most), live: upTo(Math.min(most, LARGEST_LIVE_MESSAGE)) };
  }

  isInUse(room: string): boolean {
    return this.live.has(room);
  }

  /** A browser cannot send a socket a header, so the key comes as a second protocol. It never shows in an address. */
  async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    const [, room, kind] = /^\/api\/rooms\/(\w+)\/(review|live)$/.exec(request.url ?? '') ?? [];
    if (!room || !kind) throw new Refusal(404, 'there is no such socket');
    const key = request.headers['sec-websocket-protocol']?.split(',')[1]?.trim() ?? '';
    const seat = await this.rooms.admit(room, key).then(
      (admitted) => admitted.seat,
      (error: unknown) => asRefusal(error, this.settings.say),
    );
    this.servers[kind]!.handleUpgrade(request, stream, head, (socket) => {
      socket.on('error', () => undefined);
      const most = this.settings.limits['max-people'];
      const taken =
        kind === 'live'
          ? (this.live.get(room)?.size ?? 0)
          : [...this.readers.values()].filter((each) => each.room === room).length / 2;
      // Only an open socket can tell a browser why.
      if (seat instanceof Refusal)
        return turnAway(socket, seat.status < 500 ? SHUT_OUT : TRY_LATER, seat.message);
      if (taken >= most + (seat.role === 'host' ? 2 : 0))
        return turnAway(socket, TRY_LATER, `the walkthrough is full, with ${most} people`);
      if (kind === 'live') return this.liveRoom(room).add(socket, seat);
      this.readers.set(
        socket.on('close', () => this.readers.delete(socket)),
        { room, key },
      );
      this.reviews.accept(socket, request, room, key);
    });
  }

  /** After a room's files have been changed. Whoever has lost their seat hears nothing more. */
  async changed(room: string): Promise<void> {
    this.live.get(room)?.refresh();
    this.cluster?.tell(room, 'changed');
    await this.shutOutFrom(room);
  }

  /** Another server may have changed any room. */
  async checkSeats(): Promise<void> {
    for (const room of new Set([...this.readers.values()].map((each) => each.room))) {
      await this.shutOutFrom(room);
      await this.reviews.catchUp(room).catch(() => undefined);
    }
  }

  private async shutOutFrom(room: string): Promise<void> {
    for (const [socket, pass] of [...this.readers].filter(([, each]) => each.room === room))
      await this.rooms
        .admit(room, pass.key)
        .catch((error: unknown) => error instanceof Refusal && turnAway(socket, SHUT_OUT, error.message));
  }

  private liveRoom(id: string): LiveRoom {
    const { rooms, cluster, address, live } = this;
    if (!live.has(id)) live.set(id, new LiveRoom(id, { rooms, cluster, address }, () => live.delete(id)));
    return live.get(id)!;
  }
}

function turnAway(socket: WebSocket, code: number, reason: string): void {
  socket.close(code, reason);
  setTimeout(() => socket.terminate(), 1000);
}
