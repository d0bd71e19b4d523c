import type { Presence } from '../../src/features/collaboration';
import { boxCentre } from '../../src/geometry/math/box';
import { add, addScaled, clamp, length, scale, turnAboutUp, type Vec3 } from '../../src/geometry/math/vector';
import { teleportArc, type TeleportArc } from '../../src/interaction/navigation/teleport-arc';
import { floorAlongRay, walk } from '../../src/interaction/navigation/walk-collision';
import type { Workspace } from '../../src/interaction/workspace';
import type { Controller } from '../input/controller';
import type { PlayArea } from './play-area';
import { bearingOf } from './tracking-space';

const SNAP_TURN = Math.PI / 4;
const PUSHED = 0.65;
const CENTRED = 0.3;
const FADE_TIME = 180;
/** In metres and radians a second. */
const SPEEDS = { walk: 1.5, fly: 4, turn: 1.3 };
const VIGNETTE_TIME = 0.2;

/** A stick does one thing per push, and nothing more until it is back in the middle. */
type Stick = { readonly name: 'aiming'; readonly arc: TeleportArc } | { readonly name: 'spent' };

/** Teleporting, turning, walking and flying, from the thumbsticks or with a pinch. */
export class Locomotion {
  readonly tried = { moving: false, turning: false };
  /** How far the view is narrowed, from 0 to 1. */
  vignette = 0;
  private readonly sticks = new Map<Controller, Stick>();
  private jumpedAt = -Infinity;
  private isGliding = false;

  constructor(
    private readonly area: PlayArea,
    private readonly workspace: Workspace,
    private readonly presence: Presence,
  ) {}

  /** How dark the view is, from 1 just after a jump down to 0. */
  get fade(): number {
    return Math.max(0, 1 - (performance.now() - this.jumpedAt) / FADE_TIME);
  }

  arcOf(controller: Controller): TeleportArc | undefined {
    const stick = this.sticks.get(controller);
    return stick?.name === 'aiming' ? stick.arc : undefined;
  }

  /** Keeps a stick that is being used for something else from moving the person. */
  suspend(controller: Controller): void {
    this.sticks.set(controller, { name: 'spent' });
  }

  /** @param isOffHand whether it is the one that walks and flies */
  steer(controller: Controller, isOffHand: boolean, seconds: number): void {
    const [x, y] = controller.stick;
    const stick = this.sticks.get(controller);
    const { settings, navigation } = this.workspace;
    if (!controller.aim) return this.suspend(controller);
    const glides = isOffHand && settings.moving.value !== 'teleport' && navigation.isWalking.value;
    if (Math.hypot(x, y) < CENTRED) return this.land(controller);
    if (stick?.name === 'spent') return;
    if (glides) return this.glide(controller, seconds);
    if (stick || (y > PUSHED && y > Math.abs(x))) return this.aim(controller);
    if (Math.abs(x) < Math.abs(y)) return;
    if (settings.turning.value === 'smooth') {
      this.turn(-x * SPEEDS.turn * seconds);
      this.isGliding = true;
    } else if (Math.abs(x) > PUSHED) {
      this.turn(-Math.sign(x) * SNAP_TURN);
      this.suspend(controller);
    }
  }

  /** A bare hand aims for as long as it pinches. */
  pinch(hand: Controller): void {
    if (!hand.aim || hand.isPalmRaised) return void this.sticks.delete(hand);
    if (hand.events.includes('press') || this.arcOf(hand)) this.aim(hand);
    if (hand.events.at(-1) === 'release') this.land(hand);
  }

  /** Once a frame, after the sticks. */
  settle(seconds: number): void {
    const isWanted =
      this.isGliding &&
      this.workspace.settings.vignette.value === 'on' &&
      this.workspace.navigation.isWalking.value;
    this.vignette = clamp(this.vignette + ((isWanted ? 1 : -1) * seconds) / VIGNETTE_TIME, 0, 1);
    this.isGliding = false;
  }

  /** On a table, it is the building that turns. */
  turn(radians: number): void {
    const { navigation } = this.workspace;
    const { bounds: site } = this.workspace.scene;
    this.area.turn(radians, navigation.isWalking.value ? undefined : boxCentre(site.value));
    this.tried.turning = true;
  }

  jump(move: () => void): void {
    move();
    this.jumpedAt = performance.now();
  }

  private aim(controller: Controller): void {
    const ray = controller.ray!;
    const sceneState = this.workspace.scene.shown.value;
    if (this.workspace.navigation.isWalking.value)
      return void this.sticks.set(controller, { name: 'aiming', arc: teleportArc(sceneState, ray) });
    const floorTarget = floorAlongRay(sceneState, ray);
    const end = floorTarget?.point ?? addScaled(ray.origin, ray.direction, this.area.placement.scale);
    this.sticks.set(controller, {
      name: 'aiming',
      arc: { points: [ray.origin, end], landing: floorTarget?.isWalkable ? end : undefined },
    });
  }

  private land(controller: Controller): void {
    const feet = this.arcOf(controller)?.landing;
    const { area } = this;
    this.sticks.delete(controller);
    if (!feet) return;
    this.tried.moving = true;
    this.presence.following.value = undefined;
    if (this.workspace.navigation.isWalking.value) this.jump(() => area.jumpTo(feet));
    else
      this.workspace.navigation.goTo({
        stance: { feet, heading: bearingOf(area.rayOf(area.head).direction) },
      });
  }

  /** One walks where one looks, and flies where the hand points. */
  private glide({ stick: [x, y], ray }: Controller, seconds: number): void {
    const { area, workspace } = this;
    const flies = workspace.settings.moving.value === 'fly';
    const heading = bearingOf(area.rayOf(area.head).direction);
    const wish: Vec3 = flies
      ? addScaled(turnAboutUp([x, 0, 0], heading), ray!.direction, y)
      : turnAboutUp([x, y, 0], heading);
    // The speed starts from nothing at the edge of the stick's slack.
    const pace = Math.min(1, (Math.hypot(x, y) - CENTRED) / (1 - CENTRED)) * SPEEDS[flies ? 'fly' : 'walk'];
    const step = scale(wish, (pace * seconds) / (length(wish) || 1));
    area.jumpTo(flies ? add(area.feet, step) : walk(workspace.scene.committed.value, area.feet, step));
    this.isGliding = this.tried.moving = true;
  }
}
