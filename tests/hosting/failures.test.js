import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { rawDragger } from '../support/raw-drags.js';
import { startRedis } from '../support/redis.js';
import {
  allSee,
  attend,
  cableTo,
  guestOf,
  hostOn,
  note,
  notesOf,
  saved,
  saveStateOf,
  seatFor,
  serveForTest,
  until,
} from '../support/rooms.js';

const texts = (name, count) => Array.from({ length: count }, (_, i) => `${name} ${i}`);
const tick = () => new Promise((resolve) => setTimeout(resolve, 3));
const othersSeenBy = ({ presence }) => presence.people.value.length;

async function twoServers() {
  const redis = await startRedis();
  const data = scratchFolder();
  const start = () => serveForTest({ data }, '--redis', `redis://127.0.0.1:${redis.port}`);
  return { redis, first: await start(), second: await start() };
}

it('when the server is killed during edits, what was called saved is on disk, and the rest follows', async () => {
  const server = await serveForTest();
  const host = await hostOn(server);
  const guest = await guestOf(server, host, 'commenter');
  const witness = await seatFor(server, host, 'viewer');
  const promised = [];
  for (const person of [host, guest])
    person.walkthrough.review.state.subscribe(({ kind }) => {
      if (kind === 'saved') promised.push(...notesOf(person));
    });
  for (const [i, text] of texts('Host', 140).entries()) {
    note(host, text);
    note(guest, `Guest ${i}`);
    if (i === 70) await saved(host, guest);
    else if (i === 100) await server.stop('SIGKILL');
    else await tick();
  }
  expect([saveStateOf(host).kind, new Set(promised).size >= 142]).toEqual(['failed', true]);

  const aside = await serveForTest({ data: server.data });
  expect(notesOf(await attend(aside, witness))).toEqual(expect.arrayContaining([...new Set(promised)]));
  await aside.stop();
  await serveForTest({ data: server.data, port: server.port });
  await allSee([host, guest], [...texts('Host', 140), ...texts('Guest', 140)]);
  await saved(host, guest);
  expect(
    readdirSync(join(server.data, 'rooms', witness.key.split('.')[0], 'review')).length,
    'its files are merged',
  ).toBeLessThan(110);
});

it('with a full disk nothing is called saved, and nothing is lost', async () => {
  const flag = join(scratchFolder(), 'full');
  const server = await serveForTest({
    node: ['--import', './tests/support/full-disk.js'],
    env: { FULL_DISK: flag },
  });
  const host = note(await hostOn(server), 'Before');
  const guest = await guestOf(server, host, 'editor');
  await saved(host, guest);
  writeFileSync(flag, '');
  note(guest, 'During');
  await until(() =>
    expect(saveStateOf(guest)).toEqual({ kind: 'failed', cause: 'the server’s disk is full' }),
  );
  await expect(seatFor(server, host, 'viewer')).rejects.toThrow('disk is full');
  expect(notesOf(host)).toEqual(['Before']);
  rmSync(flag);
  await saved(guest);
  await server.stop('SIGKILL');
  expect(notesOf(await attend(await serveForTest({ data: server.data }), host.seat))).toEqual([
    'Before',
    'During',
  ]);
});

it('two servers hold one room, and its people go on when one is killed', async () => {
  const { first, second } = await twoServers();
  const host = (await hostOn(second)).standAt([3, 4, 1.6]);
  const guest = await attend(await cableTo(first, second), await seatFor(first, host, 'commenter'));
  const removed = await guestOf(first, host, 'editor');
  await until(() =>
    expect(guest.presence.poseOf(guest.walkthrough.hostPeer).head.origin).toEqual([3, 4, 1.6]),
  );
  host.choose('people', 'Gather');
  await until(() => expect(guest.workspace.navigation.destination.value).toBeDefined());
  await host.walkthrough.api.order({ type: 'remove', seat: removed.seat.id });
  await until(() => expect(saveStateOf(removed).cause).toMatch(/no longer part/));

  for (const [i, text] of texts('Host', 120).entries()) {
    note(host, text);
    note(guest, `Guest ${i}`);
    if (i === 70) await allSee([host, guest], [...texts('Host', 71), ...texts('Guest', 71)]);
    else if (i === 90) await first.stop('SIGKILL');
    else await tick();
  }
  await allSee([host, guest], [...texts('Host', 120), ...texts('Guest', 120)]);
  await saved(host, guest);
  await until(() => expect([host, guest].map(othersSeenBy)).toEqual([1, 1]));
});

it('two servers give an element to one drag, and free it when its server is killed', async () => {
  const { first, second } = await twoServers();
  const host = await hostOn(second);
  const ann = await rawDragger(first, await seatFor(first, host, 'editor', 'Ann'));
  const bob = await rawDragger(second, await seatFor(first, host, 'editor', 'Bob'));
  await until(() => expect(othersSeenBy(host)).toBe(2));
  for (const key of texts('Element', 10)) {
    await Promise.all([ann.take(key), bob.take(key)]);
    await until(() => expect([ann.hasLost, bob.hasLost].sort()).toEqual([false, true]));
  }

  expect(await ann.take('Held')).toBe('granted');
  await until(async () => expect(await bob.take('Held')).toBe('Ann'));
  await first.stop('SIGKILL');
  await until(async () => expect(await bob.take('Held')).toBe('granted'));
});

it('while Redis is down edits still cross, and after its restart people see each other again', async () => {
  const { redis, first, second } = await twoServers();
  const host = await hostOn(first);
  const guest = await guestOf(second, host, 'editor');
  await until(() => expect(othersSeenBy(host)).toBe(1));
  await redis.stop();
  await allSee([note(host, 'Host'), note(guest, 'Guest')], ['Guest', 'Host']);
  const other = await hostOn(second);
  await saved(host, guest, note(other, 'In a new room'));

  await startRedis(redis.port);
  await until(() =>
    expect([first, second].every(({ messages }) => messages.includes('Redis is back'))).toBe(true),
  );
  await until(() => {
    host.standAt([Math.random(), 8, 1.6]);
    expect(guest.presence.poseOf(guest.walkthrough.hostPeer).head.origin[1]).toBe(8);
  });
  await allSee([note(guest, 'After'), host], ['After', 'Guest', 'Host']);
});
