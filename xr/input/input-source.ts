import type { Ray } from '../../src/geometry/math/ray';
import type { Vec3 } from '../../src/geometry/math/vector';
import { markHandled } from '../../src/ifc/mark-handled';
import type { Pointer } from '../../src/interaction/pointer';
import type { PlayArea } from '../locomotion/play-area';
import { rayOfPose } from '../locomotion/tracking-space';
import { ActionQueue, type InputActionEvent, type SessionActionEvent } from './action-queue';
import { type ControllerLayout, controllerLayoutOf } from './controller-layout';
import { GamepadState } from './gamepad-state';
import { isPalmRaised, pinchStrengthOf } from './hand-gestures';
import { RayStabiliser } from './ray-stabiliser';

/** A hand holds a ray steady to about a degree. */
const TOLERANCE = { radius: 0.004, spread: 0.016 };

/**
 * A controller has a thumbstick or a touchpad, and a hand has joints. All that the others can do is select, such as a
 * gaze with a pinch, or a hand whose joints are withheld. An auxiliary source cannot even select, and is only shown.
 */
export type InputKind = 'controller' | 'hand' | 'select-only' | 'auxiliary';

/** The DOM's types leave out the haptic actuators that headsets' controllers have. */
interface HapticGamepad {
  readonly hapticActuators?: readonly { pulse?(strength: number, milliseconds: number): Promise<boolean> }[];
  readonly vibrationActuator?: GamepadHapticActuator | null;
}

interface SourcePoses {
  readonly targetRay: XRRigidTransform;
  readonly grip: XRRigidTransform | undefined;
}

/** One of a session's input sources, read once a frame. */
export class InputSource {
  /** It is undefined for anything but a controller. */
  readonly layout: ControllerLayout | undefined;
  readonly gamepad = new GamepadState();
  /** The stabilised target ray in tracking space. It is undefined while the source is not tracked. */
  targetRay: Ray | undefined;
  /** `pose` is in the reference space, as WebXR gives it, and `point` is in tracking space. */
  grip: { readonly pose: XRRigidTransform; readonly point: Vec3 } | undefined;
  readonly handJoints = new Map<string, XRRigidTransform>();
  isPalmRaised = false;
  /** What happened since the last frame. */
  events: InputActionEvent[] = [];
  /** A source that the session has removed is read once more, for its last events. */
  isConnected = true;
  /** Where a pinch comes as a source of its own, the hands never select. */
  isAuxiliary: boolean;
  hasSelected = false;
  private readonly actions = new ActionQueue();
  private readonly stabiliser = new RayStabiliser();
  private isSelecting = false;
  private lastPoses: SourcePoses | undefined;
  /** The poses at the first event since the last frame. */
  private eventPoses: SourcePoses | undefined;

  constructor(
    readonly id: string,
    readonly native: XRInputSource,
    private readonly playArea: PlayArea,
  ) {
    this.layout = controllerLayoutOf(native);
    this.isAuxiliary =
      Boolean(native.hand) && !native.gamepad && !native.profiles.includes('generic-hand-select');
  }

  get handedness(): XRHandedness {
    return this.native.handedness;
  }

  get kind(): InputKind {
    if (this.isAuxiliary) return 'auxiliary';
    if (this.layout) return 'controller';
    return this.native.hand && this.isHandHeld ? 'hand' : 'select-only';
  }

  get isHand(): boolean {
    return this.kind === 'hand';
  }

  /** Whether it has buttons or gestures for the menu and for moving about. */
  get hasOwnControls(): boolean {
    return this.kind === 'controller' || this.kind === 'hand';
  }

  /** Whether its ray starts at a hand. Any other starts at or near the eyes. */
  get isHandHeld(): boolean {
    return this.native.targetRayMode === 'tracked-pointer';
  }

  /** Whether it exists only while it selects. */
  get isTransient(): boolean {
    return !this.isHandHeld && this.native.targetRayMode !== 'gaze';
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
      // The hand that pinches at a gaze lies in the lap, and holds nothing.
      grip: grip && this.isHandHeld ? playArea.toProject(grip.point) : undefined,
      selectionModifier: this.gamepad.isDown('grip') ? 'toggle' : undefined,
    };
  }

  /** Browsers offer one kind of actuator or the other, or none. */
  pulse(strength: number, milliseconds: number): void {
    const gamepad: HapticGamepad | undefined = this.native.gamepad ?? undefined;
    const rumble = { duration: milliseconds, strongMagnitude: strength, weakMagnitude: strength };
    const playing =
      gamepad?.hapticActuators?.[0]?.pulse?.(strength, milliseconds) ??
      gamepad?.vibrationActuator?.playEffect('dual-rumble', rumble);
    if (playing) void markHandled<unknown>(playing);
  }

  /** @param frame the event's own frame */
  queue(event: SessionActionEvent, frame: XRFrame, referenceSpace: XRReferenceSpace): void {
    this.actions.add(event);
    this.hasSelected = true;
    this.isAuxiliary = false;
    // A transient source can come and go between two animation frames, and then only its events have a pose.
    if (this.isTransient) this.eventPoses ??= this.posesIn(frame, referenceSpace);
  }

  read(frame: XRFrame, referenceSpace: XRReferenceSpace): void {
    const { native, layout } = this;
    // While the system's own menu is open, the input sources belong to it.
    const hasFocus = frame.session.visibilityState === 'visible';
    this.events = this.actions.take();
    this.handJoints.clear();
    if (hasFocus && this.isConnected) this.readHandJoints(frame, referenceSpace);
    const poses = hasFocus ? this.currentPoses(frame, referenceSpace) : undefined;
    this.lastPoses = poses;
    this.eventPoses = undefined;
    this.updateTargetRay(poses?.targetRay);
    this.grip = poses?.grip && { pose: poses.grip, point: rayOfPose(poses.grip).origin };
    this.isPalmRaised =
      this.isHand && isPalmRaised(this.handJoints, this.playArea.head.origin, this.isPalmRaised);
    if (layout && native.gamepad) this.gamepad.read(native.gamepad, layout);
  }

  private currentPoses(frame: XRFrame, referenceSpace: XRReferenceSpace): SourcePoses | undefined {
    if (this.eventPoses) return this.eventPoses;
    return this.isConnected ? this.posesIn(frame, referenceSpace) : this.lastPoses;
  }

  private posesIn(frame: XRFrame, referenceSpace: XRReferenceSpace): SourcePoses | undefined {
    const { targetRaySpace, gripSpace } = this.native;
    const targetRay = frame.getPose(targetRaySpace, referenceSpace)?.transform;
    if (!targetRay) return undefined;
    const grip = gripSpace ? frame.getPose(gripSpace, referenceSpace)?.transform : undefined;
    return { targetRay, grip: grip ?? (this.isHandHeld ? targetRay : undefined) };
  }

  private readHandJoints(frame: XRFrame, referenceSpace: XRReferenceSpace): void {
    for (const [name, jointSpace] of this.native.hand?.entries() ?? []) {
      const pose = frame.getJointPose?.(jointSpace, referenceSpace);
      if (pose) this.handJoints.set(name, pose.transform);
    }
  }

  private updateTargetRay(pose: XRRigidTransform | undefined): void {
    // The frame of the release still belongs to the press.
    const isPressed = this.isSelecting || this.events.includes('selectstart');
    const lastSelectEvent = this.events.findLast((event) => event.startsWith('select'));
    if (lastSelectEvent) this.isSelecting = lastSelectEvent === 'selectstart';
    const ray = pose && rayOfPose(pose);
    // Only a ray that starts at the hand is jerked by a trigger or a pinch.
    const isStabilised = ray && this.isHandHeld;
    this.targetRay = isStabilised
      ? this.stabiliser.next(ray, this.selectPressure(isPressed), isPressed)
      : ray;
  }

  /** Gives how far the trigger is pulled or the pinch is closed, from 0 to 1. */
  private selectPressure(isPressed: boolean): number {
    const trigger = this.native.gamepad?.buttons[0]?.value ?? 0;
    return Math.max(pinchStrengthOf(this.handJoints), trigger, Number(isPressed));
  }
}
