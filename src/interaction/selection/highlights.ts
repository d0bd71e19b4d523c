import { signal } from '@preact/signals-core';
import * as z from 'zod/mini';
import { InputError } from '../../ifc/input-error';
import type { Element } from '../../model/element';
import { color } from '../../review/values';

const highlightStyle = z.strictObject({
  color: z.optional(color),
  opacity: z.optional(z.number().check(z.gte(0), z.lte(1))),
  /** Its edges are drawn in the colour, also behind other things. */
  outline: z.optional(color),
});

/** With none of its parts set, a style only keeps track of its elements. */
export type HighlightStyle = z.infer<typeof highlightStyle>;

export interface Highlight {
  readonly name: string;
  readonly style: HighlightStyle;
  readonly elements: ReadonlySet<Element>;
}

/** The name of the highlight for the elements that a drag has newly run into. */
export const CLASH = 'Clash';

const PRESETS: [string, HighlightStyle][] = [
  ['Green', { color: '#3fa66a' }],
  ['Amber', { color: '#f2b21c' }],
  ['See-through', { opacity: 0.25 }],
  ['Outlined', { outline: '#b55bc4' }],
  ['Tracked', {}],
  [CLASH, { color: '#e5282e', outline: '#b3151a' }],
];

/** Named sets of elements, each with a style. They are this person's own, and no part of the review. */
export class Highlights {
  /** A later one lies over an earlier one, and the selection over all. */
  readonly all = signal<readonly Highlight[]>(
    PRESETS.map(([name, style]) => ({ name, style, elements: new Set() })),
  );
  /** Whether all but the selection is faint. */
  readonly ghostsUnselected = signal(false);

  /** Adds a style, or changes one and keeps its elements. */
  define(name: string, json: unknown): void {
    const { data: style } = highlightStyle.safeParse(json);
    if (!style)
      throw new InputError(
        'a highlight has any of "color" and "outline" as "#rrggbb", and "opacity" from 0 to 1',
      );
    const all = this.all.peek();
    if (all.some((highlight) => highlight.name === name)) {
      this.all.value = all.map((highlight) =>
        highlight.name === name ? { ...highlight, style } : highlight,
      );
    } else {
      // The clash highlight stays last, and so on top.
      this.all.value = all.toSpliced(-1, 0, { name, style, elements: new Set() });
    }
  }

  elementsOf(name: string): ReadonlySet<Element> {
    const highlight = this.all.value.find((other) => other.name === name);
    if (!highlight) throw new InputError(`there is no highlight named ${JSON.stringify(name)}`);
    return highlight.elements;
  }

  set(name: string, given: Iterable<Element>): void {
    const before = this.elementsOf(name);
    const elements = new Set(given);
    if (before.size === elements.size && [...elements].every((element) => before.has(element))) return;
    this.all.value = this.all.value.map((highlight) =>
      highlight.name === name ? { ...highlight, elements } : highlight,
    );
  }

  add(name: string, elements: Iterable<Element>): void {
    this.set(name, [...this.elementsOf(name), ...elements]);
  }

  remove(name: string, elements: Iterable<Element>): void {
    const removed = new Set(elements);
    this.set(
      name,
      [...this.elementsOf(name)].filter((element) => !removed.has(element)),
    );
  }
}
