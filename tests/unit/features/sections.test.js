import { expect, it } from 'vitest';
import { regionArea } from '../../../src/geometry/math/polygon';
import { raycast } from '../../../src/interaction/raycast';
import { openSample } from '../../support/reviewer.js';

const planesOf = (review) => review.records('section').map(({ origin, normal }) => [origin, normal]);
const topAt = (review, x, y) =>
  raycast(review.sceneState, { origin: [x, y, 30], direction: [0, 0, -1] })?.point[2];

it('cuts along a sloping face, and flips, nudges and switches the cut off', async () => {
  const review = (await openSample()).standAt([8, -6, 14]).useTool('section');
  review.mouse.click([8, 2, 9.48]);
  expect(planesOf(review)[0][1]).toBeNear([0, -0.5145, 0.8575]);
  review.choose('toolOptions', 'Plan').choose('toolOptions', 'Nudge in').choose('toolOptions', 'Flip');
  expect(planesOf(review)).toBeNear([8, 2.8, 1.15, 0, 0, -1]);
  review.choose('toolOptions', 'Switch off');
  expect([review.sceneState.sections, review.toolbox.handles.value]).toEqual([[], []]);
  expect(review.choose('toolOptions', 'Switch on').sceneState.sections).toHaveLength(1);
});

it('holds six planes and a box, and says so at the seventh', async () => {
  const review = await openSample();
  for (let i = 0; i < 6; i++) review.choose('sections', 'Add a plane').choose('toolOptions', 'Across X');
  expect(review.choose('sections', 'Box it all').sceneState.sections).toHaveLength(12);
  expect(() => review.choose('sections', 'Add a plane')).toThrow('at most 6 planes');
  review.choose('sections', 'Section 2').choose('toolOptions', 'Plan');
  expect(planesOf(review).map(([, normal]) => normal[2])).toEqual([0, 1, 0, 0, 0, 0]);
});

it('sweeps a plane that is held in the hand, as one undo step', async () => {
  const review = (await openSample())
    .standAt([8, -3, 1.6])
    .useTool('section')
    .choose('toolOptions', 'Sweeping');
  review.toolbox.press(review.controller.pointAt([8.2, 5, 1.5]).pointer());
  review.controller.carryBy([0, 4, 0]);
  expect([review.records('section').length, review.sceneState.sections.length]).toEqual([0, 1]);
  review.controller.carryBy([0, 1, 0]).release();
  expect(planesOf(review)).toBeNear([8.1, 2.15, 1.3, 0, -1, 0]);
  review.toolbox.undo();
  expect(review.sceneState.sections).toEqual([]);
});

it('fits the box to a storey or a selection, pushes one face, and turns it', async () => {
  const review = (await openSample()).standAt([25, -14, 14]).select('Column B, first floor');
  review.choose('sections', 'Box the storey');
  expect([topAt(review, 9, 5), topAt(review, 11.2, 0.1)]).toBeNear([3.2, 5.8]);
  review.choose('sections', 'Box the selection').standAt([8, 1, 7]);
  expect(review.records('section-box')).toMatchObject([
    { centre: [4, 5, 4.675].map((part) => expect.closeTo(part, 3)) },
  ]);
  review.mouse.press('face-x+').moveBy([2, 0, 0]).release();
  expect([3.5, 3.6, 6.4, 6.5].map((x) => topAt(review, x, 5) !== undefined)).toEqual([
    false,
    true,
    true,
    false,
  ]);
  review.choose('toolOptions', 'Turn').mouse.press('ring-z').turnBy(90).release();
  expect([topAt(review, 6.4, 5), topAt(review, 5, 6.3)]).toEqual([undefined, expect.closeTo(6.4, 3)]);
});

it('caps what is solid, leaves holes open, skips spaces, and follows a move', async () => {
  const review = (await openSample()).run({ type: 'section', origin: [0, 0, 3.1], normal: [0, 0, 1] });
  const cuts = () => review.sceneState.cutWith(review.sceneState.sections[0]);
  const slab = cuts().find(({ element }) => element.name === 'Slab, first floor');
  expect(slab.regions.map(({ region }) => regionArea(region))).toBeNear([160 - 4.59 * 1.2], 0.001);
  review
    .run({ type: 'section', origin: [0, 0, 1.2], normal: [0, 0, 1] })
    .run({ type: 'move', names: ['Column B, ground floor'], by: [1, 0, 0] });
  expect(cuts().filter(({ element }) => element.role !== 'physical')).toHaveLength(0);
  expect([topAt(review, 4, 5), topAt(review, 5, 5)]).toBeNear([0, 1.2]);
});
