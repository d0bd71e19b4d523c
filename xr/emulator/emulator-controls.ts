import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { ReadonlySignal } from '@preact/signals-core';
import type { XRDevice } from 'iwer';
import type { Ray } from '../../src/geometry/math/ray';
import { clamp, type Vec2 } from '../../src/geometry/math/vector';
import type { Headset } from '../headset';
import { rayOfPose } from '../locomotion/tracking-space';

// Vectors here are in WebXR's reference space: metres, Y up, and -Z ahead.
const AHEAD = new Vector3(0, 0, -1);
const HAND_OFFSETS = { left: new Vector3(-0.21, -0.25, -0.46), right: new Vector3(0.17, -0.19, -0.3) };
const WALK_DIRECTIONS: Record<string, Vector3 | undefined> = {
  KeyW: AHEAD,
  KeyS: AHEAD.negate(),
  KeyA: Vector3.Left(),
  KeyD: Vector3.Right(),
};
const THUMBSTICK_AXES: Record<string, Vec2 | undefined> = { Space: [0, -1], KeyQ: [-1, 0], KeyE: [1, 0] };
/** These inputs work the trigger and the grip button. */
const DRAG_INPUTS = ['Mouse0', 'ShiftLeft', 'ShiftRight'];
/** In metres a second. */
const WALKING_SPEED = 1.6;
/** In radians. */
const TURN_PER_PIXEL = 0.004;
/** In radians. */
const STEEPEST_PITCH = 1.4;
/** How far off the controller aims when nothing is under the cursor, in real metres. */
const MISSED_AIM_DISTANCE = 20;
/** In seconds. */
const LONGEST_TIME_STEP = 0.1;

const rotationTowards = ({ x, y, z }: Vector3) =>
  Quaternion.RotationYawPitchRoll(Math.atan2(-x, -z), Math.asin(clamp(y, -1, 1)), 0);

/** Works the emulated head and controllers from a mouse and keyboard. The right controller points where the cursor does. */
export class EmulatorControls {
  private readonly held = new Set<string>();
  /** These inputs last one frame, however briefly they were given. */
  private readonly tapped = new Set<string>();
  /** The cursor counts from the view's centre, upwards, in halves of the view's height. */
  private cursor: Vec2 = [0, 0];
  private yaw = 0;
  private pitch = -0.08;
  /** How far it is from the eye to what the cursor is on, in real metres. */
  private aimDistance = 3;
  private isOnWindow = false;
  /** The session in which a step has been requested and has not run yet. */
  private scheduledSession: XRDevice['activeSession'];
  private lastStepTime = 0;

  constructor(
    private readonly device: XRDevice,
    private readonly headset: ReadonlySignal<Headset | undefined>,
  ) {
    const view = device.canvasContainer;
    view.addEventListener('contextmenu', (event) => event.preventDefault());
    view.addEventListener('pointermove', (event) => this.moveCursor(event));
    view.addEventListener('mousedown', (event) => {
      // The focus must stay in the text box of the system keyboard.
      event.preventDefault();
      if (event.target instanceof HTMLCanvasElement) this.press(`Mouse${event.button}`);
    });
    view.addEventListener('wheel', (event) => this.tap(event.deltaY > 0 ? 'WheelDown' : 'WheelUp'), {
      passive: true,
    });
    addEventListener('mouseup', (event) => this.release(`Mouse${event.button}`));
    addEventListener('keydown', (event) => {
      if (!(event.target instanceof HTMLTextAreaElement)) this.press(event.code);
    });
    addEventListener('keyup', (event) => this.release(event.code));
    addEventListener('blur', () => {
      for (const input of [...this.held]) this.release(input);
    });
    this.poseHeadAndControllers();
  }

  private press(input: string): void {
    if (!this.device.activeSession) return;
    this.held.add(input);
    this.tap(input);
  }

  private release(input: string): void {
    this.held.delete(input);
    this.scheduleStep();
  }

  private tap(input: string): void {
    this.tapped.add(input);
    this.scheduleStep();
  }

  private moveCursor(event: PointerEvent): void {
    if (this.held.has('Mouse2')) {
      this.yaw -= event.movementX * TURN_PER_PIXEL;
      this.pitch = clamp(this.pitch - event.movementY * TURN_PER_PIXEL, -STEEPEST_PITCH, STEEPEST_PITCH);
    }
    this.cursor = [(2 * event.clientX - innerWidth) / innerHeight, 1 - (2 * event.clientY) / innerHeight];
    this.scheduleStep();
  }

  /** Steps run only after input, so that a script can drive the same device. */
  private scheduleStep(): void {
    const session = this.device.activeSession;
    if (!session || this.scheduledSession === session) return;
    this.scheduledSession = session;
    session.requestAnimationFrame((time) => {
      this.scheduledSession = undefined;
      this.step(Math.min(LONGEST_TIME_STEP, (time - this.lastStepTime) / 1000));
      this.lastStepTime = time;
    });
  }

  private step(seconds: number): void {
    const inputs = new Set([...this.held, ...this.tapped]);
    this.tapped.clear();
    this.walk(inputs, seconds);
    this.poseHeadAndControllers();
    this.updateGamepads(inputs);
    if (inputs.size > 0) this.scheduleStep();
  }

  private walk(inputs: ReadonlySet<string>, seconds: number): void {
    const { position } = this.device;
    for (const input of inputs) {
      const direction = WALK_DIRECTIONS[input];
      if (!direction) continue;
      const rotation = Quaternion.RotationYawPitchRoll(this.yaw, 0, 0);
      const stride = direction.applyRotationQuaternion(rotation).scale(WALKING_SPEED * seconds);
      position.set(position.x + stride.x, position.y, position.z + stride.z);
    }
  }

  private updateGamepads(inputs: ReadonlySet<string>): void {
    const { left, right } = this.device.controllers;
    right?.updateAxes('thumbstick', ...this.thumbstickAxes(inputs));
    right?.updateButtonValue('trigger', Number(inputs.has('Mouse0')));
    right?.updateButtonValue('squeeze', Number(inputs.has('ShiftLeft') || inputs.has('ShiftRight')));
    right?.updateButtonValue('b-button', Number(inputs.has('KeyB') || inputs.has('Escape')));
    left?.updateButtonValue('x-button', Number(inputs.has('KeyX')));
  }

  private thumbstickAxes(inputs: ReadonlySet<string>): Vec2 {
    for (const input of inputs) {
      const axes = THUMBSTICK_AXES[input];
      if (axes) return axes;
    }
    // Pushing the stick forward teleports, so the wheel works it only on a window.
    if (!this.isOnWindow) return [0, 0];
    return [0, Number(inputs.has('WheelDown')) - Number(inputs.has('WheelUp'))];
  }

  private poseHeadAndControllers(): void {
    const { position, quaternion, controllers, fovy } = this.device;
    const eye = new Vector3(position.x, position.y, position.z);
    const gaze = Quaternion.RotationYawPitchRoll(this.yaw, this.pitch, 0);
    quaternion.set(gaze.x, gaze.y, gaze.z, gaze.w);

    const slope = Math.tan(fovy / 2);
    const cursorDirection = new Vector3(this.cursor[0] * slope, this.cursor[1] * slope, -1)
      .normalize()
      .applyRotationQuaternion(gaze);
    this.raycastCursor(rayOfPose({ position: eye, orientation: rotationTowards(cursorDirection) }));
    const target = eye.add(cursorDirection.scale(this.aimDistance));

    for (const side of ['left', 'right'] as const) {
      const hand = eye.add(HAND_OFFSETS[side].applyRotationQuaternion(gaze));
      const rotation = side === 'left' ? gaze : rotationTowards(target.subtract(hand).normalize());
      controllers[side]?.position.set(hand.x, hand.y, hand.z);
      controllers[side]?.quaternion.set(rotation.x, rotation.y, rotation.z, rotation.w);
    }
  }

  /** @param ray in tracking space */
  private raycastCursor(ray: Ray): void {
    const headset = this.headset.value;
    this.isOnWindow = headset?.windows.raycast(ray) !== undefined;
    // While the trigger or grip is held, the aim keeps its depth, or a drag would jump from surface to surface.
    if (!headset || DRAG_INPUTS.some((input) => this.held.has(input))) return;
    const { scale } = headset.playArea.pose;
    const hitDistance = headset.raycastDistance(headset.playArea.rayToProject(ray));
    this.aimDistance = (hitDistance ?? MISSED_AIM_DISTANCE * scale) / scale;
  }
}
