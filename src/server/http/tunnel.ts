import type { ServerResponse } from 'node:http';
import { Duplex } from 'node:stream';
import { ByteQueue, TUNNEL_CHUNK_BYTES } from '../../features/collaboration';
import { HttpError } from '../http-error';

/** In milliseconds. A poll waits this long for more bytes, which bounds the requests that a busy room causes. */
const BATCH_DELAY = 20;
/** In milliseconds. A poll is answered by then even with nothing, before a proxy gives up on it. */
const POLL_TIMEOUT = 20_000;
/** In milliseconds. A page that has not polled for this long has gone. */
const IDLE_TIMEOUT = 30_000;
/** Writing is held back while this many bytes wait, so that the socket's `bufferedAmount` shows a slow reader. */
const MAX_WAITING_BYTES = TUNNEL_CHUNK_BYTES;

const connectionLost = () => new HttpError(410, 'the connection was lost');

/**
 * Stands in for the TCP connection under a WebSocket. What is written to it goes out in the answers to long polls,
 * and what the page posts can be read from it. Each request says how many bytes came before it, so one that is lost
 * or repeated ends the connection and cannot corrupt it.
 */
export class Tunnel extends Duplex {
  private readonly outgoing = new ByteQueue();
  private sentBytes = 0;
  private receivedBytes = 0;
  private isHandshakeWritten = false;
  private poll: ServerResponse | undefined;
  private batchTimer: NodeJS.Timeout | undefined;
  /** This times the poll while there is one, and the wait for the next while there is none. */
  private timer = setTimeout(() => this.discard(), IDLE_TIMEOUT);
  private resumeWriting: (() => void) | undefined;
  private resumeReceiving: (() => void) | undefined;

  /** @param onGone is called when the tunnel has closed, and the page has fetched all that it is going to */
  constructor(private readonly onGone: () => void) {
    super();
  }

  /** Resolves when the response has been sent. */
  async answerPoll(offset: number, response: ServerResponse): Promise<void> {
    const isDrained = this.destroyed && this.outgoing.length === 0;
    if (isDrained || this.poll || offset !== this.sentBytes) {
      this.discard();
      throw connectionLost();
    }
    this.poll = response;
    this.restartTimer(() => this.flush(), POLL_TIMEOUT);
    if (this.outgoing.length > 0) this.flushSoon();
    await new Promise((resolve) => response.once('close', resolve));
    // The page gave up on the poll, as it does when its tab is closed.
    if (this.poll === response) this.discard();
  }

  /** Resolves when the socket is ready for more. */
  async receive(offset: number, bytes: Buffer): Promise<void> {
    // The page may not have fetched yet why the socket closed, and a failure here would hide that.
    if (this.destroyed) return;
    if (this.resumeReceiving || offset !== this.receivedBytes) {
      this.discard();
      throw connectionLost();
    }
    this.receivedBytes += bytes.length;
    if (bytes.length === 0) return;
    await new Promise<void>((resolve) => {
      this.resumeReceiving = resolve;
      if (this.push(bytes)) this._read();
    });
  }

  /** Closes the tunnel, and drops what the page has not fetched. */
  discard(): void {
    this.outgoing.take(Infinity);
    this.destroy();
    this.flush();
    clearTimeout(this.timer);
    this.onGone();
  }

  override _read(): void {
    this.resumeReceiving?.();
    this.resumeReceiving = undefined;
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    // The first write is the HTTP response to the handshake, which the page did not send.
    if (this.isHandshakeWritten) this.outgoing.push(chunk);
    this.isHandshakeWritten = true;
    this.flushSoon();
    if (this.outgoing.length < MAX_WAITING_BYTES) done();
    else this.resumeWriting = done;
  }

  override _final(done: () => void): void {
    done();
    this.destroy();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this._read();
    this.flushSoon();
    done(error);
  }

  private flushSoon(): void {
    if (this.poll) this.batchTimer ??= setTimeout(() => this.flush(), BATCH_DELAY);
  }

  private flush(): void {
    clearTimeout(this.batchTimer);
    this.batchTimer = undefined;
    const { poll, resumeWriting } = this;
    if (!poll) return;
    this.poll = undefined;
    const bytes = this.outgoing.take(TUNNEL_CHUNK_BYTES);
    this.sentBytes += bytes.length;
    poll.writeHead(200, { 'Content-Type': 'application/octet-stream', 'Content-Length': bytes.length });
    poll.end(bytes);
    this.restartTimer(() => this.discard(), IDLE_TIMEOUT);
    if (this.outgoing.length >= MAX_WAITING_BYTES) return;
    this.resumeWriting = undefined;
    resumeWriting?.();
  }

  private restartTimer(onTimeout: () => void, delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(onTimeout, delay);
  }
}
