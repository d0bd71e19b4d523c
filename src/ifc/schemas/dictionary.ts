import type { IfcSchema } from './schema';

/**
 * A schema in compact form. An entity is `parent|attribute:kind …|derived …|inverse:attribute …`,
 * and a defined type is its kind.
 */
export interface SchemaTable {
  readonly entities: Readonly<Record<string, string>>;
  readonly types: Readonly<Record<string, string>>;
}

/** The kind of a value, or of a list's entries. `item` is an enumeration, and `any` is a select. */
export type ValueKind =
  'real' | 'integer' | 'text' | 'truth' | 'binary' | 'item' | 'entity' | 'any' | 'derived';

export interface EntityClass {
  readonly name: string;
  /** Its own name, followed by those of its supertypes. */
  readonly lineage: readonly string[];
  /** They are in the order of an instance's values. */
  readonly attributes: readonly { readonly name: string; readonly kind: ValueKind }[];
  /** For each inverse attribute, the other entity's attribute that points here. */
  readonly inverses: ReadonlyMap<string, string>;
}

const TABLES: Record<IfcSchema, () => Promise<{ default: SchemaTable }>> = {
  IFC2X3: () => import('./IFC2X3.json'),
  IFC4: () => import('./IFC4.json'),
  IFC4X3: () => import('./IFC4X3.json'),
};

/** The entity classes and defined types of one schema. Names are found in any case. */
export class SchemaDictionary {
  private readonly spellings: Map<string, string>;
  private readonly classes = new Map<string, EntityClass>();

  private constructor(private readonly table: SchemaTable) {
    this.spellings = new Map(
      Object.keys({ ...table.entities, ...table.types }).map((name) => [name.toUpperCase(), name]),
    );
  }

  static async of(schema: IfcSchema): Promise<SchemaDictionary> {
    return new SchemaDictionary((await TABLES[schema]()).default);
  }

  typeNamed(anyCase: string): { name: string; kind: ValueKind } | undefined {
    const name = this.spellings.get(anyCase.toUpperCase()) ?? '';
    const kind = this.table.types[name];
    return kind ? { name, kind: kind as ValueKind } : undefined;
  }

  classNamed(anyCase: string): EntityClass | undefined {
    const name = this.spellings.get(anyCase.toUpperCase()) ?? '';
    const entry = this.table.entities[name];
    if (entry !== undefined && !this.classes.has(name)) this.classes.set(name, this.parseClass(name, entry));
    return this.classes.get(name);
  }

  /** Throws if the schema has no such class. */
  requireClass(name: string): EntityClass {
    const entityClass = this.classNamed(name);
    if (!entityClass) throw new Error(`The schema has no class ${name}.`);
    return entityClass;
  }

  private parseClass(name: string, entry: string): EntityClass {
    const sections = entry.split('|').map((section) => section.split(' ').filter(Boolean));
    const [[parentName = ''] = [], declared = [], derived = [], inverses = []] = sections;
    const pairsIn = (words: string[]) => words.map((word) => word.split(':') as [string, string]);
    const parent = this.classNamed(parentName);
    const inherited = (parent?.attributes ?? []).map((attribute) =>
      derived.includes(attribute.name) ? { ...attribute, kind: 'derived' as const } : attribute,
    );
    const own = pairsIn(declared).map(([attribute, kind]) => ({ name: attribute, kind: kind as ValueKind }));
    return {
      name,
      lineage: [name, ...(parent?.lineage ?? [])],
      attributes: [...inherited, ...own],
      inverses: new Map([...(parent?.inverses ?? []), ...pairsIn(inverses)]),
    };
  }
}
