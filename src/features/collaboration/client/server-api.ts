import {
  type HostOrder,
  type JoinCode,
  roomIdOf,
  type RoomModel,
  type SeatCredentials,
  type UploadStatus,
} from '../protocol';
import { ResumableRequest } from './resumable-request';
import { Retries, type RetryOptions } from './retries';

/** An upload starts with small slices, and doubles their size while they go quickly. */
const FIRST_SLICE_BYTES = 500_000;
const MIN_SLICE_BYTES = 16_000;
const MAX_SLICE_BYTES = 8e6;
/** In milliseconds. */
const QUICK_SLICE_TIME = 3000;
/** In milliseconds. A page cannot see how a slice is getting on, so after this long it asks the server. */
const SLICE_PATIENCE = 60_000;

export interface RequestOptions extends Pick<RequestInit, 'method' | 'body'>, RetryOptions {}

export interface UploadOptions extends RetryOptions {
  readonly onProgress?: (fraction: number) => void;
}

const decodeJson = (bytes: Uint8Array): unknown => JSON.parse(new TextDecoder().decode(bytes));

/** Calls a Sitewalk server's routes. A transfer that breaks off goes on from where it was. */
export class ServerApi {
  /** @param key is a seat's key. With one, every path lies within that seat's room */
  constructor(
    readonly base: URL,
    readonly key?: string,
  ) {}

  get headers(): Record<string, string> {
    return this.key ? { Authorization: `Bearer ${this.key}` } : {};
  }

  requireKey(): string {
    if (this.key === undefined) throw new Error('Only a seat can connect to a room.');
    return this.key;
  }

  urlOf(path: string): URL {
    return new URL(this.key ? `api/rooms/${roomIdOf(this.key)}/${path}` : `api/${path}`, this.base);
  }

  async bytes(path: string, options: RequestOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    const request = this.requestFor(path, options);
    const retries = new Retries(options);
    for (;;) {
      const bytes = await request.attempt();
      if (bytes) return bytes;
      await retries.afterFailure(request.receivedBytes);
    }
  }

  async json<Result>(path: string, options?: RequestOptions): Promise<Result> {
    return decodeJson(await this.bytes(path, options)) as Result;
  }

  join(invitation: { token: string } | { code: string }, name: string): Promise<SeatCredentials> {
    return this.post('join', { ...invitation, name });
  }

  /** @param project is the id of the project whose review the room shares */
  createRoom(models: readonly RoomModel[], name: string, project?: string): Promise<SeatCredentials> {
    return this.post('rooms', { models, name, project });
  }

  order(order: HostOrder): Promise<JoinCode | null> {
    return this.post('orders', order);
  }

  /** Uploads a model. */
  upload(
    sha256: string,
    readFile: () => Promise<Blob>,
    onProgress: (fraction: number) => void,
    signal?: AbortSignal,
  ): Promise<void> {
    return this.uploadTo(`models/${sha256}`, readFile, { onProgress, signal });
  }

  /** Sends only what the server lacks. The file is not even read if the server has it all. */
  async uploadTo(path: string, readFile: () => Promise<Blob>, options: UploadOptions = {}): Promise<void> {
    let status = await this.json<UploadStatus>(path, options);
    if (status.isComplete) return;
    const file = await readFile();
    const retries = new Retries(options);
    let sliceBytes = FIRST_SLICE_BYTES;
    while (!status.isComplete) {
      const offset = Math.min(status.received, file.size);
      options.onProgress?.(offset / file.size);
      const start = performance.now();
      const slice = {
        method: 'PATCH',
        body: file.slice(offset, offset + sliceBytes),
        signal: options.signal,
      };
      const request = this.requestFor(`${path}?offset=${offset}&size=${file.size}`, slice);
      const answer = await request.attempt(SLICE_PATIENCE);
      const isQuick = answer !== undefined && performance.now() - start < QUICK_SLICE_TIME;
      sliceBytes = isQuick
        ? Math.min(MAX_SLICE_BYTES, 2 * sliceBytes)
        : Math.max(MIN_SLICE_BYTES, Math.floor(sliceBytes / 2));
      if (!answer) await retries.afterFailure(offset);
      status = answer ? (decodeJson(answer) as UploadStatus) : await this.json<UploadStatus>(path, options);
    }
  }

  private requestFor(path: string, { method = 'GET', body, signal }: RequestOptions): ResumableRequest {
    const { headers } = this;
    return new ResumableRequest(this.urlOf(path), { method, body: body ?? null, headers, signal });
  }

  private post<Result>(path: string, value: unknown): Promise<Result> {
    return this.json(path, { method: 'POST', body: JSON.stringify(value), once: true });
  }
}
