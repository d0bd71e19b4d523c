import { InputError } from '../../../ifc/input-error';
import {
  type HostOrder,
  type JoinCode,
  roomIdOf,
  type RoomModel,
  type SeatCredentials,
  type UploadStatus,
} from '../protocol';

/** In milliseconds. They add up to about a minute. */
const RETRY_DELAYS = [200, 500, 1000, 2000, ...Array<number>(14).fill(4000)];
/** A proxy or a busy server answers with these, and may not the next time. */
const TEMPORARY_STATUSES = [502, 503, 504];
const UPLOAD_SLICE_BYTES = 8e6;

class ServerRefusal extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

interface RequestOptions extends Pick<RequestInit, 'method' | 'body'> {
  readonly signal?: AbortSignal | undefined;
  /** Turns retries off, for a request that must not take effect twice. */
  readonly once?: boolean;
}

interface WholeResponse {
  readonly status: number;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

const decodeJson = (bytes: Uint8Array): unknown => JSON.parse(new TextDecoder().decode(bytes));

/** Calls a Sitewalk server's routes. A transfer that breaks off is tried again. */
export class ServerApi {
  /** @param key is a seat's key. With one, every path lies within that seat's room */
  constructor(
    readonly base: URL,
    readonly key?: string,
  ) {}

  requireKey(): string {
    if (this.key === undefined) throw new Error('Only a seat can connect to a room.');
    return this.key;
  }

  urlOf(path: string): URL {
    return new URL(this.key ? `api/rooms/${roomIdOf(this.key)}/${path}` : `api/${path}`, this.base);
  }

  async bytes(path: string, { once, ...init }: RequestOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    const headers: Record<string, string> = this.key ? { Authorization: `Bearer ${this.key}` } : {};
    for (let attempt = 0; ; attempt++) {
      const response = await fetchWhole(this.urlOf(path), { ...init, headers });
      init.signal?.throwIfAborted();
      if (response?.status === 200) return response.bytes;
      if (response && !TEMPORARY_STATUSES.includes(response.status)) {
        throw new ServerRefusal(response.status, errorMessageIn(response));
      }
      const delay = RETRY_DELAYS[attempt];
      if (once || delay === undefined) throw new InputError('the server cannot be reached');
      await sleep(delay);
    }
  }

  async json<Result>(path: string, options?: RequestOptions): Promise<Result> {
    return decodeJson(await this.bytes(path, options)) as Result;
  }

  join(invitation: { token: string } | { code: string }, name: string): Promise<SeatCredentials> {
    return this.post('join', { ...invitation, name });
  }

  createRoom(models: readonly RoomModel[], name: string): Promise<SeatCredentials> {
    return this.post('rooms', { models, name });
  }

  order(order: HostOrder): Promise<JoinCode | null> {
    return this.post('orders', order);
  }

  /** Sends only what the server lacks. The file is not even read if the server has it all. */
  async upload(
    sha256: string,
    readFile: () => Promise<Blob>,
    onProgress: (fraction: number) => void,
    signal?: AbortSignal,
  ): Promise<void> {
    let status = await this.json<UploadStatus>(`models/${sha256}`, { signal });
    if (status.isComplete) return;
    const file = await readFile();
    while (!status.isComplete) {
      const offset = Math.min(status.received, file.size);
      onProgress(offset / file.size);
      status = await this.json<UploadStatus>(`models/${sha256}?offset=${offset}&size=${file.size}`, {
        method: 'PATCH',
        body: file.slice(offset, offset + UPLOAD_SLICE_BYTES),
        signal,
      });
    }
  }

  private post<Result>(path: string, value: unknown): Promise<Result> {
    return this.json(path, { method: 'POST', body: JSON.stringify(value), once: true });
  }
}

/** Resolves to undefined if the connection fails before the whole body has come. */
async function fetchWhole(url: URL, init: RequestInit): Promise<WholeResponse | undefined> {
  try {
    const response = await fetch(url, init);
    return { status: response.status, bytes: new Uint8Array(await response.arrayBuffer()) };
  } catch {
    return undefined;
  }
}

function errorMessageIn({ status, bytes }: WholeResponse): string {
  try {
    return (decodeJson(bytes) as { error: string }).error.toString();
  } catch {
    return `the server answered ${status}`;
  }
}
