import { randomInt } from 'node:crypto';
import { utimes } from 'node:fs/promises';
import type { WebSocket } from 'ws';
import { REVIEW_REGISTRY } from '../../features';
import {
  type LiveEvent,
  liveEventSchema,
  POSE_BYTES,
  type Roster,
  type ServerMessage,
  SHUT_OUT,
} from '../../features/collaboration';
import { quietly } from '../../ifc/quietly';
import type { ReviewRecord } from '../../review/records';
import { mayEdit, refusalOf, type Seat } from '../../review/roles';
import { parsed } from '../http/http';
import { namesIn } from '../storage/disk';
import { type RoomStore, shutOut } from '../storage/room-store';
import type { Cluster } from './cluster';

const liveEvent = liveEventSchema(REVIEW_REGISTRY.recordSchema);
const isPersonal = (record: ReviewRecord) => REVIEW_REGISTRY.isPersonal(record);

export interface LiveParts {
  readonly rooms: RoomStore;
  readonly cluster: Cluster | undefined;
  /** Where guests reach the server, if they can. */
  address(): string | undefined;
}

interface Peer {
  readonly number: number;
  readonly socket: WebSocket;
  seat: Seat;
  roster: string;
  /** Messages since the last beat. */
  sent: number;
  /** Beats since it last answered. */
  silence: number;
}

/** In milliseconds. */
const BEAT = 2000;
const MOST_A_BEAT = 400;
const MOST_SILENCE = 10;
const BEATS_A_SERVER_IS_MISSED = 3;
/** In bytes. A slow client skips poses, and one that takes nothing at all is dropped. */
const BEHIND = 64_000;
const FAR_BEHIND = 64_000_000;

/** Who is in a room now, and what they do. It is passed on and never stored. */
export class LiveRoom {
  private readonly peers = new Set<Peer>();
  private readonly elsewhere = new Map<
    string,
    { peers: [number: number, seat: string][]; silence: number }
  >();
  private readonly stops: (() => void)[];
  private poses: Buffer[] = [];
  private refreshing: Promise<void> = Promise.resolve();
  private isRefreshDue = false;

  constructor(
    private readonly id: string,
    private readonly parts: LiveParts,
    private readonly onEmpty: () => void,
  ) {
    const timer = setInterval(() => this.beat(), BEAT);
    const stopListening = parts.cluster?.listen(id, (server, kind, content) => {
      if (kind === 'poses' || kind === 'event')
        return this.broadcast(kind === 'poses' ? content : content.toString());
      if (kind === 'peers') {
        if (!this.elsewhere.has(server)) this.announce();
        this.elsewhere.set(server, {
          peers: JSON.parse(content.toString()) as [number, string][],
          silence: 0,
        });
      }
      this.refresh();
    });
    this.stops = [() => clearInterval(timer), () => stopListening?.()];
    // A room that people visit is kept.
    void quietly(utimes(parts.rooms.pathOf(id), new Date(), new Date()));
  }

  get size(): number {
    return [...this.elsewhere.values()].reduce((sum, { peers }) => sum + peers.length, this.peers.size);
  }

  add(socket: WebSocket, seat: Seat): void {
    const peer: Peer = { number: randomInt(2 ** 32), socket, seat, roster: '', sent: 0, silence: 0 };
    this.peers.add(peer);
    socket.on('pong', () => (peer.silence = 0));
    socket.on('message', (data: Buffer, isBinary) => {
      if (++peer.sent > MOST_A_BEAT) return socket.close(1008, 'too many messages');
      if (isBinary) this.hearPose(peer, data);
      else this.hearEvent(peer, data.toString());
    });
    socket.on('close', () => {
      this.peers.delete(peer);
      this.announce();
      if (this.peers.size > 0) return this.refresh();
      for (const stop of [...this.stops, this.onEmpty]) stop();
    });
    this.announce();
    this.refresh();
  }

  /** Reads the room again, shuts out those who have lost their seat, and tells the rest what has changed. */
  refresh(): void {
    if (this.isRefreshDue) return;
    this.isRefreshDue = true;
    this.refreshing = this.refreshing.then(() => {
      this.isRefreshDue = false;
      return this.sendRosters([...this.peers]).catch(() => undefined);
    });
  }

  private async sendRosters(peers: readonly Peer[]): Promise<void> {
    const { rooms } = this.parts;
    const room = await rooms.find(this.id);
    const [seats, exports] = room
      ? [await rooms.seatsIn(room), await namesIn(rooms.pathOf(this.id, 'exports'))]
      : [[], []];
    const here = [this.seatsOfPeers(), ...[...this.elsewhere.values()].map((server) => server.peers)].flat();
    const members = seats.map((seat) => ({
      ...seat,
      peers: here.flatMap(([number, id]) => (id === seat.id ? number : [])),
    }));
    for (const peer of peers) {
      const seat = seats.find(({ id }) => id === peer.seat.id);
      if (!room || !seat) {
        peer.socket.close(SHUT_OUT, shutOut().message);
        continue;
      }
      peer.seat = seat;
      const isHost = seat.role === 'host';
      const roster: Roster = {
        type: 'roster',
        you: { seat: seat.id, peer: peer.number },
        members: members.filter((member) => isHost || member.peers.length > 0),
        models: room.models,
        ...(isHost && { hosting: { address: this.parts.address(), links: room.links, exports } }),
      };
      const text = JSON.stringify(roster);
      if (text !== peer.roster) peer.socket.send((peer.roster = text));
    }
  }

  /** Poses that arrive together leave in one message, the same for everybody. */
  private hearPose({ number }: Peer, pose: Buffer): void {
    if (pose.length !== POSE_BYTES) return;
    const sender = Buffer.allocUnsafe(4);
    sender.writeUInt32BE(number);
    if (this.poses.push(sender, pose) > 2) return;
    setImmediate(() => {
      const message = Buffer.concat(this.poses);
      this.poses = [];
      this.broadcast(message);
      this.parts.cluster?.tell(this.id, 'poses', message);
    });
  }

  private hearEvent(peer: Peer, text: string): void {
    const reply = (message: ServerMessage) => peer.socket.send(JSON.stringify(message));
    const event = parsed(text, liveEvent);
    const cause = event ? objectionTo(event, peer.seat) : 'the message is not understood';
    if (!event || cause) return reply({ type: 'refused', cause: cause! });
    if (event.type === 'name') {
      const changed = () => (this.refresh(), this.parts.cluster?.tell(this.id, 'changed'));
      return void quietly(this.parts.rooms.rename(this.id, peer.seat.id, event.name).then(changed));
    }
    const message = JSON.stringify({
      type: 'event',
      peer: peer.number,
      time: Date.now(),
      event,
    } satisfies ServerMessage);
    this.broadcast(message);
    this.parts.cluster?.tell(this.id, 'event', message);
  }

  private broadcast(message: Buffer | string): void {
    for (const { socket, roster } of this.peers) {
      if (socket.bufferedAmount > FAR_BEHIND) socket.terminate();
      else if (roster && (typeof message === 'string' || socket.bufferedAmount < BEHIND))
        socket.send(message);
    }
  }

  private beat(): void {
    for (const peer of this.peers) {
      peer.sent = 0;
      if (++peer.silence > MOST_SILENCE) peer.socket.terminate();
      else peer.socket.ping();
    }
    // A page cannot see pings.
    this.broadcast(JSON.stringify({ type: 'beat' } satisfies ServerMessage));
    if (!this.parts.cluster) return;
    for (const [server, known] of this.elsewhere)
      if (++known.silence > BEATS_A_SERVER_IS_MISSED) this.elsewhere.delete(server);
    this.announce();
    this.refresh();
  }

  private seatsOfPeers(): [number, string][] {
    return [...this.peers].map(({ number, seat }) => [number, seat.id]);
  }

  private announce(): void {
    this.parts.cluster?.tell(this.id, 'peers', JSON.stringify(this.seatsOfPeers()));
  }
}

function objectionTo(event: LiveEvent, seat: Seat): string | undefined {
  if (event.type === 'name') return undefined;
  if (event.type === 'drag') {
    if (event.records.some(isPersonal)) return 'sections and visibility are each person’s own';
    const holds = event.elements.length + event.records.length > 0;
    return holds && !mayEdit(seat.role) ? refusalOf(REVIEW_REGISTRY, seat, undefined, undefined) : undefined;
  }
  if (seat.role !== 'host') return 'only the host can do that';
  return event.type === 'present' && event.stage?.records.some((record) => !isPersonal(record))
    ? 'only sections and visibility are presented'
    : undefined;
}
