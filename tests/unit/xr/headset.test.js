import { expect, it } from 'vitest';
import { normalize } from '../../../src/geometry/math/vector';
import { RayStabiliser } from '../../../xr/input/ray-stabiliser';
import { PlayArea } from '../../../xr/locomotion/play-area';
import { Tabletop } from '../../../xr/locomotion/tabletop';

const towards = (aside) => ({ origin: [0, 0, 1], direction: normalize([aside, 1, 0]) });

it('keeps the ray where it was while the trigger is pulled, and follows the hand from there', () => {
  const stabiliser = new RayStabiliser();
  const asides = [
    [0, 0],
    [0.01, 0.3],
    [0.025, 0.7],
    [0.03, 1, true],
    [0.04, 1, true],
    [0.04, 0],
  ].map(
    ([aside, pressure, isPressed = false]) =>
      stabiliser.next(towards(aside), pressure, isPressed).direction[0],
  );
  expect(asides).toBeNear([0, 0, 0, 0, 0.01, 0.04]);
});

it('does not hold a ray that is really moved, or under a finger that only rests', () => {
  const stabiliser = new RayStabiliser();
  stabiliser.next(towards(0), 0, false);
  expect(stabiliser.next(towards(0.2), 0.3, false)).toEqual(towards(0.2));
  stabiliser.next(towards(0.2), 0.4, false);
  expect([1, 2, 3, 4].map(() => stabiliser.next(towards(0.21), 0.4, false)).at(-1)).toEqual(towards(0.21));
});

it('sets the model on a table, where two hands turn and resize it about the point between them', () => {
  const playArea = new PlayArea();
  const tabletop = new Tabletop(playArea);
  tabletop.fit({ min: [1000, 0, 50], max: [1040, 20, 60] });
  expect([playArea.pose.scale, playArea.toTrackingSpace([1020, 10, 50])]).toBeNear([50, 0, 0.85, 0.98]);
  tabletop.grab('left', [-0.1, 0.5, 1]);
  tabletop.grab('right', [0.1, 0.5, 1]);
  const underLeft = playArea.toProject([-0.1, 0.5, 1]);
  const underRight = playArea.toProject([0.1, 0.5, 1]);
  tabletop.follow(
    new Map([
      ['left', [0.2, 0.3, 1.1]],
      ['right', [0.2, 0.7, 1.1]],
    ]),
  );
  expect([
    playArea.pose.scale,
    playArea.toTrackingSpace(underLeft),
    playArea.toTrackingSpace(underRight),
  ]).toBeNear([25, 0.2, 0.3, 1.1, 0.2, 0.7, 1.1]);
  playArea.standAt({ feet: [1010, 5, 50], heading: 1 });
  expect(playArea.rayToProject(playArea.head).origin).toBeNear([1010, 5, 51.6]);
});
