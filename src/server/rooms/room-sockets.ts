import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { type WebSocket, WebSocketServer } from 'ws';
import { CLOSE_ACCESS_DENIED, SOCKET_PROTOCOL, type SocketKind } from '../../features/collaboration';
import type { Seat } from '../../review/roles';
import { HttpError, toHttpError } from '../http-error';
import type { RoomReviews } from '../reviews/room-reviews';
import { SyncConnection } from '../reviews/sync-connection';
import type { ServerSettings } from '../settings';
import type { RoomStore } from '../storage/room-store';
import type { Cluster } from './cluster';
import { LiveRoom } from './live-room';

const SOCKET_PATH = /^\/api\/rooms\/(\w+)\/(sync|live|review)$/;
const MAX_LIVE_MESSAGE_BYTES = 8e6;
const CLOSE_TRY_AGAIN_LATER = 1013;
/** A client has this many milliseconds to answer the closing handshake. */
const CLOSE_TIMEOUT = 1000;
/** The host can still get into a room that is full. */
const EXTRA_PLACES_FOR_HOST = 2;

/** Release 1's pages open the socket `review`. They show this, and their work stays in their browser's storage. */
const RELOAD_NOTICE = 'Sitewalk has been updated. Reload this page, and your changes are sent';

interface SocketRequest {
  readonly roomId: string;
  readonly kind: SocketKind | 'review';
  readonly seatKey: string;
}

/** Accepts each room's two sockets: `sync` for what is stored, and `live` for what is not. */
export class RoomSockets {
  private readonly liveRooms = new Map<string, LiveRoom>();
  private readonly syncSockets = new Map<WebSocket, SocketRequest>();
  private readonly socketServers: Record<SocketKind, WebSocketServer>;

  constructor(
    private readonly rooms: RoomStore,
    private readonly reviews: RoomReviews,
    private readonly settings: ServerSettings,
    private readonly cluster: Cluster | undefined,
    private readonly guestAddress: () => string | undefined,
  ) {
    const maxMessageBytes = settings.limits['max-message'];
    this.socketServers = {
      sync: createSocketServer(maxMessageBytes),
      live: createSocketServer(Math.min(maxMessageBytes, MAX_LIVE_MESSAGE_BYTES)),
    };
  }

  isInUse(roomId: string): boolean {
    return this.liveRooms.has(roomId);
  }

  async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    const socketRequest = parseSocketRequest(request);
    const { roomId, kind, seatKey } = socketRequest;
    const seatOrError = await this.rooms.authenticate(roomId, seatKey).then(
      ({ seat }) => seat,
      (error: unknown) => toHttpError(error, this.settings.log),
    );
    // Only an open socket can tell a browser why it is refused, so even a refused one is opened first.
    this.socketServers[kind === 'live' ? 'live' : 'sync'].handleUpgrade(request, stream, head, (socket) => {
      socket.on('error', () => undefined);
      if (seatOrError instanceof HttpError) {
        const code = seatOrError.status < 500 ? CLOSE_ACCESS_DENIED : CLOSE_TRY_AGAIN_LATER;
        disconnect(socket, code, seatOrError.message);
      } else if (kind === 'review') {
        disconnect(socket, CLOSE_ACCESS_DENIED, RELOAD_NOTICE);
      } else {
        this.accept(socket, socketRequest, seatOrError);
      }
    });
  }

  /** Call this after a room's files have changed. Whoever has lost their seat hears nothing more. */
  async notifyRoomChanged(roomId: string): Promise<void> {
    this.liveRooms.get(roomId)?.refresh();
    this.cluster?.publish(roomId, 'changed');
    await this.disconnectRemovedSeats(roomId);
  }

  /** Reads every open room again, since another server may have changed any of them. */
  async pollDataFolder(): Promise<void> {
    const roomIds = new Set([...this.syncSockets.values()].map(({ roomId }) => roomId));
    for (const roomId of roomIds) {
      await this.disconnectRemovedSeats(roomId);
      await this.reviews.catchUp(roomId);
    }
  }

  private accept(socket: WebSocket, socketRequest: SocketRequest, seat: Seat): void {
    const { roomId, kind } = socketRequest;
    const maxPeople = this.settings.limits['max-people'];
    const places = seat.role === 'host' ? maxPeople + EXTRA_PLACES_FOR_HOST : maxPeople;
    if (this.placesTaken(roomId, kind) >= places) {
      disconnect(socket, CLOSE_TRY_AGAIN_LATER, `the walkthrough is full, with ${maxPeople} people`);
    } else if (kind === 'live') {
      this.liveRoomFor(roomId).addPeer(socket, seat);
    } else {
      this.acceptSync(socket, socketRequest);
    }
  }

  private acceptSync(socket: WebSocket, socketRequest: SocketRequest): void {
    const { roomId, seatKey } = socketRequest;
    const { review, release } = this.reviews.acquire(roomId);
    this.syncSockets.set(socket, socketRequest);
    socket.on('close', () => {
      this.syncSockets.delete(socket);
      release();
    });
    new SyncConnection(socket, {
      review,
      log: this.settings.log,
      readSeat: async () => (await this.rooms.authenticate(roomId, seatKey)).seat,
      checkLocks: (seat, elements) => this.checkLocks(roomId, seat, elements),
      onStored: () => this.cluster?.publish(roomId, 'stored'),
    });
  }

  /** The refusal is not final, so the page sends its change again, and it goes through after the drag. */
  private checkLocks(roomId: string, seat: Seat, elements: readonly string[]): void {
    const lock = this.liveRooms.get(roomId)?.locks.heldAgainst(seat.id, elements);
    if (!lock) return;
    throw new HttpError(
      503,
      `${lock.name} is moving an element that you changed. Your change follows theirs`,
    );
  }

  /** The live socket enforces the limit on people. A sync socket counts as half a place, as a looser bound. */
  private placesTaken(roomId: string, kind: SocketRequest['kind']): number {
    if (kind === 'sync') return this.syncSocketsIn(roomId).length / 2;
    return this.liveRooms.get(roomId)?.peerCount ?? 0;
  }

  private syncSocketsIn(roomId: string): [WebSocket, SocketRequest][] {
    return [...this.syncSockets].filter(([, request]) => request.roomId === roomId);
  }

  private async disconnectRemovedSeats(roomId: string): Promise<void> {
    for (const [socket, { seatKey }] of this.syncSocketsIn(roomId)) {
      try {
        await this.rooms.authenticate(roomId, seatKey);
      } catch (error) {
        if (error instanceof HttpError) disconnect(socket, CLOSE_ACCESS_DENIED, error.message);
      }
    }
  }

  private liveRoomFor(roomId: string): LiveRoom {
    const { rooms, cluster, guestAddress, liveRooms } = this;
    let liveRoom = liveRooms.get(roomId);
    if (!liveRoom) {
      const onStoredElsewhere = () => void this.reviews.catchUp(roomId);
      const services = { rooms, cluster, guestAddress, onStoredElsewhere };
      liveRoom = new LiveRoom(roomId, services, () => liveRooms.delete(roomId));
      liveRooms.set(roomId, liveRoom);
    }
    return liveRoom;
  }
}

function createSocketServer(maxPayload: number): WebSocketServer {
  return new WebSocketServer({ noServer: true, maxPayload, handleProtocols: () => SOCKET_PROTOCOL });
}

/** A browser cannot give a socket a header, so the key comes as a second subprotocol. It never shows in an address. */
function parseSocketRequest({ url = '', headers }: IncomingMessage): SocketRequest {
  const [, roomId, kind] = SOCKET_PATH.exec(url) ?? [];
  if (!roomId || (kind !== 'sync' && kind !== 'review' && kind !== 'live'))
    throw new HttpError(404, 'there is no such socket');
  const seatKey = headers['sec-websocket-protocol']?.split(',')[1]?.trim() ?? '';
  return { roomId, kind, seatKey };
}

function disconnect(socket: WebSocket, code: number, reason: string): void {
  socket.close(code, reason);
  setTimeout(() => socket.terminate(), CLOSE_TIMEOUT);
}
