import * as decoding from 'lib0/decoding';
import * as encoding from 'lib0/encoding';
import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { WebSocket } from 'ws';
import * as Y from 'yjs';

const SYNC = 0;
const AUTH = 2;
const STATELESS = 5;

/** A request to the server on loopback, with any headers. */
export function call({ url, port }, path, { method = 'GET', key, body, headers, ca } = {}) {
  const send = url.startsWith('https') ? httpsRequest : httpRequest;
  const all = { host: `localhost:${port}`, ...(key && { authorization: `Bearer ${key}` }), ...headers };
  return new Promise((resolve, reject) =>
    send(
      { host: '127.0.0.1', servername: 'localhost', port, path, method, headers: all, ca, agent: false },
      async (response) =>
        resolve({
          status: response.statusCode,
          headers: response.headers,
          text: Buffer.concat(await response.toArray()).toString(),
        }),
    )
      .on('error', reject)
      .end(typeof body === 'object' && !(body instanceof Uint8Array) ? JSON.stringify(body) : body),
  );
}

export function rawSocket({ port }, key, kind, { room = key.split('.')[0], ...options } = {}) {
  const socket = new WebSocket(
    `ws://127.0.0.1:${port}/api/rooms/${room}/${kind}`,
    ['sitewalk-1', key],
    options,
  );
  const heard = [];
  socket.on('message', (data, isBinary) => heard.push(isBinary ? data : JSON.parse(data)));
  const closed = new Promise((resolve) =>
    socket.on('close', (code, reason) => resolve({ code, reason: String(reason) })),
  );
  const opened = new Promise((resolve) =>
    socket.on('open', () => resolve(true)).on('error', () => resolve(false)),
  );
  return Object.assign(socket, { heard, closed, opened });
}

/** Speaks the review's protocol by hand, with none of the page's own checks. */
export class RawWriter {
  static async open(server, seat) {
    const writer = Object.assign(new RawWriter(), {
      seat,
      socket: rawSocket(server, seat.key, 'review'),
      doc: new Y.Doc(),
    });
    writer.socket.on('message', (data) => writer.hear(data));
    await writer.socket.opened;
    writer.send(AUTH, 0, new Uint8Array());
    writer.send(SYNC, 0, Y.encodeStateVector(writer.doc));
    await new Promise((resolve) => {
      writer.onSync = resolve;
    });
    return writer;
  }

  send(...parts) {
    const encoder = encoding.createEncoder();
    encoding.writeVarString(encoder, this.seat.key.split('.')[0]);
    for (const part of parts)
      (typeof part === 'number' ? encoding.writeVarUint : encoding.writeVarUint8Array)(encoder, part);
    this.socket.send(encoding.toUint8Array(encoder));
  }

  /** Sends an update, and gives the cause of its refusal, if any. */
  async sendUpdate(update) {
    this.send(SYNC, 2, update);
    return (
      await new Promise((resolve) => {
        this.onReceipt = resolve;
      })
    ).refusal?.cause;
  }

  /** The update for a change to the records as they are now. */
  updateFor(
    change,
    writer = (parseInt(this.seat.id.slice(0, 5), 16) + 1) * 2 ** 32 + Math.floor(Math.random() * 1e9),
  ) {
    const copy = new Y.Doc();
    const updates = [];
    Y.applyUpdate(copy, Y.encodeStateAsUpdate(this.doc));
    copy.clientID = writer;
    copy.on('update', (update) => updates.push(update));
    change(copy.getMap('records'), copy);
    return updates;
  }

  write(change, writer) {
    return this.sendUpdate(Y.mergeUpdates(this.updateFor(change, writer)));
  }

  hear(data) {
    const decoder = decoding.createDecoder(data);
    decoding.readVarString(decoder);
    const type = decoding.readVarUint(decoder);
    if (type === STATELESS) this.onReceipt?.(JSON.parse(decoding.readVarString(decoder)));
    if (type !== SYNC || decoding.readVarUint(decoder) === 0) return;
    Y.applyUpdate(this.doc, decoding.readVarUint8Array(decoder));
    this.onSync?.();
  }
}
