import { SOCKET_PROTOCOL, type SocketKind } from '../../protocol';
import type { ServerApi } from '../server-api';
import { CLOSE_ABNORMAL, type Transport, type TransportListener } from './transport';

/** Some browsers report a certificate that they do not trust with this code. */
const CLOSE_TLS_FAILURE = 1015;

/** Opens the browser's own WebSocket. It throws if the browser forbids those. */
export function openNativeTransport(
  api: ServerApi,
  kind: SocketKind,
  listener: TransportListener,
): Transport {
  const url = api.urlOf(kind).href.replace(/^http/, 'ws');
  // A browser cannot give a socket a header, so the seat's key goes as a second subprotocol.
  const socket = new WebSocket(url, [SOCKET_PROTOCOL, api.requireKey()]);
  socket.binaryType = 'arraybuffer';
  socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => listener.onMessage(data);
  socket.onerror = () => undefined;
  socket.onclose = ({ code, reason }) =>
    listener.onClose(code === CLOSE_TLS_FAILURE ? CLOSE_ABNORMAL : code, reason);
  return {
    get bufferedAmount() {
      return socket.bufferedAmount;
    },
    send: (data) => socket.send(data),
    close() {
      socket.onmessage = null;
      socket.onclose = null;
      socket.close();
    },
  };
}
