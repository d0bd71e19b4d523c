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

/**
 * A room's socket, with the part of a WebSocket's interface that the client uses. It is a WebSocket where those
 * work, and else a tunnel over HTTP: Safari is reported to refuse them under a certificate that was only clicked
 * through, and some proxies do too. The server speaks first, and the transport that brings its message is kept.
 */
export class RoomSocket {
  onmessage: ((event: { data: string | ArrayBuffer }) => void) | null = null;
  /** Any failure ends here. It is not called after `close`. */
  onclose: ((event: { code: number; reason: string }) => void) | null = null;
  private readonly transports = new Set<Transport>();
  private chosen: Transport | undefined;
  private hasTriedTunnel = false;
  private readonly timers = [
    setTimeout(() => this.tryTunnel(), TUNNEL_DELAY),
    setTimeout(() => this.end(CLOSE_ABNORMAL, NO_ANSWER), CONNECT_TIMEOUT),
  ];

  constructor(
    private readonly api: ServerApi,
    private readonly kind: SocketKind,
  ) {
    try {
      this.add((listener) => openNativeTransport(api, kind, listener));
    } catch {
      this.tryTunnel();
    }
  }

  get bufferedAmount(): number {
    return this.chosen?.bufferedAmount ?? 0;
  }

  /** Nothing is sent before the server's first message. */
  send(data: OutgoingData): void {
    this.chosen?.send(data);
  }

  close(): void {
    this.choose(undefined);
  }

  private tryTunnel(): void {
    if (this.hasTriedTunnel) return;
    this.hasTriedTunnel = true;
    this.add((listener) => new TunnelTransport(this.api, this.kind, listener));
  }

  private add(open: (listener: TransportListener) => Transport): void {
    const transport = open({
      onMessage: (data) => {
        if (!this.chosen) this.choose(transport);
        this.onmessage?.({ data });
      },
      onClose: (code, reason) => this.onTransportClose(transport, code, reason),
    });
    this.transports.add(transport);
  }

  private onTransportClose(transport: Transport, code: number, reason: string): void {
    this.transports.delete(transport);
    // Any other code comes from the server, which would say the same over the other transport.
    const mayFallBack = !this.chosen && code === CLOSE_ABNORMAL;
    if (mayFallBack) this.tryTunnel();
    if (!mayFallBack || this.transports.size === 0) this.end(code, reason);
  }

  /** Closes all the other transports, and tries no more. */
  private choose(chosen: Transport | undefined): void {
    this.chosen = chosen;
    for (const timer of this.timers) clearTimeout(timer);
    for (const transport of this.transports) {
      if (transport === chosen) continue;
      transport.close();
      this.transports.delete(transport);
    }
  }

  private end(code: number, reason: string): void {
    this.close();
    this.onclose?.({ code, reason });
  }
}
