// Runs in the page.
import { add, lerp, normalize, rotateAboutUp, subtract } from '../../../src/geometry/math/vector';

// Points are in tracking space: metres, Z up, and Y ahead.
const EYE = [0, 0, 1.6];
const HANDS = { left: [-0.2, 0.42, -0.27], right: [0.16, 0.22, -0.2] };
/** The ray takes this many frames from one button to the next. With the press, that is ten keys a second. */
const FRAMES_TO_A_BUTTON = 5;
const FRAMES_TO_TURN = 8;
const MOST_PAGES = 5;

export const directionOf = (heading, pitch) => rotateAboutUp([0, Math.cos(pitch), Math.sin(pitch)], heading);

function place(tracked, [x, y, z], direction) {
  const yaw = Math.atan2(-direction[0], direction[1]) / 2;
  const pitch = Math.asin(normalize(direction)[2]) / 2;
  const { sin, cos } = Math;
  tracked.position.set(x, z, -y);
  tracked.quaternion.set(
    cos(yaw) * sin(pitch),
    sin(yaw) * cos(pitch),
    -sin(yaw) * sin(pitch),
    cos(yaw) * cos(pitch),
  );
}

/**
 * A quick person in the emulated headset, who gives the app nothing but poses, buttons and sticks. Each `yield` is
 * one frame. The head and hands sway in every frame, as real ones do, so nothing can be cached for a still view.
 */
export class Person {
  heading = 0;
  /** Where the right controller points. */
  aim = [0, 1, 0];
  /** How far the right hand is from where it rests. */
  reach = [0, 0, 0];
  frameCount = 0;

  constructor(build) {
    this.build = build;
  }

  get eye() {
    return window.sitewalkProbe.headset.value.head.origin;
  }

  get windows() {
    return window.sitewalkProbe.headset.value.windows.shown;
  }

  /** The nearest window is the one on the hand. */
  get handWindow() {
    return this.windows[0];
  }

  windowTitled(title) {
    return this.windows.find(({ layout }) => layout.page?.value.title === title);
  }

  *frame() {
    const { emulator } = window.sitewalkProbe;
    const phase = this.frameCount++ / 20;
    this.sway = [0.02 * Math.sin(phase), 0.015 * Math.sin(0.7 * phase), 0.005 * Math.sin(1.3 * phase)];
    const gaze = directionOf(this.heading + 0.03 * Math.sin(0.9 * phase), -0.1);
    place(emulator, add(EYE, this.sway), gaze);
    place(emulator.controllers.left, this.handAt('left'), gaze);
    place(emulator.controllers.right, this.handAt('right'), this.aim);
    yield;
  }

  /** Calls `step` before each of some frames, with a share that ends at 1. */
  *over(frames, step) {
    for (let frame = 1; frame <= frames; frame++) {
      step(frame / frames);
      yield* this.frame();
    }
  }

  *turnTo(heading) {
    const start = this.heading;
    yield* this.over(FRAMES_TO_TURN, (share) => {
      this.heading = start + share * (heading - start);
      this.aim = directionOf(this.heading, -0.2);
    });
  }

  /** @param target gives a point of the project, which may move */
  *pointAt(target, frames = FRAMES_TO_A_BUTTON) {
    const start = this.aim;
    yield* this.over(frames, (share) => {
      this.aim = lerp(start, this.directionTo(target()), share);
    });
  }

  directionTo(point) {
    return normalize(subtract(this.build.toTrackingSpace(point), this.handAt('right')));
  }

  *set(button, value, hand = 'right') {
    window.sitewalkProbe.emulator.controllers[hand].updateButtonValue(button, value);
    yield* this.frame();
  }

  *tap(button, hand) {
    yield* this.set(button, 1, hand);
    yield* this.set(button, 0, hand);
  }

  /** Forward is positive. */
  pushStick(x, y) {
    window.sitewalkProbe.emulator.controllers.right.updateAxes('thumbstick', x, -y);
  }

  /** Scrolls to the button if need be. */
  *press(label, panel = this.handWindow) {
    const buttonLabelled = (wanted) =>
      panel.layout.widgets.value.find(({ action }) => action?.label === wanted && !action.unavailable);
    for (const scroll of ['Scroll up', 'Scroll down']) {
      for (let page = 0; page < MOST_PAGES && !buttonLabelled(label) && buttonLabelled(scroll); page++)
        yield* this.press(scroll, panel);
    }
    const button = buttonLabelled(label);
    if (!button) throw new Error(`The window does not offer "${label}".`);
    yield* this.pointAt(() => middleOf(panel, button));
    yield* this.tap('trigger');
  }

  handAt(side) {
    const offset = side === 'right' ? add(HANDS.right, this.reach) : HANDS.left;
    return add(add(EYE, this.sway ?? [0, 0, 0]), rotateAboutUp(offset, this.heading));
  }
}

export function middleOf(panel, rect) {
  const [topLeft, , bottomRight] = panel.cornersOf(rect);
  return lerp(topLeft, bottomRight, 0.5);
}
