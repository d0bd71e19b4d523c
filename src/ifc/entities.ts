import type { Axes } from '../geometry/math/axes';
import { scale } from '../geometry/math/vector';
import { InputError } from './input-error';
import { worldAxes } from './placement';
import { IfcProduct, IfcRoot } from './schemas/attribute-indices';
import type { SchemaDictionary, ValueKind } from './schemas/dictionary';
import type { IfcSource } from './source/ifc-source';
import { referencesIn, ReferrerIndex } from './step/references';
import { asEnumeration, asId, asText, isList, type StepValue } from './step/values';
import { metresPerUnit } from './units';

export type AttributeValue =
  null | string | number | boolean | { readonly ref: number } | readonly AttributeValue[];

/** An entity instance with its attributes by name, as scripts get it. */
export interface FileEntity {
  readonly id: number;
  readonly className: string;
  readonly attributes: Readonly<Record<string, AttributeValue>>;
  /** The placement of a product, in metres. */
  readonly placement: Axes | undefined;
}

export type EntityQuery =
  | { readonly id: number }
  | { readonly globalId: string }
  | { readonly className: string; readonly subtypes: boolean }
  | { readonly usedBy: number }
  | { readonly using: number };

/** Finds any entity instance of a file, and not only its products. */
export class EntityFinder {
  private referrers: ReferrerIndex | undefined;
  private idsByGlobalId: Map<string, number> | undefined;
  private readonly unit: number;

  constructor(
    private readonly source: IfcSource,
    private readonly dictionary: SchemaDictionary,
  ) {
    this.unit = metresPerUnit(source.step);
  }

  find(query: EntityQuery): FileEntity[] {
    return [...new Set(this.idsFor(query))].flatMap((id) => this.describe(id) ?? []);
  }

  private idsFor(query: EntityQuery): Iterable<number> {
    const { step } = this.source;
    if ('id' in query) return [query.id];
    if ('usedBy' in query) {
      const start = step.startOf(query.usedBy);
      return start > 0 ? referencesIn(step.bytes, start) : [];
    }
    if ('using' in query) {
      this.referrers ??= new ReferrerIndex(step);
      return [...this.referrers.referrersOf(query.using)].sort((a, b) => a - b);
    }
    if ('className' in query) return this.idsOfClass(query.className, query.subtypes);
    this.idsByGlobalId ??= this.indexGlobalIds();
    return [this.idsByGlobalId.get(query.globalId) ?? 0];
  }

  private indexGlobalIds(): Map<string, number> {
    const { step } = this.source;
    // In reverse order, the first instance with a repeated GlobalId is the one that stays in the map.
    const ids = this.idsOfClass('IfcRoot', true).reverse();
    return new Map(ids.map((id) => [asText(step.instance(id)?.values[IfcRoot.GlobalId]), id]));
  }

  private idsOfClass(className: string, includesSubtypes: boolean): number[] {
    const { step, schema } = this.source;
    const wanted = this.dictionary.classNamed(className)?.name;
    if (!wanted) throw new InputError(`${schema} has no class named ${JSON.stringify(className)}`);
    const types = step.typeNames.filter((type) => {
      const entityClass = this.dictionary.classNamed(type);
      return includesSubtypes ? entityClass?.lineage.includes(wanted) : entityClass?.name === wanted;
    });
    return types.flatMap((type) => step.idsOfType(type)).sort((a, b) => a - b);
  }

  private describe(id: number): FileEntity | undefined {
    const { step } = this.source;
    const instance = step.instance(id);
    if (!instance) return undefined;
    const { type, values } = instance;
    const entityClass = this.dictionary.classNamed(type);
    if (!entityClass) return { id, className: type, attributes: {}, placement: undefined };
    const isProduct = entityClass.lineage.includes('IfcProduct');
    const axes = isProduct ? worldAxes(step, asId(values[IfcProduct.ObjectPlacement])) : undefined;
    const attributes = entityClass.attributes.map(
      ({ name, kind }, index) => [name, this.toAttributeValue(values[index] ?? null, kind)] as const,
    );
    return {
      id,
      className: entityClass.name,
      attributes: Object.fromEntries(attributes),
      placement: axes && { ...axes, origin: scale(axes.origin, this.unit) },
    };
  }

  private toAttributeValue(value: StepValue, kind: ValueKind): AttributeValue {
    if (value === null || typeof value !== 'object' || 'ref' in value) return value;
    if (isList(value)) return value.map((entry) => this.toAttributeValue(entry, kind));
    if ('type' in value)
      return this.toAttributeValue(value.value, this.dictionary.typeNamed(value.type)?.kind ?? 'any');
    const token = asEnumeration(value);
    if (token === '*') return null;
    if (kind !== 'truth') return token;
    return token === 'U' ? null : token === 'T';
  }
}
