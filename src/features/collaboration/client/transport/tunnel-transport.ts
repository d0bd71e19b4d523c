import { ByteQueue } from '../../byte-queue';
import { CLOSE_ACCESS_DENIED, SOCKET_PROTOCOL, type SocketKind } from '../../protocol';
import { TUNNEL_CHUNK_BYTES, TUNNEL_NOT_HERE } from '../../tunnel-protocol';
import type { ServerApi } from '../server-api';
import { encodeFrame, FrameReader, OPCODE } from './frames';
import { CLOSE_ABNORMAL, type OutgoingData, type Transport, type TransportListener } from './transport';

const CLOSE_NO_CODE = 1005;
/** In milliseconds. Requests that hang must end, since a browser has only six connections to a server. */
const CLOSE_TIMEOUT = 5000;
/** Where several servers share an address, a request is repeated until it reaches the one that has the tunnel. */
const MAX_TRIES_TO_FIND_SERVER = 100;
const GATEWAY_STATUSES = [502, 503, 504];

const UNREACHABLE = 'the server cannot be reached. Check the network, and that Sitewalk is still running';

class TunnelFailure extends Error {
  constructor(
    message: string,
    readonly closeCode = CLOSE_ABNORMAL,
  ) {
    super(message);
  }
}

/**
 * Carries a WebSocket's frames in plain HTTP requests: a long poll fetches what the server has written, and a POST
 * delivers what the page has. There is at most one of each at a time, which keeps the bytes in order.
 */
export class TunnelTransport implements Transport {
  private readonly outgoing = new ByteQueue();
  private readonly reader = new FrameReader();
  private readonly requests = new AbortController();
  private path = '';
  private sentBytes = 0;
  private bytesInFlight = 0;
  private isClosed = false;

  constructor(
    private readonly api: ServerApi,
    kind: SocketKind,
    private readonly listener: TransportListener,
  ) {
    this.openAndPoll(kind).catch((error: unknown) => this.fail(error));
  }

  get bufferedAmount(): number {
    return this.outgoing.length + this.bytesInFlight;
  }

  send(data: OutgoingData): void {
    if (typeof data === 'string') this.sendFrame(OPCODE.text, new TextEncoder().encode(data));
    else this.sendFrame(OPCODE.binary, data);
  }

  /** As with a WebSocket, what has been sent so far is still delivered. */
  close(): void {
    this.sendFrame(OPCODE.close, new Uint8Array());
    this.isClosed = true;
    setTimeout(() => this.requests.abort(), CLOSE_TIMEOUT);
  }

  private async openAndPoll(kind: SocketKind): Promise<void> {
    const opened = await this.request(`tunnels/${kind}?protocol=${SOCKET_PROTOCOL}`, { method: 'POST' });
    const { id } = (await opened.json()) as { id: string };
    this.path = `tunnels/${kind}/${id}`;
    this.startDelivery();
    let receivedBytes = 0;
    while (!this.isClosed) {
      const response = await this.request(`${this.path}?offset=${receivedBytes}`);
      const bytes = new Uint8Array(await response.arrayBuffer());
      receivedBytes += bytes.length;
      for (const { opcode, payload } of this.reader.read(bytes)) this.receive(opcode, payload);
    }
  }

  private receive(opcode: number, payload: Uint8Array<ArrayBuffer>): void {
    if (this.isClosed) return;
    if (opcode === OPCODE.text) this.listener.onMessage(new TextDecoder().decode(payload));
    else if (opcode === OPCODE.binary) this.listener.onMessage(payload.buffer);
    else if (opcode === OPCODE.ping) this.sendFrame(OPCODE.pong, payload);
    else if (opcode === OPCODE.close) this.receiveClose(payload);
  }

  private receiveClose(payload: Uint8Array<ArrayBuffer>): void {
    const code = payload.length >= 2 ? new DataView(payload.buffer).getUint16(0) : CLOSE_NO_CODE;
    this.close();
    this.listener.onClose(code, new TextDecoder().decode(payload.subarray(2)));
  }

  private sendFrame(opcode: number, payload: Uint8Array): void {
    if (this.isClosed) return;
    this.outgoing.push(encodeFrame(opcode, payload));
    this.startDelivery();
  }

  private startDelivery(): void {
    if (this.path && this.bytesInFlight === 0) this.deliver().catch((error: unknown) => this.fail(error));
  }

  private async deliver(): Promise<void> {
    while (this.outgoing.length > 0) {
      const body = this.outgoing.take(TUNNEL_CHUNK_BYTES);
      this.bytesInFlight = body.length;
      const response = await this.request(`${this.path}?offset=${this.sentBytes}`, { method: 'POST', body });
      await response.arrayBuffer();
      this.sentBytes += body.length;
      this.bytesInFlight = 0;
    }
  }

  private async request(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = { Authorization: `Bearer ${this.api.requireKey()}` };
    const { signal } = this.requests;
    for (let tries = 1; ; tries++) {
      const response = await fetch(this.api.urlOf(path), { ...init, headers, signal });
      if (response.ok) return response;
      const failure = await failureIn(response);
      if (response.status !== TUNNEL_NOT_HERE || tries === MAX_TRIES_TO_FIND_SERVER) throw failure;
    }
  }

  private fail(error: unknown): void {
    this.requests.abort();
    if (this.isClosed) return;
    this.isClosed = true;
    const failure = error instanceof TunnelFailure ? error : new TunnelFailure(UNREACHABLE);
    this.listener.onClose(failure.closeCode, failure.message);
  }
}

/** Sitewalk gives its reason as JSON. Any other answer comes from something on the way. */
async function failureIn(response: Response): Promise<TunnelFailure> {
  const { status } = response;
  const body: unknown = await response.json().catch(() => undefined);
  if (body instanceof Object && 'error' in body && typeof body.error === 'string') {
    return new TunnelFailure(body.error, status === 403 ? CLOSE_ACCESS_DENIED : CLOSE_ABNORMAL);
  }
  if (GATEWAY_STATUSES.includes(status)) return new TunnelFailure(UNREACHABLE);
  return new TunnelFailure(
    `a proxy or firewall blocks the connection to the server (status ${status}). Try another network`,
  );
}
