import type { Schema } from '../source/parse-ifc-source';

/** An entity is `parent|attribute:kind …|derived …|inverse:attribute …`, and a type is its kind. */
export interface SchemaTable {
  readonly entities: Readonly<Record<string, string>>;
  readonly types: Readonly<Record<string, string>>;
}

/** Of a value, or of what is in a list. `any` is a choice between entities and types. */
export type Kind = 'real' | 'integer' | 'text' | 'truth' | 'binary' | 'item' | 'entity' | 'any' | 'derived';

export interface EntityClass {
  readonly name: string;
  /** Itself, and then each class that it is a kind of. */
  readonly lineage: readonly string[];
  /** In the order of a record's values. */
  readonly attributes: readonly { readonly name: string; readonly kind: Kind }[];
  /** For each inverse attribute, the other entity's attribute that points here. */
  readonly inverses: ReadonlyMap<string, string>;
}

const TABLES: Record<Schema, () => Promise<{ default: SchemaTable }>> = {
  IFC2X3: () => import('./IFC2X3.json'),
  IFC4: () => import('./IFC4.json'),
  IFC4X3: () => import('./IFC4X3.json'),
};

/** What the entities and types of one schema are called, and hold. Names are found in any case. */
export class Dictionary {
  private readonly spellings: Map<string, string>;
  private readonly classes = new Map<string, EntityClass>();

  private constructor(private readonly table: SchemaTable) {
    this.spellings = new Map(
      Object.keys({ ...table.entities, ...table.types }).map((name) => [name.toUpperCase(), name]),
    );
  }

  static async of(schema: Schema): Promise<Dictionary> {
    return new Dictionary((await TABLES[schema]()).default);
  }

  typeNamed(given: string): { name: string; kind: Kind } | undefined {
    const name = this.spellings.get(given.toUpperCase()) ?? '';
    return this.table.types[name] ? { name, kind: this.table.types[name] as Kind } : undefined;
  }

  classNamed(given: string): EntityClass | undefined {
    const name = this.spellings.get(given.toUpperCase()) ?? '';
    const entry = this.table.entities[name];
    if (entry === undefined || this.classes.has(name)) return this.classes.get(name);
    const [[parentName = ''] = [], own = [], derived = [], inverses = []] = entry
      .split('|')
      .map((part) => part.split(' ').filter(Boolean));
    const pairs = (list: string[]) => list.map((pair) => pair.split(':') as [string, string]);
    const parent = this.classNamed(parentName);
    const inherited = (parent?.attributes ?? []).map((each) =>
      derived.includes(each.name) ? { ...each, kind: 'derived' as const } : each,
    );
    this.classes.set(name, {
      name,
      lineage: [name, ...(parent?.lineage ?? [])],
      attributes: [
        ...inherited,
        ...pairs(own).map(([attribute, kind]) => ({ name: attribute, kind: kind as Kind })),
      ],
      inverses: new Map([...(parent?.inverses ?? []), ...pairs(inverses)]),
    });
    return this.classes.get(name);
  }
}
