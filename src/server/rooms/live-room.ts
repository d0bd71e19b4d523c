import { randomInt } from 'node:crypto';
import { utimes } from 'node:fs/promises';
import type { WebSocket } from 'ws';
import { REVIEW_REGISTRY } from '../../features';
import {
  CLOSE_ACCESS_DENIED,
  createLiveEventSchema,
  type LiveEvent,
  PEER_NUMBER_BYTES,
  POSE_BYTES,
  type Roster,
  type ServerMessage,
} from '../../features/collaboration';
import { markHandled } from '../../ifc/mark-handled';
import { mayEdit, type Seat } from '../../review/roles';
import { parseJsonAs } from '../parse-json';
import { listFolder } from '../storage/disk';
import { accessDenied, admits, type RoomStore } from '../storage/room-store';
import type { Cluster, ClusterMessageKind } from './cluster';
import { type DragLock, DragLocks } from './drag-locks';
import { refusalOfLiveEvent } from './live-event-rules';

/** In milliseconds. */
const HEARTBEAT_INTERVAL = 2000;
const MAX_MESSAGES_PER_HEARTBEAT = 400;
const MAX_MISSED_PEER_HEARTBEATS = 10;
const MAX_MISSED_SERVER_HEARTBEATS = 3;
/** A slow client skips poses while this many bytes wait to be sent to it. */
const SKIP_POSES_BACKLOG = 64_000;
/** A client that reads nothing at all is dropped when more bytes than this wait. */
const DISCONNECT_BACKLOG = 64_000_000;
const CLOSE_POLICY_VIOLATION = 1008;

const liveEventSchema = createLiveEventSchema(REVIEW_REGISTRY.recordSchema);

const END_OF_DRAG: LiveEvent = { type: 'drag', elements: [], records: [] };

const encodeMessage = (message: ServerMessage) => JSON.stringify(message);

interface LiveRoomServices {
  readonly rooms: RoomStore;
  readonly cluster: Cluster | undefined;
  /** Gives the address at which guests reach the server, if they can. */
  readonly guestAddress: () => string | undefined;
  /** Is called when another server has stored a change to the review. */
  readonly onStoredElsewhere: () => void;
}

/** One open page. A person may have several. */
interface Peer {
  readonly number: number;
  readonly socket: WebSocket;
  seat: Seat;
  /** The JSON of the last roster that was sent. It is empty before the first. */
  lastRoster: string;
  messagesSinceHeartbeat: number;
  missedHeartbeats: number;
}

/** This is how servers tell each other of their peers. */
type PeerEntry = [peerNumber: number, seatId: string];

interface RemoteServer {
  readonly peers: readonly PeerEntry[];
  missedHeartbeats: number;
}

/** Relays who is in a room now, and what they do. None of that is stored. */
export class LiveRoom {
  readonly locks = new DragLocks(() => this.publishLocks());
  private readonly peers = new Set<Peer>();
  private readonly remoteServers = new Map<string, RemoteServer>();
  private readonly heartbeatTimer: NodeJS.Timeout;
  private readonly unsubscribe: (() => void) | undefined;
  /** Each pose that waits to be relayed, after its sender's number. */
  private pendingPoses: Buffer[] = [];
  private refreshQueue: Promise<void> = Promise.resolve();
  private isRefreshQueued = false;

  constructor(
    private readonly id: string,
    private readonly services: LiveRoomServices,
    private readonly onEmpty: () => void,
  ) {
    this.heartbeatTimer = setInterval(() => this.heartbeat(), HEARTBEAT_INTERVAL);
    this.unsubscribe = services.cluster?.subscribe(id, (serverId, kind, content) =>
      this.receiveFromCluster(serverId, kind, content),
    );
    // Retention goes by the folder's time, so this keeps a room that people visit.
    void markHandled(utimes(services.rooms.pathOf(id), new Date(), new Date()));
  }

  /** Counts the peers on every server. */
  get peerCount(): number {
    return this.peers.size + this.remotePeers().length;
  }

  addPeer(socket: WebSocket, seat: Seat): void {
    const peer: Peer = {
      number: randomInt(2 ** 32),
      socket,
      seat,
      lastRoster: '',
      messagesSinceHeartbeat: 0,
      missedHeartbeats: 0,
    };
    this.peers.add(peer);
    socket.on('pong', () => {
      peer.missedHeartbeats = 0;
    });
    socket.on('message', (data: Buffer, isBinary) => this.receive(peer, data, isBinary));
    socket.on('close', () => this.removePeer(peer));
    this.publishPeers();
    this.refresh();
  }

  /** Reads the room again, disconnects those who have lost their seat, and tells the rest what has changed. */
  refresh(): void {
    if (this.isRefreshQueued) return;
    this.isRefreshQueued = true;
    this.refreshQueue = this.refreshQueue.then(() => {
      this.isRefreshQueued = false;
      return this.sendRosters([...this.peers]).catch(() => undefined);
    });
  }

  private removePeer(peer: Peer): void {
    this.peers.delete(peer);
    this.locks.release(peer.number);
    this.publishPeers();
    if (this.peers.size > 0) this.refresh();
    else this.close();
  }

  private close(): void {
    clearInterval(this.heartbeatTimer);
    this.unsubscribe?.();
    this.onEmpty();
  }

  private async sendRosters(recipients: readonly Peer[]): Promise<void> {
    const { rooms, guestAddress } = this.services;
    const room = await rooms.find(this.id);
    const seats = room ? (await rooms.seatsIn(room)).filter(({ id }) => admits(room, id)) : [];
    const exports = room ? await listFolder(rooms.pathOf(this.id, 'exports')) : [];
    const allPeers = [...this.localPeers(), ...this.remotePeers()];
    const members = seats.map((seat) => ({
      ...seat,
      peers: allPeers.filter(([, seatId]) => seatId === seat.id).map(([peerNumber]) => peerNumber),
    }));
    for (const peer of recipients) {
      const seat = seats.find(({ id }) => id === peer.seat.id);
      if (!room || !seat) {
        this.locks.release(peer.number);
        peer.socket.close(CLOSE_ACCESS_DENIED, accessDenied().message);
        continue;
      }
      if (mayEdit(peer.seat.role) && !mayEdit(seat.role)) this.endDragOf(peer);
      peer.seat = seat;
      const isHost = seat.role === 'host';
      sendRosterIfChanged(peer, {
        type: 'roster',
        you: { seat: seat.id, peer: peer.number },
        // Only the host sees those who are away.
        members: members.filter((member) => isHost || member.peers.length > 0),
        models: room.models,
        ...(room.ended !== undefined && { hasEnded: true }),
        ...(isHost && { hosting: { address: guestAddress(), links: room.links, exports } }),
      });
    }
  }

  private receive(peer: Peer, data: Buffer, isBinary: boolean): void {
    peer.messagesSinceHeartbeat++;
    if (peer.messagesSinceHeartbeat > MAX_MESSAGES_PER_HEARTBEAT) {
      peer.socket.close(CLOSE_POLICY_VIOLATION, 'too many messages');
      return;
    }
    if (isBinary) this.receivePose(peer, data);
    else this.receiveEvent(peer, data.toString());
  }

  /** Poses that arrive together leave in one message, the same for everybody. */
  private receivePose(peer: Peer, pose: Buffer): void {
    if (pose.length !== POSE_BYTES) return;
    if (this.pendingPoses.length === 0) setImmediate(() => this.relayPendingPoses());
    const sender = Buffer.allocUnsafe(PEER_NUMBER_BYTES);
    sender.writeUInt32BE(peer.number);
    this.pendingPoses.push(sender, pose);
  }

  private relayPendingPoses(): void {
    const message = Buffer.concat(this.pendingPoses);
    this.pendingPoses = [];
    this.broadcast(message);
    this.services.cluster?.publish(this.id, 'poses', message);
  }

  private receiveEvent(peer: Peer, text: string): void {
    const refuse = (cause: string) => peer.socket.send(encodeMessage({ type: 'refused', cause }));
    const event = parseJsonAs(text, liveEventSchema);
    if (!event) return refuse('the message is not understood');
    const refusal = refusalOfLiveEvent(event, peer.seat);
    if (refusal) return refuse(refusal);
    if (event.type === 'name') {
      void markHandled(this.renameSeat(peer.seat, event.name));
      return;
    }
    const rival = event.type === 'drag' ? this.claimLock(peer, event.elements) : undefined;
    if (rival) this.refuseDrag(peer, rival);
    else this.relay(peer, event);
  }

  /** Returns the lock that stands in the way, if there is one. */
  private claimLock({ number, seat }: Peer, elements: readonly string[]): DragLock | undefined {
    return this.locks.claim({
      peer: number,
      seatId: seat.id,
      name: seat.name,
      elements,
      startTime: Date.now(),
    });
  }

  private refuseDrag(peer: Peer, { name, elements }: DragLock): void {
    peer.socket.send(encodeMessage({ type: 'locked', name, elements }));
    this.endDragOf(peer);
  }

  private endDragOf(peer: Peer): void {
    this.locks.release(peer.number);
    this.relay(peer, END_OF_DRAG);
  }

  private receiveLocks(serverId: string, locks: readonly DragLock[]): void {
    // Locks are freed when their server falls silent, so only those of a server that is being watched count.
    if (!this.remoteServers.has(serverId)) return;
    for (const [loser, winner] of this.locks.setRemote(serverId, locks)) {
      const peer = [...this.peers].find(({ number }) => number === loser);
      if (peer) this.refuseDrag(peer, winner);
    }
  }

  private relay(peer: Peer, event: LiveEvent): void {
    const message = encodeMessage({ type: 'event', peer: peer.number, time: Date.now(), event });
    this.broadcast(message);
    this.services.cluster?.publish(this.id, 'event', message);
  }

  private async renameSeat(seat: Seat, name: string): Promise<void> {
    await this.services.rooms.renameSeat(this.id, seat.id, name);
    this.refresh();
    this.services.cluster?.publish(this.id, 'changed');
  }

  private receiveFromCluster(serverId: string, kind: ClusterMessageKind, content: Buffer): void {
    switch (kind) {
      case 'poses':
        return this.broadcast(content);
      case 'event':
        return this.broadcast(content.toString());
      case 'peers': {
        // A server that is new to the room has not heard yet who is here.
        if (!this.remoteServers.has(serverId)) this.publishPeers();
        const peers = JSON.parse(content.toString()) as PeerEntry[];
        this.remoteServers.set(serverId, { peers, missedHeartbeats: 0 });
        return this.refresh();
      }
      case 'changed':
        return this.refresh();
      case 'locks':
        return this.receiveLocks(serverId, JSON.parse(content.toString()) as DragLock[]);
      case 'stored':
        return this.services.onStoredElsewhere();
    }
  }

  /** Sends poses, which are binary, or JSON text to every local peer that has had its roster. */
  private broadcast(message: Buffer | string): void {
    const isPoses = typeof message !== 'string';
    for (const { socket, lastRoster } of this.peers) {
      const backlog = socket.bufferedAmount;
      const isSkipped = !lastRoster || (isPoses && backlog >= SKIP_POSES_BACKLOG);
      if (backlog > DISCONNECT_BACKLOG) socket.terminate();
      else if (!isSkipped) socket.send(message);
    }
  }

  private heartbeat(): void {
    for (const peer of this.peers) {
      peer.messagesSinceHeartbeat = 0;
      peer.missedHeartbeats++;
      if (peer.missedHeartbeats > MAX_MISSED_PEER_HEARTBEATS) peer.socket.terminate();
      else peer.socket.ping();
    }
    // A page cannot see pings, so it gets a message as well.
    this.broadcast(encodeMessage({ type: 'beat' }));
    if (!this.services.cluster) return;
    for (const [serverId, server] of this.remoteServers) {
      server.missedHeartbeats++;
      if (server.missedHeartbeats <= MAX_MISSED_SERVER_HEARTBEATS) continue;
      this.remoteServers.delete(serverId);
      this.locks.forgetServer(serverId);
    }
    this.publishPeers();
    this.refresh();
  }

  private localPeers(): PeerEntry[] {
    return [...this.peers].map(({ number, seat }) => [number, seat.id]);
  }

  private remotePeers(): PeerEntry[] {
    return [...this.remoteServers.values()].flatMap(({ peers }) => peers);
  }

  private publishPeers(): void {
    this.services.cluster?.publish(this.id, 'peers', JSON.stringify(this.localPeers()));
    this.publishLocks();
  }

  private publishLocks(): void {
    this.services.cluster?.publish(this.id, 'locks', JSON.stringify(this.locks.local()));
  }
}

function sendRosterIfChanged(peer: Peer, roster: Roster): void {
  const text = encodeMessage(roster);
  if (text === peer.lastRoster) return;
  peer.lastRoster = text;
  peer.socket.send(text);
}
