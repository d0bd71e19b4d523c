import type { Presence } from '../../src/features/collaboration';
import { boxCentre } from '../../src/geometry/math/box';
import type { Ray } from '../../src/geometry/math/ray';
import { add, addScaled, clamp, length, rotateAboutUp, scale } from '../../src/geometry/math/vector';
import { teleportArc, type TeleportArc } from '../../src/interaction/navigation/teleport-arc';
import { floorAlongRay, walk } from '../../src/interaction/navigation/walk-collision';
import type { Workspace } from '../../src/interaction/workspace';
import type { InputSource } from '../input/input-source';
import type { PlayArea } from './play-area';

export const SNAP_TURN_ANGLE = Math.PI / 4;
/** A thumbstick that is pushed further than this starts a teleport or a snap turn. */
const PUSH_THRESHOLD = 0.65;
const DEAD_ZONE = 0.3;
const FADE_SECONDS = 0.18;
const VIGNETTE_SECONDS = 0.2;
/** In metres a second. */
const SPEEDS = { walk: 1.5, fly: 4 };
/** In radians a second. */
const SMOOTH_TURN_RATE = 1.3;

/** A thumbstick does one thing for each push, and is then suspended until it is back in its dead zone. */
type InputState = { readonly name: 'aiming'; readonly arc: TeleportArc } | { readonly name: 'suspended' };

/** Teleports, turns, walks and flies the person, from the thumbsticks or with a pinch. */
export class Locomotion {
  hasMoved = false;
  hasTurned = false;
  /** How far the view is narrowed, from 0 to 1. */
  vignette = 0;
  /** How dark the view is, from 1 in the frame of a jump down to 0. */
  fade = 0;
  private readonly states = new WeakMap<InputSource, InputState>();
  private isFadeNew = false;
  private isMovingSmoothly = false;

  constructor(
    private readonly playArea: PlayArea,
    private readonly workspace: Pick<Workspace, 'settings' | 'navigation' | 'scene'>,
    private readonly presence: Pick<Presence, 'following'>,
  ) {}

  arcOf(source: InputSource): TeleportArc | undefined {
    const state = this.states.get(source);
    return state?.name === 'aiming' ? state.arc : undefined;
  }

  /** Keeps a thumbstick that is being used for something else from moving the person. */
  suspend(source: InputSource): void {
    this.states.set(source, { name: 'suspended' });
  }

  /** Whether that hand's stick walks or flies, and does not teleport. */
  movesSmoothly(isOffHand: boolean): boolean {
    const { settings, navigation } = this.workspace;
    return isOffHand && settings.moving.value !== 'teleport' && navigation.isWalking.value;
  }

  /** @param isOffHand whether this is the controller that walks and flies */
  useThumbstick(source: InputSource, isOffHand: boolean, seconds: number): void {
    const ray = source.targetRay;
    if (!ray) return this.suspend(source);
    const [x, y] = source.gamepad.stick;
    if (Math.hypot(x, y) < DEAD_ZONE) return this.finishTeleport(source);
    const state = this.states.get(source);
    if (state?.name === 'suspended') return;
    if (this.movesSmoothly(isOffHand)) return this.moveSmoothly(x, y, ray, seconds);
    const isPushedForward = y > PUSH_THRESHOLD && y > Math.abs(x);
    if (state?.name === 'aiming' || isPushedForward) return this.aimTeleport(source, ray);
    if (Math.abs(x) >= Math.abs(y)) this.turnWithThumbstick(source, x, seconds);
  }

  /** A source without a stick aims a teleport for as long as it selects. */
  usePinch(source: InputSource): void {
    const { targetRay, events } = source;
    if (!targetRay || source.isPalmRaised || events.at(-1) === 'selectcancel') return this.suspend(source);
    if (events.includes('selectstart') || this.arcOf(source)) this.aimTeleport(source, targetRay);
    if (events.at(-1) === 'selectend') this.finishTeleport(source);
  }

  /** Must be called once a frame, after anything that can start a fade. */
  updateFade(seconds: number): void {
    if (!this.isFadeNew) this.fade = Math.max(0, this.fade - seconds / FADE_SECONDS);
    this.isFadeNew = false;
  }

  /** Must be called once a frame, after the thumbsticks have been used. */
  updateVignette(seconds: number): void {
    const { settings, navigation } = this.workspace;
    const isWanted = this.isMovingSmoothly && settings.vignette.value === 'on' && navigation.isWalking.value;
    const change = seconds / VIGNETTE_SECONDS;
    this.vignette = clamp(this.vignette + (isWanted ? change : -change), 0, 1);
    this.isMovingSmoothly = false;
  }

  /** On the tabletop the building turns about its centre, and the person stays. */
  turn(radians: number): void {
    const { navigation, scene } = this.workspace;
    const pivot = navigation.isWalking.value ? undefined : boxCentre(scene.bounds.value);
    this.playArea.turn(radians, pivot);
    this.hasTurned = true;
  }

  /** Darkens the view for a moment, to hide a sudden move. */
  startFade(): void {
    this.fade = 1;
    this.isFadeNew = true;
  }

  private turnWithThumbstick(source: InputSource, x: number, seconds: number): void {
    if (this.workspace.settings.turning.value === 'smooth') {
      this.turn(-x * SMOOTH_TURN_RATE * seconds);
      this.isMovingSmoothly = true;
    } else if (Math.abs(x) > PUSH_THRESHOLD) {
      this.turn(-Math.sign(x) * SNAP_TURN_ANGLE);
      this.suspend(source);
    }
  }

  private aimTeleport(source: InputSource, targetRay: Ray): void {
    const { scene, navigation } = this.workspace;
    const ray = this.playArea.rayToProject(targetRay);
    const isThrown = navigation.isWalking.value && source.isHandHeld;
    const arc = isThrown ? teleportArc(scene.shown.value, ray) : this.straightArc(ray);
    this.states.set(source, { name: 'aiming', arc });
  }

  /** On the tabletop, and with the eyes, a teleport is aimed in a straight line. */
  private straightArc(ray: Ray): TeleportArc {
    const floor = floorAlongRay(this.workspace.scene.shown.value, ray);
    const end = floor?.point ?? addScaled(ray.origin, ray.direction, this.playArea.pose.scale);
    return { points: [ray.origin, end], landing: floor?.isWalkable ? end : undefined };
  }

  private finishTeleport(source: InputSource): void {
    const { navigation } = this.workspace;
    const feet = this.arcOf(source)?.landing;
    this.states.delete(source);
    if (!feet) return;
    this.hasMoved = true;
    this.presence.following.value = undefined;
    if (navigation.isWalking.value) {
      this.playArea.jumpTo(feet);
      this.startFade();
    } else {
      navigation.goTo({ pose: { feet, heading: this.playArea.gazeHeading } });
    }
  }

  /** A person walks where they look, with collision, and flies where the controller points, without it. */
  private moveSmoothly(x: number, y: number, targetRay: Ray, seconds: number): void {
    const { playArea } = this;
    const { settings, scene } = this.workspace;
    const isFlying = settings.moving.value === 'fly';
    const heading = playArea.gazeHeading;
    const direction = isFlying
      ? addScaled(rotateAboutUp([x, 0, 0], heading), playArea.rayToProject(targetRay).direction, y)
      : rotateAboutUp([x, y, 0], heading);
    // The speed starts from nothing at the edge of the dead zone.
    const throttle = Math.min(1, (Math.hypot(x, y) - DEAD_ZONE) / (1 - DEAD_ZONE));
    const speed = throttle * (isFlying ? SPEEDS.fly : SPEEDS.walk);
    const step = scale(direction, (speed * seconds) / (length(direction) || 1));
    playArea.jumpTo(isFlying ? add(playArea.feet, step) : walk(scene.committed.value, playArea.feet, step));
    this.hasMoved = true;
    this.isMovingSmoothly = true;
  }
}
