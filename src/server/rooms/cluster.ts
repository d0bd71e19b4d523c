import { Redis } from 'ioredis';
import { markHandled } from '../../ifc/mark-handled';
import { randomHex } from '../secrets';
import type { ServerLog } from '../settings';

const CHANNEL_PREFIX = 'sitewalk-live:';
/** In milliseconds. */
const RECONNECT_DELAY = 500;

/** A message is the sender's id, then one byte that is an index into this list, and then the content. */
const MESSAGE_KINDS = ['poses', 'event', 'peers', 'changed', 'locks', 'stored'] as const;
const SERVER_ID_LENGTH = 8;

export type ClusterMessageKind = (typeof MESSAGE_KINDS)[number];
type ClusterListener = (serverId: string, kind: ClusterMessageKind, content: Buffer) => void;

/**
 * Exchanges messages, through Redis, with the other servers that share this one's data folder. That folder is the
 * source of truth, and Redis only brings news of a change sooner. So nothing ever waits for Redis.
 */
export class Cluster {
  private readonly serverId = randomHex(SERVER_ID_LENGTH / 2);
  private readonly publisher: Redis;
  private readonly subscriber: Redis;
  /** The listener for each channel. */
  private readonly listeners = new Map<string, ClusterListener>();
  private isRedisDown = false;

  constructor(
    private readonly url: string,
    private readonly log: ServerLog,
  ) {
    this.publisher = this.connect();
    this.subscriber = this.connect();
    this.subscriber.on('messageBuffer', (channel: Buffer, message: Buffer) => this.receive(channel, message));
  }

  /** Returns a function that unsubscribes. */
  subscribe(roomId: string, listener: ClusterListener): () => void {
    const channel = CHANNEL_PREFIX + roomId;
    this.listeners.set(channel, listener);
    void markHandled(this.subscriber.subscribe(channel));
    return () => {
      this.listeners.delete(channel);
      void markHandled(this.subscriber.unsubscribe(channel));
    };
  }

  /** The message is dropped while Redis is down. */
  publish(roomId: string, kind: ClusterMessageKind, content: Uint8Array | string = ''): void {
    if (this.publisher.status !== 'ready') return;
    const message = Buffer.concat([
      Buffer.from(this.serverId),
      Buffer.of(MESSAGE_KINDS.indexOf(kind)),
      Buffer.from(content),
    ]);
    void markHandled(this.publisher.publish(CHANNEL_PREFIX + roomId, message));
  }

  private receive(channel: Buffer, message: Buffer): void {
    if (message.length <= SERVER_ID_LENGTH) return;
    const senderId = message.toString('latin1', 0, SERVER_ID_LENGTH);
    const kind = MESSAGE_KINDS[message.readUInt8(SERVER_ID_LENGTH)];
    if (!kind || senderId === this.serverId) return;
    this.listeners.get(channel.toString())?.(senderId, kind, message.subarray(SERVER_ID_LENGTH + 1));
  }

  private connect(): Redis {
    const client = new Redis(this.url, {
      enableReadyCheck: false,
      maxRetriesPerRequest: null,
      retryStrategy: () => RECONNECT_DELAY,
    });
    client.on('error', ({ message }: Error) => {
      if (this.isRedisDown) return;
      this.log(`Redis cannot be reached (${message}). Until it can, people on other servers are not seen.`);
      this.isRedisDown = true;
    });
    client.on('ready', () => {
      if (this.isRedisDown) this.log('Redis is back.');
      this.isRedisDown = false;
    });
    return client;
  }
}
