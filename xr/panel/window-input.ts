import { pointOnRay } from '../../src/geometry/math/ray';
import { add, clamp, subtract, turnAboutUp, type Vec3 } from '../../src/geometry/math/vector';
import type { Notice } from '../../src/ui/notice';
import { PLAN_SIZE } from '../../src/ui/panel';
import type { ButtonEvent, Controller } from '../input/controller';
import { bearingOf } from '../locomotion/tracking-space';
import type { PanelWindow, WindowHit } from './panel-window';
import type { Windows } from './windows';

const SCROLL_INTERVAL = 110;
/** How near and how far a carried window can be, in metres, and how fast the stick takes it there. */
const NEAREST = 0.2;
const FARTHEST = 2;
const PUSH_SPEED = 1.2;

interface Carry {
  readonly window: PanelWindow;
  readonly endsWith: ButtonEvent;
  /** From where the ray holds it to its middle, for a ray with a bearing of zero. */
  readonly offset: Vec3;
  range: number;
}

/** Lets controllers and hands press, scroll and carry the windows. */
export class WindowInput {
  private readonly carries = new Map<Controller, Carry>();
  private scrolledAt = 0;

  constructor(
    private readonly windows: Windows,
    private readonly notify: (notice: Notice) => void,
  ) {}

  wants(controller: Controller): boolean {
    return this.carries.has(controller) || this.windows.hit(controller) !== undefined;
  }

  /** False if the controller has nothing to do with any window. */
  use(controller: Controller, seconds: number): boolean {
    const { aim, events, stick } = controller;
    const carry = this.carries.get(controller);
    if (carry) {
      carry.range = clamp(carry.range + stick[1] * PUSH_SPEED * seconds, NEAREST, FARTHEST);
      if (aim)
        carry.window.hangAt(
          add(pointOnRay(aim, carry.range), turnAboutUp(carry.offset, bearingOf(aim.direction))),
        );
      if (!aim || events.includes(carry.endsWith)) this.carries.delete(controller);
      return true;
    }
    const hit = this.windows.hit(controller);
    if (!hit) return false;
    if (events.at(-1) === 'squeeze') this.take(controller, hit, 'letGo');
    else if (events.at(-1) === 'press' && hit.widget?.isHandle) this.take(controller, hit, 'release');
    else if (events.includes('press')) this.press(controller, hit);
    else if (
      Math.abs(stick[1]) > 0.4 &&
      performance.now() - this.scrolledAt > SCROLL_INTERVAL / Math.abs(stick[1])
    ) {
      hit.window.layout.scrollBy(-Math.sign(stick[1]));
      this.scrolledAt = performance.now();
    }
    return true;
  }

  private press(controller: Controller, { window, widget, at }: WindowHit & { window: PanelWindow }): void {
    if (!widget) return;
    const { action, plan, x, y, width } = widget;
    this.windows.lastUsed = window;
    controller.pulse(0.3, 10);
    if (action?.unavailable) this.notify({ tone: 'info', text: action.unavailable });
    else action?.run();
    plan?.choose([((at[0] - x) * PLAN_SIZE[0]) / width, ((at[1] - y) * PLAN_SIZE[0]) / width]);
  }

  /** Taking hold of the hand's window pulls it off the hand. */
  private take(
    controller: Controller,
    hit: WindowHit & { window: PanelWindow },
    endsWith: ButtonEvent,
  ): void {
    const { windows } = this;
    const isOnHand = hit.window === windows.hand && windows.holder;
    const window = !isOnHand ? hit.window : windows.isTyping ? undefined : windows.detach();
    if (!window?.hanging || !controller.aim) return;
    const offset = subtract(window.hanging.frame.origin, pointOnRay(controller.aim, hit.along));
    this.carries.set(controller, {
      window,
      endsWith,
      range: hit.along,
      offset: turnAboutUp(offset, -bearingOf(controller.aim.direction)),
    });
  }
}
