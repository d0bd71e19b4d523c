import type { StepFile, StepRecord } from '../step/step-file';
import { asIds, asItem, asList, asText, isList, type StepValue, valueOf } from '../step/values';
import type { PropertyValue } from './property-group';
import { MEMBERS, relatingByObject } from './relations';

export interface PropertyName {
  /** Undefined for that name in whichever set has it. */
  readonly set?: string | undefined;
  readonly name: string;
}

const TYPE_SETS = 5;

/** One property across all of a file's products, for colouring and filtering. Names match in any case. */
export class PropertyColumns {
  private readonly sets = new Map<number, { name: string; values: Map<string, PropertyValue> }>();
  /** For each product its own sets, and then its type's. */
  private readonly setsOf: Map<number, number[]>;
  private readonly spellings = new Map<string, Required<PropertyName>>();

  constructor(private readonly step: StepFile) {
    this.setsOf = relatingByObject(step, 'IfcRelDefinesByProperties');
    const ofTypes = new Map<number, number[]>();
    for (const [product, [type = 0]] of relatingByObject(step, 'IfcRelDefinesByType')) {
      if (!ofTypes.has(type)) ofTypes.set(type, asIds(step.record(type)?.values[TYPE_SETS]));
      this.setsOf.set(product, [...(this.setsOf.get(product) ?? []), ...ofTypes.get(type)!]);
    }
    for (const id of new Set([...this.setsOf.values()].flat())) this.read(step.record(id));
  }

  get names(): PropertyName[] {
    return [...this.spellings.values()];
  }

  /** By record number, for the products that have it. */
  valuesOf({ set, name }: PropertyName): Map<number, PropertyValue> {
    const wantedSet = set?.toLowerCase();
    const wanted = name.toLowerCase();
    const column = new Map<number, PropertyValue>();
    for (const [product, ids] of this.setsOf) {
      for (const id of ids) {
        const found = this.sets.get(id);
        const value =
          wantedSet === undefined || found?.name === wantedSet ? found?.values.get(wanted) : undefined;
        if (value !== undefined && !column.has(product)) column.set(product, value);
      }
    }
    return column;
  }

  private read(set: StepRecord | undefined): void {
    if (!set || !(set.type in MEMBERS)) return;
    const setName = asText(set.values[2]);
    const values = new Map<string, PropertyValue>();
    for (const member of asIds(set.values[MEMBERS[set.type]!]).flatMap((id) => this.step.record(id) ?? [])) {
      const name = asText(member.values[0]);
      const value = plain(member.values[member.type.startsWith('IFCQUANTITY') ? 3 : 2]);
      if (value === undefined) continue;
      values.set(name.toLowerCase(), value);
      this.spellings.set(`${setName}\n${name}`, { set: setName, name });
    }
    this.sets.set(set.id, { name: setName.toLowerCase(), values });
  }
}

function plain(wrapped: StepValue | undefined): PropertyValue | undefined {
  const value = valueOf(wrapped);
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (isList(value))
    return (
      asList(value)
        .flatMap((entry) => plain(entry) ?? [])
        .join(', ') || undefined
    );
  return { T: true, F: false }[asItem(value)];
}
