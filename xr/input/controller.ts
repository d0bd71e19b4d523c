import type { Ray } from '../../src/geometry/math/ray';
import {
  clamp,
  distance,
  dot,
  normalize,
  subtract,
  type Vec2,
  type Vec3,
} from '../../src/geometry/math/vector';
import { quietly } from '../../src/ifc/quietly';
import type { Pointer } from '../../src/interaction/pointer';
import type { PlayArea } from '../locomotion/play-area';
import { inRoom } from '../locomotion/tracking-space';
import { SteadyAim } from './steady-aim';

/** Indices in the xr-standard gamepad layout. */
const BUTTONS = { grip: 1, stick: 3, lower: 4, upper: 5 };
/** A hand holds a ray steady to about a degree. */
const TOLERANCE = { radius: 0.004, spread: 0.016 };
/** Between the tips of thumb and finger, in metres. */
const PINCH = { open: 0.045, shut: 0.012 };
/** How squarely a palm faces the eyes, and how far below them it is at most, to count as raised and to stay so. */
const RAISED = { becomes: [0.65, 0.6], stays: [0.1, 0.75] } as const;

/** The DOM's types leave out what headsets' controllers have. */
interface HapticGamepad {
  readonly hapticActuators?: readonly { pulse(strength: number, milliseconds: number): Promise<boolean> }[];
}

export type ButtonEvent = 'press' | 'release' | 'squeeze' | 'letGo';

/** One controller or bare hand, read once a frame. */
export class Controller {
  /** In the room. Undefined while it is not tracked. */
  aim: Ray | undefined;
  grip: { readonly pose: XRRigidTransform; readonly point: Vec3 } | undefined;
  readonly joints = new Map<string, XRRigidTransform>();
  isPalmRaised = false;
  /** What the trigger and the grip did since the last frame. These come as events, so no quick click is missed. */
  events: ButtonEvent[] = [];
  private arriving: ButtonEvent[] = [];
  private readonly steadyAim = new SteadyAim();
  private isPressed = false;
  private down: boolean[] = [];
  private wasDown: boolean[] = [];
  private pull = { before: false, now: false };

  constructor(
    readonly source: XRInputSource,
    private readonly area: PlayArea,
  ) {}

  get id(): string {
    return `controller-${this.source.handedness}`;
  }

  get isHand(): boolean {
    return Boolean(this.source.hand);
  }

  /** In the project. */
  get ray(): Ray | undefined {
    return this.aim && this.area.rayOf(this.aim);
  }

  get pointer(): Pointer | undefined {
    const { ray, grip, area } = this;
    const combines = this.down[BUTTONS.grip] ? 'toggle' : undefined;
    const tolerance = { ...TOLERANCE, radius: TOLERANCE.radius * area.placement.scale };
    return ray && { id: this.id, ray, tolerance, grip: grip && area.toProject(grip.point), combines };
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

  queue(event: ButtonEvent): void {
    this.arriving.push(event);
  }

  read(frame: XRFrame, space: XRReferenceSpace): void {
    const { targetRaySpace, gripSpace, gamepad, hand } = this.source;
    // While the system's own menu is open, the controllers belong to it.
    const isOurs = frame.session.visibilityState === 'visible';
    const poseOf = (of: XRSpace) => (isOurs ? frame.getPose(of, space)?.transform : undefined);
    this.events = this.arriving;
    this.arriving = [];
    this.joints.clear();
    hand?.forEach((joint, name) => {
      const pose = isOurs && frame.getJointPose?.(joint, space);
      if (pose) this.joints.set(name, pose.transform);
    });
    const aim = poseOf(targetRaySpace);
    const grip = poseOf(gripSpace ?? targetRaySpace);
    // The frame of the release still belongs to the press.
    const isPressed = this.isPressed || this.events.includes('press');
    this.isPressed =
      isPressed && this.events.findLast((event) => event === 'press' || event === 'release') !== 'release';
    this.aim =
      aim &&
      this.steadyAim.next(
        inRoom(aim),
        Math.max(this.pinch, gamepad?.buttons[0]?.value ?? 0, Number(isPressed)),
        isPressed,
      );
    this.grip = grip && { pose: grip, point: inRoom(grip).origin };
    this.isPalmRaised = this.showsPalm();
    this.pull = { before: this.pull.now, now: this.stick[1] < (this.pull.now ? -0.3 : -0.7) };
    this.wasDown = this.down;
    this.down = hand ? [] : (gamepad?.buttons.map((button) => button.pressed) ?? []);
  }

  private get pinch(): number {
    const thumb = this.joints.get('thumb-tip');
    const finger = this.joints.get('index-finger-tip');
    const gap = thumb && finger ? distance(inRoom(thumb).origin, inRoom(finger).origin) : Infinity;
    return clamp((PINCH.open - gap) / (PINCH.open - PINCH.shut), 0, 1);
  }

  private showsPalm(): boolean {
    const wrist = this.joints.get('wrist');
    if (!wrist) return false;
    const { origin, direction } = inRoom(wrist, [0, -1, 0]);
    const eye = this.area.head.origin;
    const [facing, drop] = RAISED[this.isPalmRaised ? 'stays' : 'becomes'];
    return dot(direction, normalize(subtract(eye, origin))) > facing && eye[2] - origin[2] < drop;
  }
}
