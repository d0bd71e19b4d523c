import { derivedGlobalId, globalIdOf } from '../global-id';
import { type EntityClass, SchemaDictionary, type ValueKind } from '../schemas/dictionary';
import { schemaNamed } from '../schemas/schema';
import type { ConvertedFile } from '../source/ifc-source';
import {
  DERIVED,
  encodeValue,
  enumeration,
  integer,
  type Reference,
  type StepValue,
  typed,
} from '../step/values';
import { isJsonObject, type JsonObject } from './json';
import { writeStepFile } from './step-text';

/** An entity that is nested in an inverse attribute leaves unsaid that one of its attributes refers to its parent. */
interface BackReference {
  readonly attribute: string;
  readonly parent: Reference;
}

const MOST_LISTED_TYPES = 10;

export async function ifcJsonToStep(
  entities: readonly unknown[],
  header: JsonObject,
): Promise<ConvertedFile> {
  const declared = header.schemaIdentifier ?? header.schema;
  const schema = typeof declared === 'string' ? schemaNamed(declared) : 'IFC4';
  const converter = new IfcJsonConverter(await SchemaDictionary.of(schema));
  converter.reserveIds(entities);
  for (const entity of entities) if (isJsonObject(entity)) converter.convertEntity(entity);

  const { lines, unknownTypes, danglingCount } = converter;
  const warnings: string[] = [];
  if (unknownTypes.size > 0) {
    const listed = [...unknownTypes].slice(0, MOST_LISTED_TYPES).join(', ');
    warnings.push(`Left out, as no part of ${schema}: ${listed}.`);
  }
  if (danglingCount > 0)
    warnings.push(`References to entities that the file does not hold: ${danglingCount}.`);
  const system = typeof header.originatingSystem === 'string' ? header.originatingSystem : '';
  return {
    bytes: writeStepFile(schema, lines.filter(Boolean), system),
    conversion: { format: 'ifcJSON', warnings },
  };
}

class IfcJsonConverter {
  /** Instance #1 is at index 0. A line is empty while its id is only reserved. */
  readonly lines: string[] = [];
  readonly unknownTypes = new Set<string>();
  danglingCount = 0;
  private readonly byGlobalId = new Map<unknown, Reference>();
  private readonly reserved = new Map<JsonObject, Reference>();
  /** The entities without a globalId, by their STEP text. */
  private readonly byText = new Map<string, Reference>();

  constructor(private readonly dictionary: SchemaDictionary) {}

  /** Reserves an id for each entity that has a globalId, since a reference may come before the entity. */
  reserveIds(value: unknown): void {
    if (typeof value !== 'object' || value === null) return;
    if (
      isJsonObject(value) &&
      typeof value.globalId === 'string' &&
      !('ref' in value) &&
      this.classOf(value)
    ) {
      const reference = this.reserveId();
      this.reserved.set(value, reference);
      if (!this.byGlobalId.has(value.globalId)) this.byGlobalId.set(value.globalId, reference);
    }
    for (const inner of Object.values(value)) this.reserveIds(inner);
  }

  /** Returns null for a dangling reference or an unknown class. */
  convertEntity(json: JsonObject, backReference?: BackReference): Reference | null {
    if ('ref' in json) return this.resolve(json.ref);
    const entityClass = this.classOf(json);
    if (!entityClass) {
      this.unknownTypes.add(String(json.type).slice(0, 40));
      return null;
    }
    const fields = new Map(Object.entries(json).map(([name, value]) => [name.toUpperCase(), value]));
    const values = entityClass.attributes.map(({ name, kind }) =>
      this.convertAttribute(name, kind, fields.get(name.toUpperCase()), backReference),
    );
    const nested = this.nestedInInverses(entityClass, fields);
    const text = entityClass.name.toUpperCase() + encodeValue(values);
    // The format repeats an entity that has no id wherever it is used, and equal ones become one again.
    const isShareable = !this.reserved.has(json) && nested.length === 0;
    const existing = isShareable ? this.byText.get(text) : this.reserved.get(json);
    const reference = existing ?? this.reserveId();
    this.lines[reference.ref - 1] = `#${reference.ref}=${text};`;
    if (isShareable) this.byText.set(text, reference);
    for (const { entity, attribute } of nested) this.convertEntity(entity, { attribute, parent: reference });
    return reference;
  }

  private reserveId(): Reference {
    this.lines.push('');
    return { ref: this.lines.length };
  }

  private resolve(globalId: unknown): Reference | null {
    const reference = this.byGlobalId.get(globalId);
    if (!reference) this.danglingCount++;
    return reference ?? null;
  }

  private classOf({ type }: JsonObject): EntityClass | undefined {
    if (typeof type !== 'string') return undefined;
    return this.dictionary.classNamed(type) ?? this.dictionary.classNamed(`Ifc${type}`);
  }

  /** An inverse attribute that is written out in full may be the only place where an entity stands. */
  private nestedInInverses(
    entityClass: EntityClass,
    fields: ReadonlyMap<string, unknown>,
  ): { entity: JsonObject; attribute: string }[] {
    return [...entityClass.inverses].flatMap(([inverse, attribute]) =>
      [fields.get(inverse.toUpperCase())]
        .flat()
        .filter(isJsonObject)
        .filter((entity) => this.isDefinedHere(entity, attribute))
        .map((entity) => ({ entity, attribute })),
    );
  }

  /** A nested entity that has no id, and names its parent itself, only repeats one that stands elsewhere. */
  private isDefinedHere(entity: JsonObject, backAttribute: string): boolean {
    if ('ref' in entity) return false;
    if (this.reserved.has(entity)) return true;
    return !Object.keys(entity).some((name) => name.toUpperCase() === backAttribute.toUpperCase());
  }

  private convertAttribute(
    name: string,
    kind: ValueKind,
    given: unknown,
    backReference?: BackReference,
  ): StepValue {
    if (name === 'GlobalId') {
      return typeof given === 'string' ? globalIdOf(given) : derivedGlobalId(`entity ${this.lines.length}`);
    }
    if (given === undefined && name === backReference?.attribute) {
      const isPlural = name.endsWith('s');
      return isPlural ? [backReference.parent] : backReference.parent;
    }
    return kind === 'derived' ? DERIVED : this.convertValue(given, kind);
  }

  private convertValue(given: unknown, kind: ValueKind): StepValue {
    if (Array.isArray(given))
      return given.map((entry) => this.convertValue(entry, kind)).filter((entry) => entry !== null);
    if (isJsonObject(given)) {
      const type = typeof given.type === 'string' && this.dictionary.typeNamed(given.type);
      if (!type) return this.convertEntity(given);
      const value = this.convertValue(given.value ?? given.wrappedValue, type.kind);
      return kind === 'any' && value !== null ? typed(type.name, value) : value;
    }
    if (typeof given !== 'string' && typeof given !== 'number' && typeof given !== 'boolean') return null;
    const mayBeReference = kind === 'entity' || (kind === 'any' && this.byGlobalId.has(given));
    if (typeof given === 'string' && mayBeReference) return this.resolve(given);
    if (kind === 'any') return this.convertValue({ type: defaultTypeOf(given), value: given }, kind);
    return convertPrimitive(given, kind);
  }
}

function defaultTypeOf(value: string | number | boolean): string {
  if (typeof value === 'string') return 'IfcLabel';
  return typeof value === 'number' ? 'IfcReal' : 'IfcBoolean';
}

/** Returns null for a value that does not fit its kind. */
function convertPrimitive(given: string | number | boolean, kind: ValueKind): StepValue {
  const text = String(given);
  if (kind === 'text') return text;
  if (kind === 'truth') {
    const [, initial = 'U'] = /^\.?([tf])/i.exec(text) ?? [];
    return enumeration(initial.toUpperCase());
  }
  if (kind === 'item')
    return /^\.?\w+\.?$/.test(text) ? enumeration(text.replaceAll('.', '').toUpperCase()) : null;
  if (kind === 'binary') return /^[0-3][0-9A-F]*$/i.test(text) ? { token: `"${text.toUpperCase()}"` } : null;
  const number = Number(given);
  if (kind === 'entity' || !Number.isFinite(number)) return null;
  return kind === 'integer' ? integer(number) : number;
}
