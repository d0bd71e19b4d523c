import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { regionArea } from '../../../src/geometry/math/polygon';
import { length } from '../../../src/geometry/math/vector';
import { openSample } from '../../support/reviewer.js';

const COLUMN = 'Column C, ground floor';
const ON_COLUMN = [7.5, 5, 1.2];

describe.each(['mouse', 'controller'])('with a %s', (device) => {
  it('selects, adds to the selection, and clears it', async () => {
    const review = await openSample();
    review[device].click(ON_COLUMN).click([4, 5, 1.2], { selectionModifier: 'toggle' });
    expect(review.selectedNames()).toEqual([COLUMN, 'Column B, ground floor']);
    review.standAt([8, -20, 2])[device].click([8, -20, 30]);
    expect(review.selectedNames()).toEqual([]);
  });

  it('moves along an arrow in steps of 50 mm, as one undo step', async () => {
    const review = (await openSample()).select(COLUMN).useTool('move');
    const hand = review[device].press('arrow-x').moveBy([0.2, 0, 0]).moveBy([0.32, 0, 0]);
    expect(review.offsetOf(COLUMN)).toEqual([0.5, 0, 0]);
    expect(review.records('move')).toEqual([]);
    hand.release();
    expect(review.offsetOf(COLUMN)).toEqual([0.5, 0, 0]);
    review.toolbox.undo();
    expect(review.offsetOf(COLUMN)).toEqual([0, 0, 0]);
    review.toolbox.redo();
    expect(review.offsetOf(COLUMN)).toEqual([0.5, 0, 0]);
  });

  it('moves within a plane', async () => {
    const review = (await openSample()).select(COLUMN).useTool('move');
    review[device].press('plane-xz').moveBy([-0.31, 0, 0.19]).release();
    expect(review.offsetOf(COLUMN)).toEqual([-0.3, 0, 0.2]);
  });

  it('cuts a plan above a picked floor, and drags it', async () => {
    const review = (await openSample()).useTool('section');
    review[device].click([6, 3.5, 0]);
    expect(review.records('section')).toMatchObject([{ normal: [0, 0, 1] }]);
    review[device].press('arrow-section').moveBy([0, 0, 0.3]).release();
    expect(review.records('section')[0].origin[2]).toBeNear(1.5);
  });

  it('cuts along a picked wall, taking away the near side', async () => {
    const review = (await openSample()).standAt([12, -9, 2]).useTool('section');
    review[device].click([11, 0, 2]);
    expect(review.records('section')).toMatchObject([{ normal: [0, -1, 0] }]);
    expect(review.records('section')[0].origin[1]).toBeNear(0.05);
  });

  it('measures between corners that it only points near', async () => {
    const review = (await openSample()).standAt([8, -12, 5]).useTool('measure');
    review[device].click([-1.47, -4.98, -0.02]).click([17.46, -4.97, -0.02]);
    expect(review.records('measurement')[0].points).toBeNear([
      [-1.5, -5, -0.02],
      [17.5, -5, -0.02],
    ]);
  });

  it('pins a note once it has words', async () => {
    const review = (await openSample()).useTool('note');
    const { note } = review.toolbox.tools;
    review[device].click([6, 3.5, 0]);
    note.write('  ');
    note.pin();
    expect(review.records('note')).toEqual([]);
    note.write('Check headroom');
    note.pin();
    expect(review.records('note')).toMatchObject([{ text: 'Check headroom' }]);
    expect(review.records('note')[0].at).toBeNear([6, 3.5, 0]);
  });
});

describe('a drag', () => {
  const dragging = async () => {
    const review = (await openSample()).select(COLUMN).useTool('move');
    review.controller.press('arrow-x').moveBy([1, 0, 0]);
    return review;
  };

  it.each([
    ['Escape', (review) => review.toolbox.escape()],
    ['a lost controller', (review) => review.toolbox.leave('controller')],
    ['a change of tool', (review) => review.useTool('note')],
  ])('leaves nothing behind after %s', async (_, interrupt) => {
    const review = await dragging();
    interrupt(review);
    review.controller.release();
    expect(review.offsetOf(COLUMN)).toEqual([0, 0, 0]);
    expect(review.review.document.canUndo.value).toBe(false);
  });

  it('takes no notice of another pointer', async () => {
    const review = await dragging();
    review.mouse.click([4, 5, 1.2]);
    review.controller.release();
    expect(review.selectedNames()).toEqual([COLUMN]);
    expect(review.offsetOf(COLUMN)).toEqual([1, 0, 0]);
  });

  it('never throws the element away, wherever the ray goes', async () => {
    const review = await dragging();
    const anywhere = fc.tuple(...Array(3).fill(fc.double({ min: -1e4, max: 1e4, noNaN: true })));
    fc.assert(
      fc.property(anywhere, (target) => {
        review.controller.pointAt(target);
        expect(length(review.offsetOf(COLUMN))).toBeLessThan(50);
      }),
      { numRuns: 500 },
    );
  });
});

describe('snapping', () => {
  function snapAt(review, target) {
    review.useTool('measure').mouse.pointAt(target);
    return review.toolbox.feedback.value.snap;
  }

  it('takes a whole edge, and a face where there is only a diagonal', async () => {
    const review = (await openSample()).standAt([8, -12, 5]);
    const onEdge = snapAt(review, [12, -4.97, -0.02]);
    expect(onEdge.kind).toBe('edge');
    expect(onEdge.edge.toSorted((a, b) => a[0] - b[0])).toBeNear([
      [-1.5, -5, -0.02],
      [17.5, -5, -0.02],
    ]);
    expect(snapAt(review, [8, -2.5, -0.02]).kind).toBe('face');
  });

  it('ignores a corner behind a wall', async () => {
    const review = (await openSample()).standAt([11, -12, 2]);
    expect(snapAt(review, [11, 0.3, 2]).point[1]).toBeNear(0);
  });

  it('takes the corners of a cut, and those of a moved element', async () => {
    const review = (await openSample()).standAt([8, -12, 9]);
    review.run({ type: 'section', origin: [0, 0, 1.5], normal: [0, 0, 1] });
    expect(snapAt(review, [15.98, 0.01, 1.5]).point).toBeNear([16, 0, 1.5]);
    review.run({ type: 'move', names: ['Terrace'], by: [0, -1, 0] });
    expect(snapAt(review, [17.48, -5.98, -0.02]).point).toBeNear([17.5, -6, -0.02]);
  });
});

describe('picking', () => {
  it('passes through what is hidden or cut away, and stops at a cap', async () => {
    const review = (await openSample()).standAt([7.5, 4.9, 30]);
    function picked() {
      review.mouse.click([7.5, 5, 0]);
      return review.selectedNames();
    }
    expect(picked()).toEqual(['South roof slope']);
    review.run({ type: 'hide', names: ['Pitched roof'] });
    expect(picked()).toEqual(['Slab, loft']);
    review.run({ type: 'section', origin: [0, 0, 1.2], normal: [0, 0, 1] });
    expect(picked()).toEqual([COLUMN]);
    review.run({ type: 'move', names: [COLUMN], by: [1, 0, 0] });
    expect(picked()).toEqual(['Slab, ground floor']);
  });

  it('finds caps on solids only, with their holes open', async () => {
    const review = (await openSample()).run({ type: 'section', origin: [0, 0, 3.1], normal: [0, 0, 1] });
    const cut = () => review.sceneState.cutWith(review.sceneState.sections[0]);
    const [{ region }] = cut().find(({ element }) => element.name === 'Slab, first floor').regions;
    expect(regionArea(region)).toBeNear(16 * 10 - 4.59 * 1.2, 1e-3);
    review.run({ type: 'section', origin: [0, 0, 1], normal: [0, 0, 1] });
    expect(cut().map(({ element }) => element.className)).not.toContain('IfcSpace');
  });
});

it('steps back one level at a time on Escape', async () => {
  const review = (await openSample()).select(COLUMN).useTool('measure');
  review.mouse.click(ON_COLUMN).pointAt([4, 5, 1.2]);
  const state = () => [
    review.toolbox.toolName.value,
    review.toolbox.feedback.value.draft !== undefined,
    review.selectedNames().length,
  ];
  const before = state();
  const after = [1, 2, 3].map(() => {
    review.toolbox.escape();
    return state();
  });
  expect([before, ...after]).toEqual([
    ['measure', true, 1],
    ['measure', false, 1],
    ['select', false, 1],
    ['select', false, 0],
  ]);
});
