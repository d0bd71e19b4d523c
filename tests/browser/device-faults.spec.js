import { ON_PURPOSE } from '../support/faults.js';
import { expect, test } from '../support/fixtures.js';
import { openOnDevice } from '../support/strict-headset.js';

const closeTo = (point, digits) => point.map((value) => expect.closeTo(value, digits));
const COLUMN = [7.5, 5, 1];

/** Enters VR, and stands in front of a column that is selected in the Move tool. */
async function enterAtColumn(wearer) {
  await wearer.enter();
  await wearer.standAt([7.2, 2.6, 1.6]);
  await wearer.lookAt([7.5, 5, 1.4]);
  await wearer.click(COLUMN);
  await wearer.togglePanel();
  await wearer.press('Move');
  await wearer.togglePanel();
  return wearer;
}

const modelsLoaded = ({ page }) =>
  page.waitForFunction(() =>
    [...window.sitewalkProbe.headset.value.view.models.values()].every((each) => each.isLoaded),
  );
const notice = (page) => page.evaluate(() => window.sitewalkProbe.session.notice.value?.text);
const isDragging = (app) => app.read(({ toolbox }) => toolbox.drag.value !== undefined);

function shareDiffering(first, second) {
  return first.filter((value, at) => at % 4 < 3 && Math.abs(value - second[at]) > 3).length / first.length;
}

test('multiview draws in each eye what two passes draw, on whichever layer the runtime takes', async ({
  anotherPerson,
  server,
}) => {
  async function look(changes) {
    const app = await anotherPerson({ width: 800, height: 500 });
    const wearer = await openOnDevice(app, server.url, 'quest', changes);
    await app.run({ type: 'section', origin: [0, 0, 2.2], normal: [0, 0, 1] });
    await app.run({ type: 'note', at: [8.5, 5, 0], text: 'In both eyes' });
    await enterAtColumn(wearer);
    await wearer.togglePanel();
    await modelsLoaded(app);
    const eyes = await wearer.eyes();
    const facts = await wearer.device((device) => ({
      layer: device.layer.constructor.name,
      foveation: device.layer.fixedFoveation,
      draws: device.gl.eyeDraws,
    }));
    // The middle of the column is selected, and so is tinted blue.
    const column = (await wearer.tracked([7.5, 4.85, 2])).asArray();
    const pixels = await wearer.device(
      (device, point) => [0, 1].map((eye) => device.pixelOf(eye, point)),
      column,
    );
    const blueOverRed = pixels.map(([x, y], eye) => {
      const at = 4 * (160 * Math.floor(y) + Math.floor(x));
      return eyes[eye][at + 2] - eyes[eye][at];
    });
    expect(Math.min(...blueOverRed)).toBeGreaterThan(30);
    await wearer.expectNoViolations();
    await app.page.close();
    return { eyes, ...facts };
  }

  const twoPasses = await look({ refusesTextureArrays: true });
  expect(twoPasses).toMatchObject({ layer: 'XRWebGLLayer', foveation: 0.5 });
  expect(shareDiffering(...twoPasses.eyes)).toBeGreaterThan(0.1);
  for (const changes of [{}, { hasOldSubImageNames: true, listsFeatures: false }]) {
    const multiview = await look(changes);
    expect(multiview).toMatchObject({ layer: 'XRProjectionLayer', foveation: 0.5 });
    expect(multiview.draws).toBeLessThan(0.6 * twoPasses.draws);
    for (const eye of [0, 1])
      expect(shareDiffering(multiview.eyes[eye], twoPasses.eyes[eye])).toBeLessThan(0.002);
  }
});

test('no count of GL objects grows over 2,000 frames of work, or over sessions', async ({ app, server }) => {
  const wearer = await enterAtColumn(await openOnDevice(app, server.url, 'quest'));
  async function workOneRound() {
    await wearer.dragArrow('arrow-x', [0.2, 0, 0]);
    await wearer.togglePanel();
    await wearer.press('Undo');
    await wearer.open('Views', 'Pin', 'Close the panel');
    await app.run({ type: 'section', origin: [0, 0, 2], normal: [0, 0, 1] });
    await wearer.turnRight();
    await wearer.frames(450);
    await app.run({ type: 'remove', id: 'section' });
    for (const kind of ['hand', 'controller']) {
      await wearer.use(kind);
      await modelsLoaded(app);
    }
    await wearer.lookAt([7.5, 5, 1.4]);
    return wearer.device((device) => ({ ...device.gl.liveCounts(), frame: device.frameCount }));
  }

  const { frame: firstFrame, ...first } = await workOneRound();
  const framebuffersMade = () => wearer.device((device) => device.gl.created.Framebuffer);
  const madeAtFirst = await framebuffersMade();
  for (let frame = firstFrame; frame < firstFrame + 2000;) {
    const { frame: now, ...counts } = await workOneRound();
    expect(counts).toEqual(first);
    frame = now;
  }
  expect(await framebuffersMade()).toBe(madeAtFirst);

  async function leaveAndCount() {
    await modelsLoaded(app);
    await wearer.togglePanel();
    await wearer.open('Leave VR');
    await expect(app.button('Enter VR')).toBeEnabled();
    await app.settled();
    return wearer.device((device) => device.gl.liveCounts());
  }
  const afterFirstSession = await leaveAndCount();
  await wearer.enter();
  expect(await leaveAndCount()).toEqual(afterFirstSession);
  await wearer.expectNoViolations();
});

test('what the system breaks off is not committed', async ({ app, server }) => {
  const wearer = await enterAtColumn(await openOnDevice(app, server.url, 'quest'));
  const interruptions = {
    'a cancelled select': (device) => device.hands.right.cancelActions(),
    'the system menu': async (device) => {
      device.setVisibility('visible-blurred');
      await device.step();
      device.setVisibility('visible');
    },
    'the headset being taken off': (device) => {
      device.setVisibility('hidden');
      if (window.sitewalkProbe.session.current.value.toolbox.drag.value) throw new Error('The drag goes on.');
      device.setVisibility('visible');
    },
    'a loss of tracking': async (device) => {
      device.isHeadTracked = false;
      await device.step();
      device.isHeadTracked = true;
    },
    'a flat battery': (device) => device.equip('controller'),
  };
  for (const [name, interrupt] of Object.entries(interruptions))
    await test.step(name, async () => {
      await wearer.dragArrow('arrow-x', [0.5, 0, 0], async () => {
        expect(await isDragging(app)).toBe(true);
        await wearer.device(interrupt);
        await wearer.frames(1);
        expect(await isDragging(app)).toBe(false);
      });
      expect(await app.records('move')).toEqual([]);
    });

  await test.step('a cancelled squeeze', async () => {
    await wearer.reach('right', [7.5, 4.9, 1.3]);
    await wearer.set('right', 'squeeze', 1);
    await wearer.reach('right', [8, 4.9, 1.3]);
    expect(await isDragging(app)).toBe(true);
    await wearer.device(interruptions['a cancelled select']);
    await wearer.set('right', 'squeeze', 0);
    expect([await isDragging(app), await app.records('move')]).toEqual([false, []]);
  });

  await test.step('a cancelled press on a button', async () => {
    await wearer.lookAt([7.5, 5, 1.4]);
    await wearer.togglePanel();
    await wearer.aim('right', await wearer.spotOf('Measure'));
    await wearer.set('right', 'trigger', 1);
    await wearer.device(interruptions['a cancelled select']);
    await wearer.set('right', 'trigger', 0);
    expect(await app.read(({ toolbox }) => toolbox.toolName.value)).toBe('move');
    await wearer.togglePanel();
  });

  await wearer.dragArrow('arrow-x', [0.5, 0, 0]);
  expect(await app.records('move')).toHaveLength(1);
  await wearer.expectNoViolations();
});

test('an exception costs a gesture and never the picture', async ({ app, page, server }) => {
  const wearer = await enterAtColumn(await openOnDevice(app, server.url, 'quest'));
  const throwIn = (owner, method, times) =>
    app.read(
      (review, broken) => {
        const target = {
          gl: window.sitewalkProbe.display.renderer.value.gpu.gl,
          frame: XRFrame.prototype,
          ...review.toolbox.tools,
        }[broken.owner];
        const original = target[broken.method];
        let left = broken.times;
        target[broken.method] = function (...parts) {
          if (left-- > 0) throw new Error(broken.message);
          return original.apply(this, parts);
        };
      },
      { owner, method, times, message: ON_PURPOSE },
    );
  await modelsLoaded(app);

  for (const [owner, method] of [
    ['gl', 'drawElements'],
    ['frame', 'getPose'],
    ['frame', 'getViewerPose'],
    ['move', 'handles'],
  ])
    await test.step(`once in ${method}`, async () => {
      await wearer.dragArrow('arrow-x', [0.5, 0, 0], async () => {
        await throwIn(owner, method, 1);
        await wearer.aim('right', [8.6, 5, 1.5], 2);
        expect(await isDragging(app)).toBe(false);
        expect((await wearer.tips()).join()).toContain(`failed: ${ON_PURPOSE}.`);
      });
      expect(await app.records('move')).toEqual([]);
      expect(await wearer.frames(3)).toBe(3);
    });

  await test.step('a tool that keeps throwing is switched off, and the others work', async () => {
    await throwIn('measure', 'feedback', 1e9);
    await wearer.togglePanel();
    await wearer.press('Measure');
    await wearer.aim('right', COLUMN, 5);
    const switchedOff = 'The Measure tool kept failing, and is switched off until you reload the page.';
    expect((await wearer.panelText()).replaceAll('\n', ' ')).toContain(switchedOff);
    await wearer.press('Measure');
    expect(await app.read(({ toolbox }) => toolbox.toolName.value)).toBe('select');
    await wearer.press('Move');
    await wearer.togglePanel();
    await wearer.dragArrow('arrow-x', [0.5, 0, 0]);
    expect(await app.records('move')).toHaveLength(1);
    const [left] = await wearer.eyes();
    expect(new Set(left).size).toBeGreaterThan(100);
  });

  await test.step('a session in which nothing can be drawn is ended', async () => {
    await throwIn('frame', 'getViewerPose', 1e9);
    await wearer.frames(75);
    await expect(page.getByRole('alert')).toContainText('nothing could be drawn in the headset');
    await expect(app.button('Enter VR')).toBeEnabled();
  });
  await wearer.expectNoViolations();
});

test('recentring keeps the place in the building, behind a fade, and brings the panels in front', async ({
  app,
  page,
  server,
}) => {
  const wearer = await enterAtColumn(await openOnDevice(app, server.url, 'pico'));
  await wearer.togglePanel();
  await wearer.press('Pin');
  const fade = () => page.evaluate(() => window.sitewalkProbe.headset.value.locomotion.fade);

  for (const [tellsTransform, x] of [
    [true, 1.5],
    [false, -1],
  ]) {
    await wearer.device((device, across) => {
      device.head = {
        position: [across, 1.2, 0.7],
        orientation: [0, Math.sin(across / 2), 0, Math.cos(across / 2)],
      };
    }, x);
    await wearer.frames(20);
    const before = await wearer.head();
    expect(await fade()).toBe(0);
    await wearer.device((device, options) => device.recentre(options), { tellsTransform });
    await wearer.frames(1);
    expect(await fade()).toBe(1);
    expect(await wearer.head()).toEqual({
      origin: closeTo(before.origin, 6),
      direction: closeTo(before.direction, 6),
    });
    const panel = await page.evaluate(
      () => window.sitewalkProbe.headset.value.windows.pinned.value[0].pose.frame.origin,
    );
    expect(panel.slice(0, 2)).toEqual(closeTo([0, 1.25], 6));
  }
  await wearer.expectNoViolations();
});

test('passthrough is asked for with the activation of the press, and a refusal loses nothing', async ({
  app,
  page,
  server,
}) => {
  const wearer = await openOnDevice(app, server.url, 'quest');
  const scale = () => app.read(({ workspace }) => workspace.navigation.viewer.value.scale);
  const blendMode = () => wearer.device((device) => device.session.environmentBlendMode);
  async function pressPassthrough() {
    await wearer.togglePanel();
    await wearer.open('Views');
    await wearer.aim('right', await wearer.spotOf('Passthrough'));
    // Every earlier activation has run out by the time of the press, and by that of the release.
    await wearer.frames(1, 6000);
    await wearer.set('right', 'trigger', 1);
    await wearer.frames(2, 3000);
    await wearer.set('right', 'trigger', 0);
  }
  await wearer.enter();

  await test.step('refused at once, it goes back to VR', async () => {
    await wearer.device((device) => {
      device.beforeGranting = (mode) => {
        if (mode === 'immersive-ar') throw new DOMException('The person said no.', 'NotAllowedError');
      };
    });
    await pressPassthrough();
    await wearer.waitForHeadset();
    expect([await blendMode(), await scale()]).toEqual(['opaque', 20]);
    expect(await notice(page)).toBe('Passthrough could not start: The person said no.');
  });

  await test.step('refused after a long question, Enter VR goes on from there', async () => {
    await wearer.device((device) => {
      device.beforeGranting = () => {
        device.beforeGranting = undefined;
        device.time += 20_000;
        throw new DOMException('The person said no.', 'NotAllowedError');
      };
    });
    await pressPassthrough();
    await expect(page.getByRole('alert')).toContainText('Press Enter VR to go on where you were.');
    await wearer.enter();
    expect(await scale()).toBe(20);
  });

  await test.step('granted, the room shows around the model in both eyes', async () => {
    await pressPassthrough();
    await wearer.waitForHeadset();
    expect([await blendMode(), await scale()]).toEqual(['alpha-blend', 20]);
    await wearer.lookAt([8, 5, 3]);
    for (const pixels of await wearer.eyes()) {
      const alphaAt = (x, y) => pixels[4 * (160 * y + x) + 3];
      expect([alphaAt(80, 155), alphaAt(80, 85)]).toEqual([0, 255]);
    }
  });
  await wearer.expectNoViolations();
});

test('gaze and pinch: a pinch between two frames, fine aim, swipes, the tabletop, and hands that never select', async ({
  app,
  page,
  server,
}) => {
  const wearer = await openOnDevice(app, server.url, 'visionPro', { features: ['hand-tracking'] });
  await wearer.enter();
  await wearer.use('hand');
  await wearer.standAt([7.2, 2.6, 1.6]);
  await wearer.lookAt([7.5, 5, 1.4]);

  await test.step('the hands are drawn where their joints are', async () => {
    await modelsLoaded(app);
    const [pixels] = await wearer.eyes();
    const [x, y] = await wearer.device((device) => device.pixelOf(0, device.hands.left.pose.position));
    const [red, , blue] = pixels.subarray(4 * (160 * Math.floor(y) + Math.floor(x)));
    // The hand is bluish, and the floor behind it is brown.
    expect(blue - red).toBeGreaterThan(10);
  });

  await test.step('a pinch that comes and goes between two frames selects', async () => {
    const column = (await wearer.tracked(COLUMN)).asArray();
    await wearer.device((device, point) => device.endPinch(device.beginPinch(point, 'left')), column);
    await wearer.frames(1);
    expect(await app.selectedNames()).toEqual(['Column C, ground floor']);
  });

  await test.step('a pinch that is held and moved picks where it is let go', async () => {
    await wearer.togglePanel();
    await wearer.press('Measure');
    await wearer.togglePanel();
    await wearer.dragThrough([
      [7.9, 5.99, 0.5],
      [7.29, 5.99, 0.91],
    ]);
    await wearer.click([9.91, 5.99, 0.91]);
    expect((await app.records('measurement'))[0].points[0]).toEqual(closeTo([7.27, 5.99, 0.9], 3));
  });

  await test.step('every page of the menu opens, and a swipe scrolls without pressing', async () => {
    await wearer.togglePanel();
    const shownTitle = () =>
      page.evaluate(() => window.sitewalkProbe.headset.value.windows.handWindow.layout.page.value.title);
    for (const title of await app.read(({ ui }) => ui.menuPanels().map((panel) => panel.title))) {
      await wearer.open(title);
      expect(await shownTitle()).toBe(title);
    }
    await wearer.open('Search');
    const before = await wearer.panelText();
    const [x, y, z] = await wearer.spotOf('Title bar');
    await wearer.dragThrough([
      [x, y, z - 0.8],
      [x, y, z - 0.4],
    ]);
    expect(await wearer.panelText()).not.toBe(before);
    expect(await app.selectedNames()).toEqual(['Column C, ground floor']);
  });

  await test.step('two pinches resize the model on the table, and one teleports into it', async () => {
    await wearer.open('Views', 'Tabletop');
    await wearer.togglePanel();
    await wearer.pressOnDock('Hold');
    await wearer.device(async (device) => {
      const pinches = ['left', 'right'].map((side) => device.beginPinch([0, 1.6, -1], side));
      for (const apart of [0.1, 0.1, 0.2]) {
        for (const [index, pinch] of pinches.entries())
          pinch.pose = { ...pinch.pose, position: [index ? apart : -apart, 1.6, 0] };
        await device.step();
      }
      for (const pinch of pinches) device.endPinch(pinch);
    });
    await wearer.frames(1);
    const scale = () => app.read(({ workspace }) => workspace.navigation.viewer.value.scale);
    expect(await scale()).toBeCloseTo(10, 3);
    await wearer.teleport([12, -3, -0.02]);
    expect([await scale(), (await wearer.head()).origin]).toEqual([1, closeTo([12, -3, 1.58], 2)]);
  });
  await wearer.expectNoViolations();
});

test('?check runs by itself, leaves the review alone, and shows and saves its report', async ({
  app,
  page,
  server,
}) => {
  const wearer = await openOnDevice(app, `${server.url}?check`, 'quest');
  await expect(page.getByRole('tabpanel', { name: 'Device check' })).toContainText('Press Enter VR');
  const requests = [];
  // The page asks its own server for other tabs' changes with a POST, which carries nothing of the check.
  const isRead = (request) => request.method() === 'GET' || request.url().endsWith('/updates/read');
  page.on('request', (request) => isRead(request) || requests.push(request.url()));
  await wearer.enter();
  expect(await wearer.panelText()).toContain('Looking around (check 1 of 8)');
  await wearer.tap('left', 'squeeze');

  const saved = await app.download(() => wearer.frames(640, 100));
  const report = JSON.parse(saved.bytes);
  expect(saved.name).toBe('sitewalk-device-check.json');
  expect(report).toMatchObject({
    isComplete: true,
    errors: [],
    session: {
      grantedFeatures: expect.arrayContaining(['local-floor', 'layers', 'hand-tracking']),
      multiview: true,
      frameRate: 72,
      eyeBufferSize: [160, 160],
    },
    inputs: [
      { handedness: 'left', events: { squeezestart: 1, squeeze: 1, squeezeend: 1 } },
      { handedness: 'right' },
    ],
  });
  expect(report.steps).toHaveLength(8);
  for (const step of report.steps.slice(1)) {
    expect(step).toMatchObject({ lateFrames: step.frames, frameInterval: { median: 100, worst: 100 } });
    expect(
      Math.min(step.drawCalls, step.triangles, step.heapMegabytes, step.scriptTime.worst),
    ).toBeGreaterThan(0);
  }
  expect(await app.read(({ workspace }) => workspace.review.shown.value.size)).toBe(0);
  expect(await wearer.panelText()).toMatch(/All were run[^]*Multiview\nYes/);
  expect(requests).toEqual([]);

  await wearer.press('Check again');
  const partial = await app.download(() => wearer.device((device) => device.session.end()));
  expect(JSON.parse(partial.bytes).isComplete).toBe(false);
  await expect(page.getByRole('tabpanel', { name: 'Device check' })).toContainText(
    'The check did not finish',
  );
  await wearer.expectNoViolations();
});
