import { randomBytes, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../support/cli.js';
import { call } from '../../support/raw-client.js';
import { noisyPicture, RELEASE_1_TOKEN, release1Issue, release1Room } from '../../support/release-1-room.js';
import { openSample } from '../../support/reviewer.js';
import {
  allSee,
  apiOf,
  attend,
  cableTo,
  createRoom,
  guestOf,
  hashOf,
  hostOn,
  note,
  saved,
  saveStateOf,
  seatFor,
  serveForTest,
  until,
} from '../../support/rooms.js';
import { slowLinkTo } from '../../support/slow-link.js';

let server;
beforeAll(async () => {
  // No message of any test here may be larger than 0.2 MB.
  server = await serve('--max-message', '0.2');
});
afterAll(() => server.stop());

const folderOf = ({ seat }, name) => join(server.data, 'rooms', seat.key.split('.')[0], name);
const blobOf = async ({ review }, hash) => Buffer.from(await review.document.blobs.get(hash));
const addIssue = (person, title, picture) =>
  person.run({
    type: 'issue',
    title,
    view: { snapshot: { format: 'png', data: picture.toString('base64') } },
  });

/** Issues of 9 kB each, as an imported BCF file may have them. Their text hardly compresses. */
function longIssues(count, owner) {
  return Array.from({ length: count }, (_, i) => ({
    type: 'issue',
    id: randomUUID(),
    created: i,
    ...(owner && { owner }),
    date: '2026-01-01T00:00:00Z',
    title: `Issue ${i}`,
    labels: [],
    description: randomBytes(6750).toString('base64'),
  }));
}

function addLongIssues(person, count) {
  const issues = longIssues(count, person.seat?.id);
  person.review.document.write(new Map(issues.map((issue) => [issue.id, issue])));
  return person;
}

async function linkTo(target, bytesPerSecond) {
  const link = await slowLinkTo(target, bytesPerSecond);
  onTestFinished(link.close);
  return link;
}

describe('pictures', () => {
  it('a guest gets 200 pictured issues, and a picture only on asking for it', async () => {
    const pictures = Array.from({ length: 200 }, () => noisyPicture(20_000));
    const author = await openSample();
    pictures.forEach((picture, i) => addIssue(author, `Issue ${i}`, picture));
    const host = await hostOn(server, author);
    // Each wait has its own time limit, and a slow machine may need several for all the uploads.
    for (const count of [50, 100, 150]) {
      await until(() => expect(readdirSync(folderOf(host, 'blobs')).length).toBeGreaterThan(count));
    }
    await saved(host);
    expect(readdirSync(folderOf(host, 'blobs'))).toEqual(pictures.map(hashOf).sort());
    host.leave();

    const link = await linkTo(server, 1e9);
    const guest = await attend(link, await seatFor(server, host, 'viewer'));
    await guest.walkthrough.review.synced;
    expect(guest.records('issue')).toHaveLength(200);
    expect(link.bytes.down).toBeLessThan(100_000);
    expect(await blobOf(guest, guest.records('view')[7].snapshot.sha256)).toEqual(pictures[7]);
  });

  it('that were taken offline follow their issues, and only then is the work called saved', async () => {
    const host = await hostOn(server);
    const cable = await cableTo(server);
    const commenter = await attend(cable, await seatFor(server, host, 'commenter'));
    const picture = noisyPicture(150_000);
    cable.cut();
    addIssue(commenter, 'Offline', picture);
    await until(() => expect(saveStateOf(commenter).cause).toMatch(/no connection/));
    const storedWhenSaved = [];
    commenter.walkthrough.review.state.subscribe(({ kind }) => {
      if (kind === 'saved') storedWhenSaved.push(readdirSync(folderOf(host, 'blobs')));
    });
    cable.bytesLeft = 80_000;
    cable.mend();
    await saved(commenter);
    expect([cable.bytesLeft, storedWhenSaved[0]]).toEqual([Infinity, [hashOf(picture)]]);
    expect(await blobOf(host, hashOf(picture))).toEqual(picture);
  });

  it('are taken only from those who may write, only if a record names them, and only with their hash', async () => {
    const host = await hostOn(server);
    const picture = noisyPicture(100);
    const hash = hashOf(picture);
    const pathOf = (rest) => `/api/rooms/${host.seat.key.split('.')[0]}/blobs/${hash}${rest}`;
    const upload = async ({ key }, body) =>
      (await call(server, pathOf(`/upload?offset=0&size=${body.length}`), { method: 'PATCH', key, body }))
        .status;
    const download = async ({ key }) => (await call(server, pathOf(''), { key })).status;
    const commenter = await seatFor(server, host, 'commenter');
    const viewer = await seatFor(server, host, 'viewer');
    const stranger = await createRoom(server);
    expect(await upload(commenter, picture)).toBe(410);

    const attachment = {
      type: 'attachment',
      id: 'a',
      created: 1,
      name: 'a.png',
      sha256: hash,
      size: picture.length,
    };
    host.review.document.write(new Map([['a', attachment]]));
    await saved(host);
    expect([await upload(viewer, picture), await upload(stranger, picture)]).toEqual([403, 403]);
    expect([await upload(commenter, noisyPicture(100)), await download(viewer)]).toEqual([422, 404]);
    expect([await upload(commenter, picture), await download(viewer), await download(stranger)]).toEqual([
      200, 200, 403,
    ]);
  });

  it('that no record names make way in a full room', async () => {
    const small = await serveForTest({}, '--max-room', '0.1');
    const host = await hostOn(small);
    const pictures = [noisyPicture(60_000), noisyPicture(60_000)];
    await saved(addIssue(host, 'First', pictures[0]));
    addIssue(host, 'Second', pictures[1]);
    await until(() => expect(saveStateOf(host).cause).toMatch(/limit of 0.1 MB/));
    await saved(
      host.run({ type: 'remove', id: host.records('issue').find(({ title }) => title === 'First').id }),
    );
    const stored = readdirSync(join(small.data, 'rooms', host.seat.key.split('.')[0], 'blobs'));
    expect(stored).toEqual([hashOf(pictures[1])]);
  });
});

describe('joining a 27 MB review at 1 MB/s', () => {
  it('takes no pictures, if that is what a room of release 1 is full of', async () => {
    const pictures = Array.from({ length: 200 }, () => noisyPicture(101_000));
    const room = release1Room(pictures.flatMap((picture, i) => release1Issue(`Issue ${i}`, picture)));
    const old = await serveForTest(room, '--keep-days', '0');
    const link = await linkTo(old, 1e6);
    const guest = await attend(link, await apiOf(old).join({ token: RELEASE_1_TOKEN }, 'Late'));
    await guest.walkthrough.review.synced;
    expect(guest.records('issue')).toHaveLength(201);
    expect(link.bytes.down).toBeLessThan(100_000);
    expect(await blobOf(guest, hashOf(pictures[199]))).toEqual(pictures[199]);
  });

  it('lets the guest in and saves their work meanwhile, and the download goes on after the link breaks', async () => {
    const large = await serveForTest(
      release1Room(longIssues(3000)),
      '--keep-days',
      '0',
      '--max-message',
      '0.2',
    );
    const link = await linkTo(large, 1e6);
    const seat = await apiOf(large).join({ token: RELEASE_1_TOKEN }, 'Late');
    const guest = await attend(link, seat);
    const { review } = guest.walkthrough;
    await saved(note(guest, 'Meanwhile'));
    expect(review.arrival.value).toBe('downloading');
    expect(guest.rows('people')).toContainEqual({ kind: 'text', text: 'The review is still arriving.' });

    await until(() => expect(link.bytes.down).toBeGreaterThan(5e6));
    link.drop();
    await review.synced;
    expect(guest.records('issue')).toHaveLength(3001);
    expect(guest.review.document.encode().length).toBeGreaterThan(27e6);
    expect(link.bytes.down, 'it is 20.5 MB when compressed, and nothing comes twice').toBeLessThan(22e6);
  });
});

it('a large upload goes on from where it was when the server was killed, and reaches those who are there', async () => {
  const first = await serveForTest({}, '--max-message', '0.05');
  const host = await hostOn(first);
  const link = await linkTo(first, 2e6);
  const guest = await attend(link, await seatFor(first, host, 'commenter'));
  await saved(guest);
  addLongIssues(guest, 400);
  await until(() => expect(link.bytes.up).toBeGreaterThan(1.5e6));
  await first.stop('SIGKILL');
  await serveForTest({ data: first.data, port: first.port }, '--max-message', '0.05');
  await saved(guest);
  await until(() => expect(host.records('issue')).toHaveLength(400));
  expect(link.bytes.up, 'it is 2.7 MB when compressed').toBeLessThan(3.6e6);
});

it('a model’s download goes on from where it broke off', async () => {
  const large = randomBytes(3e6);
  const models = [{ sha256: hashOf(large), fileName: 'large.ifc' }];
  await apiOf(server).upload(
    hashOf(large),
    async () => new Blob([large]),
    () => undefined,
  );
  const { key } = await apiOf(server).createRoom(models, 'Host');
  const link = await linkTo(server, 3e6);
  const download = apiOf(link, key).bytes(`models/${hashOf(large)}/source`);
  await until(() => expect(link.bytes.down).toBeGreaterThan(1e6));
  link.drop();
  expect(hashOf(await download)).toBe(hashOf(large));
  expect(link.bytes.down).toBeLessThan(3.6e6);
});

it('small changes are merged on disk without writing the large past again', async () => {
  const host = await hostOn(server, addLongIssues(await openSample(), 50));
  await saved(host);
  const folder = folderOf(host, 'review');
  const past = readdirSync(folder).find((name) => readFileSync(join(folder, name)).length > 400_000);
  const guest = await guestOf(server, host, 'commenter');
  for (let i = 0; i < 80; i++) await saved(note(guest, `Note ${i}`));
  await until(() => expect(readdirSync(folder).length).toBeLessThan(30));
  expect(readdirSync(folder)).toContain(past);
  const restarted = await serveForTest({ data: server.data });
  await allSee(
    [await attend(restarted, host.seat)],
    guest.records('note').map(({ text }) => text),
  );
});
