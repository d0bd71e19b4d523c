import { itemAt } from '../../geometry/math/lists';
import { derivedGlobalId } from '../global-id';
import { InputError } from '../input-error';
import type { PropertyValue } from '../properties/property-group';
import {
  isPropertyOrQuantitySet,
  memberIdsOf,
  membersAttributeOf,
  QUANTITY_VALUE,
} from '../properties/property-sets';
import {
  IfcProperty,
  IfcPropertySingleValue,
  IfcRelDefinesByProperties,
  IfcRelDefinesByType,
  IfcRoot,
  IfcTypeObject,
} from '../schemas/attribute-indices';
import { type EntityInstance, requireInstance } from '../step/entity-instance';
import {
  asEnumeration,
  asIds,
  asText,
  integer,
  type Reference,
  referencesTo,
  stepBoolean,
  type StepValue,
  typed,
  typeNameOf,
  unwrap,
} from '../step/values';
import type { PropertyEdit } from './edits';
import { addSingleValue } from './new-product';
import { ownerHistory, rootAttributes } from './owner-history';
import type { Patch } from './patch';
import { removeAll, removeUnused } from './removal';

const LONGEST_LABEL = 255;

/** Changes properties of single products. A set that anything else uses too, a type included, stays as it is. */
export function writeProperties(patch: Patch, edits: readonly PropertyEdit[]): void {
  const replaced: number[] = [];
  for (const edit of edits) {
    const set = unsharedSetFor(patch, edit);
    const old = memberNamed(patch, set, edit.name);
    const added =
      set.type === 'IFCELEMENTQUANTITY'
        ? addQuantity(patch, edit, old)
        : addProperty(patch, edit, old ?? propertyOfType(patch, edit));
    const members = memberIdsOf(set);
    if (old) {
      members[members.indexOf(old.id)] = added.ref;
      replaced.push(old.id);
    } else {
      members.push(added.ref);
    }
    patch.setAttribute(set.id, membersAttributeOf(set), referencesTo(members));
  }
  removeUnused(patch, replaced);
}

function relationshipsOf(patch: Patch, product: number, type: string): EntityInstance[] {
  const ids = [...patch.referrersOf(product)].filter((id) => patch.typeOf(id) === type);
  return ids.flatMap((id) => patch.instance(id) ?? []);
}

function setsNamed(patch: Patch, name: string, references: StepValue | undefined): EntityInstance[] {
  return asIds(references)
    .flatMap((id) => patch.instance(id) ?? [])
    .filter((set) => isPropertyOrQuantitySet(set) && asText(set.values[IfcRoot.Name]) === name);
}

function memberNamed(patch: Patch, set: EntityInstance, name: string): EntityInstance | undefined {
  return memberIdsOf(set)
    .map((id) => patch.instance(id))
    .find((member) => asText(member?.values[IfcProperty.Name]) === name);
}

/** Finds the property of that name on the product's type, which shows what kind of value it takes. */
function propertyOfType(patch: Patch, edit: PropertyEdit): EntityInstance | undefined {
  const [relationship] = relationshipsOf(patch, edit.product, 'IFCRELDEFINESBYTYPE');
  const [typeId] = asIds(relationship?.values[IfcRelDefinesByType.RelatingType]);
  const [set] = setsNamed(patch, edit.set, patch.instance(typeId)?.values[IfcTypeObject.HasPropertySets]);
  return set && memberNamed(patch, set, edit.name);
}

/** Finds the product's set of that name. Among several, it prefers the one that has the property. */
function findSet(
  patch: Patch,
  edit: PropertyEdit,
): { relationship: EntityInstance; set: EntityInstance } | undefined {
  const candidates = relationshipsOf(patch, edit.product, 'IFCRELDEFINESBYPROPERTIES').flatMap(
    (relationship) => {
      const definitions = relationship.values[IfcRelDefinesByProperties.RelatingPropertyDefinition];
      return setsNamed(patch, edit.set, definitions).map((set) => ({ relationship, set }));
    },
  );
  return candidates.find(({ set }) => memberNamed(patch, set, edit.name)) ?? candidates[0];
}

/** Gives the product's set of that name. It is copied first if it is shared, or made if there is none. */
function unsharedSetFor(patch: Patch, edit: PropertyEdit): EntityInstance {
  const { RelatedObjects, RelatingPropertyDefinition } = IfcRelDefinesByProperties;
  const { product } = edit;
  const { relationship, set } = findSet(patch, edit) ?? {};
  const otherProducts = asIds(relationship?.values[RelatedObjects]).filter((id) => id !== product);
  if (set && otherProducts.length === 0 && [...patch.referrersOf(set.id)].length === 1) return set;

  const history = ownerHistory(patch, edit);
  const seed = seedForSet(patch, edit, set);
  const relateToProduct = (role: string, definition: Reference) => {
    const root = rootAttributes(seed + role, history);
    patch.writer.add('IfcRelDefinesByProperties', ...root, [{ ref: product }], definition);
  };
  const ownSet = set
    ? patch.copy(set, { [IfcRoot.GlobalId]: derivedGlobalId(seed), [IfcRoot.OwnerHistory]: history })
    : patch.writer.add('IfcPropertySet', ...rootAttributes(seed, history, edit.set), []);
  relateToProduct('defines', ownSet);
  if (relationship) {
    // In IFC4 one relationship may give several sets, and the product keeps the others.
    for (const [i, ref] of asIds(relationship.values[RelatingPropertyDefinition]).entries()) {
      if (ref !== set?.id) relateToProduct(`keeps ${i}`, { ref });
    }
    if (otherProducts.length > 0)
      patch.setAttribute(relationship.id, RelatedObjects, referencesTo(otherProducts));
    else removeAll(patch, [relationship.id]);
  }
  return requireInstance(patch, ownSet.ref);
}

/** The seed includes the old set's GlobalId, so that it differs from the seed of any earlier export. */
function seedForSet(
  patch: Patch,
  { product, set }: PropertyEdit,
  oldSet: EntityInstance | undefined,
): string {
  const globalId = asText(requireInstance(patch, product).values[IfcRoot.GlobalId]);
  const idInSource = patch.isNew(product) ? '' : product;
  return `${globalId} ${idInSource} ${set} ${asText(oldSet?.values[IfcRoot.GlobalId])}`;
}

function addQuantity(
  patch: Patch,
  { set, name, value }: PropertyEdit,
  old: EntityInstance | undefined,
): Reference {
  if (!old?.type.startsWith('IFCQUANTITY') || typeof value !== 'number' || value < 0)
    throw new InputError(`${set} holds quantities, so ${name} must be one of them, and a number from 0 up`);
  const isWholeCount = old.type === 'IFCQUANTITYCOUNT' && Number.isInteger(value);
  return patch.copy(old, { [QUANTITY_VALUE]: isWholeCount ? integer(value) : value });
}

function addProperty(
  patch: Patch,
  { name, value }: PropertyEdit,
  old: EntityInstance | undefined,
): Reference {
  if (old?.type === 'IFCPROPERTYSINGLEVALUE') {
    const nominalValue = withTypeOf(old, value);
    if (nominalValue) return patch.copy(old, { [IfcPropertySingleValue.NominalValue]: nominalValue });
  }
  return addSingleValue(patch, name, withDefaultType(value));
}

/** Wraps the value in the same measure as a property has. Returns undefined if the value does not fit that. */
function withTypeOf({ values, bytes, spans }: EntityInstance, value: PropertyValue): StepValue | undefined {
  const { NominalValue } = IfcPropertySingleValue;
  const type = typeNameOf(values[NominalValue]);
  const old = unwrap(values[NominalValue]);
  if (!type) return undefined;
  if (typeof value === 'boolean')
    return /^[TFU]$/.test(asEnumeration(old)) ? typed(type, stepBoolean(value)) : undefined;
  if (typeof value === 'string')
    return typeof old === 'string' && value.length <= LONGEST_LABEL ? typed(type, value) : undefined;
  if (typeof old !== 'number' || (type.includes('POSITIVE') && value <= 0)) return undefined;
  const wasReal = bytes.subarray(...itemAt(spans, NominalValue)).includes('.'.charCodeAt(0));
  const mustBeWhole = /INTEGER|TIMESTAMP/.test(type) || (type === 'IFCCOUNTMEASURE' && !wasReal);
  if (!mustBeWhole) return typed(type, value);
  return Number.isSafeInteger(value) ? typed(type, integer(value)) : undefined;
}

function withDefaultType(value: PropertyValue): StepValue {
  if (typeof value === 'boolean') return typed('IfcBoolean', stepBoolean(value));
  if (typeof value === 'number') return typed('IfcReal', value);
  return typed(value.length > LONGEST_LABEL ? 'IfcText' : 'IfcLabel', value);
}
