import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { pathFor } from './gestures.js';

const EYE_HEIGHT = 1.6;
const HANDS = { left: [-0.2, -0.27, -0.42], right: [0.16, -0.2, -0.22] };

const rotationTowards = ({ x, y, z }) =>
  Quaternion.RotationYawPitchRoll(Math.atan2(-x, -z), Math.atan2(y, Math.hypot(x, z)), 0);

/** An emulated Quest 3. It gives the app nothing but poses, buttons and sticks. */
export class Quest {
  constructor(app) {
    this.app = app;
    this.page = app.page;
    this.hands = {};
  }

  /** Unless it is asked for, the guide has been done before. */
  async enter({ guide = 'done', keyboard = 'own' } = {}) {
    await this.page.evaluate(
      (chosen) => {
        for (const [name, value] of Object.entries(chosen))
          window.sitewalkProbe.session.settings[name].value = value;
      },
      { guide, keyboard },
    );
    await this.app.button('Enter VR').and(this.page.locator('.primary')).click();
    await this.waitForHeadset();
    await this.face(new Vector3(0, 0, -1));
    return this;
  }

  waitForHeadset() {
    return this.page.waitForFunction(() => window.sitewalkProbe.headset.value?.head);
  }

  frames(count = 2) {
    return this.page.evaluate(async (wanted) => {
      const session = window.sitewalkProbe.emulator.activeSession;
      const ended = new Promise((resolve) => session?.addEventListener('end', resolve));
      for (let i = 0; session && i < wanted; i++)
        await Promise.race([ended, new Promise((resolve) => session.requestAnimationFrame(resolve))]);
    }, count);
  }

  /** The eye's place and direction in the project. */
  head() {
    return this.page.evaluate(() => window.sitewalkProbe.headset.value.head);
  }

  async lookAt(point) {
    await this.face((await this.tracked(point)).subtract(new Vector3(0, EYE_HEIGHT, 0)));
  }

  async aim(hand, point, frames = 2) {
    await this.pose(
      hand,
      this.hands[hand],
      rotationTowards((await this.tracked(point)).subtract(this.hands[hand])),
    );
    await this.frames(frames);
  }

  async set(hand, button, value) {
    await this.page.evaluate(
      ([side, id, to]) => {
        const { primaryInputMode, hands, controllers } = window.sitewalkProbe.emulator;
        if (primaryInputMode === 'hand') hands[side].updatePinchValue(to);
        else controllers[side].updateButtonValue(id, to);
      },
      [hand, button, value],
    );
    await this.frames(1);
  }

  async tap(hand, button) {
    await this.set(hand, button, 1);
    await this.set(hand, button, 0);
  }

  async stick(hand, x, y) {
    await this.page.evaluate(
      ([side, ...axes]) => window.sitewalkProbe.emulator.controllers[side].updateAxes('thumbstick', ...axes),
      [hand, x, -y],
    );
    await this.frames();
  }

  async click(point, hand = 'right') {
    await this.aim(hand, point, 1);
    await this.tap(hand, 'trigger');
    // A button acts on release, and a jump that it asks for is made in the frame after.
    await this.frames(1);
  }

  async dragArrow(id, by, whileHeld) {
    const [start, , end] = pathFor(await this.app.handle(id), { by });
    await this.dragThrough([start, end], whileHeld);
  }

  async dragThrough([first, ...rest], whileHeld) {
    await this.aim('right', first, 1);
    await this.set('right', 'trigger', 1);
    for (const point of rest) await this.aim('right', point, 1);
    await whileHeld?.();
    await this.set('right', 'trigger', 0);
  }

  /** Puts the eyes at a point, wherever the floor is. */
  async standAt([x, y, z]) {
    await this.page.evaluate(
      (feet) => window.sitewalkProbe.headset.value.playArea.jumpTo(feet),
      [x, y, z - EYE_HEIGHT],
    );
    await this.frames(1);
  }

  /** Moves a hand to a point of the project, without turning it. */
  async reach(hand, point) {
    this.hands[hand] = await this.tracked(point);
    await this.pose(hand, this.hands[hand], Quaternion.Identity());
    await this.frames(1);
  }

  /** The strength of a controller's latest haptic tick. */
  lastTick(hand) {
    return this.page.evaluate((side) => {
      const source = [...window.sitewalkProbe.emulator.activeSession.inputSources].find(
        (each) => each.handedness === side,
      );
      const [motor] = source.gamepad.hapticActuators;
      return Object.getOwnPropertySymbols(motor).map((key) => motor[key].lastPulse?.value)[0];
    }, hand);
  }

  /** Raises a hand until an arc from it would land on the spot. */
  async throwTowards(hand, spot) {
    const { x, y, z } = (await this.tracked(spot)).subtract(this.hands[hand]);
    const range = Math.hypot(x, z);
    const speed = 9;
    const gravity = 9.8;
    const rise =
      (speed ** 2 - Math.sqrt(speed ** 4 - gravity * (gravity * range ** 2 + 2 * y * speed ** 2))) / gravity;
    await this.pose(hand, this.hands[hand], rotationTowards({ x, y: rise, z }));
    await this.frames(1);
  }

  async teleport(spot) {
    await this.throwTowards('right', spot);
    await this.stick('right', 0, 1);
    await this.stick('right', 0, 0);
  }

  /** Summons the panel on the left hand, or sends it away. */
  togglePanel() {
    return this.tap('left', 'x-button');
  }

  /** Puts the controllers down, or picks them up again. */
  async use(mode) {
    await this.page.evaluate((chosen) => {
      window.sitewalkProbe.emulator.primaryInputMode = chosen;
    }, mode);
    await this.frames();
  }

  /** Turns the left palm to the face, or down again. */
  async raisePalm(isRaised = true) {
    const gaze = rotationTowards(this.hands.left.subtract(new Vector3(0, EYE_HEIGHT, 0)));
    await this.pose(
      'left',
      this.hands.left,
      gaze
        .multiply(Quaternion.RotationYawPitchRoll(0, 0, isRaised ? Math.PI : 0))
        .multiply(Quaternion.RotationYawPitchRoll(0, isRaised ? -1.9 : 0, 0)),
    );
    await this.frames();
  }

  /** Every line of text on the windows that are shown. */
  panelText() {
    return this.page.evaluate(() =>
      window.sitewalkProbe.headset.value.windows.shown
        .flatMap(({ layout }) => layout.widgets.value.flatMap((widget) => widget.lines ?? []))
        .join('\n'),
    );
  }

  /** Where a button is, or with `Title bar` or `Small plan` that part of a window. Undefined if it is not shown. */
  spotOf(label, nth = 0, [across, down] = [0.5, 0.5]) {
    return this.page.evaluate(
      ([wanted, index, ...shares]) => {
        const isWanted = ({ action, isTitleBar, plan }) =>
          (action?.label ?? (isTitleBar ? 'Title bar' : plan && 'Small plan')) === wanted;
        const corners = window.sitewalkProbe.headset.value.windows.shown.flatMap((each) =>
          each.layout.widgets.value.filter(isWanted).map((widget) => each.cornersOf(widget)),
        )[index];
        return corners?.[0].map(
          (start, axis) =>
            start + shares[0] * (corners[1][axis] - start) + shares[1] * (corners[3][axis] - start),
        );
      },
      [label, nth, across, down],
    );
  }

  /** Waits for a panel whose code is still being fetched, and scrolls down to the button if need be. */
  async press(label, { hand = 'right', nth = 0 } = {}) {
    await this.frames(1);
    while (!(await this.spotOf(label, nth)) && (await this.panelText()).includes('Loading…'))
      await this.frames(1);
    for (
      let page = 0;
      page < 5 && !(await this.spotOf(label, nth)) && (await this.spotOf('Scroll down'));
      page++
    )
      await this.press('Scroll down', { hand });
    const spot = await this.spotOf(label, nth);
    if (!spot) throw new Error(`No window shows "${label}".`);
    await this.click(spot, hand);
  }

  /** Goes to a page through the menu, and presses some buttons there. */
  async open(title, ...labels) {
    for (const label of ['Menu', title, ...labels]) await this.press(label);
  }

  async type(text) {
    for (const letter of text) await this.press(letter === ' ' ? 'Space' : letter);
  }

  async tracked(point) {
    const [x, y, z] = await this.page.evaluate(
      (at) => window.sitewalkProbe.headset.value.playArea.toTrackingSpace(at),
      point,
    );
    return new Vector3(x, z, -y);
  }

  /** Turns the head, and the hands with it. */
  async face(direction) {
    const eye = new Vector3(0, EYE_HEIGHT, 0);
    const gaze = rotationTowards(direction);
    this.gaze = gaze;
    await this.pose('head', eye, gaze);
    for (const [hand, offset] of Object.entries(HANDS)) {
      this.hands[hand] = eye.add(Vector3.FromArray(offset).applyRotationQuaternion(gaze));
      await this.pose(hand, this.hands[hand], gaze);
    }
    await this.frames();
  }

  pose(part, position, rotation) {
    return this.page.evaluate(
      ([name, at, turned]) => {
        const { emulator } = window.sitewalkProbe;
        for (const tracked of name === 'head'
          ? [emulator]
          : [emulator.controllers[name], emulator.hands[name]]) {
          tracked.position.set(...at);
          tracked.quaternion.set(...turned);
        }
      },
      [part, position.asArray(), rotation.asArray()],
    );
  }
}
