import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { ReadonlySignal } from '@preact/signals-core';
import type { XRDevice } from 'iwer';
import { clamp, type Vec2 } from '../../src/geometry/math/vector';
import type { Headset } from '../headset';
import { inRoom } from '../locomotion/tracking-space';

// In the headset's tracking space: metres, Y up, and -Z ahead.
const AHEAD = new Vector3(0, 0, -1);
const HAND_OFFSETS = { left: new Vector3(-0.21, -0.25, -0.46), right: new Vector3(0.17, -0.19, -0.3) };
const WALK: Record<string, Vector3 | undefined> = {
  KeyW: AHEAD,
  KeyS: AHEAD.negate(),
  KeyA: Vector3.Left(),
  KeyD: Vector3.Right(),
};
const STICK: Record<string, Vec2 | undefined> = { Space: [0, -1], KeyQ: [-1, 0], KeyE: [1, 0] };
const WALKING_SPEED = 1.6;
const TURN_PER_PIXEL = 0.004;

/** Works the emulated head and controllers from a mouse and keyboard. The right controller points where the cursor does. */
export class DeskControls {
  private readonly held = new Set<string>();
  /** Inputs that must last one frame, however briefly they were given. */
  private readonly tapped = new Set<string>();
  private cursor: Vec2 = [0, 0];
  private yaw = 0;
  private pitch = -0.08;
  private range = 3;
  private isOnWindow = false;
  private scheduledIn: unknown;
  private lastStep = 0;

  constructor(
    private readonly device: XRDevice,
    private readonly headset: ReadonlySignal<Headset | undefined>,
  ) {
    const view = device.canvasContainer;
    view.addEventListener('contextmenu', (event) => event.preventDefault());
    view.addEventListener('pointermove', (event) => this.moveCursor(event));
    // The focus stays with the system keyboard's stand-in, which is the real keyboard.
    view.addEventListener('mousedown', (event) => event.preventDefault());
    view.addEventListener(
      'mousedown',
      (event) => event.target instanceof HTMLCanvasElement && this.hold(`Mouse${event.button}`, true),
    );
    view.addEventListener('wheel', (event) => this.tap(event.deltaY > 0 ? 'WheelDown' : 'WheelUp'), {
      passive: true,
    });
    addEventListener('mouseup', (event) => this.hold(`Mouse${event.button}`, false));
    addEventListener(
      'keydown',
      (event) => !(event.target instanceof HTMLTextAreaElement) && this.hold(event.code, true),
    );
    addEventListener('keyup', (event) => this.hold(event.code, false));
    addEventListener('blur', () => [...this.held].forEach((input) => this.hold(input, false)));
    this.placeBody();
  }

  private hold(input: string, isHeld: boolean): void {
    if (isHeld && !this.device.activeSession) return;
    if (isHeld) this.tapped.add(input);
    this.held[isHeld ? 'add' : 'delete'](input);
    this.schedule();
  }

  private tap(input: string): void {
    this.tapped.add(input);
    this.schedule();
  }

  private moveCursor(event: PointerEvent): void {
    if (this.held.has('Mouse2')) {
      this.yaw -= event.movementX * TURN_PER_PIXEL;
      this.pitch = clamp(this.pitch - event.movementY * TURN_PER_PIXEL, -1.4, 1.4);
    }
    this.cursor = [(2 * event.clientX - innerWidth) / innerHeight, 1 - (2 * event.clientY) / innerHeight];
    this.schedule();
  }

  /** Steps run only after input, so that a script can drive the same device. */
  private schedule(): void {
    const session = this.device.activeSession;
    if (!session || this.scheduledIn === session) return;
    this.scheduledIn = session;
    session.requestAnimationFrame((time) => {
      this.scheduledIn = undefined;
      this.step(Math.min(0.1, (time - this.lastStep) / 1000));
      this.lastStep = time;
    });
  }

  private step(seconds: number): void {
    const inputs = new Set([...this.held, ...this.tapped]);
    this.tapped.clear();
    const { position, controllers } = this.device;
    for (const input of inputs) {
      const stride = WALK[input]
        ?.applyRotationQuaternion(Quaternion.RotationYawPitchRoll(this.yaw, 0, 0))
        .scale(WALKING_SPEED * seconds);
      if (stride) position.set(position.x + stride.x, position.y, position.z + stride.z);
    }
    this.placeBody();
    // Pushing the stick forward teleports, so the wheel works it only on the panel.
    const wheel: Vec2 = [
      0,
      this.isOnWindow ? Number(inputs.has('WheelDown')) - Number(inputs.has('WheelUp')) : 0,
    ];
    controllers.right?.updateAxes(
      'thumbstick',
      ...([...inputs].map((input) => STICK[input]).find(Boolean) ?? wheel),
    );
    controllers.right?.updateButtonValue('trigger', Number(inputs.has('Mouse0')));
    controllers.right?.updateButtonValue(
      'squeeze',
      Number(inputs.has('ShiftLeft') || inputs.has('ShiftRight')),
    );
    controllers.right?.updateButtonValue('b-button', Number(inputs.has('KeyB') || inputs.has('Escape')));
    controllers.left?.updateButtonValue('x-button', Number(inputs.has('KeyX')));
    if (inputs.size > 0) this.schedule();
  }

  private placeBody(): void {
    const { position, quaternion, controllers, fovy } = this.device;
    const eye = new Vector3(position.x, position.y, position.z);
    const gaze = Quaternion.RotationYawPitchRoll(this.yaw, this.pitch, 0);
    quaternion.set(gaze.x, gaze.y, gaze.z, gaze.w);
    const slope = Math.tan(fovy / 2);
    const sight = new Vector3(this.cursor[0] * slope, this.cursor[1] * slope, -1)
      .normalize()
      .applyRotationQuaternion(gaze);
    // While the trigger or grip is held, the aim keeps its depth, or a drag would jump from surface to surface.
    const headset = this.headset.value;
    if (headset && !['Mouse0', 'ShiftLeft', 'ShiftRight'].some((input) => this.held.has(input))) {
      const { scale } = headset.area.placement;
      this.range =
        (headset.rangeAlong(headset.area.rayOf(inRoom({ position: eye, orientation: facing(sight) }))) ??
          20 * scale) / scale;
    }
    this.isOnWindow =
      headset?.windows.hit(undefined, inRoom({ position: eye, orientation: facing(sight) })) !== undefined;
    for (const side of ['left', 'right'] as const) {
      const hand = eye.add(HAND_OFFSETS[side].applyRotationQuaternion(gaze));
      const aim =
        side === 'left' ? gaze : facing(eye.add(sight.scale(this.range)).subtract(hand).normalize());
      controllers[side]?.position.set(hand.x, hand.y, hand.z);
      controllers[side]?.quaternion.set(aim.x, aim.y, aim.z, aim.w);
    }
  }
}

const facing = ({ x, y, z }: Vector3) =>
  Quaternion.RotationYawPitchRoll(Math.atan2(-x, -z), Math.asin(clamp(y, -1, 1)), 0);
