import { expect, it, vi } from 'vitest';
import { Settings } from '../../../src/interaction/settings';
import { InputRouter } from '../../../xr/input/input-router';
import { InputSources } from '../../../xr/input/input-sources';
import { PlayArea } from '../../../xr/locomotion/play-area';
import { Tabletop } from '../../../xr/locomotion/tabletop';

const POSE = { position: { x: 0, y: 1, z: 0 }, orientation: { x: 0, y: 0, z: 0, w: 1 } };
const LEFT = { handedness: 'left' };
const RIGHT = { handedness: 'right' };

/** A session with two controllers, whose input goes to tools that only record their calls. */
function routedSession({ isWalking = true } = {}) {
  const session = Object.assign(new EventTarget(), {
    inputSources: [LEFT, RIGHT],
    visibilityState: 'visible',
  });
  const toolbox = {
    drag: { value: undefined },
    dragger: { isHeldBy: () => false },
    isBusyWith: () => false,
    ...Object.fromEntries(
      ['move', 'press', 'release', 'squeeze', 'letGo', 'leave'].map((name) => [name, vi.fn()]),
    ),
  };
  const workspace = { settings: new Settings(), navigation: { isWalking: { value: isWalking } } };
  const playArea = new PlayArea();
  const tabletop = new Tabletop(playArea);
  const windows = { raycastFrom: () => undefined };
  const locomotion = { arcOf: () => undefined, useThumbstick() {}, suspend() {} };
  const inputSources = new InputSources(session, playArea);
  const router = new InputRouter({
    review: { workspace, toolbox },
    inputSources,
    windows,
    locomotion,
    tabletop,
  });
  inputSources.listen();

  function runFrame(inputSource, ...events) {
    for (const type of events) session.dispatchEvent(Object.assign(new Event(type), { inputSource }));
    router.readInput({ session, getPose: () => ({ transform: POSE }) });
    router.routeToLocomotion(0.01);
    router.routeToWindowsAndTools(0.01);
  }
  return { session, toolbox, windows, tabletop, router, runFrame };
}

it('starts with the main hand active, and follows a click that begins and ends between two frames', () => {
  const { toolbox, router, runFrame } = routedSession();
  runFrame();
  expect(router.active.handedness).toBe('right');
  runFrame(LEFT, 'selectstart', 'selectend');
  expect(router.active.handedness).toBe('left');
  expect(toolbox.press.mock.calls).toMatchObject([[{ id: 'controller-left' }]]);
  expect(toolbox.release.mock.calls).toEqual([['controller-left']]);
});

it('gives a click on a window to the window, and not to the tools', () => {
  const { toolbox, windows, runFrame } = routedSession();
  const run = vi.fn();
  windows.raycastFrom = () => ({ widget: { action: { run } } });
  runFrame(RIGHT, 'selectstart');
  expect(run).toHaveBeenCalledOnce();
  expect(toolbox.press).not.toHaveBeenCalled();
});

it('grabs the tabletop with a squeeze that takes no element, and lets go when the controller disconnects', () => {
  const { session, tabletop, runFrame } = routedSession({ isWalking: false });
  runFrame(RIGHT, 'squeezestart');
  expect(tabletop.isHeldBy('controller-right')).toBe(true);
  session.inputSources = [LEFT];
  runFrame();
  expect(tabletop.isHeld).toBe(false);
});
