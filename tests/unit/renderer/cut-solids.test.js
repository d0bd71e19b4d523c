import { expect, it, vi } from 'vitest';
import { distanceToBox } from '../../../src/geometry/math/box';
import { cutSolidsNearestFirst } from '../../../src/renderer/model/cut-solids';
import { openSample } from '../../support/reviewer.js';

const EYE = [5, 3, 1.6];
const PLAN = { type: 'section', origin: [0, 0, 1.2], normal: [0, 0, 1] };

it('caps every visible solid that a section cuts, nearest first, with moves, copies and hiding', async () => {
  const review = await openSample();
  review.run(PLAN);
  review.run({ type: 'hide', names: ['North wall, ground floor'] });
  review.run({ type: 'move', names: ['Column C, ground floor'], by: [30, 0, 0] });
  review.run({ type: 'duplicate', names: ['Stair from ground floor'], by: [0, -20, 0] });
  const { sceneState } = review;
  const expected = sceneState
    .visibleSolids()
    .filter((solid) => sceneState.isCutBy(sceneState.sections[0], solid));
  const found = [...cutSolidsNearestFirst(sceneState, EYE)];
  expect(expected.length).toBeGreaterThan(10);
  expect(found.map(({ id }) => id).sort()).toEqual(expected.map(({ id }) => id).sort());
  const distances = found.map((solid) => distanceToBox(sceneState.looseBoxOf(solid), EYE));
  expect(distances).toEqual(distances.toSorted((a, b) => a - b));
});

it('looks at no other solid to give the nearest', async () => {
  const review = await openSample();
  review.run(PLAN);
  const isVisible = vi.spyOn(review.sceneState, 'isVisible');
  cutSolidsNearestFirst(review.sceneState, EYE).next();
  expect(isVisible).toHaveBeenCalledTimes(1);
});
