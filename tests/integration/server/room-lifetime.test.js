import { readdirSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { createReviewDocument } from '../../../src/features';
import { firstClientIdOf } from '../../../src/review/roles';
import { call, rawSocket } from '../../support/raw-client.js';
import {
  noisyPicture,
  RELEASE_1_MODEL,
  RELEASE_1_RECORDS,
  RELEASE_1_TOKEN,
  release1Document,
  release1Issue,
  release1Room,
} from '../../support/release-1-room.js';
import { openSample } from '../../support/reviewer.js';
import {
  allSee,
  apiOf,
  attend,
  guestOf,
  hashOf,
  hostOn,
  linkFor,
  note,
  notesOf,
  saved,
  saveStateOf,
  serveForTest,
  until,
} from '../../support/rooms.js';

const SMALL_MODEL = 'tests/fixtures/small.ifc';

const idsOf = ({ review }) => [...review.records.value.keys()].sort();
const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, hashOf(readFileSync(join(folder, name)))]),
  );

function leaveFor91Days(data) {
  const then = new Date(Date.now() - 91 * 24 * 3600_000);
  for (const name of readdirSync(data, { recursive: true })) utimesSync(join(data, name), then, then);
}

describe('End for everyone', () => {
  it('says what will happen, sends the guests away, and keeps the review and the exports for the host', async () => {
    const server = await serveForTest();
    const host = await hostOn(server);
    const guest = await guestOf(server, host, 'editor');
    const token = linkFor(host, 'editor');
    const picture = noisyPicture(500);
    guest.run({
      type: 'issue',
      title: 'Seen',
      view: { snapshot: { format: 'png', data: picture.toString('base64') } },
    });
    await guest.walkthrough.api.bytes('exports/plan.dxf', { method: 'PUT', body: 'A plan' });
    await saved(note(guest, 'Last words'));

    host.choose('people', 'End for everyone');
    const texts = () => host.rows('people').flatMap(({ text }) => text ?? []);
    expect(texts()).toContainEqual(
      expect.stringMatching(/guests are disconnected.*review.*exports are kept/),
    );
    host.choose('people', 'End for everyone?');
    await until(() => expect(saveStateOf(guest).cause).toMatch(/has ended/));
    await until(() => expect(texts()).toContainEqual(expect.stringMatching(/only you can open it/)));
    await expect(apiOf(server).join({ token }, '')).rejects.toThrow('ended');
    await expect(apiOf(server).join({ token: linkFor(host, 'editor') }, '')).rejects.toThrow('ended');
    await expect(guest.walkthrough.api.bytes(`blobs/${hashOf(picture)}`)).rejects.toThrow('ended');

    await server.stop();
    const again = await attend(await serveForTest({ data: server.data }), host.seat);
    const [exportName] = again.walkthrough.roster.value.hosting.exports;
    expect(notesOf(again)).toEqual(['Last words']);
    expect(Buffer.from(await again.review.document.blobs.get(hashOf(picture)))).toEqual(picture);
    expect(String(Buffer.from(await again.walkthrough.api.bytes(`exports/${exportName}`)))).toBe('A plan');
  });
});

describe('after 91 days away', () => {
  it('the terminal’s room is there with its link, and another is ended but keeps its review', async () => {
    const flags = [SMALL_MODEL, '--proxy', 'http://review.test'];
    const start = async (options) => {
      const server = await serveForTest(options, ...flags);
      const [, port] = await until(() => server.messages.match(/port (\d+)/) ?? expect.unreachable());
      const [, token] = /#join=(\S+)/.exec(server.output);
      return Object.assign(server, { url: `http://localhost:${port}/`, port, token });
    };
    const { data, folder } = release1Room();
    const first = await start({ data });
    const guest = await attend(first, await apiOf(first).join({ token: first.token }, 'Guest'));
    await saved(note(guest, 'Before the break'));
    guest.leave();
    await first.stop();
    const reviewBefore = contentsOf(join(folder, 'review'));
    leaveFor91Days(data);

    const second = await start({ data });
    await until(() => expect(second.messages).toMatch(/Ended the walkthrough of model.ifc.*review is kept/));
    expect(second.token).toBe(first.token);
    expect(notesOf(await attend(second, guest.seat))).toEqual(['Before the break']);
    await expect(apiOf(second).join({ token: RELEASE_1_TOKEN }, '')).rejects.toThrow('ended');
    expect(contentsOf(join(folder, 'review'))).toEqual(reviewBefore);
  });

  it('a room of the model on the command line stays open, though no guests are invited', async () => {
    const { data } = release1Room();
    const before = await serveForTest({ data }, '--keep-days', '0');
    const small = readFileSync(SMALL_MODEL);
    await apiOf(before).upload(
      hashOf(small),
      async () => new Blob([small]),
      () => undefined,
    );
    const seat = await apiOf(before).createRoom([{ sha256: hashOf(small), fileName: 'small.ifc' }], 'Host');
    const other = await attend(before, seat);
    await saved(note(other, 'Of another model'));
    other.leave();
    await before.stop();
    leaveFor91Days(data);

    const server = await serveForTest({ data }, RELEASE_1_MODEL);
    await until(() => expect(server.messages).toMatch(/Ended the walkthrough of small.ifc/));
    const guest = await attend(server, await apiOf(server).join({ token: RELEASE_1_TOKEN }, ''));
    expect(idsOf(guest)).toHaveLength(RELEASE_1_RECORDS.length);
    expect(server.messages).not.toMatch(/walkthrough of model.ifc/);
    expect(notesOf(await attend(server, other.seat)), 'its host can still read it').toEqual([
      'Of another model',
    ]);
  });
});

describe('a room of release 1', () => {
  it('opens whole, with its pictures stored by hash, and the original is kept beside it', async () => {
    const picture = noisyPicture(50_000);
    const added = release1Issue('Pictured', picture);
    const room = release1Room(added);
    const original = contentsOf(room.folder);
    const server = await serveForTest(room, '--keep-days', '0');
    const guest = await attend(server, await apiOf(server).join({ token: RELEASE_1_TOKEN }, ''));
    expect(idsOf(guest)).toEqual([...RELEASE_1_RECORDS, ...added].map(({ id }) => id).sort());
    expect(readFileSync(join(room.folder, 'blobs', hashOf(picture)))).toEqual(picture);
    const sizes = readdirSync(join(room.folder, 'review')).map(
      (name) => statSync(join(room.folder, 'review', name)).size,
    );
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(picture.length);

    const outsideSeats = Object.entries(original).filter(([name]) => !name.startsWith('seats'));
    expect(contentsOf(join(room.folder, 'format-1'))).toEqual(Object.fromEntries(outsideSeats));
  });

  it('tells a page of release 1 to reload, and takes its unsent work afterwards, even a commenter’s', async () => {
    const room = release1Room();
    const old = release1Document(room);
    const { links } = JSON.parse(readFileSync(join(room.folder, 'room.json')));
    const server = await serveForTest(room, '--keep-days', '0');
    const editor = await attend(server, await apiOf(server).join({ token: RELEASE_1_TOKEN }, ''));
    const notesBefore = notesOf(editor);
    await saved(note(editor, 'Since the update'));

    const seat = await apiOf(server).join({ token: links.commenter }, 'Old page');
    const picture = noisyPicture(300_000);
    const unsent = [
      { type: 'note', id: 'n', created: 1, at: [0, 0, 0], text: 'Unsent' },
      ...release1Issue('Unsent', picture),
    ];
    old.clientID = firstClientIdOf(seat.id) + 7;
    for (const record of unsent) old.getMap('records').set(record.id, { ...record, owner: seat.id });
    expect(await rawSocket(server, seat.key, 'review').closed).toEqual({
      code: 4403,
      reason: expect.stringContaining('Reload this page'),
    });

    const reloaded = createReviewDocument();
    reloaded.merge(Y.encodeStateAsUpdate(old));
    const commenter = await attend(server, seat, await openSample(reloaded));
    await saved(commenter);
    await allSee([editor, commenter], [...notesBefore, 'Since the update', 'Unsent']);
    const path = `/api/rooms/${seat.key.split('.')[0]}/blobs/${hashOf(picture)}`;
    expect((await call(server, path, { key: editor.seat.key })).status).toBe(200);
  });
});
