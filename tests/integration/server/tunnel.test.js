import { randomBytes } from 'node:crypto';
import { describe, expect, it, onTestFinished } from 'vitest';
import { POSE_BYTES, SOCKET_PROTOCOL } from '../../../src/features/collaboration';
import { RoomSocket } from '../../../src/features/collaboration/client/transport/room-socket';
import { call } from '../../support/raw-client.js';
import {
  allSee,
  apiOf,
  attend,
  createRoom,
  hostOn,
  note,
  saved,
  seatFor,
  serveForTest,
  until,
} from '../../support/rooms.js';
import { startSocketBlocker } from '../../support/socket-blocker.js';

async function roomBehindBlocker(options, ...flags) {
  const server = await serveForTest({}, ...flags);
  const blocker = await startSocketBlocker([server], options);
  onTestFinished(blocker.stop);
  const host = await hostOn(server);
  return { server, blocker, host, seat: await seatFor(server, host, 'editor') };
}

const namesSeenBy = (person) => person.presence.people.value.map(({ name }) => name);

/** A live socket with nothing on top. It resolves when the roster has come, or the socket has closed. */
async function bareSocket(server, key) {
  const socket = new RoomSocket(apiOf(server, key), 'live');
  onTestFinished(() => socket.close());
  const heard = [];
  const closed = new Promise((resolve) => {
    socket.onclose = ({ code, reason }) => resolve({ code, reason });
  });
  const greeted = new Promise((resolve) => {
    socket.onmessage = ({ data }) => resolve(heard.push(data));
  });
  await Promise.race([greeted, closed]);
  return Object.assign(socket, { heard, closed });
}

describe('a guest whose WebSockets do not work', () => {
  it.each(['refuse', 'ignore', 'stall'])(
    'takes part over HTTP when a proxy would %s them',
    async (upgrades) => {
      const { blocker, host, seat } = await roomBehindBlocker({ upgrades });
      note(host, 'Before');
      const guest = await attend(blocker, seat);
      note(guest, 'Über HTTP');
      await allSee([host, guest], ['Before', 'Über HTTP']);
      await saved(host, guest);
      await until(() => expect([namesSeenBy(host), namesSeenBy(guest)]).toEqual([['editor'], ['Host']]));
      expect(blocker.upgradeCount).toBeGreaterThanOrEqual(2);

      guest.leave();
      await until(() => expect(namesSeenBy(host)).toEqual([]));
    },
  );

  it('comes back after the network was cut, with the work done meanwhile', async () => {
    const { blocker, host, seat } = await roomBehindBlocker();
    const guest = await attend(blocker, seat);
    blocker.tunnels = 'refuse';
    blocker.dropConnections();
    await until(() => expect(namesSeenBy(host)).toEqual([]));
    note(guest, 'Offline');
    note(host, 'Online');
    blocker.tunnels = 'pass';
    await allSee([host, guest], ['Offline', 'Online']);
    await until(() => expect(namesSeenBy(host)).toEqual(['editor']));
  });

  it('finds the server that has the tunnel, where several take turns', async () => {
    const { server, host, seat } = await roomBehindBlocker();
    const other = await serveForTest({ data: server.data });
    const blocker = await startSocketBlocker([server, other]);
    onTestFinished(blocker.stop);
    const guest = await attend(blocker, seat);
    note(guest, 'Found');
    await saved(guest);
    host.leave();
    await allSee([await attend(blocker, host.seat)], ['Found']);
  });

  it('is told when the host removes them, and cannot come back', async () => {
    const { blocker, host, seat } = await roomBehindBlocker();
    const guest = await attend(blocker, seat);
    await host.walkthrough.api.order({ type: 'remove', seat: seat.id });
    const cause = 'this walkthrough has ended, or you are no longer part of it';
    await until(() => expect(guest.walkthrough.live.connection.value).toEqual({ name: 'ended', cause }));
    expect(await (await bareSocket(blocker, seat.key)).closed).toEqual({ code: 4403, reason: cause });
  });

  it('is told that the room is full', async () => {
    const { blocker, seat } = await roomBehindBlocker({}, '--max-people', '1');
    await expect(attend(blocker, seat)).rejects.toThrow('the walkthrough is full');
  });

  it.each([
    ['refuse', 'a proxy or firewall blocks the connection to the server (status 403). Try another network'],
    ['ignore', 'the server does not answer. Check the network, or try another one'],
  ])('is told what to do when a proxy would %s the tunnel too', async (action, cause) => {
    const { blocker, seat } = await roomBehindBlocker({ upgrades: action, tunnels: action });
    await expect(attend(blocker, seat)).rejects.toThrow(cause);
  });
});

describe('a tunnel', () => {
  it('carries poses, and messages that take several requests, whole and in order', async () => {
    const { blocker, seat } = await roomBehindBlocker();
    const socket = await bareSocket(blocker, seat.key);
    const pose = new Uint8Array(randomBytes(POSE_BYTES));
    socket.send(pose);
    const keys = [1, 100, 40_000, 900_000, 2].map((length) => randomBytes(length).toString('hex'));
    for (const key of keys) socket.send(JSON.stringify({ type: 'drag', elements: [key], records: [] }));
    const keysHeard = () =>
      socket.heard.flatMap((data) => (typeof data === 'string' && JSON.parse(data).event?.elements) || []);
    await until(() => expect(keysHeard().length).toBe(keys.length));
    expect(keysHeard().join() === keys.join()).toBe(true);
    const holdsPose = (data) => data instanceof ArrayBuffer && Buffer.from(data).includes(pose);
    await until(() => expect(socket.heard.some(holdsPose)).toBe(true));
    await until(() => expect(socket.bufferedAmount).toBe(0));
  });

  it('is closed by a message over the server’s limit', async () => {
    const { blocker, seat } = await roomBehindBlocker({}, '--max-message', '1');
    const socket = await bareSocket(blocker, seat.key);
    socket.send(new Uint8Array(1_200_000));
    expect((await socket.closed).code).toBe(1009);
  });

  it('answers only its own seat and site, and ends when a request is out of order', async () => {
    const server = await serveForTest();
    const { key } = await createRoom(server);
    const stranger = await createRoom(server);
    const base = `/api/rooms/${key.split('.')[0]}/tunnels`;
    const statusOf = async (path, options) => (await call(server, base + path, { key, ...options })).status;
    const opening = `/live?protocol=${SOCKET_PROTOCOL}`;
    const open = async () =>
      JSON.parse((await call(server, base + opening, { key, method: 'POST' })).text).id;
    const fromElsewhere = { origin: 'https://example.org' };

    expect(await statusOf(opening, { method: 'POST', key: stranger.key })).toBe(403);
    expect(await statusOf(opening, { method: 'POST', headers: fromElsewhere })).toBe(403);
    expect(await statusOf(opening.replace('live', 'other'), { method: 'POST' })).toBe(404);
    expect(await statusOf('/live', { method: 'POST' })).toBe(400);

    const path = `/live/${await open()}?offset=0`;
    expect(await statusOf(path, { key: stranger.key })).toBe(409);
    expect(await statusOf(path, { headers: fromElsewhere })).toBe(403);
    expect(await statusOf(path, { method: 'POST', body: new Uint8Array(500_001) })).toBe(413);
    expect(await statusOf(path)).toBe(200);
    expect(await statusOf(path)).toBe(410);
    expect(await statusOf(path)).toBe(409);

    const oldest = await open();
    for (let count = 0; count < 32; count++) await open();
    expect(await statusOf(`/live/${oldest}?offset=0`)).toBe(409);
  });
});
