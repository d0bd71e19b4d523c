import { joinBytes } from '../../../ifc/bytes';
import { InputError } from '../../../ifc/input-error';

/** A proxy or a busy server answers with these, and may not the next time. */
const TEMPORARY_STATUSES = [502, 503, 504];
const PARTIAL_CONTENT = 206;
/** In milliseconds. A connection over a network that has gone stays open, and only its silence gives that away. */
const SILENCE_TIMEOUT = 30_000;

export class ServerRefusal extends InputError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

interface RequestParts {
  readonly method: string;
  readonly body: BodyInit | null;
  readonly headers: Readonly<Record<string, string>>;
  readonly signal: AbortSignal | undefined;
}

/** One HTTP request that may take several attempts. Each asks only for the bytes that are still missing. */
export class ResumableRequest {
  receivedBytes = 0;
  private chunks: Uint8Array[] = [];
  private canResume = false;

  constructor(
    private readonly url: URL,
    private readonly parts: RequestParts,
  ) {}

  /**
   * Resolves to the whole body, or to undefined if another attempt may succeed. Throws if the server refuses.
   *
   * @param patience is how many milliseconds the answer may take to start. A query may take any time
   */
  async attempt(
    patience = this.parts.method === 'GET' ? SILENCE_TIMEOUT : undefined,
  ): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const { signal } = this.parts;
    signal?.throwIfAborted();
    const controller = new AbortController();
    const abort = () => controller.abort();
    let timer = patience === undefined ? undefined : setTimeout(abort, patience);
    function restartTimer(): void {
      clearTimeout(timer);
      timer = setTimeout(abort, SILENCE_TIMEOUT);
    }
    signal?.addEventListener('abort', abort);
    try {
      return await this.fetchRest(controller.signal, restartTimer);
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof ServerRefusal) throw error;
      return undefined;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  private async fetchRest(
    signal: AbortSignal,
    onActivity: () => void,
  ): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const headers = new Headers(this.parts.headers);
    if (this.canResume && this.receivedBytes > 0) headers.set('Range', `bytes=${this.receivedBytes}-`);
    const response = await fetch(this.url, { ...this.parts, headers, signal });
    onActivity();
    if (!response.ok) {
      const text = await response.text();
      if (TEMPORARY_STATUSES.includes(response.status)) return undefined;
      throw new ServerRefusal(response.status, errorMessageIn(text, response.status));
    }
    if (response.status !== PARTIAL_CONTENT) this.startOver(response.headers);
    const reader = response.body?.getReader();
    for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
      onActivity();
      this.chunks.push(next.value);
      this.receivedBytes += next.value.length;
    }
    return joinBytes(this.chunks);
  }

  private startOver(headers: Headers): void {
    this.chunks = [];
    this.receivedBytes = 0;
    this.canResume = headers.get('Accept-Ranges') === 'bytes' && !headers.has('Content-Encoding');
  }
}

function errorMessageIn(body: string, status: number): string {
  try {
    return (JSON.parse(body) as { error: string }).error.toString();
  } catch {
    return `the server answered ${status}`;
  }
}
