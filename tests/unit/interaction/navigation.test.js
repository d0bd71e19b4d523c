import { expect, it } from 'vitest';
import { spaceAt } from '../../../src/features/selection/ui/relations';
import { addScaled, normalize, UP } from '../../../src/geometry/math/vector';
import { entrancePose, standingPoseNear } from '../../../src/interaction/navigation/spawn-points';
import { teleportArc } from '../../../src/interaction/navigation/teleport-arc';
import { walk } from '../../../src/interaction/navigation/walk-collision';
import { hasLineOfSight } from '../../../src/interaction/raycast';
import { openBytes, openSample } from '../../support/reviewer.js';
import { smallIfc } from '../../support/small-ifc.js';

const landing = (review, origin, direction) =>
  teleportArc(review.sceneState, { origin, direction: normalize(direction) }).landing;

it('starts a visit indoors, on the entrance floor', async () => {
  const [x, y, z] = entrancePose((await openSample()).sceneState).feet;
  expect(z).toBeNear(0);
  expect([x, y]).toBeNear([5.65, 5], 4.5);
});

it('starts beside a model that has no floor', async () => {
  expect(entrancePose((await openBytes(smallIfc())).sceneState).feet).toBeNear([10, 15.5, 3]);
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
  const { feet } = standingPoseNear(review.sceneState, review.element('Column B, first floor').box);
  expect(feet[2]).toBeNear(3.2);
  expect(hasLineOfSight(review.sceneState, [feet[0], feet[1], 4.8], [4, 4.8, 4.8])).toBe(true);
});

it('starts on a deck when the storeys have no floor at their height', async () => {
  const deck = smallIfc().replace(/(IFCRECTANGLEPROFILEDEF\(.AREA.,\$,#14),.*;/, '$1,8.,8.);');
  expect(entrancePose((await openBytes(deck)).sceneState).feet[2]).toBeNear(4);
});

it('lands on no furniture, no cap and nothing hidden, and passes through what is cut away', async () => {
  const review = await openSample();
  expect(landing(review, [8.6, 6.3, 2], [0, 0, -1]), 'the counter').toBeUndefined();
  review.run({ type: 'section', origin: [0, 0, 3.1], normal: [0, 0, 1] });
  expect(landing(review, [9, 4, 5], [0, 0, -1]), 'the cap of a slab').toBeUndefined();
  review.run({ type: 'section', origin: [0, 0, 2], normal: [0, 0, 1] });
  expect(landing(review, [10, 4, 5], [0, 0, -1])[2]).toBeNear(0);
  review.run({ type: 'hide', names: ['Slab, ground floor'] });
  expect(landing(review, [10, 4, 5], [0, 0, -1])[2]).toBeNear(-0.25);
});

it('walks up stairs and through doors, slides along walls, and stops at a drop', async () => {
  const review = await openSample();
  const walked = (feet, by) => walk(review.sceneState, feet, by);
  expect(walked([3.5, 9.1, 0], [6, 0, 0])).toBeNear([9.5, 9.1, 3.2]);
  expect(walked([9.5, 9.1, 3.2], [-6, 0, 0])).toBeNear([3.5, 9.1, 0]);
  expect(walked([10, 5, 0], [1.8, 0, 0])).toBeNear([11.8, 5, 0]);
  expect(walked([10.4, 3, 0], [2, 1, 0])).toBeNear([10.78, 4, 0], 0.01);
  expect(walked([10.5, 0.9, 0], [3, -3, 0]), 'into a corner').toBeNear([10.78, 0.52, 0], 0.1);
  review.run({ type: 'hide', names: ['Guard, first floor'] });
  const [, y, z] = walked([7.2, 7.8, 3.2], [0, 2, 0]);
  expect([y, z], 'at the open stair well').toBeNear([8.5, 3.2], 0.11);
});

it('jumps to a storey, a named space, a saved view and a spot on the small plan', async () => {
  const review = await openSample();
  const destination = () => review.workspace.navigation.destination.value;
  review.choose('views', 'Loft');
  expect(destination().pose.feet[2]).toBeNear(6.4);
  review.choose('views', 'Rooms').choose('views', '1.03 Library');
  expect(spaceAt(review.sceneState, addScaled(destination().pose.feet, UP, 1)).longName).toBe('Library');

  review.standAt([3, 4, 4.8]).choose('views', 'Save view').type('By the desks');
  const shownPlan = () => review.rows('views').find(({ kind }) => kind === 'plan');
  // In a headset the plan is cut between frames.
  await expect.poll(() => shownPlan().label, { timeout: 30_000 }).toBe('Plan of First floor');
  const plan = shownPlan();
  plan.choose(plan.here().at);
  expect(destination().pose.feet).toBeNear([3, 4, 3.2]);
  review.standAt([0, 0, 9]).choose('views', 'By the desks');
  expect(destination().camera.eye).toEqual([3, 4, 4.8]);
});
