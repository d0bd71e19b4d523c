import { describe, expect, it } from 'vitest';
import { createReviewDocument } from '../../../src/features';
import { keyOf } from '../../../src/review/element-keys';
import { openReviewFile, readReviewFile, writeReviewFile } from '../../../src/review/storage/review-file';
import { openBytes, openSample } from '../../support/reviewer.js';

const COLUMN = 'Column C, ground floor';
const WALL = 'South wall, ground floor';

/** A point in the middle of one side of an element's box, at the height of 1 m. */
function sideOf(review, name, side) {
  const [min, max] = review.boxOf(name);
  return [(min[0] + max[0]) / 2, side === 'south' ? min[1] : max[1], 1];
}

const move = (name, by) => ({ type: 'move', names: [name], by });

async function withNote() {
  const review = await openSample();
  const at = sideOf(review, COLUMN, 'south');
  review
    .standAt([at[0], at[1] - 2, 1])
    .useTool('note')
    .mouse.click(at);
  const tool = review.toolbox.tool;
  tool.write('Too slender');
  tool.pin();
  return { review, at };
}

describe('a note', () => {
  it('follows the element that it was pinned to, also during a drag, and comes back with undo', async () => {
    const { review, at } = await withNote();
    const [x, y] = at;
    review.run({ type: 'note', at: [x, y - 1, 1], text: 'In the air' });
    review.run({ type: 'note', at, on: null, text: 'Fixed' });
    review.run(move(COLUMN, [1, 0, 0]));
    expect(review.markups.map((note) => note.at)).toBeNear([[x + 1, y, 1], [x, y - 1, 1], at]);
    review.review.preview({
      type: 'rotate',
      ids: [keyOf(review.element(COLUMN))],
      about: [0, 0, 0],
      axis: [0, 0, 1],
      degrees: 90,
    });
    const [drawn] = review.ui.parts.value.flatMap(({ overlay }) => overlay?.annotations?.value ?? []);
    expect(drawn.points).toBeNear([[-y, x + 1, 1]]);
    review.review.preview(undefined);
    review.review.document.undo();
    expect(review.markups[0].at).toBeNear(at);
  });

  it('that is placed on a moved element or a copy goes with what happens to that one only', async () => {
    const review = (await openSample()).run(move(COLUMN, [0, 0, 50]));
    const [x, y] = sideOf(review, COLUMN, 'south');
    const copyId = '0aaaaaaaaaaaaaaaaaaaaa';
    review.run({ type: 'duplicate', names: [COLUMN], by: [0, 0, 50], newIds: [copyId] });
    for (const z of [51, 101]) review.run({ type: 'note', at: [x, y, z], text: 'Here' });
    review.run({ type: 'move', ids: [copyId], by: [2, 0, 0] });
    review.run({ type: 'remove', id: review.records('move')[0].id });
    expect(review.markups.map(({ at }) => at)).toBeNear([
      [x, y, 1],
      [x + 2, y, 51],
    ]);
  });

  it('that is dragged off its element stays where it was put', async () => {
    const { review } = await withNote();
    review.run(move(COLUMN, [1, 0, 0]));
    review.run({ type: 'move-point', id: review.markups[0].id, index: 0, to: [0, 0, 40] });
    review.run(move(COLUMN, [1, 0, 0]));
    expect(review.markups[0].at).toEqual([0, 0, 40]);
  });

  it('is exported where it now is, and goes on following in the exported model and the review file', async () => {
    const { review, at } = await withNote();
    const [x, y] = at;
    review.run(move(COLUMN, [1, 0, 0]));
    const saved = writeReviewFile(review.review);
    expect(JSON.parse(saved).records[0].at).toBeNear([x + 1, y, 1]);
    const fromFile = await openSample();
    openReviewFile(fromFile.review, readReviewFile(saved, review.review.registry));
    for (const reopened of [fromFile, await openBytes(review.exportIfc())]) {
      expect(reopened.markups[0].at).toBeNear([x + 1, y, 1]);
      expect(reopened.run(move(COLUMN, [0, 2, 0])).markups[0].at).toBeNear([x + 1, y + 2, 1]);
    }
  });

  it('follows an element that the model’s author has moved', async () => {
    const { review, at } = await withNote();
    const newer = await openBytes((await openSample()).run(move(COLUMN, [0.5, 0, 0])).exportIfc());
    openReviewFile(newer.review, readReviewFile(writeReviewFile(review.review), review.review.registry));
    expect(newer.markups[0].at).toBeNear([at[0] + 0.5, at[1], 1]);
  });
});

describe('a measurement', () => {
  const lastCsvRow = async (review) => {
    review.choose('export', 'Measurements');
    await expect.poll(() => review.downloads.length).toBe(1);
    return new TextDecoder().decode(review.downloads.pop().bytes).trim().split('\n').at(-1).split(',');
  };

  it('between two elements gets longer when one moves away, and is then no longer called square', async () => {
    const review = await openSample();
    const from = sideOf(review, COLUMN, 'south');
    const to = [from[0], review.boxOf(WALL)[1][1], 1];
    const on = [COLUMN, WALL].map((name) => review.element(name).id);
    review.run({ type: 'measure', kind: 'perpendicular', from, to, on });
    review.run({ type: 'move', names: [COLUMN, WALL], by: [3, 0, 0] });
    expect(review.markups[0].kind).toBe('perpendicular');
    const [kind, value] = await lastCsvRow(review.run(move(COLUMN, [0, 0.5, 0])));
    expect([kind, Number(value)]).toEqual(['"Distance"', expect.closeTo(from[1] - to[1] + 0.5)]);
  });

  it('of a volume or a slope changes with its element', async () => {
    const review = await openSample();
    const at = sideOf(review, COLUMN, 'south');
    review.run({ type: 'measure', kind: 'volume', points: [at], volume: 2 });
    review.run({ type: 'measure', kind: 'slope', points: [at], normal: [0, -1, 0] });
    review.run({ type: 'scale', names: [COLUMN], about: at, factors: [1, 2, 3] });
    review.run({ type: 'rotate', names: [COLUMN], about: at, axis: [1, 0, 0], degrees: -90 });
    expect([review.markups[0].volume, review.markups[1].normal]).toBeNear([12, [0, 0, 1]]);
  });

  it('of a clear height stays upright when the ceiling is raised and slid', async () => {
    const review = (await openSample()).useTool('measure');
    review.toolbox.tool.use('clearance');
    review.mouse.click([9, 4, 0]);
    const [{ points, anchors }] = review.markups;
    review.run({ type: 'move', ids: [anchors[1].element], by: [0.3, 0, 0.2] });
    expect(review.markups[0].points.slice(0, 2)).toBeNear([points[0], [9, 4, points[1][2] + 0.2]], 0.005);
  });

  it('is refused if `on` does not fit', async () => {
    const review = await openSample();
    const measure = { type: 'measure', from: [0, 0, 0], to: [1, 0, 0] };
    expect(() => review.run({ ...measure, on: [null] })).toThrow('"on" must be a GlobalId or null');
    expect(() => review.run({ ...measure, on: 'nobody' })).toThrow('no element has the id "nobody"');
  });
});

describe('highlights', () => {
  const highlightsOf = (review) => review.workspace.elementStyles.highlights;
  const namesIn = (review, style) => [...highlightsOf(review).elementsOf(style)].map(({ name }) => name);

  it('are there after a reload and in a review file, but a plugin’s own are not, and none is an undo step', async () => {
    const review = await openSample();
    const highlights = highlightsOf(review);
    highlights.define('Late', { color: '#123456' });
    highlights.define('Computed', {}, { isSaved: false });
    for (const name of ['Green', 'Late', 'Computed', 'Clash']) highlights.add(name, [review.element(COLUMN)]);
    expect(review.review.document.canUndo.value).toBe(false);
    expect(
      review
        .records('highlight')
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['Green', 'Late']);
    const document = createReviewDocument();
    document.merge(review.review.document.encode());
    const fromFile = await openSample();
    openReviewFile(fromFile.review, readReviewFile(writeReviewFile(review.review), document.registry));
    for (const reopened of [await openSample(document), fromFile]) {
      expect([namesIn(reopened, 'Green'), namesIn(reopened, 'Late')]).toEqual([[COLUMN], [COLUMN]]);
      expect(highlightsOf(reopened).all.value.at(-2)).toMatchObject({
        name: 'Late',
        style: { color: '#123456' },
      });
    }
  });

  it('stay a guest’s own while the host presents', async () => {
    const review = await openSample();
    review.review.document.takeSeat({ id: 'abcde', name: 'Ann', role: 'viewer' });
    review.review.document.presented.value = [];
    highlightsOf(review).set('Amber', [review.element(WALL)]);
    expect(namesIn(review, 'Amber')).toEqual([WALL]);
    expect(review.review.document.encode()).toEqual(createReviewDocument().encode());
  });
});
