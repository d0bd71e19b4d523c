import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { expect } from '@playwright/test';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { Quest } from './headset.js';
import { PROFILES } from './strict-xr/profiles.js';

const BUTTON_NAMES = { 'x-button': 'lower', 'a-button': 'lower', 'y-button': 'upper', 'b-button': 'upper' };

let runtimeScript;

async function bundleRuntime() {
  const entry = fileURLToPath(new URL('strict-xr/install.js', import.meta.url));
  const lib = { entry, name: 'strictRuntime', formats: ['iife'] };
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    build: { lib, write: false, minify: false },
  });
  return output[0].code;
}

/** Opens the app on the strict runtime, and gives the person who will wear that device. */
export async function openOnDevice(app, url, name, changes = {}) {
  const profile = { ...PROFILES[name], ...changes };
  runtimeScript ??= await bundleRuntime();
  await app.page.addInitScript(`${runtimeScript}\nstrictRuntime.install(${JSON.stringify(profile)});`);
  await app.openUnseen(url);
  const Wearer = { visionPro: GazeAndPinch, pc: Wands }[name] ?? StrictHeadset;
  return new Wearer(app, profile);
}

/** A person with thumbstick controllers on the strict runtime. Frames run only when this steps them. */
class StrictHeadset extends Quest {
  constructor(app, profile) {
    super(app);
    this.profile = profile;
  }

  /** Evaluates a function of the device in the page. */
  device(work, argument) {
    return this.page.evaluate(`(${work})(window.strictXr, ${JSON.stringify(argument)})`);
  }

  /** Steps frames until the app follows the head in a session, and then switches the controllers on. */
  async waitForHeadset() {
    const isTracking = async (device) =>
      (await device.step()) > 0 && Boolean(window.sitewalkProbe.headset.value?.head);
    await expect.poll(() => this.device(isTracking), { intervals: [20] }).toBe(true);
    if (this.profile.controller) await this.use('controller');
  }

  frames(count = 2, milliseconds) {
    return this.device((device, timing) => device.step(timing.count, timing.milliseconds), {
      count,
      milliseconds,
    });
  }

  async use(kind, changes) {
    await this.device((device, chosen) => device.equip(chosen.kind, chosen.changes), { kind, changes });
    await this.frames();
  }

  async set(hand, button, value) {
    const control = BUTTON_NAMES[button] ?? button;
    await this.device(
      (device, [side, ...state]) => device.hands[side].setButton(...state),
      [hand, control, value > 0],
    );
    await this.frames(1);
  }

  async stick(hand, x, y) {
    await this.device(
      (device, [side, ...axes]) => device.hands[side].setAxes('thumbstick', ...axes),
      [hand, x, y],
    );
    await this.frames();
  }

  async turnRight() {
    await this.stick('left', 1, 0);
    await this.stick('left', 0, 0);
  }

  stepBack() {
    return this.tap('right', 'b-button');
  }

  pose(part, position, rotation) {
    const pose = { position: position.asArray(), orientation: rotation.asArray() };
    const move = (device, [name, to]) => {
      if (name === 'head') device.head = to;
      else if (device.hands[name]) device.hands[name].pose = to;
    };
    return this.device(move, [part, pose]);
  }

  /** The text of every tip beside the controllers. */
  tips() {
    return this.page.evaluate(() => window.sitewalkProbe.headset.value.view.tipTexts);
  }

  /** Really draws a frame. The others only count their draw calls. */
  draw() {
    return this.device(async (device) => {
      const renderer = window.sitewalkProbe.display.renderer.value;
      // A panel is painted over a few frames, and a shader may still be compiling.
      for (let steadyFrames = 0; steadyFrames < 20; steadyFrames++) {
        const skipped = renderer.skippedPasses;
        await device.step();
        if (renderer.skippedPasses > skipped) steadyFrames = 0;
      }
      window.glCounts.skipsDrawing = false;
      await device.step();
      window.glCounts.skipsDrawing = true;
    });
  }

  /** Gives the RGBA bytes of each eye. */
  async eyes() {
    await this.draw();
    const encoded = await this.device((device) =>
      device
        .readEyes()
        .map((pixels) => btoa(Array.from(pixels, (byte) => String.fromCharCode(byte)).join(''))),
    );
    return encoded.map((text) => Buffer.from(text, 'base64'));
  }

  /** Fills the page with what the left eye sees, for a screenshot. */
  async showLeftEye(side) {
    await this.draw();
    await this.page.setViewportSize({ width: side, height: side });
    await this.device((device) => {
      const canvas = Object.assign(document.createElement('canvas'), {
        width: device.eyeSize,
        height: device.eyeSize,
      });
      const pixels = new Uint8ClampedArray(device.readEyes()[0].buffer);
      canvas.getContext('2d').putImageData(new ImageData(pixels, device.eyeSize), 0, 0);
      canvas.style.cssText = 'position: fixed; inset: 0; width: 100vw; z-index: 100; transform: scaleY(-1)';
      document.body.append(canvas);
    });
  }

  async expectNoViolations() {
    expect(await this.device((device) => device.violations)).toEqual([]);
  }
}

/** Wands have a touchpad, and no thumbstick or face button. */
class Wands extends StrictHeadset {
  /** Presses the pad at a place, or lets it go. */
  async stick(hand, x, y, isPressed = x !== 0 || y !== 0) {
    const press = (device, [side, isDown, ...axes]) => {
      device.hands[side].setAxes('touchpad', ...axes);
      device.hands[side].setButton('touchpad', isDown);
    };
    await this.device(press, [hand, isPressed, x, y]);
    await this.frames();
  }

  async togglePanel() {
    await this.stick('left', 0.1, -0.15);
    await this.stick('left', 0, 0);
  }

  async stepBack() {
    await this.stick('right', 0, -0.8);
    await this.stick('right', 0, 0);
  }
}

/** A person who has only their gaze and a pinch. */
class GazeAndPinch extends StrictHeadset {
  /** While pinching, moving the hand carries the ray that the gaze began. */
  async aim(_hand, point) {
    this.target = (await this.tracked(point)).asArray();
    const follow = (device, target) => {
      if (device.pinch) device.pinch.pose = device.gazeAt(target);
    };
    await this.device(follow, this.target);
    await this.frames(1);
  }

  async set(_hand, _button, value) {
    const pinch = (device, [isClosed, target]) => {
      if (!isClosed) device.endPinch(device.pinch);
      device.pinch = isClosed ? device.beginPinch(target) : undefined;
    };
    await this.device(pinch, [value > 0, this.target]);
    await this.frames(1);
  }

  async pressOnDock(label) {
    const corners = await this.page.evaluate((wanted) => {
      const { window: dock } = window.sitewalkProbe.headset.value.windows.dock;
      return dock.cornersOf(dock.layout.widgets.value.find(({ action }) => action?.label === wanted));
    }, label);
    await this.click(Vector3.Center(Vector3.FromArray(corners[0]), Vector3.FromArray(corners[2])).asArray());
  }

  async teleport(spot) {
    await this.pressOnDock('Teleport');
    await this.click(spot);
    await this.pressOnDock('Teleport');
  }

  async turnRight() {
    await this.pressOnDock('Turn right');
    await this.frames(1);
  }

  togglePanel() {
    return this.pressOnDock('Tools');
  }

  stepBack() {
    return this.pressOnDock('Step back');
  }
}
