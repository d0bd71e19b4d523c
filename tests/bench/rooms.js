import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { WebSocket } from 'ws';
import { createReviewDocument } from '../../src/features';
import { ReviewSync } from '../../src/features/collaboration/client/sync/review-sync';
import { ServerApi } from '../../src/features/collaboration/client/server-api';
import { encodePose, POSE_BYTES, RELAYED_POSE_BYTES } from '../../src/features/collaboration/pose-codec';
import { fingerprint } from '../../src/ifc/source/fingerprint';
import { SOCKET_PROTOCOL } from '../../src/features/collaboration/protocol';
import { serve } from '../support/cli.js';
import { SAMPLE_PATH } from '../support/sample.js';
import { pathOf } from './models.js';
import { inFreshBrowser, openInSitewalk } from './opening.js';

globalThis.WebSocket = WebSocket;
const PEOPLE = 50;
const INTERVAL = 50;
const WARM_UP = 3000;
const DURATION = 15_000;
/** A pose carries the time of its sending in place of the head's x, and its sender in place of y. */
const TIME_AT = 5;
const SENDER_AT = 13;

const openLiveSocket = (api) =>
  new WebSocket(api.urlOf('live').href.replace(/^http/, 'ws'), [SOCKET_PROTOCOL, api.key]);

/** All people run in this process, so that one clock times both ends. */
async function exchangePoses(sockets, stride) {
  const start = performance.now() + WARM_UP;
  const delays = [];
  const bytes = (way) => sockets.reduce((sum, { _socket }) => sum + _socket[way], 0);
  const timers = await Promise.all(
    sockets.map(async (socket, person) => {
      socket.on('message', (message, isBinary) => {
        const now = performance.now();
        for (let at = stride - POSE_BYTES; isBinary && at < message.length; at += stride) {
          const sent = message.readDoubleBE(at + TIME_AT);
          if (sent >= start && message.readDoubleBE(at + SENDER_AT) !== person) delays.push(now - sent);
        }
      });
      await pause((person * INTERVAL) / PEOPLE);
      const head = () => ({ origin: [performance.now(), person, 0], direction: [0, 1, 0] });
      return setInterval(
        () =>
          socket.send(
            encodePose({ bearing: 'in a headset', scale: 1, head: head(), hands: [head(), head()] }),
          ),
        INTERVAL,
      );
    }),
  );
  await pause(start - performance.now());
  const before = [bytes('bytesWritten'), bytes('bytesRead')];
  await pause(DURATION);
  timers.forEach(clearInterval);
  await pause(1000);
  const [up, down] = [bytes('bytesWritten'), bytes('bytesRead')].map(
    (total, i) => (total - before[i]) / PEOPLE / DURATION,
  );
  sockets.forEach((socket) => socket.close());
  const sorted = Float64Array.from(delays).sort();
  const rate = (1000 * delays.length) / (PEOPLE * (PEOPLE - 1) * DURATION);
  return {
    median: sorted[sorted.length >> 1],
    slow: sorted[Math.floor(0.95 * sorted.length)],
    rate,
    up,
    down,
  };
}

/** A room of one model, with a link for guests. */
export async function roomOn(server, path) {
  const api = new ServerApi(new URL(server.url));
  const bytes = readFileSync(path);
  const sha256 = await fingerprint(bytes);
  await api.upload(
    sha256,
    async () => new Blob([bytes]),
    () => undefined,
  );
  const host = new ServerApi(
    api.base,
    (await api.createRoom([{ sha256, fileName: 'model.ifc' }], 'Host')).key,
  );
  const socket = openLiveSocket(host);
  const token = JSON.parse((await once(socket, 'message'))[0]).hosting.links.editor;
  socket.close();
  while ((await host.json(`models/${sha256}/progress`)) < 1) await pause(200);
  return { api, host, token };
}

export async function timeBareRelay() {
  const relay = spawn(process.execPath, [fileURLToPath(new URL('bare-relay.js', import.meta.url))]);
  const port = parseInt((await once(relay.stdout, 'data'))[0]);
  const sockets = Array.from({ length: PEOPLE }, () => new WebSocket(`ws://127.0.0.1:${port}`));
  await Promise.all(sockets.map((socket) => once(socket, 'open')));
  return exchangePoses(sockets, POSE_BYTES).finally(() => relay.kill());
}

export async function timeRoom() {
  const server = await serve();
  const { api, token } = await roomOn(server, SAMPLE_PATH);
  const sockets = [];
  const reviews = [];
  while (sockets.length < PEOPLE) {
    const seat = new ServerApi(api.base, (await api.join({ token }, '')).key);
    reviews.push(new ReviewSync(seat, createReviewDocument()));
    sockets.push(openLiveSocket(seat));
    await once(sockets.at(-1), 'message');
  }
  return exchangePoses(sockets, RELAYED_POSE_BYTES).finally(() => {
    reviews.forEach((review) => review.close());
    return server.stop();
  });
}

/** Milliseconds to a fully shown model: from choosing its file, and for a guest from opening the link. */
export async function timeGuest(name) {
  const server = await serve();
  const [cold] = await openInSitewalk(server.url, name, 1);
  const { token } = await roomOn(server, pathOf(name));
  const guest = await inFreshBrowser(
    async (page) => {
      await page.waitForTimeout(2500);
      await page.goto(`${server.url}?probe#join=${token}`);
      await page.waitForFunction(() => window.sitewalkProbe);
      return page.evaluate(async () => {
        await window.sitewalk.ready;
        window.sitewalkProbe.viewport.pointUnder([0, 0]);
        window.clock.start = 0;
        const bytes = performance
          .getEntriesByType('resource')
          .reduce(
            (sum, { name: url, transferSize }) => sum + (url.includes('/prepared/') ? transferSize : 0),
            0,
          );
        const app = performance
          .getEntriesByType('resource')
          .find(({ name: url }) => url.endsWith('/join')).startTime;
        return { ...(await window.clock.stop()), bytes, app };
      });
    },
    { width: 890, height: 564 },
  );
  await server.stop();
  return { cold: cold.shown, ...guest };
}
