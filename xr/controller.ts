import type { Ray } from '../src/geometry/ray';
import type { Vec2, Vec3 } from '../src/geometry/vector';
import type { Pointer } from '../src/interaction/pointer';
import type { PlayArea } from './play-area';

/** Indices in the xr-standard gamepad layout. */
const BUTTONS = { grip: 1, stick: 3, lower: 4, upper: 5 };
/** A hand holds a ray steady to about a degree. */
const TOLERANCE = { radius: 0.004, spread: 0.016 };

export type TriggerEvent = 'press' | 'release';

/** One tracked input, read once a frame. */
export class Controller {
  /** Undefined while it is not tracked. */
  ray: Ray | undefined;
  grip: { readonly pose: XRRigidTransform; readonly point: Vec3 } | undefined;
  /** What the trigger did since the last frame. These come as events, so no quick click is missed. */
  readonly triggerEvents: TriggerEvent[] = [];
  private poses: Partial<Record<'aim' | 'grip', XRRigidTransform>> = {};
  private down: boolean[] = [];
  private wasDown: boolean[] = [];

  constructor(readonly source: XRInputSource) {}

  get id(): string {
    return `controller-${this.source.handedness}`;
  }

  get pointer(): Pointer | undefined {
    return this.ray && { id: this.id, ray: this.ray, tolerance: TOLERANCE, adds: this.down[BUTTONS.grip] };
  }

  /** Right and forward are positive. A touchpad serves where there is no stick. */
  get stick(): Vec2 {
    const [padX = 0, padY = 0, x = padX, y = padY] = this.source.gamepad?.axes ?? [];
    return [x, -y];
  }

  wasPressed(button: keyof typeof BUTTONS): boolean {
    return this.down[BUTTONS[button]] === true && !this.wasDown[BUTTONS[button]];
  }

  read(frame: XRFrame, space: XRReferenceSpace, area: PlayArea): void {
    const { targetRaySpace, gripSpace, gamepad } = this.source;
    // While the system's own menu is open, the controllers belong to it.
    const poseOf = (of: XRSpace) =>
      frame.session.visibilityState === 'visible' ? frame.getPose(of, space)?.transform : undefined;
    this.poses = { aim: poseOf(targetRaySpace), grip: poseOf(gripSpace ?? targetRaySpace) };
    this.place(area);
    this.wasDown = this.down;
    this.down = gamepad?.buttons.map((button) => button.pressed) ?? [];
  }

  place(area: PlayArea): void {
    const { aim, grip } = this.poses;
    this.ray = aim && area.rayOf(aim);
    this.grip = grip && { pose: grip, point: area.rayOf(grip).origin };
  }
}
