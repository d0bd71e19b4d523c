import { Redis as RedisExtension } from '@hocuspocus/extension-redis';
import type { afterLoadDocumentPayload, onChangePayload } from '@hocuspocus/server';
import { Redis } from 'ioredis';
import { quietly } from '../../ifc/quietly';
import { randomHex } from '../storage/disk';

const PREFIX = 'sitewalk-live:';
const LETTER_KINDS = ['poses', 'event', 'peers', 'changed'] as const;
type Hear = (server: string, kind: (typeof LETTER_KINDS)[number], content: Buffer) => void;

/** The data folder holds the truth, and Redis only hurries it along. So nothing ever waits for Redis. */
class Relay extends RedisExtension {
  override afterLoadDocument(payload: afterLoadDocumentPayload): Promise<void> {
    return Promise.resolve(void quietly(super.afterLoadDocument(payload)));
  }

  override async onChange(payload: onChangePayload): Promise<void> {
    if (this.pub.status === 'ready') await super.onChange(payload).catch(() => undefined);
  }
}

/** The other servers that share this one's data folder. */
export class Cluster {
  readonly extension: RedisExtension;
  private readonly id = randomHex(4);
  private readonly outgoing: Redis;
  private readonly incoming: Redis;
  private readonly listeners = new Map<string, Hear>();

  constructor(url: string, say: (text: string) => void) {
    let isDown = false;
    const connect = () =>
      new Redis(url, { enableReadyCheck: false, maxRetriesPerRequest: null, retryStrategy: () => 500 })
        .on('error', ({ message }: Error) => {
          if (!isDown)
            say(`Redis cannot be reached (${message}). Until it can, people on other servers are not seen.`);
          isDown = true;
        })
        .on('ready', () => {
          if (isDown) say('Redis is back.');
          isDown = false;
        });
    this.extension = new Relay({ createClient: connect, prefix: 'sitewalk-review' });
    this.outgoing = connect();
    this.incoming = connect();
    this.incoming.on('messageBuffer', (channel: Buffer, letter: Buffer) => {
      const server = letter.toString('latin1', 0, 8);
      const kind = LETTER_KINDS[letter[8]!];
      if (kind && server !== this.id)
        this.listeners.get(channel.toString())?.(server, kind, letter.subarray(9));
    });
  }

  /** Returns how to stop. */
  listen(room: string, hear: Hear): () => void {
    const channel = PREFIX + room;
    this.listeners.set(channel, hear);
    void quietly(this.incoming.subscribe(channel));
    return () => {
      this.listeners.delete(channel);
      void quietly(this.incoming.unsubscribe(channel));
    };
  }

  tell(room: string, kind: (typeof LETTER_KINDS)[number], content: Uint8Array | string = ''): void {
    if (this.outgoing.status !== 'ready') return;
    const letter = Buffer.concat([
      Buffer.from(this.id),
      Buffer.of(LETTER_KINDS.indexOf(kind)),
      Buffer.from(content),
    ]);
    void quietly(this.outgoing.publish(PREFIX + room, letter));
  }
}
