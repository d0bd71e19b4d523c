import { computed, signal } from '@preact/signals-core';
import { itemAt } from '../../../geometry/math/lists';
import { InputError } from '../../../ifc/input-error';
import type { PropertyValue } from '../../../ifc/properties/property-group';
import type { FieldReader } from '../../../interaction/selection/property-index';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { groupElements } from '../group-elements';
import { matcherFor } from '../match-filter';
import { fieldsIn, type FilterExpression, isFilterExpression, parseFilter } from '../parse-filter';

const DEFAULT_COLUMNS = ['Name', 'Type', 'Storey'];
const collator = new Intl.Collator(undefined, { numeric: true });

interface SearchResult {
  readonly elements: readonly Element[];
  /** The default columns, and one for each property in the filter. */
  readonly columns: ReadonlyMap<string, FieldReader>;
  /** Says why there are no elements, while properties are being read or if the filter is invalid. */
  readonly message?: string;
  readonly isInvalid?: boolean;
}

/** Filters and sorts the elements of a review. */
export class ElementSearch {
  /** Words to look for, or a filter expression. */
  readonly text = signal('');
  readonly order = signal<{ column: string; isDescending: boolean } | undefined>(undefined);

  readonly candidates = computed(() =>
    this.workspace.scene.revision.value.elements.filter(
      (element) => element.role !== 'virtual' && (element.hasBody || element.dependents.length > 0),
    ),
  );

  readonly result = computed((): SearchResult => {
    const text = this.text.value.trim();
    const columns = this.defaultColumns.value;
    if (!text) return { elements: this.candidates.value, columns };
    if (!isFilterExpression(text)) return { elements: this.findWords(text), columns };
    try {
      return this.applyFilter(parseFilter(text));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { elements: [], columns, message: error.message, isInvalid: true };
    }
  });

  readonly sorted = computed(() => {
    const { elements, columns } = this.result.value;
    const order = this.order.value;
    const read = order && columns.get(order.column);
    return read ? sortedBy(read, elements, order.isDescending) : elements;
  });

  private readonly defaultColumns = computed(
    () => new Map(DEFAULT_COLUMNS.map((field) => [field, this.builtInReader(field)])),
  );

  /** The text of each candidate that words are looked for in. It is made once, so a keystroke costs only the search. */
  private readonly searchTexts = computed(() => {
    const readers = [...this.defaultColumns.value.values()];
    return this.candidates.value.map((element) => {
      const values = readers.map((read) => read(element) ?? '');
      return [...values, element.globalId].join('\n').toLowerCase();
    });
  });

  constructor(private readonly workspace: Pick<Workspace, 'properties' | 'scene'>) {}

  private builtInReader(field: string): FieldReader {
    const { properties, scene } = this.workspace;
    const read = properties.readerFor(field, scene.revision.value);
    if (!read) throw new Error(`${field} is not a built-in field.`);
    return read;
  }

  private findWords(text: string): Element[] {
    const words = text.toLowerCase().split(/\s+/);
    const searchTexts = this.searchTexts.value;
    return this.candidates.value.filter((_, index) => {
      const searchText = itemAt(searchTexts, index);
      return words.every((word) => searchText.includes(word));
    });
  }

  private applyFilter(expression: FilterExpression): SearchResult {
    const { properties, scene } = this.workspace;
    const defaultColumns = this.defaultColumns.value;
    const readers = new Map<string, FieldReader>();
    for (const field of fieldsIn(expression)) {
      const read = properties.readerFor(field, scene.revision.value);
      if (read === null)
        throw new InputError(properties.failure.value ?? `No element has a property named ${field}`);
      if (!read) return { elements: [], columns: defaultColumns, message: 'Reading properties…' };
      readers.set(field, read);
    }
    const extraColumns = [...readers].filter(([field]) => !/^(name|type|class|storey)$/i.test(field));
    return {
      elements: this.candidates.value.filter(matcherFor(expression, readers)),
      columns: new Map([...defaultColumns, ...extraColumns]),
    };
  }
}

/** Only the different values are collated, and even a large model has few of those. */
function sortedBy(read: FieldReader, elements: readonly Element[], isDescending: boolean): Element[] {
  const groups = [...groupElements(elements, read)].sort(([a], [b]) => compareValues(a, b));
  if (isDescending) groups.reverse();
  return groups.flatMap(([, members]) => members);
}

/** A missing value comes after all others. */
function compareValues(a: PropertyValue | undefined, b: PropertyValue | undefined): number {
  if (a === undefined) return 1;
  if (b === undefined) return -1;
  return typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b));
}
