import { XRFrame, XRSpace, whileActive } from './frame.js';
import { define, fire, internalsOf } from './idl.js';
import { at, compose } from './pose.js';

const FINGER_JOINTS = ['metacarpal', 'phalanx-proximal', 'phalanx-intermediate', 'phalanx-distal', 'tip'];
const THUMB_JOINTS = FINGER_JOINTS.filter((joint) => joint !== 'phalanx-intermediate');
const FINGERS = ['thumb', 'index-finger', 'middle-finger', 'ring-finger', 'pinky-finger'];
/** Indices in the xr-standard layout. */
const BUTTON_INDICES = { trigger: 0, squeeze: 1, touchpad: 2, thumbstick: 3, lower: 4, upper: 5 };
const FIRST_AXES = { touchpad: 0, thumbstick: 2 };
const ACTIONS = { trigger: 'select', squeeze: 'squeeze' };

/** A flat hand with the palm down, as offsets from its ray. */
function jointOffsets(handedness) {
  const towardsLittleFinger = handedness === 'left' ? -1 : 1;
  const fingers = FINGERS.flatMap((finger, index) =>
    (finger === 'thumb' ? THUMB_JOINTS : FINGER_JOINTS).map((joint, step) => [
      `${finger}-${joint}`,
      at([towardsLittleFinger * 0.025 * (index - 2), 0, 0.05 - 0.035 * step]),
    ]),
  );
  return [['wrist', at([0, 0, 0.08])], ...fingers];
}

/** Placeholders keep the place of absent controls, but are left out at the end. */
function gamepadFor({ controls, haptics }, pulses) {
  const buttonCount = 1 + Math.max(...controls.map((control) => BUTTON_INDICES[control]));
  const axisCount = Math.max(0, ...controls.map((control) => (FIRST_AXES[control] ?? -2) + 2));
  const buttons = Array.from({ length: buttonCount }, () => ({ pressed: false, touched: false, value: 0 }));
  const record = async (strength) => pulses.push(strength) > 0;
  const actuators = {
    pulse: { hapticActuators: [{ pulse: record }] },
    rumble: { vibrationActuator: { playEffect: (_type, { strongMagnitude }) => record(strongMagnitude) } },
  };
  const axes = Array(axisCount).fill(0);
  return { id: '', index: -1, connected: true, mapping: 'xr-standard', buttons, axes, ...actuators[haptics] };
}

/** A controller, a hand or a pinch, as the test works it. `source` is what the page sees of it. */
export class InputDevice {
  /** The target ray in the real room. */
  pose;
  isTracked = true;
  pulses = [];
  actionsUnderWay = new Set();

  /** @param description `handedness`, `targetRayMode`, `profiles`, `gripOffset`, and perhaps `controls`, `haptics`, `hasJoints` */
  constructor(session, description, pose) {
    const { handedness, targetRayMode, profiles, gripOffset, controls, hasJoints } = description;
    const spaceAt = (offset, attributes) =>
      new XRSpace(session, () => (this.isTracked ? compose(this.pose, offset) : undefined), attributes);
    const joints = jointOffsets(handedness).map(([name, offset]) => [
      name,
      spaceAt(offset, { jointName: name }),
    ]);
    const showsJoints = hasJoints && internalsOf(session).features.includes('hand-tracking');
    this.session = session;
    this.description = description;
    this.pose = pose;
    this.source = define(
      {},
      {
        handedness,
        targetRayMode,
        profiles: Object.freeze(profiles),
        skipRendering: description.skipRendering ?? false,
        targetRaySpace: spaceAt(at([0, 0, 0])),
        gripSpace: gripOffset ? spaceAt(gripOffset) : null,
        gamepad: controls ? gamepadFor(description, this.pulses) : null,
        hand: showsJoints ? new Map(joints) : null,
      },
    );
  }

  connect() {
    internalsOf(this.session).inputs.push(this);
    fire(this.session, 'inputsourceschange', { session: this.session, added: [this.source], removed: [] });
    return this;
  }

  /** An action that is under way is cancelled first. */
  disconnect() {
    this.cancelActions();
    const { inputs } = internalsOf(this.session);
    inputs.splice(inputs.indexOf(this), 1);
    this.isTracked = false;
    fire(this.session, 'inputsourceschange', { session: this.session, added: [], removed: [this.source] });
  }

  setButton(control, isPressed) {
    const { controls = ['trigger'] } = this.description;
    if (!controls.includes(control)) throw new Error(`This device has no ${control}.`);
    const button = this.source.gamepad?.buttons[BUTTON_INDICES[control]];
    if (button) Object.assign(button, { pressed: isPressed, touched: isPressed, value: Number(isPressed) });
    const action = ACTIONS[control];
    if (action && isPressed) this.beginAction(action);
    else if (action) this.completeAction(action);
  }

  /** Right and forward are positive. On a touchpad, this is where the thumb touches it. */
  setAxes(control, x, y) {
    if (!this.description.controls.includes(control)) throw new Error(`This device has no ${control}.`);
    const { axes, buttons } = this.source.gamepad;
    axes.splice(FIRST_AXES[control], 2, x, -y);
    buttons[BUTTON_INDICES[control]].touched = x !== 0 || y !== 0;
  }

  cancelActions() {
    for (const action of this.actionsUnderWay) this.fireEvent(`${action}end`);
    this.actionsUnderWay.clear();
  }

  beginAction(action) {
    if (this.session.visibilityState !== 'visible') return;
    this.actionsUnderWay.add(action);
    this.fireEvent(`${action}start`);
  }

  /** As in Chromium, the user activation comes with `select`, and not before. */
  completeAction(action) {
    if (!this.actionsUnderWay.delete(action)) return;
    internalsOf(this.session).device.activate();
    this.fireEvent(action);
    this.fireEvent(`${action}end`);
  }

  fireEvent(type) {
    const frame = new XRFrame(this.session, false);
    whileActive(frame, () => fire(this.session, type, { frame, inputSource: this.source }));
  }
}
