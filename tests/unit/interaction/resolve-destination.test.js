import { describe, expect, it } from 'vitest';
import { EMPTY_BOX } from '../../../src/geometry/math/box';
import { resolveDestination } from '../../../src/interaction/navigation/resolve-destination';
import { openSample } from '../../support/reviewer.js';

const PAGE = { isImmersed: false, eyeHeight: 1.65 };
const HEADSET = { isImmersed: true, eyeHeight: 1.65 };

/** The camera looks along -X and 30 degrees down. The sample's first floor is at 3.2 m. */
const cameraAt = (eye) => ({ eye, forward: [-Math.sqrt(3), 0, -1], up: [0, 0, 1], fieldOfView: 60 });
const AT_EYE_HEIGHT = cameraAt([3, 4, 4.8]);
const AT_KNEE_HEIGHT = cameraAt([3, 4, 3.7]);
const IN_THE_AIR = cameraAt([8, -20, 30]);

async function resolve(destination, viewer) {
  const { workspace } = await openSample();
  return resolveDestination(destination, viewer, workspace);
}

describe.each([
  ['the page', PAGE],
  ['a headset', HEADSET],
])('%s', (_, viewer) => {
  it('turns on the spot', async () => {
    expect(await resolve({ turn: 0.5 }, viewer)).toEqual({ kind: 'turn', radians: 0.5 });
  });

  it('starts to walk at a pose, and looks level', async () => {
    const { workspace } = await openSample();
    const { navigation } = workspace;
    const pose = { feet: [3, 4, 3.2], heading: 1 };
    navigation.goTo({ pose: pose });
    expect(navigation.isWalking.value).toBe(true);
    const arrival = resolveDestination(navigation.destination.value, viewer, workspace);
    expect(arrival).toEqual({ kind: 'stand', pose: pose, pitch: 0 });
  });

  it('frames a box while it is not walking', async () => {
    const box = { min: [0, 0, 0], max: [1, 1, 1] };
    expect(await resolve({ box }, viewer)).toEqual({ kind: 'frame', box });
  });

  it('goes nowhere for an empty box, and says nothing', async () => {
    const review = await openSample();
    review.workspace.navigation.isWalking.value = true;
    expect(resolveDestination({ box: EMPTY_BOX }, viewer, review.workspace)).toBeUndefined();
    expect(review.notices).toEqual([]);
  });

  it('stands on the floor near a box while it is walking, and faces the box', async () => {
    const review = await openSample();
    review.workspace.navigation.isWalking.value = true;
    const { box } = review.element('Column B, first floor');
    const arrival = resolveDestination({ box }, viewer, review.workspace);
    expect(arrival).toMatchObject({ kind: 'stand', pitch: 0 });
    const { feet, heading } = arrival.pose;
    const twoMetresAhead = [feet[0] - 2 * Math.sin(heading), feet[1] + 2 * Math.cos(heading), feet[2]];
    expect(twoMetresAhead).toBeNear([4, 5, 3.2]);
  });

  it('says so when there is no floor near a box', async () => {
    const review = await openSample();
    review.workspace.navigation.isWalking.value = true;
    const box = { min: [100, 100, 50], max: [101, 101, 51] };
    expect(resolveDestination({ box }, viewer, review.workspace)).toBeUndefined();
    expect(review.notices).toEqual(['There is no floor to stand on near that.']);
  });

  it('stands under a camera at eye height if it prefers walking, and looks the same way', async () => {
    const arrival = await resolve({ camera: AT_EYE_HEIGHT, prefersWalking: true }, viewer);
    expect(arrival.kind).toBe('stand');
    expect(arrival.pose.feet).toBeNear([3, 4, 3.2]);
    expect(arrival.pose.heading).toBeNear(Math.PI / 2);
    expect(arrival.pitch).toBeNear(-Math.PI / 6);
  });
});

describe('a camera', () => {
  it.each([
    ['that does not ask for walking', { camera: AT_EYE_HEIGHT }],
    ['at knee height', { camera: AT_KNEE_HEIGHT, prefersWalking: true }],
    ['in the air', { camera: IN_THE_AIR, prefersWalking: true }],
    ['that is orthographic', { camera: { ...AT_EYE_HEIGHT, height: 10 }, prefersWalking: true }],
  ])('%s is looked through on the page', async (_, destination) => {
    expect(await resolve(destination, PAGE)).toEqual({ kind: 'camera', camera: destination.camera });
  });

  it.each([
    ['at eye height', 'on the floor', AT_EYE_HEIGHT, [3, 4, 3.2]],
    ['at knee height', 'with their eyes at the camera', AT_KNEE_HEIGHT, [3, 4, 2.05]],
    ['in the air', 'with their eyes at the camera', IN_THE_AIR, [8, -20, 28.35]],
  ])('%s puts a person in a headset %s', async (_where, _how, camera, feet) => {
    const arrival = await resolve({ camera }, HEADSET);
    expect(arrival.pose.feet).toBeNear(feet);
  });

  it('is at eye height for a child when it is too low for an adult', async () => {
    const destination = { camera: AT_KNEE_HEIGHT, prefersWalking: true };
    const arrival = await resolve(destination, { ...PAGE, eyeHeight: 1.05 });
    expect(arrival.pose.feet).toBeNear([3, 4, 3.2]);
  });
});
