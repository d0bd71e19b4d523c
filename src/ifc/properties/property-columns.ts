import { IfcProperty, IfcPropertySingleValue, IfcRoot, IfcTypeObject } from '../schemas/attribute-indices';
import type { EntityInstance } from '../step/entity-instance';
import type { StepFile } from '../step/step-file';
import { asEnumeration, asIds, asText, isList, type StepValue, unwrap } from '../step/values';
import type { PropertyValue } from './property-group';
import { isPropertyOrQuantitySet, memberIdsOf, QUANTITY_VALUE } from './property-sets';
import { relatingByObject } from './relationships';

export interface PropertyName {
  /** If this is undefined, the name is looked for in every set. */
  readonly set?: string | undefined;
  readonly name: string;
}

/** A property set or quantity set, with all its names in lower case. */
interface IndexedSet {
  readonly name: string;
  readonly values: ReadonlyMap<string, PropertyValue>;
}

/** Gives one property across all of a file's products, for colouring and filtering. Names match in any case. */
export class PropertyColumns {
  private readonly sets = new Map<number, IndexedSet>();
  /** Lists each product's own sets, and then its type's. */
  private readonly setIdsByProduct: Map<number, number[]>;
  private readonly spellings = new Map<string, Required<PropertyName>>();

  constructor(private readonly step: StepFile) {
    this.setIdsByProduct = relatingByObject(step, 'IfcRelDefinesByProperties');
    const setIdsByType = new Map<number, number[]>();
    for (const [product, [type = 0]] of relatingByObject(step, 'IfcRelDefinesByType')) {
      const inherited =
        setIdsByType.get(type) ?? asIds(step.instance(type)?.values[IfcTypeObject.HasPropertySets]);
      setIdsByType.set(type, inherited);
      const own = this.setIdsByProduct.get(product) ?? [];
      this.setIdsByProduct.set(product, [...own, ...inherited]);
    }
    for (const id of new Set([...this.setIdsByProduct.values()].flat())) this.indexSet(step.instance(id));
  }

  get names(): PropertyName[] {
    return [...this.spellings.values()];
  }

  /** Gives the values by express id, for the products that have the property. */
  valuesOf({ set, name }: PropertyName): Map<number, PropertyValue> {
    const wantedSet = set?.toLowerCase();
    const wantedName = name.toLowerCase();
    const column = new Map<number, PropertyValue>();
    for (const [product, setIds] of this.setIdsByProduct) {
      for (const id of setIds) {
        const candidate = this.sets.get(id);
        if (wantedSet !== undefined && candidate?.name !== wantedSet) continue;
        const value = candidate?.values.get(wantedName);
        if (value !== undefined && !column.has(product)) column.set(product, value);
      }
    }
    return column;
  }

  private indexSet(set: EntityInstance | undefined): void {
    if (!set || !isPropertyOrQuantitySet(set)) return;
    const setName = asText(set.values[IfcRoot.Name]);
    const values = new Map<string, PropertyValue>();
    for (const member of memberIdsOf(set).flatMap((id) => this.step.instance(id) ?? [])) {
      const name = asText(member.values[IfcProperty.Name]);
      const valueIndex = member.type.startsWith('IFCQUANTITY')
        ? QUANTITY_VALUE
        : IfcPropertySingleValue.NominalValue;
      const value = toPropertyValue(member.values[valueIndex]);
      if (value === undefined) continue;
      values.set(name.toLowerCase(), value);
      this.spellings.set(`${setName}\n${name}`, { set: setName, name });
    }
    this.sets.set(set.id, { name: setName.toLowerCase(), values });
  }
}

function toPropertyValue(wrapped: StepValue | undefined): PropertyValue | undefined {
  const value = unwrap(wrapped);
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (isList(value)) {
    const entries = value.flatMap((entry) => toPropertyValue(entry) ?? []);
    return entries.join(', ') || undefined;
  }
  return { T: true, F: false }[asEnumeration(value)];
}
