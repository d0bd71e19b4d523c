import { expect, it } from 'vitest';
import { HeadTracker } from '../../../xr/locomotion/head-tracker';

const poseAt = (x, emulatedPosition = false) => ({
  transform: { position: { x, y: 1.6, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 1 } },
  emulatedPosition,
});

it('tells a reset of the reference space from a correction after a loss of tracking, and both from a step', () => {
  const space = new EventTarget();
  const tracker = new HeadTracker(space, undefined);
  tracker.listen();
  const discontinuityAt = (...pose) => tracker.next(poseAt(...pose)).discontinuity;
  expect([discontinuityAt(0), discontinuityAt(0.3), discontinuityAt(0.3, true)]).toEqual(
    Array(3).fill(undefined),
  );
  expect(discontinuityAt(0.8)).toBe('jump');
  space.dispatchEvent(new Event('reset'));
  expect([discontinuityAt(0), discontinuityAt(0)]).toEqual(['reset', undefined]);
});

it('takes a new session for a reset only if the head is somewhere else in it', () => {
  const headBefore = { origin: [0, 0, 1.6], direction: [0, 1, 0] };
  const firstFrameAt = (x) => new HeadTracker(new EventTarget(), headBefore).next(poseAt(x)).discontinuity;
  expect([firstFrameAt(0.1), firstFrameAt(2)]).toEqual([undefined, 'reset']);
});
