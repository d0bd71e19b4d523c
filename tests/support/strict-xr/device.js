import { transformOf } from './frame.js';
import { fire, internalsOf, nextTask } from './idl.js';
import { InputDevice } from './input.js';
import { at, compose, facing, IDENTITY, invert, rotate } from './pose.js';
import { layersOf, runAnimationFrame, XRSystem } from './session.js';

/** In milliseconds, as in Chromium. */
const ACTIVATION_LASTS = 5000;
const HALF_EYE_DISTANCE = 0.032;
/** Each eye sees further to its own side, as in a real headset. */
const EYES = [
  {
    eye: 'left',
    offset: at([-HALF_EYE_DISTANCE, 0, 0]),
    tangents: { left: 1.2, right: 0.9, down: 1.15, up: 0.95 },
  },
  {
    eye: 'right',
    offset: at([HALF_EYE_DISTANCE, 0, 0]),
    tangents: { left: 0.9, right: 1.2, down: 1.15, up: 0.95 },
  },
];
const HAND_POSITIONS = { left: [-0.2, 1.33, -0.42], right: [0.16, 1.4, -0.22] };

/**
 * A WebXR runtime that follows the IDL and algorithms of the Device API and its Layers, Gamepads, Hand Input and AR
 * modules. Nothing happens in it until a test steps a frame. Poses are in the real room, with Y up.
 */
export class StrictDevice {
  eyes = EYES;
  eyeSize = 160;
  time = 1000;
  frameCount = 0;
  head = at([0, 1.6, 0]);
  isHeadTracked = true;
  emulatedPosition = false;
  floorOrigin = IDENTITY;
  /** What each hand holds or is, by handedness. */
  hands = {};
  /** What the page did that the specs forbid, or that a real device is reported not to survive. */
  violations = [];
  activatedAt = -Infinity;
  session;
  /** A test can throw here, as a person who refuses a session does. */
  beforeGranting;
  /** It is set in a page. */
  gl;

  constructor(profile) {
    this.profile = profile;
    this.system = new XRSystem(this);
  }

  get hasActivation() {
    return this.time - this.activatedAt < ACTIVATION_LASTS;
  }

  get layer() {
    return this.session && layersOf(this.session)[0];
  }

  /** Whether the compositor is given the depth buffer, and so may reproject by it. */
  get usesDepth() {
    return internalsOf(this.layer).givesDepth;
  }

  activate() {
    this.activatedAt = this.time;
  }

  /** Runs each frame in a task of its own. Gives how many of them the page had asked for. */
  async step(count = 1, milliseconds = 1000 / 72) {
    let drawn = 0;
    for (let frame = 0; frame < count; frame++) {
      this.time += milliseconds;
      this.frameCount++;
      this.gl?.beginFrame();
      if (this.session && runAnimationFrame(this.session)) drawn++;
      this.gl?.endFrame();
      await nextTask();
    }
    return drawn;
  }

  /** Gives the RGBA bytes of each eye in the latest frame, from the bottom row up. */
  readEyes() {
    return internalsOf(this.layer).readEyes();
  }

  /** Gives the column and row at which an eye sees a point of the room. */
  pixelOf(eyeIndex, point) {
    const { offset, tangents } = this.eyes[eyeIndex];
    const [x, y, z] = compose(invert(compose(this.head, offset)), at(point)).position;
    const across = (x / -z + tangents.left) / (tangents.left + tangents.right);
    const up = (y / -z + tangents.down) / (tangents.down + tangents.up);
    return [across * this.eyeSize, up * this.eyeSize];
  }

  /** Gives the hands the profile's `controller` or `hand`, in place of what they had. */
  equip(kind, changes = {}) {
    for (const [handedness, position] of Object.entries(HAND_POSITIONS)) {
      const before = this.hands[handedness];
      if (before?.session === this.session && before.isTracked) before.disconnect();
      const description = { ...this.profile[kind], handedness, ...changes };
      this.hands[handedness] = new InputDevice(
        this.session,
        description,
        before?.pose ?? at(position),
      ).connect();
    }
  }

  /** The source exists from here until `endPinch`. */
  beginPinch(point, handedness = 'right') {
    const pinch = new InputDevice(
      this.session,
      { ...this.profile.pinch, handedness },
      this.gazeAt(point),
    ).connect();
    pinch.setButton('trigger', true);
    return pinch;
  }

  endPinch(pinch) {
    pinch.setButton('trigger', false);
    pinch.disconnect();
  }

  gazeAt(point) {
    const { position } = this.head;
    return at(position, facing(point.map((value, axis) => value - position[axis])));
  }

  setVisibility(visibility) {
    const state = internalsOf(this.session);
    state.visibility = visibility;
    fire(this.session, 'visibilitychange', { session: this.session });
    if (visibility !== 'visible') for (const input of state.inputs) input.cancelActions();
  }

  /** Moves the origin to the floor under the head, facing the way the head does. A runtime need not say by how much. */
  recentre({ tellsTransform = true } = {}) {
    const [x, , z] = this.head.position;
    const [towardsX, , towardsZ] = rotate(this.head.orientation, [0, 0, -1]);
    const origin = at([x, 0, z], facing([towardsX, 0, towardsZ]));
    const transform = tellsTransform ? transformOf(compose(invert(this.floorOrigin), origin)) : null;
    this.floorOrigin = origin;
    for (const referenceSpace of internalsOf(this.session).referenceSpaces)
      fire(referenceSpace, 'reset', { referenceSpace, transform });
  }
}
