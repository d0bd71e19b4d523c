import { afterAll, beforeAll, expect, it } from 'vitest';
import { keyOf } from '../../../src/review/element-keys';
import { serve } from '../../support/cli.js';
import { RawWriter } from '../../support/raw-client.js';
import { rawDragger } from '../../support/raw-drags.js';
import { attend, cableTo, hostOn, saved, saveStateOf, seatFor, until } from '../../support/rooms.js';

let server;
beforeAll(async () => {
  server = await serve();
});
afterAll(() => server.stop());

const COLUMN = 'Column C, ground floor';
const moveOf = (key) => (records) =>
  records.set(key, { type: 'move', id: key, created: 1, elements: [key], by: [1, 0, 0] });

it('the server gives an element to one drag, until that ends or its person goes or may no longer edit', async () => {
  const host = await hostOn(server);
  const annSeat = await seatFor(server, host, 'editor', 'Ann');
  const ann = await rawDragger(server, annSeat);
  const bob = await rawDragger(server, await seatFor(server, host, 'editor', 'Bob'));
  const cy = await rawDragger(server, await seatFor(server, host, 'editor', 'Cy'));
  expect([await ann.take('m/a'), await bob.take('m/a'), await bob.take('m/b')]).toEqual([
    'granted',
    'Ann',
    'granted',
  ]);

  bob.letGo();
  await until(async () => expect(await cy.take('m/b')).toBe('granted'));
  cy.socket.terminate();
  await until(async () => expect(await bob.take('m/b')).toBe('granted'));
  await host.walkthrough.api.order({ type: 'role', seat: annSeat.id, role: 'viewer' });
  await until(async () => expect(await bob.take('m/a')).toBe('granted'));
});

it('nobody else can store an edit of an element while it is dragged', async () => {
  const host = await hostOn(server);
  const seat = await seatFor(server, host, 'editor', 'Ann');
  await (await rawDragger(server, seat)).take('m/a');
  const other = await RawWriter.open(server, await seatFor(server, host, 'editor'));
  expect(await other.write(moveOf('m/b'))).toBeUndefined();
  expect(await other.write(moveOf('m/a'))).toMatch(/^Ann is moving/);
  expect(await (await RawWriter.open(server, seat)).write(moveOf('m/a'))).toBeUndefined();
});

it('an edit that was made offline waits for the drag, and is then stored', async () => {
  const host = await hostOn(server);
  const cable = await cableTo(server);
  const guest = await attend(cable, await seatFor(server, host, 'editor'));
  const ann = await rawDragger(server, await seatFor(server, host, 'editor', 'Ann'));
  cable.cut();
  guest.run({ type: 'move', names: [COLUMN], by: [0, 2, 0] });
  await ann.take(keyOf(host.element(COLUMN)));
  cable.mend();
  await until(() => expect(saveStateOf(guest).cause).toMatch(/^Ann is moving/));
  expect(host.records('move')).toEqual([]);
  ann.letGo();
  await saved(guest);
  await until(() => expect(host.offsetOf(COLUMN)).toEqual([0, 2, 0]));
});
