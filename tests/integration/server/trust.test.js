import { cpSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as Y from 'yjs';
import { POSE_BYTES } from '../../../src/features/collaboration/pose-codec';
import { REVIEW_FORMAT } from '../../../src/review/records';
import { ReviewLog } from '../../../src/server/storage/review-log';
import { scratchFolder, serve } from '../../support/cli.js';
import { call, rawSocket, RawWriter } from '../../support/raw-client.js';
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
  notesOf,
  SAMPLE,
  SAMPLE_MODELS,
  saved,
  saveStateOf,
  seatFor,
  serveForTest,
  until,
} from '../../support/rooms.js';
import { SAMPLE_PATH } from '../../support/sample.js';

let server;
beforeAll(async () => {
  server = await serve();
});
afterAll(() => server.stop());

const [{ sha256 }] = SAMPLE_MODELS;
const inRoom = ({ key }, path) => `/api/rooms/${key.split('.')[0]}/${path}`;
const noteBy = (owner, id = 'n') => ({ type: 'note', id, created: 1, owner, at: [0, 0, 0], text: 'Raw' });
const put = (record) => (records) => records.set(record.id, record);
const removeVersionsOf = (record) => (_, doc) => {
  const versions = doc.getMap('versions');
  for (const key of [...versions.keys()].filter((each) => each.endsWith(record.id))) versions.delete(key);
};
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());

describe('whatever a client sends', () => {
  it('a viewer changes nothing, and a commenter only their own remarks', async () => {
    const host = note(await hostOn(server), 'The host’s');
    await saved(host);
    const [theirs] = host.records('note');
    const viewer = await RawWriter.open(server, await seatFor(server, host, 'viewer'));
    const commenter = await RawWriter.open(server, await seatFor(server, host, 'commenter'));
    const own = noteBy(commenter.seat.id);
    expect(await viewer.write(put(noteBy(viewer.seat.id)))).toMatch(/a viewer cannot/);
    expect(await viewer.write(removeVersionsOf(theirs))).toMatch(/a viewer cannot/);
    const attempts = [
      [put({ ...own, type: 'move', elements: [], by: [1, 0, 0] }), /cannot edit/],
      [put({ ...own, type: 'section', origin: [0, 0, 0], normal: [0, 0, 1] }), /cannot edit/],
      [put({ ...own, id: theirs.id }), /only their own/],
      [put({ ...own, owner: host.seat.id }), /only their own/],
      [removeVersionsOf(theirs), /only their own/],
      [put({ ...own, at: 'here' }), /malformed/],
      [put({ ...own, created: Date.now() + 1e10 }), /clock/],
      [(_, doc) => doc.getText('other').insert(0, 'text'), /nothing but records/],
    ];
    for (const [change, cause] of attempts) expect(await commenter.write(change)).toMatch(cause);
    expect(await commenter.write(put(own), host.review.document.shared.clientID)).toMatch(
      /somebody else’s name/,
    );
    expect(await commenter.sendUpdate(Uint8Array.of(9, 9, 9))).toMatch(/damaged/);

    // An edit that lacks its predecessor would be applied when that arrives.
    const [harmless, edit] = commenter.updateFor((records, doc) => {
      records.set(own.id, own);
      removeVersionsOf(theirs)(records, doc);
    });
    const [, waiting] = commenter.updateFor((records) => {
      records.set('x', { ...own, id: 'x' });
      records.set(theirs.id, { ...own, id: theirs.id });
    });
    expect([
      await commenter.sendUpdate(waiting),
      await commenter.sendUpdate(edit),
      await commenter.sendUpdate(harmless),
    ]).toEqual([expect.stringMatching(/waiting/), expect.stringMatching(/only their own/), undefined]);
    await allSee([host], ['Raw', 'The host’s']);
    expect(await commenter.write((records) => records.delete(own.id))).toBeUndefined();
    await allSee([host], ['The host’s']);
    expect(['records', 'versions'].map((name) => host.review.document.shared.getMap(name).size)).toEqual([
      0, 1,
    ]);
  });

  it.each(['editor', 'commenter', 'viewer'])('no %s does what only the host may', async (role) => {
    const host = await hostOn(server);
    const seat = await seatFor(server, host, role);
    const orders = [
      { type: 'role', seat: seat.id, role: 'host' },
      { type: 'remove', seat: host.seat.id },
      { type: 'replace-links' },
      { type: 'code', role: 'editor' },
      { type: 'models', models: SAMPLE_MODELS },
      { type: 'end' },
    ];
    for (const body of orders)
      expect(
        (await call(server, inRoom(seat, 'orders'), { method: 'POST', key: seat.key, body })).status,
      ).toBe(403);
    expect((await call(server, inRoom(seat, 'exports/a.ifc'), { key: seat.key })).status).toBe(403);
    expect(
      (await call(server, inRoom(seat, 'exports/a.ifc'), { method: 'PUT', key: seat.key, body: 'x' })).status,
    ).toBe(role === 'viewer' ? 403 : 200);

    const live = rawSocket(server, seat.key, 'live');
    await until(() => expect(live.heard[0].members).toHaveLength(2));
    const events = [
      { type: 'gather' },
      { type: 'present' },
      { type: 'tour' },
      ...(role === 'editor' ? [] : [{ type: 'drag', elements: ['a'], records: [] }]),
    ];
    for (const text of [...events.map((event) => JSON.stringify(event)), '{', 'null']) live.send(text);
    await until(() =>
      expect(live.heard.filter(({ type }) => type === 'refused')).toHaveLength(events.length + 2),
    );
    expect([live.heard.some(({ peer }) => peer === live.heard[0].you.peer), live.heard[0].hosting]).toEqual([
      false,
      undefined,
    ]);
    live.close();

    const writer = await RawWriter.open(server, seat);
    writer.send({ type: 'receipt', missing: [] });
    expect((await writer.socket.closed).code).toBe(1008);
    const { socket } = await RawWriter.open(server, seat);
    await host.walkthrough.api.order({ type: 'remove', seat: seat.id });
    expect((await socket.closed).code).toBe(4403);
    expect(saveStateOf(host).kind).toBe('saved');
  });

  it.each(['host', 'editor'])('no %s stores a record that does not fit the schema', async (role) => {
    const host = await hostOn(server);
    const writer = await RawWriter.open(
      server,
      role === 'host' ? host.seat : await seatFor(server, host, role),
    );
    const malformed = [
      null,
      'text',
      new Y.Map(),
      { type: 'future', id: 'n' },
      { ...noteBy(), at: 'here' },
      noteBy('', 'other'),
    ];
    for (const value of malformed)
      expect(await writer.write((records) => records.set('n', value))).toMatch(/malformed/);
    expect(await writer.write((_, doc) => doc.getMap('versions').set('1 n', 7))).toMatch(/malformed/);
    expect(await writer.write(put(noteBy()))).toBeUndefined();
    await allSee([host], ['Raw']);
  });

  it('a malformed record that release 1 has stored, or a malformed pose, breaks nobody', async () => {
    const host = await hostOn(server);
    const editor = await RawWriter.open(server, await seatFor(server, host, 'editor'));
    const base = { created: 5 };
    const elements = [`${host.model.key}/${host.model.solids[0].id}`];
    const nowhere = [0, 0, 0];
    const odd = [
      null,
      7,
      'text',
      [],
      new Y.Map(),
      { type: 'future' },
      { type: 'move', elements, by: [NaN, 0, 0] },
      { ...noteBy(), created: 1e300 },
      { type: 'rotate', elements, about: null, axis: nowhere, degrees: 1e308 },
      { type: 'mirror', elements, about: null, normal: nowhere },
      { type: 'scale', elements, about: null, x: nowhere, z: nowhere, factors: [2, 2, 2] },
      { type: 'duplicate', elements, by: nowhere, newIds: [] },
      {
        type: 'proposal',
        elements: [],
        name: '',
        shape: { kind: 'wall', from: nowhere, to: nowhere, thickness: 1, height: 1 },
      },
      {
        type: 'proposal',
        elements: [`${host.model.key}/new`],
        name: '',
        shape: { kind: 'pipe', path: [nowhere, nowhere], radius: 1 },
      },
      { type: 'section', origin: nowhere, normal: nowhere },
      { type: 'measurement', kind: 'angle', points: [nowhere, nowhere, nowhere] },
      { type: 'measurement', kind: 'area', points: [nowhere, nowhere, nowhere] },
      { type: 'issue', title: '', date: 'soon', due: 'never', labels: [] },
      {
        type: 'viewport',
        drawing: 'gone',
        name: 'V',
        centre: nowhere,
        width: 1,
        height: 1,
        scale: 1,
        sheet: 'gone',
      },
      { type: 'tour', name: '', stops: [{ view: 'gone', caption: '' }] },
    ];
    const isPlain = (value) => value?.constructor === Object;
    const updates = editor.updateFor((records) =>
      odd.forEach((value, i) =>
        records.set(`r${i}`, isPlain(value) ? { ...base, ...value, id: `r${i}` } : value),
      ),
    );
    const folder = join(server.data, 'rooms', host.seat.key.split('.')[0], 'review');
    await new ReviewLog(folder, new Y.Doc()).append(Y.mergeUpdates(updates));
    const live = rawSocket(server, editor.seat.key, 'live');
    await until(() => expect(live.heard).not.toEqual([]));
    for (const pose of [Buffer.alloc(POSE_BYTES, 255), Buffer.alloc(3)]) live.send(pose);

    const guest = note(await guestOf(server, host, 'commenter'), 'Fine');
    await allSee([host, guest], ['Fine']);
    expect(host.review.document.shared.getMap('records').size).toBe(odd.length);
    for (const page of host.panelNames) expect(host.rows(page).length).toBeGreaterThan(0);
    expect(Object.values(host.sceneState.visibleBox()).flat().every(Number.isFinite)).toBe(true);
    expect(Buffer.from(host.exportIfc()).toString()).toMatch(/Fine/);
    expect(Buffer.from(host.exportIfc()).toString()).not.toMatch(/NaN|Infinity/);
    live.close();
    editor.socket.close();
  });
});

it('without its own key nobody reads a room or a model, even knowing its hash', async () => {
  const seat = await createRoom(server);
  const other = await createRoom(server);
  const room = seat.key.split('.')[0];
  for (const key of [undefined, other.key, `${room}.${seat.id}.wrong`, `${room}.../../x`]) {
    for (const path of ['source', 'progress', 'prepared/model', 'prepared/0'])
      expect((await call(server, inRoom(seat, `models/${sha256}/${path}`), { key })).status).toBe(403);
    for (const kind of ['sync', 'review', 'live']) {
      const socket = rawSocket(server, key?.replaceAll('/', '') ?? 'none', kind, { room });
      expect([(await socket.closed).code, socket.heard]).toEqual([4403, []]);
    }
  }
  const secret = Buffer.concat([SAMPLE, Buffer.from('\n')]);
  await apiOf(server).upload(
    hashOf(secret),
    async () => new Blob([secret]),
    () => undefined,
  );
  const statusOf = async (path, options) =>
    (await call(server, inRoom(seat, path), { key: seat.key, ...options })).status;
  expect([
    await statusOf(`models/${sha256}/source`),
    await statusOf(`models/${hashOf(secret)}/source`),
  ]).toEqual([200, 404]);
  expect(await statusOf('exports/..%2Froom.json')).toBe(404);
  expect(await statusOf('exports/run.bat', { method: 'PUT', body: 'x' })).toBe(415);
  expect(await statusOf('exports/..%2F..%2Fa.ifc', { method: 'PUT', body: 'x' })).toBe(200);
  expect(readdirSync(join(server.data, 'rooms', room, 'exports'))).toEqual([
    expect.stringMatching(/-\.\._\.\._a\.ifc$/),
  ]);
  expect(await statusOf(`models/${sha256}/exportModel`, { method: 'POST', body: '[' })).toBe(422);
  expect(await statusOf(`models/${sha256}/constructor`, { method: 'POST', body: '[]' })).toBe(404);
});

it('checks Origin, and sends a strict content security policy', async () => {
  const seat = await createRoom(server);
  const origin = 'http://elsewhere.test';
  expect(
    (
      await call(server, '/api/rooms', {
        method: 'POST',
        headers: { origin },
        body: { models: SAMPLE_MODELS, name: '' },
      })
    ).status,
  ).toBe(403);
  expect(await rawSocket(server, seat.key, 'live', { origin }).opened).toBe(false);
  const policyFor = async (path) => (await call(server, path)).headers['content-security-policy'];
  expect(await policyFor('/')).toMatch(
    /^default-src 'none'; script-src 'self' 'wasm-unsafe-eval';.*connect-src 'self' data: blob:;/,
  );
  expect(await policyFor('/?model=https://files.test/a.ifc&model=https://x;script-src*/')).toMatch(
    /blob: https:\/\/files\.test; base/,
  );
});

it('--lan serves HTTPS with a kept certificate, prints the ways in, and gives the network nothing without them', async () => {
  const first = await serveForTest({}, SAMPLE_PATH, '--lan');
  const ca = readFileSync(join(first.data, 'certificate.pem'));
  const [, token, code] =
    /[█▀▄]{20}[^]*Guest link: https:\S+#join=(\S+)\nIn a headset, go to: https:\S+\nJoin code: (\d{4} \d{4})/.exec(
      first.output,
    );
  await first.stop();
  const lan = await serveForTest({ data: first.data }, SAMPLE_PATH, '--lan');
  expect(lan.output).toContain(token);
  const visit = (path, options) =>
    call(lan, path, { ca, headers: { host: `192.0.2.1:${lan.port}` }, ...options });
  const joinBy = (body) => visit('/api/join', { method: 'POST', body: { name: '', ...body } });
  expect((await call(lan, '/', { ca })).text).toContain('sitewalk-model');
  expect((await visit('/')).text).not.toContain('sitewalk-model');
  const refused = [
    visit('/models/0/sample.ifc'),
    visit(`/api/models/${sha256}`),
    visit(`/api/models/${hashOf('x')}?offset=0&size=1`, { method: 'PATCH', body: 'x' }),
    visit('/api/rooms', { method: 'POST', body: { models: SAMPLE_MODELS, name: '' } }),
    visit('/models/0/sample.ifc', { headers: { 'x-forwarded-for': '192.0.2.9' } }),
    visit('/', { headers: { host: 'elsewhere.test' } }),
    joinBy({ token: `${token}x` }),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual(refused.map(() => 403));

  const seat = JSON.parse((await joinBy({ code: code.replace(' ', '') })).text);
  expect((await visit(inRoom(seat, `models/${sha256}/source`), { key: seat.key })).text).toBe(
    SAMPLE.toString(),
  );
  const guesses = await Promise.all(Array.from({ length: 9 }, (_, i) => joinBy({ code: `0000000${i}` })));
  expect(guesses.map(({ status }) => status).sort()).toEqual([403, 403, 403, 403, 403, 429, 429, 429, 429]);
  expect([(await joinBy({ code: code.replace(' ', '') })).status, (await joinBy({ token })).status]).toEqual([
    429, 200,
  ]);
  const started = await call(lan, '/api/rooms', {
    ca,
    method: 'POST',
    body: { models: SAMPLE_MODELS, name: '' },
  });
  expect(JSON.parse(started.text).key.split('.')[0], 'the owner joins those who are waiting').toBe(
    token.split('.')[0],
  );
});

it('behind a proxy, only the owner’s key makes an owner', async () => {
  const proxied = await serveForTest({}, '--proxy', 'https://review.test');
  const [, key] = /^https:\/\/review\.test\/#owner=(\w{32})$/.exec(proxied.url);
  const local = {
    url: 'http:',
    port: /port (\d+)/.exec(await until(() => proxied.messages.match(/.*port.*/)[0]))[1],
  };
  const headers = { host: 'review.test', origin: 'https://review.test' };
  expect((await call(local, `/api/models/${sha256}`)).status).toBe(403);
  const [cookie] = (await call(local, '/api/owner', { method: 'POST', key, headers })).headers['set-cookie'];
  expect(cookie).toMatch(/HttpOnly; SameSite=Strict; Secure/);
  expect(
    (await call(local, `/api/models/${sha256}`, { headers: { ...headers, cookie: cookie.split(';')[0] } }))
      .status,
  ).toBe(200);
});

it('limits are settings, and each is refused by name', async () => {
  const small = await serveForTest(
    {},
    ...'--max-model 0.2 --max-room 0.02 --max-message 0.05 --max-exports 0.001 --max-people 2 --code-minutes 0.001'.split(
      ' ',
    ),
  );
  await expect(
    apiOf(small).upload(
      hashOf('x'),
      async () => new Blob([Buffer.alloc(3e5)]),
      () => undefined,
    ),
  ).rejects.toThrow('limit of 0.2 MB');
  await expect(
    apiOf(small).upload(
      hashOf('x'),
      async () => new Blob(['y']),
      () => undefined,
    ),
  ).rejects.toThrow('damaged');
  const host = await hostOn(small);
  const { api } = host.walkthrough;
  await expect(api.bytes('exports/a.ifc', { method: 'PUT', body: Buffer.alloc(2000) })).rejects.toThrow(
    'the file is over',
  );
  const { code, expires } = await api.order({ type: 'code', role: 'viewer' });
  await until(() => expect(Date.now()).toBeGreaterThan(expires));
  await expect(apiOf(small).join({ code }, '')).rejects.toThrow('expired');
  const guest = await guestOf(small, host, 'viewer');
  await expect(guestOf(small, host, 'viewer')).rejects.toThrow('full, with 2 people');

  for (const [size, cause] of [
    [3e4, /limit of 0.02 MB/],
    [7e4, /too large/],
  ]) {
    host.run({
      type: 'issue',
      title: 'Large',
      view: { snapshot: { format: 'png', data: 'A'.repeat(size) } },
    });
    await until(() => expect(saveStateOf(host).cause).toMatch(cause));
    host.toolbox.undo();
    await saved(host);
  }
  await allSee([note(host, 'Small'), guest], ['Small']);
});

it('an upload goes on from where it broke off, and a model that the server has is not sent again', async () => {
  const cable = await cableTo(server);
  const large = Buffer.alloc(2e7, 'x');
  const upload = () =>
    apiOf(cable).upload(
      hashOf(large),
      async () => new Blob([large]),
      () => undefined,
    );
  cable.bytesLeft = 1.2e7;
  await upload();
  await upload();
  expect(cable.bytesUp).toBeLessThan(2.5e7);
  expect(hashOf(readFileSync(join(server.data, 'models', hashOf(large), 'source')))).toBe(hashOf(large));
});

it('poses are never stored', async () => {
  const host = await hostOn(server);
  const guest = await guestOf(server, host, 'viewer');
  await saved(host, guest);
  const folder = join(server.data, 'rooms', host.seat.key.split('.')[0]);
  const contents = () => filesIn(folder).map((name) => readFileSync(join(folder, name)));
  const before = contents();
  host.standAt([1.25, 2.5, 1.6]);
  await until(() =>
    expect(guest.presence.poseOf(guest.walkthrough.hostPeer).head.origin).toEqual([1.25, 2.5, 1.6]),
  );
  expect(contents()).toEqual(before);
});

describe('a stored room', () => {
  const FIXTURE = 'tests/fixtures/room-format-1';
  const seat = JSON.parse(readFileSync(`${FIXTURE}/seat.json`));
  function copy(change) {
    const data = scratchFolder();
    cpSync(FIXTURE, data, { recursive: true });
    const folder = join(data, 'rooms', seat.key.split('.')[0]);
    change?.(folder);
    return { data, folder };
  }
  const age = (folder) => [folder, join(folder, 'review')].forEach((path) => utimesSync(path, 1, 1));

  it('of format 1 opens whole', async () => {
    const host = await attend(await serveForTest(copy(age), '--keep-days', '0'), seat);
    expect([
      notesOf(host),
      host.records('tour').length,
      host.walkthrough.roster.value.members.map(({ role }) => role),
    ]).toEqual([['From the host', 'From the guest'].sort(), 1, ['host', 'commenter']]);
  });

  it('of format 2 opens whole, with its picture', async () => {
    const data = scratchFolder();
    cpSync('tests/fixtures/room-format-2', data, { recursive: true });
    const stored = await serveForTest({ data }, '--keep-days', '0');
    const host = await attend(stored, JSON.parse(readFileSync(join(data, 'seat.json'))));
    const [{ sha256: hash }] = host.records('view').map(({ snapshot }) => snapshot);
    expect(notesOf(host)).toEqual(['From the guest', 'From the host']);
    expect(host.records('issue')).toMatchObject([{ title: 'Pictured', status: 'Resolved' }]);
    expect(hashOf(await host.review.document.blobs.get(hash))).toBe(hash);
    expect(host.walkthrough.roster.value.hasEnded).toBe(true);
  });

  it('of an earlier review format is marked with today’s, so that the earlier release refuses it', async () => {
    const { data, folder } = copy();
    const roomFile = () => JSON.parse(readFileSync(join(folder, 'room.json'), 'utf8'));
    const before = roomFile();
    expect(before.reviewFormat).toBe(2);
    const host = await attend(await serveForTest({ data }), seat);
    host.run({ type: 'note', at: [0, 0, 0], text: 'New' });
    await until(() => expect(roomFile()).toEqual({ ...before, format: 2, reviewFormat: REVIEW_FORMAT }));
  });

  it('of a newer format is refused and left untouched, while an old one that nobody visits is ended', async () => {
    const { data, folder } = copy((path) => {
      cpSync(path, join(path, '..', 'ffffffffffffffff'), { recursive: true });
      writeFileSync(join(path, 'room.json'), '{"format":99,"reviewFormat":2}');
      [path, join(path, '..', 'ffffffffffffffff')].forEach(age);
    });
    const before = filesIn(folder);
    const newer = await serveForTest({ data });
    await expect(attend(newer, seat)).rejects.toThrow('newer version');
    await until(() => expect(newer.messages).toMatch(/Ended the walkthrough/));
    expect(readdirSync(join(data, 'rooms'))).toHaveLength(2);
    expect(filesIn(folder)).toEqual(before);
  });
});
