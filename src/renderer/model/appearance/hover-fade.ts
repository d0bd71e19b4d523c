import type { Element } from '../../../model/element';

/** In milliseconds. It is quick enough to feel direct. */
const FADE_IN = 90;
/** In milliseconds. It is slow enough not to flicker. */
const FADE_OUT = 240;
/** In milliseconds. */
const ONE_FRAME = 16;

/** Tracks how strongly each element is lit for being pointed at, or having just been. */
export class HoverFade {
  private readonly amounts = new Map<Element, number>();
  private hovered: Element | undefined;
  private lastTime = 0;

  amountOf(element: Element): number {
    return this.amounts.get(element) ?? 0;
  }

  /** Returns the elements whose amounts have changed. While there are any, another frame is needed. */
  advance(hovered: Element | undefined, now: number): Element[] {
    // After a rest, the time since the last frame says nothing of how long the pointer has been here.
    const elapsed = hovered === this.hovered ? now - this.lastTime : Math.min(now - this.lastTime, ONE_FRAME);
    this.hovered = hovered;
    this.lastTime = now;
    if (hovered && !this.amounts.has(hovered)) this.amounts.set(hovered, 0);
    const changing = [...this.amounts].filter(([element, amount]) => element !== hovered || amount < 1);
    for (const [element, amount] of changing) {
      const next =
        element === hovered ? Math.min(1, amount + elapsed / FADE_IN) : amount - elapsed / FADE_OUT;
      if (next > 0) this.amounts.set(element, next);
      else this.amounts.delete(element);
    }
    return changing.map(([element]) => element);
  }
}
