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
import { markHandled } from '../../src/ifc/mark-handled';
import type { Pointer } from '../../src/interaction/pointer';
import type { PlayArea } from '../locomotion/play-area';
import { rayOfPose } from '../locomotion/tracking-space';
import { RayStabiliser } from './ray-stabiliser';

/** Indices in the xr-standard gamepad layout. */
const BUTTONS = { grip: 1, stick: 3, lower: 4, upper: 5 };
/** A hand holds a ray steady to about a degree. */
const TOLERANCE = { radius: 0.004, spread: 0.016 };
/** The gap between the tips of thumb and index finger, in metres. */
const PINCH_GAP = { open: 0.045, closed: 0.012 };
/**
 * A palm is raised when it faces the eyes squarely enough (a cosine) and is not too far below them (in metres).
 * The limits are looser once it is raised, so that it does not flicker.
 */
const PALM_LIMITS = {
  toRaise: { leastFacing: 0.65, mostDrop: 0.6 },
  toStayRaised: { leastFacing: 0.1, mostDrop: 0.75 },
};
/** The direction out of the palm, in the wrist joint's own axes. */
const PALM_NORMAL: Vec3 = [0, -1, 0];
/** The thumbstick counts as pulled back below these values of its forward axis. */
const PULL_BACK = { toStart: -0.7, toContinue: -0.3 };

/** The session events of the primary action (trigger or pinch) and the primary squeeze action (grip button). */
export const INPUT_ACTION_EVENTS = ['selectstart', 'selectend', 'squeezestart', 'squeezeend'] as const;

export type InputActionEvent = (typeof INPUT_ACTION_EVENTS)[number];

/** The DOM's types leave out the haptic actuators that headsets' controllers have. */
interface HapticGamepad {
  readonly hapticActuators?: readonly { pulse(strength: number, milliseconds: number): Promise<boolean> }[];
}

const isSelectEvent = (event: InputActionEvent) => event === 'selectstart' || event === 'selectend';

/** One controller or tracked hand, read once a frame. */
export class InputSource {
  /** The stabilised target ray in tracking space. It is undefined while the source is not tracked. */
  targetRay: Ray | undefined;
  /** `pose` is in the reference space, as WebXR gives it, and `point` is in tracking space. */
  grip: { readonly pose: XRRigidTransform; readonly point: Vec3 } | undefined;
  readonly handJoints = new Map<string, XRRigidTransform>();
  isPalmRaised = false;
  /** What happened since the last frame. Polling the buttons would miss a quick click. */
  events: InputActionEvent[] = [];
  private queuedEvents: InputActionEvent[] = [];
  private readonly stabiliser = new RayStabiliser();
  private isSelecting = false;
  private buttonsDown: boolean[] = [];
  private buttonsDownBefore: boolean[] = [];
  private isStickBack = false;
  private wasStickBack = false;

  constructor(
    readonly native: XRInputSource,
    private readonly playArea: PlayArea,
  ) {}

  get id(): string {
    return `controller-${this.handedness}`;
  }

  get handedness(): XRHandedness {
    return this.native.handedness;
  }

  get isHand(): boolean {
    return Boolean(this.native.hand);
  }

  get rayInProject(): Ray | undefined {
    return this.targetRay && this.playArea.rayToProject(this.targetRay);
  }

  get pointer(): Pointer | undefined {
    const { rayInProject: ray, grip, playArea } = this;
    if (!ray) return undefined;
    return {
      id: this.id,
      ray,
      tolerance: { ...TOLERANCE, radius: TOLERANCE.radius * playArea.pose.scale },
      grip: grip && playArea.toProject(grip.point),
      selectionModifier: this.buttonsDown[BUTTONS.grip] ? 'toggle' : undefined,
    };
  }

  /** Right and forward are positive. A touchpad serves where there is no thumbstick. */
  get thumbstick(): Vec2 {
    const [touchpadX = 0, touchpadY = 0, x = touchpadX, y = touchpadY] = this.native.gamepad?.axes ?? [];
    return [x, -y];
  }

  /** Whether the thumbstick was pulled back in this frame. */
  get wasStickPulledBack(): boolean {
    return this.isStickBack && !this.wasStickBack;
  }

  /** Whether the button went down in this frame. */
  wasPressed(button: keyof typeof BUTTONS): boolean {
    const index = BUTTONS[button];
    return this.buttonsDown[index] === true && !this.buttonsDownBefore[index];
  }

  /** Does nothing where there is no haptic actuator. */
  pulse(strength: number, milliseconds: number): void {
    const actuator = (this.native.gamepad as HapticGamepad | undefined)?.hapticActuators?.[0];
    if (actuator) void markHandled(actuator.pulse(strength, milliseconds));
  }

  queue(event: InputActionEvent): void {
    this.queuedEvents.push(event);
  }

  read(frame: XRFrame, referenceSpace: XRReferenceSpace): void {
    const { targetRaySpace, gripSpace } = this.native;
    // While the system's own menu is open, the input sources belong to it.
    const hasFocus = frame.session.visibilityState === 'visible';
    const poseIn = (space: XRSpace) =>
      hasFocus ? frame.getPose(space, referenceSpace)?.transform : undefined;
    this.events = this.queuedEvents;
    this.queuedEvents = [];
    this.handJoints.clear();
    if (hasFocus) this.readHandJoints(frame, referenceSpace);
    this.updateTargetRay(poseIn(targetRaySpace));
    const gripPose = poseIn(gripSpace ?? targetRaySpace);
    this.grip = gripPose && { pose: gripPose, point: rayOfPose(gripPose).origin };
    this.isPalmRaised = this.detectRaisedPalm();
    this.readGamepad();
  }

  private readHandJoints(frame: XRFrame, referenceSpace: XRReferenceSpace): void {
    this.native.hand?.forEach((jointSpace, name) => {
      const pose = frame.getJointPose?.(jointSpace, referenceSpace);
      if (pose) this.handJoints.set(name, pose.transform);
    });
  }

  private updateTargetRay(pose: XRRigidTransform | undefined): void {
    // The frame of the release still belongs to the press.
    const isPressed = this.isSelecting || this.events.includes('selectstart');
    this.isSelecting = isPressed && this.events.findLast(isSelectEvent) !== 'selectend';
    this.targetRay = pose && this.stabiliser.next(rayOfPose(pose), this.selectPressure(isPressed), isPressed);
  }

  /** Gives how far the trigger is pulled or the pinch is closed, from 0 to 1. */
  private selectPressure(isPressed: boolean): number {
    const trigger = this.native.gamepad?.buttons[0]?.value ?? 0;
    return Math.max(this.pinchStrength(), trigger, Number(isPressed));
  }

  private pinchStrength(): number {
    const thumb = this.handJoints.get('thumb-tip');
    const finger = this.handJoints.get('index-finger-tip');
    if (!thumb || !finger) return 0;
    const gap = distance(rayOfPose(thumb).origin, rayOfPose(finger).origin);
    return clamp((PINCH_GAP.open - gap) / (PINCH_GAP.open - PINCH_GAP.closed), 0, 1);
  }

  private detectRaisedPalm(): boolean {
    const wrist = this.handJoints.get('wrist');
    if (!wrist) return false;
    const palm = rayOfPose(wrist, PALM_NORMAL);
    const eye = this.playArea.head.origin;
    const facing = dot(palm.direction, normalize(subtract(eye, palm.origin)));
    const drop = eye[2] - palm.origin[2];
    const { leastFacing, mostDrop } = this.isPalmRaised ? PALM_LIMITS.toStayRaised : PALM_LIMITS.toRaise;
    return facing > leastFacing && drop < mostDrop;
  }

  private readGamepad(): void {
    const { gamepad, hand } = this.native;
    this.wasStickBack = this.isStickBack;
    this.isStickBack = this.thumbstick[1] < (this.wasStickBack ? PULL_BACK.toContinue : PULL_BACK.toStart);
    this.buttonsDownBefore = this.buttonsDown;
    this.buttonsDown = gamepad && !hand ? gamepad.buttons.map((button) => button.pressed) : [];
  }
}
