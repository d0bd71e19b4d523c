import { derivedGlobalId, globalIdOf } from '../global-id';
import { Dictionary, type EntityClass, type Kind } from '../schemas/dictionary';
import { schemaNamed } from '../source/parse-ifc-source';
import { DERIVED, formatValue, integer, item, type Reference, type StepValue, typed } from '../step/values';
import { stepFileOf } from './step-text';
import { isObject, type Translation } from './translate';

type Json = Record<string, unknown>;
/** What a nested entity leaves unsaid: that this attribute points at the one that holds it. */
type Backwards = readonly [attribute: string, holder: Reference];

export async function ifcJsonToStep(entities: readonly unknown[], header: Json): Promise<Translation> {
  const declared = header.schemaIdentifier ?? header.schema;
  const schema = typeof declared === 'string' ? schemaNamed(declared) : 'IFC4';
  const converter = new Converter(await Dictionary.of(schema));
  converter.number(entities);
  for (const entity of entities) if (isObject(entity)) converter.entity(entity);
  const { lines, unknown, dangling } = converter;
  const warnings = [
    ...(unknown.size > 0
      ? [`Left out, as no part of ${schema}: ${[...unknown].slice(0, 10).join(', ')}.`]
      : []),
    ...(dangling > 0 ? [`References to entities that the file does not hold: ${dangling}.`] : []),
  ];
  const system = typeof header.originatingSystem === 'string' ? header.originatingSystem : '';
  return {
    bytes: stepFileOf(schema, lines.filter(Boolean), system),
    origin: { format: 'ifcJSON', warnings },
  };
}

class Converter {
  /** By record number, less one. */
  readonly lines: string[] = [];
  readonly unknown = new Set<string>();
  dangling = 0;
  private readonly named = new Map<unknown, Reference>();
  private readonly own = new Map<Json, Reference>();
  private readonly shared = new Map<string, Reference>();

  constructor(private readonly dictionary: Dictionary) {}

  /** Gives each entity that has an id its number, since a reference may come before it. */
  number(value: unknown): void {
    if (typeof value !== 'object' || value === null) return;
    if (isObject(value) && typeof value.globalId === 'string' && !('ref' in value) && this.classOf(value)) {
      const reference = { ref: this.lines.push('') };
      this.own.set(value, reference);
      if (!this.named.has(value.globalId)) this.named.set(value.globalId, reference);
    }
    for (const inner of Object.values(value)) this.number(inner);
  }

  entity(json: Json, backwards?: Backwards): Reference | null {
    if ('ref' in json) return this.named.get(json.ref) ?? (this.dangling++, null);
    const kind = this.classOf(json);
    if (!kind) return (this.unknown.add(String(json.type).slice(0, 40)), null);
    const fields = new Map(Object.entries(json).map(([name, value]) => [name.toUpperCase(), value]));
    const values = kind.attributes.map(({ name, kind: valueKind }): StepValue => {
      const given = fields.get(name.toUpperCase());
      if (name === 'GlobalId')
        return typeof given === 'string' ? globalIdOf(given) : derivedGlobalId(`entity ${this.lines.length}`);
      if (given === undefined && name === backwards?.[0])
        return /s$/.test(name) ? [backwards[1]] : backwards[1];
      return valueKind === 'derived' ? DERIVED : this.value(given, valueKind);
    });
    // An inverse that is written out in full may be the only place where that entity is.
    const nested = [...kind.inverses].flatMap(([inverse, attribute]) =>
      [fields.get(inverse.toUpperCase())]
        .flat()
        .flatMap((other) =>
          isObject(other) && !('ref' in other) && this.isNews(other, attribute) ? { other, attribute } : [],
        ),
    );
    // The format repeats an entity that has no id wherever it is used, and equal ones become one again.
    const text = kind.name.toUpperCase() + formatValue(values);
    const isOwn = this.own.has(json) || nested.length > 0;
    const reference = this.own.get(json) ??
      (isOwn ? undefined : this.shared.get(text)) ?? { ref: this.lines.push('') };
    this.lines[reference.ref - 1] = `#${reference.ref}=${text};`;
    if (!isOwn) this.shared.set(text, reference);
    for (const { other, attribute } of nested) this.entity(other, [attribute, reference]);
    return reference;
  }

  private isNews(other: Json, attribute: string): boolean {
    return (
      this.own.has(other) ||
      !Object.keys(other).some((name) => name.toUpperCase() === attribute.toUpperCase())
    );
  }

  private classOf({ type }: Json): EntityClass | undefined {
    return typeof type === 'string'
      ? (this.dictionary.classNamed(type) ?? this.dictionary.classNamed(`Ifc${type}`))
      : undefined;
  }

  private value(given: unknown, kind: Kind): StepValue {
    if (Array.isArray(given))
      return given.map((each) => this.value(each, kind)).filter((each) => each !== null);
    if (isObject(given)) {
      const type = typeof given.type === 'string' && this.dictionary.typeNamed(given.type);
      if (!type) return this.entity(given);
      const value = this.value(given.value ?? given.wrappedValue, type.kind);
      return kind === 'any' && value !== null ? typed(type.name, value) : value;
    }
    if (typeof given !== 'string' && typeof given !== 'number' && typeof given !== 'boolean') return null;
    const text = String(given);
    if (typeof given === 'string' && (kind === 'entity' || (kind === 'any' && this.named.has(given))))
      return this.entity({ ref: given });
    if (kind === 'any')
      return this.value(
        {
          type: typeof given === 'string' ? 'IfcLabel' : typeof given === 'number' ? 'IfcReal' : 'IfcBoolean',
          value: given,
        },
        kind,
      );
    if (kind === 'text') return text;
    if (kind === 'truth') return item(/^\.?[tf]/i.exec(text)?.[0].at(-1)!.toUpperCase() ?? 'U');
    if (kind === 'item')
      return /^\.?\w+\.?$/.test(text) ? item(text.replaceAll('.', '').toUpperCase()) : null;
    if (kind === 'binary')
      return /^[0-3][0-9A-F]*$/i.test(text) ? { token: `"${text.toUpperCase()}"` } : null;
    if (kind === 'entity' || !Number.isFinite(Number(given))) return null;
    return kind === 'integer' ? integer(Number(given)) : Number(given);
  }
}
