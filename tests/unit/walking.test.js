import { expect, it } from 'vitest';
import { normalize } from '../../src/geometry/vector';
import { isInSight } from '../../src/interaction/picking';
import { teleportArc } from '../../src/interaction/teleport-arc';
import { entranceStance, stanceNear } from '../../src/interaction/walking';
import { openBytes, openSample } from '../support/reviewer';
import { smallIfc } from '../support/small-ifc';

const landing = (review, origin, direction) =>
  teleportArc(review.arrangement, { origin, direction: normalize(direction) }).landing;

it('starts a visit indoors, on the entrance floor', async () => {
  const [x, y, z] = entranceStance((await openSample()).arrangement).feet;
  expect(z).toBeNear(0);
  expect([x, y]).toBeNear([5.65, 5], 4.5);
});

it('starts beside a model that has no floor', async () => {
  expect(entranceStance((await openBytes(smallIfc())).arrangement).feet).toBeNear([10, 15.5, 3]);
});

it('teleports onto floors, treads and the ground, and through doors, but never onto a wall', async () => {
  const review = await openSample();
  expect(landing(review, [6, 3, 1.2], [0, 1, -0.5])[2]).toBeNear(0);
  expect(landing(review, [3.5, 9.1, 1.2], [1, 0, -0.3])[2]).toBeGreaterThan(0.3);
  expect(landing(review, [8, -6, 1.2], [0, -1, 0])[2]).toBeNear(-0.25);
  expect(landing(review, [10, 5, 1.2], [1, 0, -0.4])[0]).toBeGreaterThan(11.15);
  expect(landing(review, [10, 3, 1.2], [1, 0, 0])).toBeUndefined();
});

it('finds a place on the right floor from which a thing can be seen', async () => {
  const review = await openSample();
  const { feet } = stanceNear(review.arrangement, review.element('Column B, first floor').box);
  expect(feet[2]).toBeNear(3.2);
  expect(isInSight(review.arrangement, [feet[0], feet[1], 4.8], [4, 4.8, 4.8])).toBe(true);
});

it('starts on a deck when the storeys have no floor at their height', async () => {
  const deck = smallIfc().replace(/(IFCRECTANGLEPROFILEDEF\(.AREA.,\$,#14),.*;/, '$1,8.,8.);');
  expect(entranceStance((await openBytes(deck)).arrangement).feet[2]).toBeNear(4);
});
