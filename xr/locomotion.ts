import type { Ray } from '../src/geometry/ray';
import { teleportArc, type TeleportArc } from '../src/interaction/teleport-arc';
import type { Stance } from '../src/interaction/walking';
import type { Arrangement } from '../src/review/arrangement';
import type { Controller } from './controller';
import type { PlayArea } from './play-area';

const SNAP_TURN = Math.PI / 4;
const [PUSHED, CENTRED] = [0.65, 0.3];
const FADE_TIME = 180;

/** A stick does one thing per push, and nothing more until it is back in the middle. */
type Stick = { readonly name: 'aiming'; readonly arc: TeleportArc } | { readonly name: 'spent' };

/** Teleport and snap turn, from either thumbstick. */
export class Locomotion {
  hasMoved = false;
  private readonly sticks = new Map<Controller, Stick>();
  private jumpedAt = -Infinity;

  constructor(private readonly area: PlayArea) {}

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

  update(controller: Controller, head: Ray, arrangement: Arrangement): void {
    const [[x, y], stick, { ray }] = [controller.stick, this.sticks.get(controller), controller];
    if (!ray) return this.suspend(controller);
    if (Math.hypot(x, y) < CENTRED) {
      const landing = this.arcOf(controller)?.landing;
      if (landing) this.jump(() => this.area.jumpTo(landing, head));
      this.hasMoved ||= landing !== undefined;
      this.sticks.delete(controller);
    } else if (stick?.name === 'aiming' || (!stick && y > PUSHED && y > Math.abs(x))) {
      this.sticks.set(controller, { name: 'aiming', arc: teleportArc(arrangement, ray) });
    } else if (!stick && Math.abs(x) > PUSHED) {
      this.area.turn(-Math.sign(x) * SNAP_TURN, head);
      this.suspend(controller);
    }
  }

  goTo(stance: Stance, head: Ray): void {
    this.jump(() => this.area.standAt(stance, head));
  }

  private jump(move: () => void): void {
    move();
    this.jumpedAt = performance.now();
  }
}
