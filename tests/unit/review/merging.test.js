import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import * as Y from 'yjs';
import * as z from 'zod/mini';
import { REVIEW_REGISTRY } from '../../../src/features';
import { UpdateInspector, whyRefused } from '../../../src/review/document/inspector';
import { migrateDocument } from '../../../src/review/document/migrate';
import { readRecords } from '../../../src/review/document/stored-records';
import { recordSchema } from '../../../src/review/record-schema';
import { ReviewRegistry } from '../../../src/review/registry';
import { ReviewDocument } from '../../../src/review/review-document';
import { Copy, exchange, release1Document } from '../../support/copies.js';
import { A_VIEW } from '../../support/markups.js';

const ISSUE = { type: 'issue', title: 'Door too narrow', labels: ['Fire', 'Doors'], view: A_VIEW };
const DRAWING = {
  type: 'drawing',
  name: 'Plan',
  origin: [0, 0, 1],
  normal: [0, 0, 1],
  right: [1, 0, 0],
  width: 9,
  height: 9,
  depth: 2,
  scale: 100,
};

beforeEach(() => vi.useFakeTimers({ toFake: ['Date'], now: new Date('2027-03-01T12:00:00Z') }));
afterEach(() => vi.useRealTimers());

const later = () => vi.setSystemTime(Date.now() + 1000);

/** Ann makes a record. Then she and Ben each change it, apart and in that order, and meet again. */
function apart(create, annsChange, bensChange) {
  const ann = new Copy('Ann');
  const id = typeof create === 'function' ? create(ann) : ann.run(create);
  const ben = ann.fork('Ben');
  for (const [person, change] of [
    [ann, annsChange],
    [ben, bensChange],
  ]) {
    later();
    person.run(typeof change === 'function' ? change(id, person) : { id, ...change });
  }
  exchange(ann, ben);
  expect(ben.document.records.value).toEqual(ann.document.records.value);
  return { ann, ben, id, merged: ann.get(id) };
}

const editIssue = (fields) => ({ type: 'edit-issue', ...fields });
const lostIn = (copy, id) =>
  copy.document
    .lostValuesOf(id)
    .filter(({ path }) => !path.startsWith('modified'))
    .map(({ path, value, stamp }) => [stamp.by, path, value]);

describe('two people who change different fields', () => {
  it('resolve an issue while somebody offline sets its assignee', () => {
    const { merged, ann, id } = apart(
      ISSUE,
      editIssue({ status: 'Resolved' }),
      editIssue({ assignee: 'Cy' }),
    );
    expect(merged).toMatchObject({ status: 'Resolved', assignee: 'Cy', modifiedBy: 'Ben' });
    expect(lostIn(ann, id)).toEqual([]);
  });

  it.each([
    [
      'a note',
      { type: 'note', at: [0, 0, 0], text: 'Old' },
      { type: 'edit-note', text: 'New' },
      { type: 'move-point', index: 0, to: [1, 2, 3] },
      { text: 'New', at: [1, 2, 3] },
    ],
    [
      'a style',
      { type: 'style', name: 'Mine' },
      { type: 'style', color: '#ff0000' },
      { type: 'style', textSize: 7 },
      { color: '#ff0000', textSize: 7 },
    ],
    [
      'the standard style, which neither had stored',
      () => 'standard-style',
      { type: 'style', color: '#ff0000' },
      { type: 'style', textSize: 7 },
      { color: '#ff0000', textSize: 7 },
    ],
    [
      'a sheet',
      { type: 'sheet', number: 'A1', label: '', paper: 'A3' },
      { type: 'sheet', paper: 'A1' },
      { type: 'sheet', label: 'Plans' },
      { paper: 'A1', label: 'Plans' },
    ],
    [
      'the layers of a drawing',
      DRAWING,
      { type: 'drawing', layers: { GRID: { isOff: true } } },
      { type: 'drawing', scale: 50, layers: { ROOMS: { weight: 1 } } },
      { scale: 50, layers: { GRID: { isOff: true }, ROOMS: { weight: 1 } } },
    ],
    [
      'labels',
      ISSUE,
      editIssue({ labels: ['Doors', 'Urgent'] }),
      editIssue({ labels: ['Access', 'Fire', 'Doors'] }),
      { labels: ['Access', 'Doors', 'Urgent'] },
    ],
  ])('both keep their change to %s', (_, create, annsChange, bensChange, expected) => {
    expect(apart(create, annsChange, bensChange).merged).toMatchObject(expected);
  });

  it('both keep their change to the stops of a tour', () => {
    const views = {};
    const stops = (...names) => names.map((name) => ({ view: views[name[0]], caption: name }));
    const createTour = (ann) => {
      for (const name of 'abcde') views[name] = ann.run({ type: 'save-view', name, view: {} });
      return ann.run({ type: 'tour', stops: stops('a', 'b', 'c') });
    };
    const { merged } = apart(
      createTour,
      (id) => ({ type: 'tour', id, stops: stops('c', 'a', 'd', 'b') }),
      (id) => ({ type: 'tour', id, name: 'Client', stops: stops('a, reworded', 'c', 'e') }),
    );
    expect(merged).toMatchObject({ name: 'Client', stops: stops('c', 'e', 'a, reworded', 'd') });
  });

  it('both keep the locks that they made, and neither gets back one that was undone', () => {
    const locks = (...elements) =>
      new Map([
        ['locks', elements.length > 0 ? { type: 'locks', id: 'locks', created: 1, elements } : undefined],
      ]);
    const ann = new Copy('Ann');
    const ben = new Copy('Ben');
    ann.document.write(locks('m/a'));
    ben.document.write(locks('m/b'));
    exchange(ann, ben);
    expect(ann.get('locks').elements.toSorted()).toEqual(['m/a', 'm/b']);
    ann.document.undo();
    expect(ann.get('locks').elements).toEqual(['m/b']);
    ann.document.write(locks());
    ben.document.write(locks('m/a', 'm/b', 'm/c'));
    exchange(ann, ben);
    expect(ann.get('locks').elements).toEqual(['m/c']);
  });
});

describe('two people who change the same field', () => {
  it('agree on the later value, and the other stays in the history through further changes', () => {
    const { ann, ben, id, merged } = apart(
      ISSUE,
      editIssue({ status: 'Resolved', assignee: 'Cy' }),
      editIssue({ status: 'Closed', assignee: 'Cy' }),
    );
    expect(merged.status).toBe('Closed');
    ann.run(editIssue({ id, status: 'Open' }));
    exchange(ann, ben);
    for (const copy of [ann, ben, ben.fork('Cy')])
      expect(lostIn(copy, id)).toEqual([['Ann', 'status', 'Resolved']]);
  });

  it('lose nothing if one had seen the other’s change, even with a clock that is behind', () => {
    const ann = new Copy('Ann');
    const id = ann.run(ISSUE);
    const ben = ann.fork('Ben');
    vi.setSystemTime(Date.now() - 1e9);
    ben.run(editIssue({ id, status: 'Closed' }));
    exchange(ann, ben);
    expect([ann.get(id).status, lostIn(ann, id)]).toEqual(['Closed', []]);
  });

  it('never get half of each measurement', () => {
    const gap = { type: 'measure', kind: 'gap', from: [0, 0, 0], to: [1, 0, 0] };
    const { merged } = apart(
      gap,
      { type: 'move-point', index: 0, to: [1, 1, 0] },
      { type: 'move-point', index: 1, to: [1, 1, 0] },
    );
    expect(merged).toMatchObject({
      kind: 'distance',
      points: [
        [0, 0, 0],
        [1, 1, 0],
      ],
    });
  });

  it('keep the later record whole if their fields do not fit together, and the other’s value is on record', () => {
    const schema = recordSchema('range', { from: z.number(), to: z.number() }).check(
      z.refine(({ from, to }) => from < to),
    );
    const registry = new ReviewRegistry([{ records: [{ schema, access: 'editors' }] }]);
    const [ann, ben] = [0, 1].map(() => ({ document: new ReviewDocument(registry) }));
    const write = ({ document }, from, to) => {
      later();
      document.write(new Map([['r', { type: 'range', id: 'r', created: 0, from, to }]]));
    };
    write(ann, 0, 9);
    exchange(ann, ben);
    write(ann, 6, 9);
    write(ben, 0, 3);
    exchange(ann, ben);
    for (const copy of [ann, ben]) {
      expect(copy.document.records.value.get('r')).toMatchObject({ from: 0, to: 3 });
      expect(lostIn(copy, 'r')).toEqual([[undefined, 'from', 6]]);
    }
  });
});

describe('a removal', () => {
  const withComment = (ann) => {
    const issue = ann.run(ISSUE);
    ann.run({ type: 'comment', issue, text: 'First' });
    return issue;
  };

  it('gives way to an edit that did not know of it', () => {
    const { merged } = apart(
      { type: 'note', at: [0, 0, 0], text: 'Old' },
      { type: 'edit-note', text: 'New' },
      { type: 'remove' },
    );
    expect(merged).toMatchObject({ at: [0, 0, 0], text: 'New' });
  });

  it.each([
    ['an edit', editIssue({ status: 'Closed' }), ['First']],
    ['a comment', (issue) => ({ type: 'comment', issue, text: 'Second' }), ['First', 'Second']],
  ])(
    'of an issue gives way to %s, with its picture and comments, and can be done again',
    (_, change, comments) => {
      const { ann, ben, id } = apart(withComment, { type: 'remove' }, change);
      ben.run(editIssue({ id, priority: 'High' }));
      exchange(ann, ben);
      for (const copy of [ann, ann.fork('Cy')]) {
        expect(copy.records('comment').map(({ text }) => text)).toEqual(comments);
        expect(copy.records('view')).toHaveLength(1);
        expect(lostIn(copy, id)).toEqual([['Ann', '', undefined]]);
      }
      ann.run({ type: 'remove', id });
      exchange(ann, ben);
      expect(ben.document.records.value.size).toBe(0);
    },
  );

  it('of a drawing or a style gives way to an annotation that needs it', () => {
    const ann = new Copy('Ann');
    const drawing = ann.run(DRAWING);
    const style = ann.run({ type: 'style', name: 'Mine' });
    const ben = ann.fork('Ben');
    for (const id of [drawing, style]) ann.run({ type: 'remove', id });
    ben.run({ type: 'annotation', drawing, style, kind: 'text', points: [[0, 0, 1]], text: 'Kitchen' });
    exchange(ann, ben);
    expect(ann.document.records.value).toEqual(ben.document.records.value);
    expect(ann.document.records.value.size).toBe(3);
  });

  it('that is undone does not overwrite what somebody changed meanwhile', () => {
    const ann = new Copy('Ann');
    const id = ann.run({ type: 'note', at: [0, 0, 0], text: 'Old' });
    const ben = ann.fork('Ben');
    ben.run({ type: 'edit-note', id, text: 'New' });
    later();
    ann.run({ type: 'remove', id });
    ann.document.undo();
    exchange(ann, ben);
    expect(ann.get(id).text).toBe('New');
  });
});

describe('undo', () => {
  it('takes back only one’s own fields and labels, and redo brings them again', () => {
    const { ann, ben, id } = apart(
      ISSUE,
      editIssue({ status: 'Resolved', priority: 'Low', labels: ['Doors', 'Mine'] }),
      editIssue({ assignee: 'Cy', priority: 'High', labels: ['Fire', 'Doors', 'His'] }),
    );
    ann.document.undo();
    exchange(ann, ben);
    expect(ben.get(id)).toMatchObject({
      status: 'Open',
      assignee: 'Cy',
      priority: 'High',
      labels: ['Fire', 'Doors', 'His'],
    });
    ann.document.redo();
    expect(ann.get(id)).toMatchObject({ status: 'Resolved', assignee: 'Cy', priority: 'High' });
    expect(ann.get(id).labels.toSorted()).toEqual(['Doors', 'His', 'Mine']);
  });

  it('leaves an issue that somebody has worked on, with its picture', () => {
    const ann = new Copy('Ann');
    const id = ann.run(ISSUE);
    const ben = ann.fork('Ben');
    ben.run(editIssue({ id, assignee: 'Cy' }));
    exchange(ann, ben);
    ann.document.undo();
    expect([ann.get(id).assignee, ann.records('view').length]).toEqual(['Cy', 1]);
  });
});

describe('a document of release 1', () => {
  const issue = {
    type: 'issue',
    id: 'i',
    created: 1,
    date: '',
    title: 'Old',
    status: 'Open',
    labels: ['Fire'],
  };
  const view = { type: 'view', id: 'v', created: 1, guid: 'v', issue: 'i', snapshot: A_VIEW.snapshot };
  const stored = () => {
    const room = release1Document();
    room.put(issue, view);
    return room;
  };

  it('migrates to the same bytes in every copy, with its pictures taken out', async () => {
    const original = stored().encode();
    const server = release1Document(original);
    const [[sha256, bytes]] = migrateDocument(server.doc, REVIEW_REGISTRY);
    const page = new Copy('Ann', original);
    expect(page.document.encode()).toEqual(server.encode());
    expect(page.get('v').snapshot).toEqual({ format: 'png', sha256, size: bytes.length });
    expect(Buffer.from(await page.document.blobs.get(sha256)).toString('base64')).toBe(A_VIEW.snapshot.data);
    expect(migrateDocument(server.doc, REVIEW_REGISTRY).size).toBe(0);
  });

  it('still takes in what release 1 had not sent, field by field', () => {
    const original = stored().encode();
    const offline = release1Document(original);
    const ann = new Copy('Ann', original);
    ann.run(editIssue({ id: 'i', status: 'Resolved', labels: ['Doors'] }));
    offline.change('i', { assignee: 'Cy' });
    offline.remove('v');
    ann.document.merge(offline.encode());
    expect(ann.get('i')).toMatchObject({ status: 'Resolved', assignee: 'Cy', labels: ['Doors'] });
    expect([ann.get('v'), lostIn(ann, 'i')]).toEqual([undefined, []]);
  });

  it('keeps unsent work that was edited further after the upgrade', () => {
    const original = stored().encode();
    const offline = release1Document(original);
    offline.change('i', { assignee: 'Cy' });
    const ann = new Copy('Ann', original);
    const ben = new Copy('Ben', offline.encode());
    ann.run(editIssue({ id: 'i', status: 'Resolved' }));
    ben.run(editIssue({ id: 'i', priority: 'High' }));
    exchange(ann, ben);
    expect(ann.get('i')).toMatchObject({ status: 'Resolved', assignee: 'Cy', priority: 'High' });
  });
});

it('does not let the records in an exported model override or bring back those of the review', () => {
  const ann = new Copy('Ann');
  const notes = ['Kept', 'Gone'].map((text) => ann.get(ann.run({ type: 'note', at: [0, 0, 0], text })));
  ann.run({ type: 'edit-note', id: notes[0].id, text: 'Reworded' });
  ann.run({ type: 'remove', id: notes[1].id });
  const reloaded = ann.fork('Ann');
  reloaded.document.seed([...notes, { ...notes[1], id: 'new', text: 'New' }]);
  expect(reloaded.records('note').map(({ text }) => text)).toEqual(['Reworded', 'New']);
});

describe('the inspector', () => {
  const seatOf = (role) => ({ id: 'abcde', name: role, role });

  function inspect(change) {
    const ann = new Copy('Ann');
    const id = ann.run(ISSUE);
    const inspector = new UpdateInspector(release1Document(ann.document.encode()).doc, REVIEW_REGISTRY);
    change(ann, id);
    return inspector.apply(ann.document.encode()).changes;
  }

  it('says which records and fields an update changes', () => {
    const changes = inspect((ann, id) => ann.run(editIssue({ id, status: 'Closed', labels: ['Fire'] })));
    expect(changes).toMatchObject([{ before: { status: 'Open' }, after: { status: 'Closed' } }]);
    expect(changes[0].fields.toSorted()).toEqual(['labels', 'modified', 'modifiedBy', 'status']);
    expect(whyRefused(REVIEW_REGISTRY, seatOf('editor'), changes)).toBeUndefined();
    expect(whyRefused(REVIEW_REGISTRY, seatOf('commenter'), changes)).toMatch(/only their own/);
  });

  it('refuses a commenter’s version of somebody else’s record, also one that loses for now', () => {
    const changes = inspect((ann, id) => {
      const record = { ...ann.get(id), owner: 'abcde' };
      ann.document.shared
        .getMap('versions')
        .set(`x ${id}`, { record, seen: { x: 0 }, base: { writer: 'x', time: 0 } });
    });
    expect(whyRefused(REVIEW_REGISTRY, seatOf('commenter'), changes)).toMatch(/only their own/);
  });

  it.each([7, null, { record: { type: 'note', id: 'n' } }])('refuses %j from a host', (value) => {
    const changes = inspect((ann) => ann.document.shared.getMap('versions').set('x n', value));
    expect(whyRefused(REVIEW_REGISTRY, seatOf('host'), changes)).toMatch(/malformed/);
  });
});

it('leaves every copy equal after any edits, undos and meetings, and accounts for each last word', () => {
  const person = fc.nat(2);
  const step = fc.oneof(
    fc.tuple(fc.constantFrom('title', 'status', 'assignee'), person),
    fc.tuple(fc.constantFrom('label', 'unlabel', 'comment', 'remove', 'undo', 'redo'), person),
    fc.tuple(fc.constant('hear'), person, person),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
      const first = new Copy('0');
      const id = first.run(ISSUE);
      const copies = [first, first.fork('1'), first.fork('2')];
      const written = [];
      // What somebody saw, and then changed or removed, has not been lost.
      const givenUp = new Set();
      const wordsIn = (copy) =>
        JSON.stringify([...copy.document.records.value.values()]).match(/word \d+/g) ?? [];
      for (const [index, [action, who, from]] of steps.entries()) {
        const copy = copies[who];
        const issue = copy.get(id);
        const word = `word ${index}`;
        const before = wordsIn(copy);
        if (index % 3 === 0) later();
        if (action === 'hear') copy.document.merge(copies[from].document.encode());
        else if (action === 'undo' || action === 'redo') copy.document[action]();
        else if (!issue) continue;
        else if (action === 'remove') copy.run({ type: 'remove', id });
        else if (action === 'comment') copy.run({ type: 'comment', issue: id, text: word });
        else if (action === 'label') copy.run(editIssue({ id, labels: [...issue.labels, word] }));
        else if (action === 'unlabel') copy.run(editIssue({ id, labels: issue.labels.slice(1) }));
        else copy.run(editIssue({ id, [action]: word }));
        const after = wordsIn(copy);
        if (after.includes(word)) written.push(word);
        if (action !== 'hear') for (const gone of before) if (!after.includes(gone)) givenUp.add(gone);
      }
      exchange(...copies);
      const fresh = new Y.Doc();
      Y.applyUpdate(fresh, first.document.encode());
      const expected = readRecords(fresh, REVIEW_REGISTRY);
      for (const copy of copies) {
        expect(copy.document.records.value).toEqual(expected);
        expect(copy.document.lostValuesOf(id)).toEqual(first.document.lostValuesOf(id));
      }
      const accounted = [...givenUp, ...wordsIn(first), ...lostIn(first, id).map(([, , value]) => value)];
      expect(accounted).toEqual(expect.arrayContaining(written));
    }),
    { numRuns: 60 },
  );
});
