import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { createReviewDocument } from '../../src/features';
import { PeopleRows } from '../../src/features/collaboration/client/people-rows';
import { ServerApi } from '../../src/features/collaboration/client/server-api';
import { shareWorkspace } from '../../src/features/collaboration/client/sharing';
import { Walkthrough } from '../../src/features/collaboration/client/walkthrough';
import { serveWith } from './cli.js';
import { openSample } from './reviewer.js';
import { SAMPLE_PATH } from './sample.js';

globalThis.WebSocket = WebSocket;

export const SAMPLE = readFileSync(SAMPLE_PATH);
export const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');
export const SAMPLE_MODELS = [{ sha256: hashOf(SAMPLE), fileName: 'sample.ifc' }];
export const until = (check) => vi.waitFor(check, { timeout: 25_000, interval: 15 });

/** A server that is stopped when the test ends. */
export async function serveForTest(options = {}, ...flags) {
  const server = await serveWith(options, ...flags);
  onTestFinished(() => server.stop());
  return server;
}

export const apiOf = ({ url }, key) => new ServerApi(new URL(url), key);

export async function createRoom(server, name = 'Host') {
  await apiOf(server).upload(
    SAMPLE_MODELS[0].sha256,
    async () => new Blob([SAMPLE]),
    () => undefined,
  );
  return apiOf(server).createRoom(SAMPLE_MODELS, name);
}

/** A reviewer with the page's own client, and no browser. */
export async function attend(server, seat, reviewer) {
  const person = reviewer ?? (await openSample(createReviewDocument()));
  const notify = (text) => person.notices.push(text);
  const walkthrough = new Walkthrough(
    apiOf(server, seat.key),
    person.review.document,
    person.presence,
    notify,
  );
  const stops = [() => walkthrough.close()];
  const leave = () => stops.forEach((stop) => stop());
  onTestFinished(leave);
  await walkthrough.arrived();
  stops.unshift(shareWorkspace(walkthrough, person.context));
  const rows = new PeopleRows(walkthrough, { notify, afterEnding: () => undefined });
  const gathering = {
    peopleRows: (workspace) => rows.people(workspace),
    invitationRows: (workspace) => rows.invitation(workspace),
    leadsTours: walkthrough.leadsTours,
  };
  person.platform.walkthroughs.current.value = gathering;
  return Object.assign(person, { walkthrough, seat, leave });
}

export const hostOn = async (server, reviewer) => attend(server, await createRoom(server), reviewer);
export const linkFor = (host, role) => host.walkthrough.roster.value.hosting.links[role];
export const seatFor = (server, host, role, name = role) =>
  apiOf(server).join({ token: linkFor(host, role) }, name);
export const guestOf = async (server, host, role, name) =>
  attend(server, await seatFor(server, host, role, name));

export const note = (person, text) => person.run({ type: 'note', at: [1, 2, 1], text });
export const notesOf = (person) =>
  person
    .records('note')
    .map(({ text }) => text)
    .sort();
export const saveStateOf = (person) => person.walkthrough.review.state.value;
export const saved = (...people) =>
  until(() => people.forEach((person) => expect(saveStateOf(person).kind).toBe('saved')));
export const allSee = (people, texts) =>
  until(() => people.forEach((person) => expect(notesOf(person)).toEqual(texts.toSorted())));

/** A network between a client and servers on loopback, which can be cut. It leads to the first server that answers. */
export async function cableTo(...servers) {
  const sockets = new Set();
  const cable = { isCut: false, bytesLeft: Infinity, bytesUp: 0 };
  function lead(near, [server, ...rest]) {
    const far = connect(server.port, '127.0.0.1');
    far.once('error', () => (rest.length > 0 && far.bytesWritten === 0 ? lead(near, rest) : near.destroy()));
    far.once('connect', () => {
      near.on('data', ({ length }) => {
        cable.bytesUp += length;
      });
      for (const [from, to] of [
        [near, far],
        [far, near],
      ]) {
        sockets.add(
          from
            .on('error', () => undefined)
            .on('close', () => to.destroy())
            .pipe(to),
        );
        from.on('data', ({ length }) => {
          cable.bytesLeft -= length;
          if (cable.bytesLeft >= 0) return;
          cable.bytesLeft = Infinity;
          cable.drop();
        });
      }
    });
  }
  const front = createServer((near) => {
    near.on('error', () => undefined);
    return cable.isCut ? near.destroy() : lead(near, servers);
  });
  await new Promise((resolve) => front.listen(0, '127.0.0.1', resolve));
  cable.drop = () => sockets.forEach((socket) => socket.destroy());
  cable.cut = () => {
    cable.isCut = true;
    return cable.drop();
  };
  cable.mend = () => {
    cable.isCut = false;
  };
  onTestFinished(() => {
    cable.drop();
    front.close();
  });
  return Object.assign(cable, { url: `http://localhost:${front.address().port}/` });
}
