import type { Vec2 } from '../../src/geometry/math/vector';
import type { ControllerLayout } from './controller-layout';

/** Indices in the xr-standard gamepad layout. */
const BUTTONS = { grip: 1, touchpad: 2, thumbstick: 3, lower: 4, upper: 5 };
const AXES = { touchpad: 0, thumbstick: 2 };
/** The stick counts as pushed forward or pulled back beyond these values of its axis. */
const FULL_PUSH = { toStart: 0.7, toContinue: 0.3 };
/** A press on a touchpad is a click within this share of its radius, and a direction beyond. */
const PAD_CENTRE_RADIUS = 0.4;
const AT_REST: Vec2 = [0, 0];

export type GamepadControl = 'grip' | 'lower' | 'upper' | 'stickClick' | 'stickForward' | 'stickBack';

/** A controller's buttons and stick in this frame. A gamepad changes in place, so the last frame's state is kept here. */
export class GamepadState {
  /** Right and forward are positive. */
  stick = AT_REST;
  private down = new Set<GamepadControl>();
  private downBefore = this.down;
  /** What the press on the touchpad began as. It stays that while the thumb slides. */
  private padPress: 'click' | 'direction' | undefined;

  isDown(control: GamepadControl): boolean {
    return this.down.has(control);
  }

  /** Whether the control went down in this frame. */
  wasPressed(control: GamepadControl): boolean {
    return this.down.has(control) && !this.downBefore.has(control);
  }

  read(gamepad: Gamepad, layout: ControllerLayout): void {
    const isPressed = (name: keyof typeof BUTTONS) => gamepad.buttons[BUTTONS[name]]?.pressed === true;
    const firstAxis = AXES[layout.stick];
    const position: Vec2 = [gamepad.axes[firstAxis] ?? 0, -(gamepad.axes[firstAxis + 1] ?? 0)];
    const hasTouchpad = layout.stick === 'touchpad';
    if (hasTouchpad) this.readTouchpad(position, isPressed('touchpad'));
    else this.stick = position;

    const states: [GamepadControl, boolean][] = [
      ['grip', isPressed('grip')],
      ['lower', isPressed('lower')],
      ['upper', isPressed('upper')],
      ['stickClick', hasTouchpad ? this.padPress === 'click' : isPressed('thumbstick')],
      ['stickForward', this.stick[1] > this.pushLimitOf('stickForward')],
      ['stickBack', -this.stick[1] > this.pushLimitOf('stickBack')],
    ];
    this.downBefore = this.down;
    this.down = new Set(states.filter(([, isDown]) => isDown).map(([control]) => control));
  }

  /** A thumb rests on a touchpad all the time, so only a press counts. */
  private readTouchpad([x, y]: Vec2, isPressed: boolean): void {
    const radius = Math.hypot(x, y);
    if (!isPressed) this.padPress = undefined;
    else this.padPress ??= radius < PAD_CENTRE_RADIUS ? 'click' : 'direction';
    if (this.padPress !== 'direction') this.stick = AT_REST;
    else if (radius > 0) this.stick = [x / radius, y / radius];
  }

  private pushLimitOf(control: GamepadControl): number {
    return this.down.has(control) ? FULL_PUSH.toContinue : FULL_PUSH.toStart;
  }
}
