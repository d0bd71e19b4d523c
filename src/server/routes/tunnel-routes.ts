import { randomBytes } from 'node:crypto';
import { IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { TUNNEL_CHUNK_BYTES, TUNNEL_NOT_HERE } from '../../features/collaboration';
import { HttpError } from '../http-error';
import { bearerTokenOf, streamBody } from '../http/request';
import { Tunnel } from '../http/tunnel';
import { isSameSecret, randomHex } from '../secrets';
import type { ServerServices } from '../services';
import { roomRouteGroup } from './member-routes';
import type { ApiRouter } from './router';

/** A page has two. Unlike a WebSocket, a tunnel costs its client nothing to keep open, so they are counted. */
const MAX_TUNNELS_PER_SEAT = 32;
const PROTOCOL_NAME = /^[\w.-]+$/;

interface SeatTunnel {
  readonly tunnel: Tunnel;
  readonly seatKey: string;
}

/**
 * These carry a room's sockets for a browser that cannot open a WebSocket. The room gets an ordinary WebSocket
 * on top of the tunnel, so all of its checks and limits apply.
 */
export function addTunnelRoutes(router: ApiRouter, { rooms, sockets }: ServerServices): void {
  const tunnels = new Map<string, SeatTunnel>();
  const memberRoute = roomRouteGroup(router, rooms);

  memberRoute('POST', '/tunnels/:kind{\\w+}', async ({ request, params, query }, { room }) => {
    const protocol = query.get('protocol') ?? '';
    if (!PROTOCOL_NAME.test(protocol)) throw new HttpError(400, 'the request names no protocol');
    const seatKey = bearerTokenOf(request);
    // The oldest give way, since they are most likely those of pages that have gone.
    const ofSeat = [...tunnels.values()].filter((other) => other.seatKey === seatKey);
    if (ofSeat.length >= MAX_TUNNELS_PER_SEAT) ofSeat[0]?.tunnel.discard();

    const id = randomHex(16);
    const tunnel = new Tunnel(() => tunnels.delete(id));
    tunnels.set(id, { tunnel, seatKey });
    const handshake = handshakeFor(request, `/api/rooms/${room.id}/${params.kind}`, [protocol, seatKey]);
    try {
      await sockets.upgrade(handshake, tunnel, Buffer.alloc(0));
    } catch (error) {
      tunnel.discard();
      throw error;
    }
    return { id };
  });

  // The room closes the socket of a seat that is removed. Its page can still fetch the reason.
  const tunnelRoute = router.group('/api/rooms/:room/tunnels/:kind/:id', ({ request, params }) => {
    const found = tunnels.get(params.id);
    if (found && isSameSecret(bearerTokenOf(request), found.seatKey)) return found.tunnel;
    throw new HttpError(TUNNEL_NOT_HERE, 'the connection was lost');
  });

  tunnelRoute('GET', '', ({ response, query }, tunnel) => tunnel.answerPoll(offsetIn(query), response));

  tunnelRoute('POST', '', async ({ request, query }, tunnel) => {
    const bytes = await buffer(streamBody(request, TUNNEL_CHUNK_BYTES));
    await tunnel.receive(offsetIn(query), bytes);
  });
}

const offsetIn = (query: URLSearchParams) => Number(query.get('offset') ?? NaN);

/** Makes the request that the browser would have sent for a WebSocket. */
function handshakeFor(request: IncomingMessage, url: string, protocols: readonly string[]): IncomingMessage {
  const handshake = new IncomingMessage(request.socket);
  handshake.method = 'GET';
  handshake.url = url;
  handshake.headers = {
    ...request.headers,
    upgrade: 'websocket',
    'sec-websocket-version': '13',
    'sec-websocket-key': randomBytes(16).toString('base64'),
    'sec-websocket-protocol': protocols.join(', '),
  };
  return handshake;
}
