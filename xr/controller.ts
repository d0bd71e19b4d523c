import type { Ray } from '../src/geometry/ray';
import type { Vec2, Vec3 } from '../src/geometry/vector';
import { quietly } from '../src/ifc/quietly';
import type { Pointer } from '../src/interaction/pointer';
import type { PlayArea } from './play-area';

/** Indices in the xr-standard gamepad layout. */
const BUTTONS = { grip: 1, stick: 3, lower: 4, upper: 5 };
/** A hand holds a ray steady to about a degree. */
const TOLERANCE = { radius: 0.004, spread: 0.016 };

/** The DOM's types leave out what headsets' controllers have. */
interface HapticGamepad {
  readonly hapticActuators?: readonly { pulse(strength: number, milliseconds: number): Promise<boolean> }[];
}

export type ButtonEvent = 'press' | 'release' | 'squeeze' | 'letGo';

/** One tracked input, read once a frame. */
export class Controller {
  /** Undefined while it is not tracked. */
  ray: Ray | undefined;
  grip: { readonly pose: XRRigidTransform; readonly point: Vec3 } | undefined;
  /** What the trigger and the grip did since the last frame. These come as events, so no quick click is missed. */
  readonly events: ButtonEvent[] = [];
  private poses: Partial<Record<'aim' | 'grip', XRRigidTransform>> = {};
  private down: boolean[] = [];
  private wasDown: boolean[] = [];
  private pull = { before: false, now: false };

  constructor(readonly source: XRInputSource) {}

  get id(): string {
    return `controller-${this.source.handedness}`;
  }

  get pointer(): Pointer | undefined {
    const combines = this.down[BUTTONS.grip] ? 'toggle' : undefined;
    return this.ray && { id: this.id, ray: this.ray, tolerance: TOLERANCE, grip: this.grip?.point, combines };
  }

  /** Right and forward are positive. A touchpad serves where there is no stick. */
  get stick(): Vec2 {
    const [padX = 0, padY = 0, x = padX, y = padY] = this.source.gamepad?.axes ?? [];
    return [x, -y];
  }

  wasPressed(button: keyof typeof BUTTONS): boolean {
    return this.down[BUTTONS[button]] === true && !this.wasDown[BUTTONS[button]];
  }

  /** Whether the stick has just been pulled back. */
  get wasPulledBack(): boolean {
    return this.pull.now && !this.pull.before;
  }

  /** Does nothing where there is no motor. */
  pulse(strength: number, milliseconds: number): void {
    const motor = (this.source.gamepad as HapticGamepad | undefined)?.hapticActuators?.[0];
    if (motor) void quietly(motor.pulse(strength, milliseconds));
  }

  read(frame: XRFrame, space: XRReferenceSpace, area: PlayArea): void {
    const { targetRaySpace, gripSpace, gamepad } = this.source;
    // While the system's own menu is open, the controllers belong to it.
    const poseOf = (of: XRSpace) =>
      frame.session.visibilityState === 'visible' ? frame.getPose(of, space)?.transform : undefined;
    this.poses = { aim: poseOf(targetRaySpace), grip: poseOf(gripSpace ?? targetRaySpace) };
    this.place(area);
    this.pull = { before: this.pull.now, now: this.stick[1] < (this.pull.now ? -0.3 : -0.7) };
    this.wasDown = this.down;
    this.down = gamepad?.buttons.map((button) => button.pressed) ?? [];
  }

  place(area: PlayArea): void {
    const { aim, grip } = this.poses;
    this.ray = aim && area.rayOf(aim);
    this.grip = grip && { pose: grip, point: area.rayOf(grip).origin };
  }
}
