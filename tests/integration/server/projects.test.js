import { decodeAny, encodeAny } from 'lib0/buffer';
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createReviewDocument, REVIEW_REGISTRY } from '../../../src/features';
import { documentOf, newProject, readInventory, withOpenModels } from '../../../src/features/projects';
import { REVIEW_FORMAT } from '../../../src/review/records';
import { fetchBlobs } from '../../../src/review/storage/inline-blobs';
import { scratchFolder } from '../../support/cli.js';
import {
  apiOf,
  attend,
  createRoom,
  hashOf,
  note,
  SAMPLE,
  saved,
  serveForTest,
  until,
} from '../../support/rooms.js';
import { smallIfc } from '../../support/small-ifc.js';
import { filesIn } from '../../support/static-host.js';
import { LONER } from '../../support/versions.js';

const ID = '0123456789abcdef';
const DAY = 86_400_000;

const call = ({ url, headers }, path, init) => fetch(`${url}api/${path}`, { headers, ...init });
const getJson = async (server, path) => (await call(server, path)).json();
const save = (server, project) =>
  call(server, `projects/${project.id}`, { method: 'PUT', body: JSON.stringify(project) });

function projectWith(more) {
  const file = { key: ID, sha256: ID.repeat(4), fileName: 'a.ifc', ifcProject: '', elementIds: new Set() };
  return { ...withOpenModels(newProject(ID, 'a.ifc'), [file], Date.now()), ...more };
}

function appendNote(server, text, query = '') {
  const document = createReviewDocument();
  document.write(new Map([[text, { type: 'note', id: text, created: 0, at: [0, 0, 0], text }]]));
  const body = encodeAny({ format: REVIEW_FORMAT, update: document.encode() });
  return call(server, `projects/${ID}/updates${query}`, { method: 'POST', body });
}

async function recordsIn(server, id) {
  const response = await call(server, `projects/${id}/updates/read`, {
    method: 'POST',
    body: '{"known":[]}',
  });
  const answer = decodeAny(new Uint8Array(await response.arrayBuffer()));
  expect(answer.damaged).toEqual([]);
  return [...documentOf(answer.saved, REVIEW_REGISTRY).records.value.values()];
}

const notesIn = async (server, id = ID) => (await recordsIn(server, id)).map(({ text }) => text).sort();

function copyOf(fixture) {
  const data = scratchFolder();
  cpSync(`tests/fixtures/${fixture}`, data, { recursive: true });
  return data;
}

it('lets nobody but the owner list, read or write a project, with a seat or without', async () => {
  const server = await serveForTest();
  const seat = await createRoom(server);
  await save(server, projectWith());
  const routes = [
    'GET projects',
    'GET watched-files',
    `GET stored-models/${hashOf(SAMPLE)}`,
    `PUT projects/${ID}`,
    ...[
      'POST updates',
      'POST updates/read',
      'GET summary',
      'GET restore-points',
      'POST restore-points',
      'GET restore-points/1',
      'GET files/blobs',
      `GET files/blobs/${ID.repeat(4)}`,
      `PUT files/blobs/${ID.repeat(4)}`,
    ].map((route) => route.replace(' ', ` projects/${ID}/`)),
  ];
  // The server takes a forwarded request for one from another device.
  const headers = { 'X-Forwarded-For': '127.0.0.2', Authorization: `Bearer ${seat.key}` };
  for (const [method, path] of routes.map((route) => route.split(' ')))
    expect((await call(server, path, { method, headers })).status, path).toBe(403);
  expect((await getJson(server, 'projects')).projects).toHaveLength(1);
});

it('refuses what is no project, update or picture, and stores none of it', async () => {
  const server = await serveForTest({}, '--max-room', '0.01');
  const update = (saved) => ({ method: 'POST', body: encodeAny(saved) });
  for (const [path, init, status] of [
    ['projects/house', { method: 'PUT', body: '{}' }, 404],
    [`projects/${ID}`, { method: 'PUT', body: '{"format":1}' }, 400],
    [`projects/${ID}-2`, { method: 'PUT', body: JSON.stringify(projectWith()) }, 400],
    [`projects/${ID}/updates`, { method: 'POST', body: '' }, 400],
    [`projects/${ID}/updates`, update({ format: 1, update: Uint8Array.of(9, 9, 9) }), 422],
    [`projects/${ID}/updates`, update({ format: REVIEW_FORMAT + 1 }), 422],
    [`projects/${ID}/updates`, update(new Uint8Array(20_000)), 413],
    [`projects/${ID}/files/blobs/${ID.repeat(4)}`, { method: 'PUT', body: 'other bytes' }, 422],
    [`projects/${ID}/files/project/${ID.repeat(4)}`, { method: 'PUT', body: '{}' }, 404],
  ])
    expect((await call(server, path, init)).status, path).toBe(status);
  expect(existsSync(join(server.data, 'projects'))).toBe(false);
});

it('loses nothing with two processes on one data folder, while both compact and one is killed', async () => {
  const first = await serveForTest();
  const second = await serveForTest({ data: first.data });
  const acknowledged = [];
  async function work(server, name, count) {
    for (let i = 0; i < count; i++) {
      const response = await appendNote(server, `${name}${i}`).catch(() => undefined);
      if (!response?.ok) return;
      acknowledged.push(`${name}${i}`);
      if (name === 'a' && i === 110) void second.stop('SIGKILL');
    }
  }
  await Promise.all([work(first, 'a', 220), work(second, 'b', 1000)]);
  expect(acknowledged.length).toBeGreaterThan(220);
  expect(await notesIn(first)).toEqual(expect.arrayContaining(acknowledged));
  await until(() =>
    expect(readdirSync(join(first.data, 'projects', ID, 'updates')).length).toBeLessThanOrEqual(201),
  );
});

it('tells of a file’s new content once it is whole, whether it is written slowly or renamed into place', async () => {
  const path = join(scratchFolder(), 'house.ifc');
  writeFileSync(path, smallIfc());
  const server = await serveForTest({}, path);
  const told = new Set();
  async function hashes() {
    const now = Object.values(await getJson(server, 'watched-files'));
    for (const hash of now) told.add(hash);
    return now;
  }
  const tellsOf = (text) => until(async () => expect(await hashes()).toEqual([hashOf(text)]));
  await tellsOf(smallIfc());

  // A second server's file, which is whole, shows when the half-written one has been quiet for long enough.
  const clockPath = `${path}.clock.ifc`;
  writeFileSync(clockPath, smallIfc());
  const clock = await serveForTest({}, clockPath);
  const slow = smallIfc({ unit: 'foot' });
  writeFileSync(path, slow.slice(0, 1500));
  await hashes();
  await until(async () => expect(await getJson(clock, 'watched-files')).not.toEqual({}));
  expect(await hashes()).toEqual([]);
  appendFileSync(path, slow.slice(1500));
  await tellsOf(slow);

  const renamed = smallIfc({ unit: 'millimetre' });
  rmSync(path);
  expect(await hashes()).toEqual([]);
  writeFileSync(`${path}.tmp`, renamed);
  renameSync(`${path}.tmp`, path);
  await tellsOf(renamed);
  expect(told.size).toBe(3);
});

it('gives the project what a guest adds with no host there, and keeps the guest link for the next version', async () => {
  const path = join(scratchFolder(), 'house.ifc');
  writeFileSync(path, SAMPLE);
  const flags = [path, '--proxy', 'http://localhost'];
  async function start(data) {
    const server = await serveForTest({ data }, ...flags);
    await until(() => expect(server.messages).toContain('is running'));
    const url = `http://localhost:${/port (\d+)/.exec(server.messages)[1]}/`;
    const headers = { Authorization: `Bearer ${/#owner=(\w+)/.exec(server.output)[1]}` };
    return { ...server, url, headers, token: /#join=(\S+)/.exec(server.output)[1] };
  }
  const first = await start();
  const guest = await attend(first, await apiOf(first).join({ token: first.token }, 'Guest'));
  note(guest, 'From the guest');
  await saved(guest);
  guest.leave();
  await first.stop();

  appendFileSync(path, '\n');
  const second = await start(first.data);
  expect(second.token).toBe(first.token);
  const later = await attend(second, await apiOf(second).join({ token: second.token }, 'Guest'));
  const key = hashOf(SAMPLE).slice(0, 16);
  expect(later.walkthrough.roster.value.models).toEqual([
    { sha256: hashOf(readFileSync(path)), fileName: 'house.ifc', key },
  ]);
  expect((await getJson(second, 'projects')).projects).toMatchObject([
    { id: key, models: [{ versions: { length: 2 } }] },
  ]);
  expect(await notesIn(second, key)).toEqual(['From the guest']);
});

it('lists a walkthrough of release 1 as a project, whole', async () => {
  const server = await serveForTest({ data: copyOf('release-1/data') }, '--keep-days', '0');
  const { projects } = await getJson(server, 'projects');
  expect(projects).toMatchObject([{ name: { value: 'model' } }]);
  const { records } = JSON.parse(readFileSync('tests/fixtures/release-1/room.sitewalk'));
  const idsOf = (list) => list.map(({ id }) => id).sort();
  expect(idsOf(await recordsIn(server, projects[0].id))).toEqual(idsOf(records));
  const before = filesIn(join(server.data, 'projects', projects[0].id, 'updates'));
  expect((await getJson(server, 'projects')).projects).toEqual(projects);
  expect(filesIn(join(server.data, 'projects', projects[0].id, 'updates'))).toEqual(before);
});

it('opens a project of format 1 whole, with its picture, its model, its inventory and its restore point', async () => {
  const server = await serveForTest({ data: copyOf('project-format-1/data') });
  const bytesAt = async (path) => new Uint8Array(await (await call(server, path)).arrayBuffer());
  const { models, records } = JSON.parse(readFileSync('tests/fixtures/project-format-1/review.sitewalk'));
  const [{ key, sha256 }] = models;
  expect((await getJson(server, 'projects')).projects).toMatchObject([{ id: key, name: { value: 'house' } }]);

  const holder = createReviewDocument();
  holder.blobs.addSource((hash) => bytesAt(`projects/${key}/files/blobs/${hash}`));
  const inlined = await fetchBlobs(await recordsIn(server, key), holder);
  expect(inlined.records).toHaveLength(records.length);
  expect(inlined.records).toEqual(expect.arrayContaining(records));

  expect(hashOf(await bytesAt(`stored-models/${sha256}`))).toBe(sha256);
  const inventory = await readInventory(await bytesAt(`projects/${key}/files/inventories/${sha256}`));
  expect(inventory.get(LONER)).toMatchObject({
    name: 'Loner',
    geometry: { area: 6, centroid: [10, 20, 3.5] },
  });
  const [time] = await getJson(server, `projects/${key}/restore-points`);
  const point = decodeAny(await bytesAt(`projects/${key}/restore-points/${time}`));
  // It was made before the last issue and its viewpoint.
  expect(documentOf([point], REVIEW_REGISTRY).records.value.size).toBe(records.length - 2);
});

it.each([
  ['description', 'project/later.json'],
  ['review', `updates/1798761600000-${REVIEW_FORMAT + 1}-00000000-000000000000`],
])('refuses a project whose %s is from a newer version, and leaves it untouched', async (_, path) => {
  const server = await serveForTest();
  await save(server, projectWith());
  await appendNote(server, 'Earlier');
  writeFileSync(join(server.data, 'projects', ID, path), '{"format":2}');
  const before = filesIn(server.data);
  for (const response of [await appendNote(server, 'Later'), await call(server, `projects/${ID}/summary`)])
    expect((await response.json()).error).toContain('from a newer version');
  expect(filesIn(server.data)).toEqual(before);
});

it('removes a project 30 days after it was deleted, and not before', async () => {
  const first = await serveForTest();
  const deletedAt = (days, id) =>
    projectWith({ id, isDeleted: { value: true, time: Date.now() - days * DAY } });
  await appendNote(first, 'Old', `?time=${Date.now() - 40 * DAY}`);
  cpSync(join(first.data, 'projects', ID), join(first.data, 'projects', `${ID}-2`), { recursive: true });
  await save(first, deletedAt(29, ID));
  await save(first, deletedAt(31, `${ID}-2`));
  await first.stop();
  const second = await serveForTest({ data: first.data });
  await until(() => expect(readdirSync(join(first.data, 'projects', `${ID}-2`))).toEqual(['project']));
  expect(await notesIn(second)).toEqual(['Old']);
});
