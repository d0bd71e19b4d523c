import type { SocketKind } from '../../protocol';
import type { ServerApi } from '../server-api';
import { openNativeTransport } from './native-transport';
import { CLOSE_ABNORMAL, type OutgoingData, type Transport, type TransportListener } from './transport';
import { TunnelTransport } from './tunnel-transport';

/** In milliseconds. A WebSocket that has brought nothing by then may be hanging, so the tunnel is tried as well. */
const TUNNEL_DELAY = 4000;
/** In milliseconds. */
const CONNECT_TIMEOUT = 14_000;
const NO_ANSWER = 'the server does not answer. Check the network, or try another one';

const CLOSE_NORMAL = 1000;
const READY_STATE = { connecting: 0, open: 1, closed: 3 } as const;

type OpenTransport = (listener: TransportListener) => Transport;
type SocketCloseEvent = Event & { readonly code: number; readonly reason: string };

/**
 * A room's socket, with a WebSocket's interface. It is a WebSocket where those work, and else a tunnel over HTTP:
 * Safari is reported to refuse them under a certificate that was only clicked through, and so do some proxies.
 * The first transport to bring a message from the server is kept. There is no `error` event, only `close`.
 */
export class RoomSocket extends EventTarget {
  readyState: number = READY_STATE.connecting;
  /** Binary messages always arrive in this form. */
  binaryType = 'arraybuffer' as const;
  onopen: (() => void) | null = null;
  onmessage: ((event: MessageEvent<string | ArrayBuffer>) => void) | null = null;
  onclose: ((event: SocketCloseEvent) => void) | null = null;
  /** Each transport that is still in use, and whether it has opened. */
  private readonly transports = new Map<Transport, boolean>();
  /** What has been sent, until a transport is chosen. One that opens later must send it too. */
  private unconfirmed: OutgoingData[] | undefined = [];
  private hasTriedTunnel = false;
  private readonly timers = [
    setTimeout(() => this.tryTunnel(), TUNNEL_DELAY),
    setTimeout(() => this.finish(CLOSE_ABNORMAL, NO_ANSWER), CONNECT_TIMEOUT),
  ];

  constructor(
    private readonly api: ServerApi,
    private readonly kind: SocketKind,
  ) {
    super();
    this.addEventListener('open', () => this.onopen?.());
    this.addEventListener('message', (event) =>
      this.onmessage?.(event as MessageEvent<string | ArrayBuffer>),
    );
    this.addEventListener('close', (event) => this.onclose?.(event as SocketCloseEvent));
    try {
      this.add((listener) => openNativeTransport(api, kind, listener));
    } catch {
      this.tryTunnel();
    }
  }

  get bufferedAmount(): number {
    return Math.max(0, ...[...this.transports.keys()].map(({ bufferedAmount }) => bufferedAmount));
  }

  send(data: OutgoingData): void {
    this.unconfirmed?.push(data);
    for (const [transport, isOpen] of this.transports) {
      if (isOpen) transport.send(data);
    }
  }

  close(): void {
    this.finish(CLOSE_NORMAL, '');
  }

  private tryTunnel(): void {
    if (this.hasTriedTunnel) return;
    this.hasTriedTunnel = true;
    this.add((listener) => new TunnelTransport(this.api, this.kind, listener));
  }

  private add(open: OpenTransport): void {
    const transport = open({
      onOpen: () => this.onTransportOpen(transport),
      onMessage: (data) => {
        if (this.unconfirmed) this.keepOnly(transport);
        this.dispatchEvent(new MessageEvent('message', { data }));
      },
      onClose: (code, reason) => this.onTransportClose(transport, code, reason),
    });
    this.transports.set(transport, false);
  }

  private onTransportOpen(transport: Transport): void {
    this.transports.set(transport, true);
    for (const data of this.unconfirmed ?? []) transport.send(data);
    if (this.readyState !== READY_STATE.connecting) return;
    this.readyState = READY_STATE.open;
    this.dispatchEvent(new Event('open'));
  }

  private onTransportClose(transport: Transport, code: number, reason: string): void {
    this.transports.delete(transport);
    // Any other code comes from the server, which would say the same over the other transport.
    const mayFallBack = this.unconfirmed !== undefined && code === CLOSE_ABNORMAL;
    if (mayFallBack) this.tryTunnel();
    if (!mayFallBack || this.transports.size === 0) this.finish(code, reason);
  }

  private keepOnly(kept: Transport | undefined): void {
    this.unconfirmed = undefined;
    for (const timer of this.timers) clearTimeout(timer);
    for (const transport of this.transports.keys()) {
      if (transport === kept) continue;
      transport.close();
      this.transports.delete(transport);
    }
  }

  private finish(code: number, reason: string): void {
    if (this.readyState === READY_STATE.closed) return;
    this.readyState = READY_STATE.closed;
    this.keepOnly(undefined);
    // A WebSocket never calls its listeners from within `close`.
    queueMicrotask(() => this.dispatchEvent(Object.assign(new Event('close'), { code, reason })));
  }
}
