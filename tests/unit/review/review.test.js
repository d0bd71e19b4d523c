import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import * as Y from 'yjs';
import { REVIEW_FORMAT } from '../../../src/review/records';
import { Autosave } from '../../../src/review/storage/autosave';
import { UpdateLog } from '../../../src/review/storage/update-log';
import { memoryFiles } from '../../support/memory-files.js';
import { writeReviewFile } from '../../../src/review/storage/review-file';
import { openBytes, openSample } from '../../support/reviewer.js';

const WALL = 'South wall, ground floor';

describe('commands', () => {
  it.each([
    [null, 'a command is an object with a "type"'],
    [{ type: 'explode' }, 'there is no command "explode"'],
    [{ type: 'move', ids: ['nobody'], by: [1, 0, 0] }, 'move: no element has the id "nobody"'],
    [{ type: 'move', names: [WALL], by: [NaN, 0, 0] }, 'move: "by" must be three finite numbers'],
    [{ type: 'move', names: [WALL], by: [1, 0] }, 'move: "by" must be three finite numbers'],
    [{ type: 'move', names: [WALL, 'Loft'], by: [1, 0, 0] }, /IfcBuildingStorey .* is not a built element/],
    [{ type: 'move', names: [WALL], by: [1, 0, 0], to: 1 }, 'move: it has no field "to"'],
    [{ type: 'note', at: [0, 0, 0], text: ' ' }, 'note: "text" must be text of 1 to 2000 characters'],
    [{ type: 'measure', from: [1, 1, 1], to: [1, 1, 1] }, 'are the same point'],
    [{ type: 'section', origin: [0, 0, 0], normal: [0, 0, 0] }, '"normal" has no direction'],
    [{ type: 'remove', id: 'nothing' }, 'no record has the id "nothing"'],
  ])('refuses %j by name, and changes nothing', async (command, message) => {
    const review = await openSample();
    expect(() => (command ? review.run(command) : review.review.run(command))).toThrow(message);
    expect(review.review.records.value.size).toBe(0);
  });

  it('takes a wall’s doors and windows along, each once', async () => {
    const review = (await openSample()).run({
      type: 'move',
      names: [WALL, 'Glazed door 2000 × 2500'],
      by: [0, -1, 0],
    });
    const moved = [...review.review.revision.states].filter(([element]) => element.role === 'physical');
    expect(moved.map(([element]) => element.className).sort()).toEqual([
      'IfcDoor',
      'IfcWall',
      'IfcWindow',
      'IfcWindow',
      'IfcWindow',
    ]);
    expect(moved.map(([, { transform }]) => transform.origin)).toEqual(Array(5).fill([0, -1, 0]));
  });

  it('hides, isolates and shows a storey with all that is in it', async () => {
    const review = await openSample();
    const visible = () => review.sceneState.visibleSolids().length;
    const all = visible();
    review.run({ type: 'hide', names: ['Loft'] });
    const withoutLoft = visible();
    review.run({ type: 'isolate', names: ['Loft'] });
    const onlyLoft = visible();
    expect(onlyLoft).toBeGreaterThan(20);
    expect(withoutLoft + onlyLoft).toBe(all);
    review.run({ type: 'show', names: ['Terrace'] });
    expect(visible()).toBe(onlyLoft + 1);
    review.run({ type: 'show-all' });
    expect(visible()).toBe(all);
  });

  it('undoes any sequence to the start, and redoes it to the end', async () => {
    const point = fc.tuple(fc.nat(9), fc.nat(9), fc.integer({ min: 1, max: 9 }));
    const names = fc.subarray([WALL, 'Terrace', 'Pitched roof'], { minLength: 1 });
    const command = fc.oneof(
      fc.record({ type: fc.constant('move'), names, by: point }),
      fc.record({ type: fc.constantFrom('hide', 'show', 'isolate'), names }),
      fc.record({ type: fc.constant('note'), at: point, text: fc.constant('Note') }),
      fc.record({ type: fc.constant('section'), origin: point, normal: point }),
      fc.constant({ type: 'show-all' }),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(command), async (commands) => {
        const reviewer = await openSample();
        const review = reviewer.review.document;
        for (const each of commands) reviewer.run(each);
        const end = review.records.value;
        while (review.canUndo.value) review.undo();
        expect(review.records.value.size).toBe(0);
        while (review.canRedo.value) review.redo();
        expect(review.records.value).toEqual(end);
      }),
    );
  });
});

describe('autosave', () => {
  const storeWith = (...values) => ({ read: async () => values.splice(0), append: vi.fn() });
  const logIn = (files) => new UpdateLog(files, 'review');
  const openIn = async (store, opening = openSample()) => {
    const review = await opening;
    review.autosave = new Autosave(review.review.document, store);
    await review.autosave.restore();
    return review;
  };
  const addNote = async (review, text) => {
    review.run({ type: 'note', at: [0, 0, 0], text });
    await vi.waitFor(() => expect(review.autosave.state.value.kind).not.toBe('saving'));
  };
  const texts = (review) =>
    review
      .records('note')
      .map(({ text }) => text)
      .sort();

  it('keeps the work of two tabs', async () => {
    const files = memoryFiles();
    const first = await openIn(logIn(files));
    const second = await openIn(logIn(files));
    await addNote(first, 'One');
    await addNote(second, 'Two');
    expect(texts(await openIn(logIn(files)))).toEqual(['One', 'Two']);
  });

  it.each([
    [{ format: REVIEW_FORMAT + 1, anything: true }, 'from a newer version of Sitewalk'],
    [{ format: REVIEW_FORMAT, update: Uint8Array.of(9, 9, 9) }, 'damaged'],
  ])('refuses %j, and leaves it untouched', async (stored, cause) => {
    const store = storeWith(stored);
    const review = await openIn(store);
    expect(review.autosave.state.value.cause).toContain(cause);
    await addNote(review, 'New');
    expect(store.append).not.toHaveBeenCalled();
    expect(review.autosave.state.value.kind).toBe('failed');
  });

  it('says when the storage is full, and catches up when it is not', async () => {
    const files = memoryFiles();
    const review = await openIn(logIn(files));
    vi.spyOn(files, 'write').mockRejectedValueOnce(new Error('quota exceeded'));
    review.run({ type: 'note', at: [0, 0, 0], text: 'One' });
    await review.autosave.flush();
    expect(review.autosave.state.value).toEqual({ kind: 'failed', cause: 'quota exceeded' });
    expect(review.autosave.hasUnsavedWork).toBe(true);
    await vi.waitFor(() => expect(review.autosave.state.value.kind).toBe('saved'), 10_000);
    expect(texts(await openIn(logIn(files)))).toEqual(['One']);
  });

  it('passes over a malformed record', async () => {
    const doc = new Y.Doc();
    doc.getMap('records').set('bad', { type: 'note', id: 'bad', created: 0, at: 'here' });
    doc.getMap('records').set('good', { type: 'note', id: 'good', created: 0, at: [0, 0, 0], text: 'Good' });
    expect(texts(await openIn(storeWith({ format: 1, update: Y.encodeStateAsUpdate(doc) })))).toEqual([
      'Good',
    ]);
  });

  const fixture = (name) => readFileSync(new URL(`../../fixtures/${name}`, import.meta.url));

  it.each([2, 3])('opens a review of format %d whole', async (format) => {
    const stored = { format, update: new Uint8Array(fixture(`review-format-${format}.yjs`)) };
    const review = await openIn(storeWith(stored), openBytes(fixture('small.ifc')));
    const { records } = JSON.parse(fixture(`review-format-${format}.sitewalk`));
    expect(review.inlineRecords).toEqual(new Map(records.map((record) => [record.id, record])));
  });

  it('opens a review of format 3 with versions that were written apart, and shows what lost', async () => {
    const stored = { format: 3, update: new Uint8Array(fixture('review-format-3-merged.yjs')) };
    const review = await openIn(storeWith(stored), openBytes(fixture('small.ifc')));
    const text = fixture('review-format-3-merged.sitewalk').toString();
    const { snapshot } = JSON.parse(text).records.find(({ type }) => type === 'view');
    review.review.document.blobs.add(Buffer.from(snapshot.data, 'base64'));
    expect(JSON.parse(writeReviewFile(review.review))).toEqual(JSON.parse(text));
    expect(review.records('issue')).toMatchObject([
      { title: 'Disputed', status: 'In progress', assignee: 'Services', labels: ['Doors'] },
      { title: 'Deleted and commented on' },
    ]);
    review.choose('issues', 'Disputed');
    expect(JSON.stringify(review.rows('issues'))).toMatch(
      /Architecture set Status to “Resolved” on .*Structures’s change/,
    );
    expect(review.choose('issues', 'Use this status').records('issue')[0].status).toBe('Resolved');
    review.choose('issues', 'All issues').choose('issues', 'Deleted and commented on');
    expect(JSON.stringify(review.rows('issues'))).toMatch(/Architecture deleted this issue/);
  });

  it('opens a review of format 1 whole', async () => {
    const stored = { format: 1, update: new Uint8Array(fixture('review-format-1.yjs')) };
    const review = await openIn(storeWith(stored), openBytes(fixture('small.ifc')));
    expect(review.offsetOf('Loner')).toEqual([0.5, 0, 0]);
    expect(review.records('note')).toMatchObject([{ at: [10, 20, 4], text: 'Größe prüfen' }]);
    expect(review.records('measurement')).toMatchObject([
      {
        kind: 'distance',
        points: [
          [10, 20, 3],
          [10, 22, 3],
        ],
      },
    ]);
    expect(review.records('section')).toMatchObject([{ origin: [0, 0, 3.5], normal: [0, 0, 1] }]);
    expect(
      review.sceneState
        .visibleSolids()
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['Loner', 'Twin A', 'Twin B']);
  });
});
