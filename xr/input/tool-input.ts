import { distance } from '../../src/geometry/math/vector';
import type { Dragger } from '../../src/interaction/manipulation/dragger';
import type { Pointer } from '../../src/interaction/pointer';
import type { Toolbox } from '../../src/interaction/toolbox';
import type { InputActionEvent } from './action-queue';
import type { InputSource } from './input-source';

/** In radians. A pinch that turns its ray further than this was moved on purpose. */
const SMALLEST_ADJUSTMENT = 0.012;

/** Turns the actions of input sources into the toolbox's pointer events. */
export class ToolInput {
  private readonly pressedWith = new WeakMap<InputSource, Pointer>();

  constructor(private readonly toolbox: Toolbox) {}

  /** @param maySqueeze whether a squeeze is free to take hold of an element */
  send(source: InputSource, pointer: Pointer, maySqueeze: boolean): void {
    for (const event of source.events)
      if (maySqueeze || event !== 'squeezestart') this.sendEvent(source, event, pointer);
  }

  private sendEvent(source: InputSource, event: InputActionEvent, pointer: Pointer): void {
    const { toolbox } = this;
    switch (event) {
      case 'selectstart':
        this.pressedWith.set(source, pointer);
        toolbox.press(pointer);
        break;
      case 'selectend':
        toolbox.release(pointer.id, this.wasAdjusted(source, pointer) ? pointer : undefined);
        break;
      case 'selectcancel':
        toolbox.abortPress(pointer.id);
        break;
      case 'squeezestart':
        toolbox.squeeze(pointer);
        break;
      case 'squeezeend':
        toolbox.endSqueeze(pointer.id);
        break;
      case 'squeezecancel':
        toolbox.abortSqueeze(pointer.id);
        break;
    }
  }

  /** A transient source cannot hover, so a person aims finely by moving the hand while it pinches. */
  private wasAdjusted(source: InputSource, { ray }: Pointer): boolean {
    const start = this.pressedWith.get(source)?.ray;
    if (!start || !source.isTransient) return false;
    return (
      distance(start.direction, ray.direction) + distance(start.origin, ray.origin) > SMALLEST_ADJUSTMENT
    );
  }
}

/** The controller that drags cannot reach a window, so its own buttons change the drag's settings. */
export function adjustDrag({ gamepad, layout }: InputSource, dragger: Dragger): void {
  const { usesSteps, isPrecise } = dragger.settings;
  const hasFaceButton = layout?.lower !== undefined;
  if (gamepad.wasPressed(hasFaceButton ? 'stickClick' : 'stickForward')) usesSteps.value = !usesSteps.value;
  if (gamepad.wasPressed('stickBack')) isPrecise.value = !isPrecise.value;
  if (gamepad.wasPressed(hasFaceButton ? 'lower' : 'stickClick')) dragger.askForValue();
}
