import { InputError } from '../../../ifc/input-error';
import { type HostOrder, type JoinCode, type RoomModel, roomOf } from '../protocol';

class ServerRefusal extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** What a person needs to come back as themselves. */
export interface SeatKey {
  readonly id: string;
  readonly key: string;
}

interface Call extends Pick<RequestInit, 'method' | 'body'> {
  readonly signal?: AbortSignal | undefined;
  /** For what must not happen twice. */
  readonly once?: boolean;
}

/** In milliseconds. They add up to about a minute. */
const PAUSES = [200, 500, 1000, 2000, ...Array<number>(14).fill(4000)];
const SLICE = 8e6;

export const pause = (time: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, time));

/** A Sitewalk server's routes. A transfer that breaks off is tried again. */
export class ServerApi {
  /** @param key a seat's, which puts every path within its room */
  constructor(
    readonly base: URL,
    readonly key?: string,
  ) {}

  urlOf(path: string): URL {
    return new URL(this.key ? `api/rooms/${roomOf(this.key)}/${path}` : `api/${path}`, this.base);
  }

  async bytes(path: string, { once, ...init }: Call = {}): Promise<Uint8Array<ArrayBuffer>> {
    const headers: Record<string, string> = this.key ? { Authorization: `Bearer ${this.key}` } : {};
    for (let attempt = 0; ; attempt++) {
      const answer = await fetch(this.urlOf(path), { ...init, headers })
        .then(async (response) => ({
          status: response.status,
          bytes: new Uint8Array(await response.arrayBuffer()),
        }))
        .catch(() => undefined);
      init.signal?.throwIfAborted();
      if (answer?.status === 200) return answer.bytes;
      if (answer && ![502, 503, 504].includes(answer.status))
        throw new ServerRefusal(answer.status, causeIn(answer));
      if (once || attempt === PAUSES.length) throw new InputError('the server cannot be reached');
      await pause(PAUSES[attempt]!);
    }
  }

  async json<Result>(path: string, call?: Call): Promise<Result> {
    return JSON.parse(new TextDecoder().decode(await this.bytes(path, call))) as Result;
  }

  join(given: { token: string } | { code: string }, name: string): Promise<SeatKey> {
    return this.post('join', { ...given, name });
  }

  createRoom(models: readonly RoomModel[], name: string): Promise<SeatKey> {
    return this.post('rooms', { models, name });
  }

  order(order: HostOrder): Promise<JoinCode | null> {
    return this.post('orders', order);
  }

  /** Sends only what the server lacks. */
  async upload(
    sha256: string,
    read: () => Promise<Blob>,
    report: (fraction: number) => void,
    signal?: AbortSignal,
  ): Promise<void> {
    type Status = { isComplete: boolean; received: number };
    let status = await this.json<Status>(`models/${sha256}`, { signal });
    for (let file: Blob | undefined; !status.isComplete;) {
      file ??= await read();
      const from = Math.min(status.received, file.size);
      report(from / file.size);
      status = await this.json<Status>(`models/${sha256}?offset=${from}&size=${file.size}`, {
        method: 'PATCH',
        body: file.slice(from, from + SLICE),
        signal,
      });
    }
  }

  private post<Result>(path: string, value: unknown): Promise<Result> {
    return this.json(path, { method: 'POST', body: JSON.stringify(value), once: true });
  }
}

function causeIn({ status, bytes }: { status: number; bytes: Uint8Array }): string {
  try {
    return (JSON.parse(new TextDecoder().decode(bytes)) as { error: string }).error.toString();
  } catch {
    return `the server answered ${status}`;
  }
}
