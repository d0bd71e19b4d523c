// SITEWALK_SEEDS=1-100 runs more seeds. A seed fixes what people do, and the machine's timing varies the rest.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import * as Y from 'yjs';
import { createReviewDocument, REVIEW_REGISTRY } from '../../src/features';
import { readRecords } from '../../src/review/document/stored-records';
import { ReviewLog } from '../../src/server/storage/review-log';
import { scratchFolder } from '../support/cli.js';
import { Device, Tab } from '../support/devices.js';
import { startRedis } from '../support/redis.js';
import { cableTo, hashOf, hostOn, saved, seatFor, serveForTest, until } from '../support/rooms.js';

const [firstSeed, lastSeed = firstSeed] = (process.env.SITEWALK_SEEDS ?? '1-2').split('-').map(Number);
const SEEDS = Array.from({ length: lastSeed - firstSeed + 1 }, (_, i) => firstSeed + i);
const STEPS = 220;
const SHARED_ISSUES = 2;
/** Each tab that may edit the shared issues has a field to itself, in which it counts up. */
const OWN_FIELDS = ['assignee', 'description', 'priority'];

function randomFrom(seed) {
  let count = 0;
  const bytes = (outputLength) =>
    createHash('shake256', { outputLength }).update(`${seed} ${count++}`).digest();
  const below = (limit) => bytes(4).readUInt32BE() % limit;
  return { bytes, below, pick: (list) => list[below(list.length)] };
}

const all = (records, type) => [...records.values()].filter((record) => record.type === type);
const hasNote = (records, name) => all(records, 'note').some(({ text }) => text.startsWith(`${name} `));

/** Each edit gives a test that any later review must pass, if the edit leaves a trace that nobody overwrites. */
const EDITS = [
  function addNotes({ tab, name, random }) {
    // A dozen long notes at once are too many for one message.
    for (let count = random.pick([1, 1, 1, 12]); count > 0; count--) {
      tab.run({ type: 'note', at: [1, 2, 1], text: `${name} ${random.bytes(1400).toString('base64')}` });
    }
    return { holds: (records) => hasNote(records, name) };
  },
  function addAndTakeBackNote({ tab, name, random }) {
    tab.run({ type: 'note', at: [1, 2, 1], text: `${name} for a moment` });
    const { id } = all(tab.records, 'note').find(({ text }) => text.startsWith(`${name} `));
    if (random.below(2)) tab.document.undo();
    else tab.run({ type: 'remove', id });
    return { holds: (records) => !records.has(id) };
  },
  function addPassingNote({ tab, name }) {
    tab.run({ type: 'note', at: [1, 2, 1], text: `passing ${name}` });
  },
  function removeEarlierNote({ tab, random }) {
    const isOwn = ({ text, owner }) => text.startsWith('passing') && owner === tab.seat.id;
    const removed = random.pick(all(tab.records, 'note').filter(isOwn));
    if (!removed) return undefined;
    tab.run({ type: 'remove', id: removed.id });
    return { holds: (records) => !records.has(removed.id) };
  },
  function addPicturedIssue({ tab, name, random }) {
    const picture = random.bytes(random.pick([200, 40_000]));
    tab.run({
      type: 'issue',
      title: name,
      view: { snapshot: { format: 'png', data: picture.toString('base64') } },
    });
    const hash = hashOf(picture);
    return {
      hash,
      holds: (records) => all(records, 'view').some(({ snapshot }) => snapshot?.sha256 === hash),
    };
  },
  function comment({ tab, name, issue }) {
    tab.run({ type: 'comment', issue, text: name });
    return { holds: (records) => all(records, 'comment').some(({ text }) => text === name) };
  },
];

const EDITORS_EDITS = [
  function setOwnField({ tab, step, issue, field }) {
    tab.run({ type: 'edit-issue', id: issue, [field]: String(step) });
    return { holds: (records) => Number(records.get(issue)[field]) >= step };
  },
  function addLabel({ tab, name, issue }) {
    tab.run({ type: 'edit-issue', id: issue, labels: [...tab.records.get(issue).labels, name] });
    return { holds: (records) => records.get(issue).labels.includes(name) };
  },
  function setContestedField({ tab, name, issue }) {
    tab.run({ type: 'edit-issue', id: issue, status: name });
  },
  function move({ tab, step }) {
    tab.run({ type: 'move', names: ['Column C, ground floor'], by: [step + 1, 0, 0] });
    return { holds: (records) => all(records, 'move').some(({ by }) => by[0] === step + 1) };
  },
];

const missingFrom = (records, changes) =>
  changes.filter(({ holds }) => !holds(records)).map(({ label }) => label);

/** Reads the data folder as a server would that started now. */
async function expectOnDisk(roomFolder, changes) {
  const doc = new Y.Doc();
  await new ReviewLog(join(roomFolder, 'review'), doc).catchUp();
  expect(missingFrom(readRecords(doc, REVIEW_REGISTRY), changes)).toEqual([]);
  expect(changes.filter(({ hash }) => hash && !existsSync(join(roomFolder, 'blobs', hash)))).toEqual([]);
}

/** An even seed has two servers with Redis, and an odd one has a single server. */
async function startServers(seed) {
  const data = scratchFolder();
  const hasTwo = seed % 2 === 0;
  const redisFlags = hasTwo ? ['--redis', `redis://127.0.0.1:${(await startRedis()).port}`] : [];
  // With so small a limit, some changes go in a message and others as a transfer.
  const start = (port) => serveForTest({ data, port }, '--max-message', '0.05', ...redisFlags);
  const servers = hasTwo ? [await start(), await start()] : [await start()];
  return { data, servers, start };
}

async function openTabs(servers, random) {
  const founder = await hostOn(servers[0]);
  for (let i = 0; i < SHARED_ISSUES; i++) founder.run({ type: 'issue', title: `Shared ${i}` });
  await saved(founder);
  const seats = [
    founder.seat,
    await seatFor(servers[0], founder, 'editor'),
    await seatFor(servers[0], founder, 'commenter'),
  ];
  founder.leave();
  const [host, editor, commenter] = ['host', 'editor', 'commenter'].map(
    (role, i) => new Device({ ...seats[i], role, name: role }, () => pause(random.below(30))),
  );
  const tabs = [];
  // The host has two tabs, and so has the commenter, whose changes are checked the most closely.
  for (const device of [host, host, editor, commenter, commenter]) {
    const order = tabs.length % 2 ? servers.toReversed() : servers;
    const tab = new Tab(device, await cableTo(...order));
    onTestFinished(() => tab.close());
    await tab.load();
    await tab.walkthrough.arrived();
    await until(() => expect(tab.autosave.state.value.kind).toBe('saved'));
    tabs.push(tab);
  }
  return { tabs, issues: founder.records('issue').map(({ id }) => id) };
}

it.each(SEEDS)(
  'through cut links, killed servers and reloads, every copy ends equal and whole (seed %i)',
  async (seed) => {
    const random = randomFrom(seed);
    const { data, servers, start } = await startServers(seed);
    const { tabs, issues } = await openTabs(servers, randomFrom(-seed));
    const roomFolder = join(data, 'rooms', tabs[0].seat.key.split('.')[0]);
    const changes = [];
    let restart = Promise.resolve();

    async function killServer() {
      await restart;
      const index = random.below(servers.length);
      await servers[index].stop('SIGKILL');
      await expectOnDisk(
        roomFolder,
        changes.filter(({ isOnServer }) => isOnServer),
      );
      restart = start(servers[index].port).then((server) => Object.assign(servers, { [index]: server }));
    }

    function edit(tab, step) {
      const field = OWN_FIELDS[tabs.indexOf(tab)];
      const makeEdit = random.pick(field ? [...EDITS, ...EDITORS_EDITS] : EDITS);
      const context = { tab, step, field, name: `step-${step}`, issue: random.pick(issues) };
      const change = makeEdit({ ...context, random: randomFrom(`${seed} ${step}`) });
      if (!change) return;
      change.label = `${makeEdit.name} at step ${step} in tab ${tabs.indexOf(tab)}`;
      changes.push(change);
      tab.track(change);
    }

    for (let step = 0; step < STEPS; step++) {
      const tab = random.pick(tabs);
      const roll = random.below(100);
      if (step === STEPS / 2 || roll < 1) await killServer();
      else if (roll < 4) tab.cable.cut();
      else if (roll < 13) tab.cable.mend();
      else if (roll < 16) tab.cable.bytesLeft = random.below(30_000);
      else if (roll < 22) await tab.load();
      else if (roll < 28) await tab.autosave.restore();
      else if (roll < 29) await tab.device.compact();
      else edit(tab, step);
      await pause(random.pick([0, 0, 5, 20, 80]));
    }

    await restart;
    for (const tab of tabs) {
      tab.cable.bytesLeft = Infinity;
      tab.cable.mend();
    }
    // A tab's last save may have landed after its successor read the device's storage.
    await Promise.all(tabs.map((tab) => tab.autosave.flush()));
    await Promise.all(tabs.map((tab) => tab.autosave.restore()));
    const newcomer = new Tab(new Device(tabs[2].seat), await cableTo(...servers));
    onTestFinished(() => newcomer.close());
    await newcomer.load();
    const copies = [...tabs, newcomer];
    await until(() => {
      for (const tab of copies) expect(tab.walkthrough.review.state.value).toMatchObject({ kind: 'saved' });
      for (const tab of tabs)
        expect(Y.equalSnapshots(...[tab, newcomer].map(({ document }) => Y.snapshot(document.shared)))).toBe(
          true,
        );
    });
    for (const tab of tabs) expect(new Map(tab.records)).toEqual(new Map(newcomer.records));

    const acknowledged = changes.filter(({ isOnServer, isOnDevice }) => isOnServer || isOnDevice);
    expect(acknowledged.length).toBeGreaterThan(STEPS / 3);
    expect(missingFrom(newcomer.records, acknowledged)).toEqual([]);
    await expectOnDisk(roomFolder, acknowledged);
    for (const { hash } of acknowledged.filter((change) => change.hash)) {
      expect(hashOf(await newcomer.document.blobs.get(hash))).toBe(hash);
    }

    // What each device has stored opens as the same review, with no server.
    for (const tab of tabs) {
      await tab.autosave.flush();
      const offline = createReviewDocument();
      await tab.device.autosaveFor(offline).restore();
      expect(new Map(offline.records.value)).toEqual(new Map(newcomer.records));
    }
  },
);
