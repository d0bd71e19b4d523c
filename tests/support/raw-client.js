import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { gunzipSync } from 'node:zlib';
import { WebSocket } from 'ws';
import * as Y from 'yjs';

const toBase64 = (bytes) => Buffer.from(bytes).toString('base64');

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
    const socket = rawSocket(server, seat.key, 'sync');
    const writer = Object.assign(new RawWriter(), { server, seat, socket, doc: new Y.Doc() });
    socket.on('message', (data) => writer.hear(JSON.parse(data)));
    await socket.opened;
    writer.send({ type: 'pull', state: toBase64(Y.encodeStateVector(writer.doc)) });
    await new Promise((resolve) => {
      writer.onSync = resolve;
    });
    return writer;
  }

  send(message) {
    this.socket.send(JSON.stringify(message));
  }

  /** Sends an update, and gives the cause of its refusal, if any. */
  async sendUpdate(update) {
    this.send({ type: 'push', update: { base64: toBase64(update) } });
    const { refusal } = await new Promise((resolve) => {
      this.onReceipt = resolve;
    });
    if (!refusal) Y.applyUpdate(this.doc, update);
    return refusal?.cause;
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

  async hear(message) {
    if (message.type === 'receipt') this.onReceipt?.(message);
    if (!message.update) return;
    const { base64, sha256 } = message.update;
    Y.applyUpdate(this.doc, sha256 ? await this.download(sha256) : Buffer.from(base64, 'base64'));
    this.onSync?.();
  }

  async download(sha256) {
    const { key } = this.seat;
    const url = `http://127.0.0.1:${this.server.port}/api/rooms/${key.split('.')[0]}/transfers/${sha256}`;
    const response = await fetch(url, { headers: { authorization: `Bearer ${key}` } });
    return gunzipSync(await response.arrayBuffer());
  }
}
