import { computed, signal } from '@preact/signals-core';
import type * as z from 'zod/mini';
import { InputError } from '../../ifc/input-error';
import type { Element } from '../../model/element';
import { isSameValue } from '../../review/document/fields';
import { keyOf } from '../../review/element-keys';
import { withKeys, withoutKeys } from '../../review/key-lists';
import { recordsOfType, type ReviewRecord } from '../../review/records';
import type { Review } from '../../review/review';
import { highlightIdOf, highlightStyle } from '../../review/scene/highlight-record';
import type { LiveScene } from '../live-scene';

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
];
const CLASH_STYLE: HighlightStyle = { color: '#e5282e', outline: '#b3151a' };

const NO_ELEMENTS: ReadonlySet<Element> = new Set();

/**
 * Named sets of elements, each with a style. They are saved with the review, and are no undo steps.
 * Those that code works out, a drag's clashes and a plugin's own, last only as long as this page.
 */
export class Highlights {
  /** A later one lies over an earlier one, and the selection over all. */
  readonly all = computed((): readonly Highlight[] => {
    const byName = new Map<string, Highlight>();
    for (const [name, style] of this.styles.value) byName.set(name, { name, style, elements: NO_ELEMENTS });
    for (const highlight of [...this.saved.value, ...this.unsaved.value.values()])
      byName.set(highlight.name, highlight);
    // The clash highlight comes last, and so on top.
    return [...byName.values()].sort((a, b) => Number(a.name === CLASH) - Number(b.name === CLASH));
  });
  /** Whether all but the selection is faint. */
  readonly ghostsUnselected = signal(false);
  /** The styles that are offered, whether or not they have elements. */
  private readonly styles = signal<ReadonlyMap<string, HighlightStyle>>(new Map(PRESETS));
  private readonly unsaved = signal<ReadonlyMap<string, Highlight>>(
    new Map([[CLASH, { name: CLASH, style: CLASH_STYLE, elements: NO_ELEMENTS }]]),
  );
  private readonly records = computed(() => recordsOfType(this.review.records.value, 'highlight'));
  /** Keys name the same elements for as long as the added ones stay the same. */
  private readonly added = computed(() => this.scene.revision.value.added);
  private readonly saved = computed(() =>
    this.records.value.map(({ name, style, elements }): Highlight => {
      void this.added.value;
      return { name, style, elements: new Set(this.scene.revision.peek().findAll(elements)) };
    }),
  );

  constructor(
    private readonly review: Review,
    private readonly scene: LiveScene,
  ) {}

  /** Adds a style, or changes one and keeps its elements. */
  define(name: string, json: unknown, { isSaved = true } = {}): void {
    const { data: style } = highlightStyle.safeParse(json);
    if (!style)
      throw new InputError(
        'a highlight has any of "color" and "outline" as "#rrggbb", and "opacity" from 0 to 1',
      );
    this.styles.value = new Map(this.styles.peek()).set(name, style);
    if (!isSaved || !this.isSaved(name)) this.keepUnsaved({ ...this.named(name), style });
    else this.save(name, style, this.savedKeysOf(name));
  }

  elementsOf(name: string): ReadonlySet<Element> {
    return this.named(name).elements;
  }

  set(name: string, given: Iterable<Element>): void {
    const before = this.named(name);
    const elements = new Set(given);
    if (this.isSaved(name)) {
      this.save(name, before.style, [...elements].map(keyOf));
      return;
    }
    const isSame =
      before.elements.size === elements.size && [...elements].every((each) => before.elements.has(each));
    if (!isSame) this.keepUnsaved({ ...before, elements });
  }

  add(name: string, elements: Iterable<Element>): void {
    this.combine(name, elements, withKeys);
  }

  remove(name: string, elements: Iterable<Element>): void {
    this.combine(name, elements, withoutKeys);
  }

  /** This goes by keys, so that the elements of models that are not open stay in the highlight. */
  private combine(name: string, given: Iterable<Element>, combineKeys: typeof withKeys): void {
    const { style, elements } = this.named(name);
    const keys = [...given].map(keyOf);
    if (this.isSaved(name)) this.save(name, style, combineKeys(this.savedKeysOf(name), keys));
    else this.set(name, this.scene.revision.peek().findAll(combineKeys([...elements].map(keyOf), keys)));
  }

  private named(name: string): Highlight {
    const highlight = this.all.value.find((other) => other.name === name);
    if (!highlight) throw new InputError(`there is no highlight named ${JSON.stringify(name)}`);
    return highlight;
  }

  private isSaved(name: string): boolean {
    return !this.unsaved.peek().has(name);
  }

  private keepUnsaved(highlight: Highlight): void {
    this.unsaved.value = new Map(this.unsaved.peek()).set(highlight.name, highlight);
  }

  private savedKeysOf(name: string): readonly string[] {
    return this.records.peek().find((record) => record.name === name)?.elements ?? [];
  }

  private save(name: string, style: HighlightStyle, keys: readonly string[]): void {
    const id = highlightIdOf(name);
    const earlier = this.review.records.peek().get(id);
    const created = earlier?.created ?? Date.now();
    const record: ReviewRecord = { type: 'highlight', id, created, name, style, elements: [...keys] };
    const after = keys.length > 0 ? record : undefined;
    if (isSameValue(earlier, after)) return;
    // A style that came with the review stays on offer when its last element goes.
    if (!this.styles.peek().has(name)) this.styles.value = new Map(this.styles.peek()).set(name, style);
    this.review.document.write(new Map([[id, after]]), { isUndoable: false });
  }
}
