import { signal, type Signal } from '@preact/signals-core';
import { messageOf } from '../../ifc/input-error';
import type { PropertyName } from '../../ifc/properties/property-columns';
import type { PropertyValue } from '../../ifc/properties/property-group';
import type { Element } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import type { Revision } from '../../review/edits/revision';

/** Reads a file's properties, in a worker where there is one. */
export interface PropertySource {
  propertyNames(model: LoadedModel): Promise<PropertyName[]>;
  propertyValues(model: LoadedModel, name: PropertyName): Promise<Map<number, PropertyValue>>;
}

/** Reads one attribute or property of any element. */
export type FieldReader = (element: Element) => PropertyValue | undefined;

const BUILT_IN_FIELDS: Record<string, (revision: Revision) => FieldReader> = {
  type: () => (element) => element.className,
  class: () => (element) => element.className,
  name: (revision) => (element) => revision.nameOf(element),
  storey(revision) {
    const labels = new Map<Element | undefined, string>();
    for (const { element } of revision.models.flatMap(({ storeys }) => storeys))
      labels.set(element, revision.labelOf(element));
    return (element) => labels.get(revision.storeyOf(element));
  },
  model: () => (element) => element.model.fileName,
  globalid: () => (element) => element.globalId,
};

/** Writes a property's name after that of its set, as in `Pset_WallCommon.IsExternal`. */
export const qualifiedName = ({ set, name }: PropertyName): string => (set ? `${set}.${name}` : name);

/** What is known of all elements at once, for filtering and colouring. Properties are read when first asked for. */
export class PropertyIndex {
  /** Why the properties could not be read, if they could not. */
  readonly failure = signal<string | undefined>(undefined);
  private readonly loaded = new Map<string, Signal<unknown>>();

  constructor(
    private readonly models: readonly LoadedModel[],
    private readonly source: PropertySource,
  ) {}

  /** Lists every property that a model or an edit has. Returns undefined while they are being read. */
  propertyNames(revision: Revision): PropertyName[] | undefined {
    const inFiles = this.load('names', (model) => this.source.propertyNames(model));
    const edited = revision.edits.flatMap((edit) =>
      edit.type === 'property' ? { set: edit.set, name: edit.name } : [],
    );
    if (!inFiles) return undefined;
    const unique = new Map([...inFiles.flat(), ...edited].map((name) => [qualifiedName(name), name]));
    return [...unique.values()];
  }

  /**
   * Gives the reader for Type, Name, Storey, Model or GlobalId, or else for a property, with or without its set.
   * Returns undefined while the values are being read, and null if there is no such field.
   */
  readerFor(field: string, revision: Revision): FieldReader | null | undefined {
    const lowerCase = field.toLowerCase();
    const builtIn = Object.hasOwn(BUILT_IN_FIELDS, lowerCase) ? BUILT_IN_FIELDS[lowerCase] : undefined;
    if (builtIn) return builtIn(revision);
    const names = this.propertyNames(revision);
    if (!names) return undefined;
    const qualified = names.find((name) => qualifiedName(name).toLowerCase() === lowerCase);
    if (!qualified && !names.some(({ name }) => name.toLowerCase() === lowerCase)) return null;
    const wanted = qualified ?? { name: field };
    const columns = this.load(`of ${lowerCase}`, (model) => this.source.propertyValues(model, wanted));
    if (!columns) return undefined;
    const isWanted = (edit: PropertyName) =>
      (qualified ? qualifiedName(edit) : edit.name).toLowerCase() === lowerCase;
    return (element) =>
      revision.stateOf(element).properties?.findLast(isWanted)?.value ??
      columns[this.models.indexOf(element.model)]?.get(element.expressId);
  }

  /** Reads something from every model, once for each key. Returns undefined until all have answered. */
  private load<Result>(key: string, read: (model: LoadedModel) => Promise<Result>): Result[] | undefined {
    const cached = this.loaded.get(key) as Signal<Result[] | undefined> | undefined;
    if (cached) return cached.value;
    const pending = signal<Result[] | undefined>(undefined);
    this.loaded.set(key, pending);
    Promise.all(this.models.map(read)).then(
      (results) => {
        pending.value = results;
      },
      (error: unknown) => {
        this.failure.value = messageOf(error);
        pending.value = [];
      },
    );
    return pending.value;
  }
}
