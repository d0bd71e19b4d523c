import { describe, expect, it, vi } from 'vitest';
import { Settings } from '../../../src/interaction/settings';
import { FaultMonitor } from '../../../src/interaction/fault-monitor';
import { InputRouter } from '../../../xr/input/input-router';
import { InputSources } from '../../../xr/input/input-sources';
import { PlayArea } from '../../../xr/locomotion/play-area';
import { Tabletop } from '../../../xr/locomotion/tabletop';
import { StrictDevice } from '../../support/strict-xr/device.js';
import { XRFrame, whileActive } from '../../support/strict-xr/frame.js';
import { PROFILES } from '../../support/strict-xr/profiles.js';

const TOOLBOX_CALLS = ['press', 'release', 'abortPress', 'squeeze', 'endSqueeze', 'abortSqueeze', 'escape'];

/** A session of the strict runtime, whose input goes to tools that only record their calls. */
async function routedSession(profile, { isWalking = true, optionalFeatures = ['hand-tracking'] } = {}) {
  const device = new StrictDevice(profile);
  device.activate();
  const session = await device.system.requestSession('immersive-vr', {
    requiredFeatures: ['local-floor'],
    optionalFeatures,
  });
  const referenceSpace = await session.requestReferenceSpace('local-floor');
  if (profile.controller) device.equip('controller');

  const calls = [];
  const record = (name) => (pointer) => calls.push(`${name} ${pointer?.id ?? pointer ?? ''}`.trim());
  const toolbox = {
    drag: { value: undefined },
    dragger: { isHeldBy: () => false },
    isBusyWith: () => false,
    guardTool: (work) => work(),
    move() {},
    leave() {},
    ...Object.fromEntries(TOOLBOX_CALLS.map((name) => [name, record(name)])),
  };
  const workspace = {
    settings: new Settings(),
    navigation: { isWalking: { value: isWalking } },
    faults: new FaultMonitor(expect.unreachable),
  };
  const playArea = new PlayArea();
  const tabletop = new Tabletop(playArea);
  const windows = {
    raycastFrom: () => undefined,
    toggleOn: record('menu'),
    dock: { mode: 'tool' },
    cards: { isGuide: () => false },
  };
  const locomotion = {
    arcOf: () => undefined,
    movesSmoothly: () => false,
    useThumbstick() {},
    usePinch() {},
    suspend() {},
  };
  const inputSources = new InputSources(session, referenceSpace, playArea);
  const router = new InputRouter({
    review: { workspace, toolbox },
    inputSources,
    windows,
    locomotion,
    tabletop,
  });
  inputSources.listen();

  /** Gives what the tools were told in that frame. */
  function runFrame() {
    const frame = new XRFrame(session, true);
    whileActive(frame, () => router.readInput(frame, referenceSpace));
    router.routeToLocomotion(0.01);
    router.routeToWindowsAndTools(0.01);
    router.dropDisconnected();
    return calls.splice(0);
  }
  return { device, windows, tabletop, router, inputSources, runFrame };
}

it('starts with the main hand active, and follows a click that begins and ends between two frames', async () => {
  const { device, router, runFrame } = await routedSession(PROFILES.quest);
  runFrame();
  expect(router.active.handedness).toBe('right');
  device.hands.left.setButton('trigger', true);
  device.hands.left.setButton('trigger', false);
  expect(runFrame()).toEqual(['press controller-left', 'release controller-left']);
  expect(router.active.handedness).toBe('left');
});

it('gives a click on a window to the window when it is completed, and not to the tools', async () => {
  const { device, windows, runFrame } = await routedSession(PROFILES.quest);
  const run = vi.fn();
  const hit = { window: {}, at: [0, 0], widget: { action: { run } } };
  windows.raycastFrom = () => hit;
  device.hands.right.setButton('trigger', true);
  expect(runFrame()).toEqual([]);
  expect(run).not.toHaveBeenCalled();
  device.hands.right.setButton('trigger', false);
  expect(runFrame()).toEqual([]);
  expect(run).toHaveBeenCalledOnce();
});

it('grabs the tabletop with a squeeze that takes no element, and lets go when the controller disconnects', async () => {
  const { device, tabletop, runFrame } = await routedSession(PROFILES.quest, { isWalking: false });
  device.hands.right.setButton('squeeze', true);
  runFrame();
  expect(tabletop.isHeldBy('controller-right')).toBe(true);
  device.hands.right.disconnect();
  runFrame();
  expect(tabletop.isHeld).toBe(false);
});

describe.each([
  ['trigger', 'abortPress', 'release'],
  ['squeeze', 'abortSqueeze', 'endSqueeze'],
])('a held %s', (button, aborted, completed) => {
  async function held() {
    const routed = await routedSession(PROFILES.quest);
    routed.device.hands.right.setButton(button, true);
    routed.runFrame();
    return { controller: routed.device.hands.right, runFrame: routed.runFrame };
  }

  it('is aborted when the system cancels it, or the controller is lost', async () => {
    for (const breakOff of ['cancelActions', 'disconnect']) {
      const { controller, runFrame } = await held();
      controller[breakOff]();
      expect(runFrame()).toEqual([`${aborted} controller-right`]);
    }
  });

  it('is completed if the controller goes only after the release', async () => {
    const { controller, runFrame } = await held();
    controller.setButton(button, false);
    controller.disconnect();
    expect(runFrame()).toEqual([`${completed} controller-right`]);
  });
});

it('keeps apart two pinches of one hand that both fall between two frames, and forgets them', async () => {
  const { device, inputSources, runFrame } = await routedSession(PROFILES.visionPro);
  device.endPinch(device.beginPinch([0, 1, -1]));
  device.endPinch(device.beginPinch([1, 1, -1]));
  expect(runFrame()).toEqual([
    'press controller-right',
    'release controller-right',
    'press controller-right-2',
    'release controller-right-2',
  ]);
  expect(inputSources.all).toEqual([]);
});

it('takes hands for mere pictures once a pinch comes as a source of its own', async () => {
  const profile = { ...PROFILES.visionPro, features: ['hand-tracking'], hand: PROFILES.quest.hand };
  const { device, inputSources, runFrame } = await routedSession(profile);
  device.equip('hand');
  runFrame();
  expect(inputSources.style).toBe('hands');
  device.endPinch(device.beginPinch([0, 1, -1]));
  expect(runFrame()).toHaveLength(2);
  expect(inputSources.style).toBe('gaze and pinch');
});

it('gives the dock to hands whose joints are withheld, and keeps it away while controllers are out of sight', async () => {
  const { device, inputSources, runFrame } = await routedSession(PROFILES.quest, { optionalFeatures: [] });
  runFrame();
  for (const controller of Object.values(device.hands)) controller.disconnect();
  runFrame();
  runFrame();
  expect(inputSources.isSelectOnly).toBe(false);
  device.equip('hand');
  runFrame();
  expect(inputSources.style).toBe('point and select');
});

it('ignores a thumb that rests on a touchpad, and keeps a press what it began as', async () => {
  const { device, inputSources, runFrame } = await routedSession(PROFILES.pc);
  const wand = device.hands.left;
  function padAt(x, y, isPressed) {
    wand.setAxes('touchpad', x, y);
    wand.setButton('touchpad', isPressed);
    return { calls: runFrame(), stick: inputSources.all[0].gamepad.stick };
  }
  expect(padAt(0, 0.9, false)).toEqual({ calls: [], stick: [0, 0] });
  expect(padAt(0, 0.5, true)).toEqual({ calls: [], stick: [0, 1] });
  expect(padAt(0, 0, true)).toEqual({ calls: [], stick: [0, 1] });
  padAt(0, 0, false);
  expect(padAt(0.1, 0.2, true)).toEqual({ calls: ['menu controller-left'], stick: [0, 0] });
  expect(padAt(0.9, 0, true)).toEqual({ calls: [], stick: [0, 0] });
  padAt(0, 0, false);
  expect(padAt(0, -0.6, true).calls).toEqual(['escape']);
});

it.each(['quest', 'pc'])('pulses the actuator that a %s controller has', async (name) => {
  const { device, inputSources, runFrame } = await routedSession(PROFILES[name]);
  runFrame();
  inputSources.all[0].pulse(0.4, 10);
  expect(device.hands.left.pulses).toEqual([0.4]);
});
