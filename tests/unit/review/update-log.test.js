import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { createReviewDocument } from '../../../src/features';
import { REVIEW_FORMAT } from '../../../src/review/records';
import { Autosave } from '../../../src/review/storage/autosave';
import { UpdateLog } from '../../../src/review/storage/update-log';
import { memoryFiles } from '../../support/memory-files.js';

afterEach(() => vi.useRealTimers());

async function openTab(...stores) {
  const document = createReviewDocument();
  const logs = stores.map((files) => new UpdateLog(files, 'review'));
  const autosaves = logs.map((log) => new Autosave(document, log));
  for (const autosave of autosaves) await autosave.restore();
  const saved = () => Promise.all(autosaves.map((autosave) => autosave.flush()));
  await saved();
  const write = (id, record) => {
    document.write(new Map([[id, record]]));
    return saved();
  };
  return {
    log: logs[0],
    autosave: autosaves[0],
    add: (id) => write(id, { type: 'note', id, created: 0, at: [0, 0, 0], text: id }),
    remove: (id) => write(id, undefined),
    ids: () => idsIn(document),
  };
}

const idsIn = (document) => [...document.records.value.keys()].sort();
const sizeOf = ({ contents }) => [...contents.values()].reduce((sum, bytes) => sum + bytes.length, 0);

function setDay(day) {
  vi.useFakeTimers({ toFake: ['Date'] });
  vi.setSystemTime(new Date(2027, 0, day, 12));
}

async function idsAt(log, time) {
  const document = createReviewDocument();
  document.merge((await log.readRestorePoint(time)).update);
  return idsIn(document);
}

it('stores only the change, however large the review is', async () => {
  const files = memoryFiles();
  const tab = await openTab(files);
  await tab.add('note 000');
  const first = sizeOf(files);
  for (let i = 1; i < 300; i++) await tab.add(`note ${String(i).padStart(3, '0')}`);
  const before = sizeOf(files);
  await tab.add('note 300');
  expect(sizeOf(files) - before).toBeLessThan(1.2 * first);

  expect(await tab.log.needsCompacting()).toBe(true);
  await tab.log.compact();
  expect(files.contents.size).toBe(1);
  expect((await openTab(files)).ids()).toHaveLength(301);
});

it('stores nothing when a review is only opened', async () => {
  const browser = memoryFiles();
  const disk = memoryFiles();
  const tab = await openTab(browser, disk);
  await tab.add('a');
  await tab.add('b');
  await tab.remove('a');
  await openTab(browser, disk);
  expect([browser.contents.size, disk.contents.size]).toEqual([3, 3]);
});

it('gives each of two stores what only the other has, removals too', async () => {
  const browser = memoryFiles();
  const disk = memoryFiles();
  await (await openTab(browser, disk)).add('both');
  await (await openTab(browser)).remove('both');
  await (await openTab(disk)).add('disk');
  await openTab(browser, disk);
  expect((await openTab(disk)).ids()).toEqual(['disk']);
  expect((await openTab(browser)).ids()).toEqual(['disk']);
});

it('loses nothing while tabs append, read and compact at once', () =>
  fc.assert(
    fc.asyncProperty(fc.scheduler(), async (scheduler) => {
      const files = memoryFiles();
      const delayed = Object.fromEntries(
        ['list', 'read', 'write', 'remove'].map((name) => [
          name,
          (...given) => scheduler.schedule(Promise.resolve()).then(() => files[name](...given)),
        ]),
      );
      async function work(name) {
        const tab = await openTab(delayed);
        for (const round of [1, 2, 3]) {
          await tab.add(`${name}${round}`);
          await tab.log.compact();
          await tab.autosave.restore();
        }
        expect(tab.log.damaged.size).toBe(0);
      }
      await scheduler.waitFor(Promise.all(['a', 'b'].map(work)));
      expect((await openTab(files)).ids()).toEqual(['a1', 'a2', 'a3', 'b1', 'b2', 'b3']);
    }),
    { numRuns: 30 },
  ));

it('keeps the review as it was at the end of each of the last 30 days of work', async () => {
  const tab = await openTab(memoryFiles());
  for (let day = 1; day <= 33; day++) {
    setDay(day);
    await tab.add(`day ${day}`);
    await tab.remove(`day ${day - 1}`);
    expect(await tab.log.needsCompacting()).toBe(day > 1);
    await tab.log.compact();
    expect(await tab.log.needsCompacting()).toBe(false);
  }
  const points = await tab.log.restorePoints();
  expect(points).toHaveLength(30);
  expect(await idsAt(tab.log, points[0])).toEqual(['day 3']);
  expect(await idsAt(tab.log, points.at(-1))).toEqual(['day 32']);
});

it('makes up for a damaged file from the last restore point, and leaves the file untouched', async () => {
  const files = memoryFiles();
  const tab = await openTab(files);
  setDay(1);
  await tab.add('old');
  setDay(2);
  await tab.log.compact();
  await tab.add('new');
  const path = `review/updates/${(await tab.log.names())[0]}`;
  files.contents.set(path, Uint8Array.of(1, 2, 3));

  const later = await openTab(files);
  expect(later.ids()).toEqual(['new', 'old']);
  expect(later.log.damaged.size).toBe(1);
  await later.add('newer');
  await later.log.compact();
  expect(files.contents.get(path)).toEqual(Uint8Array.of(1, 2, 3));
});

it('refuses a log that a newer version has written to, and leaves it untouched', async () => {
  const files = memoryFiles();
  await new UpdateLog(files, 'review').append({ format: REVIEW_FORMAT + 1, update: Uint8Array.of(1) });
  const before = new Map(files.contents);
  const tab = await openTab(files);
  await tab.add('a');
  tab.autosave.close();
  expect(tab.autosave.state.value.cause).toContain('from a newer version');
  await expect(tab.log.compact()).rejects.toThrow('from a newer version');
  expect(files.contents).toEqual(before);
});
