import { connect, createServer } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';

const PACKET_BYTES = 16_000;

/** A link to a server on loopback. All its connections together carry `bytesPerSecond` in each direction. */
export async function slowLinkTo(server, bytesPerSecond) {
  const sockets = new Set();
  const link = { bytes: { up: 0, down: 0 } };
  const freeAt = { up: 0, down: 0 };

  async function carry(from, to, way) {
    for await (const chunk of from) {
      for (let start = 0; start < chunk.length && !to.destroyed; start += PACKET_BYTES) {
        const packet = chunk.subarray(start, start + PACKET_BYTES);
        freeAt[way] = Math.max(freeAt[way], performance.now()) + (1000 * packet.length) / bytesPerSecond;
        const wait = freeAt[way] - performance.now();
        if (wait >= 1) await pause(wait);
        link.bytes[way] += packet.length;
        to.write(packet);
      }
    }
    to.end();
  }

  const front = createServer({ noDelay: true }, (near) => {
    const far = connect({ port: server.port, host: '127.0.0.1', noDelay: true });
    for (const [from, to, way] of [
      [near, far, 'up'],
      [far, near, 'down'],
    ]) {
      sockets.add(from.on('error', () => to.destroy()));
      carry(from, to, way).catch(() => to.destroy());
    }
  });
  await new Promise((resolve) => front.listen(0, '127.0.0.1', resolve));
  link.url = `http://localhost:${front.address().port}/`;
  /** Breaks every connection that is open now. */
  link.drop = () => sockets.forEach((socket) => socket.destroy());
  link.close = () => {
    link.drop();
    front.close();
  };
  return link;
}
