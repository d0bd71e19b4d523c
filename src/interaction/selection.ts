import { signal, type ReadonlySignal } from '@preact/signals-core';
import type { Element } from '../model/element';

/** What this person has selected. It is no part of the review. */
export class Selection {
  private readonly chosen = signal<readonly Element[]>([]);

  /** In the order they were chosen. */
  get elements(): ReadonlySignal<readonly Element[]> {
    return this.chosen;
  }

  set(elements: readonly Element[]): void {
    this.chosen.value = elements;
  }

  /** What a click does: it selects the element alone, or with `adds` turns it on or off. */
  choose(element: Element | undefined, adds = false): void {
    const current = this.chosen.peek();
    if (!adds) this.set(element ? [element] : []);
    else if (element && current.includes(element)) this.set(current.filter((other) => other !== element));
    else if (element) this.set([...current, element]);
  }
}
