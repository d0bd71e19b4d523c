import { InputError } from '../input-error';
import type { PropertyValue } from '../properties/property-group';
import { MEMBERS } from '../properties/relations';
import type { StepRecord } from '../step/step-file';
import {
  asIds,
  asItem,
  asText,
  integer,
  item,
  type Reference,
  referencesTo,
  type StepValue,
  typed,
  typeOf,
  valueOf,
} from '../step/values';
import { ownerHistory, type Provenance, rooted } from './owner-history';
import type { Patch } from './patch';
import { release, removeAll } from './removal';

export interface PropertyEdit<Name = number> extends Provenance {
  readonly product: Name;
  readonly set: string;
  readonly name: string;
  /** A number is in the unit that the file has for it. */
  readonly value: PropertyValue;
}

const RELATED = 4;
const DEFINITION = 5;
const SET_NAME = 2;
const LONGEST_LABEL = 255;

/** Changes properties of single products. A set that anything else uses too, a type included, stays as it is. */
export function writeProperties(patch: Patch, edits: readonly PropertyEdit[]): void {
  const outdated = edits.flatMap((edit) => {
    const set = ownSet(patch, edit);
    const position = MEMBERS[set.type]!;
    const members = asIds(set.values[position]);
    const at = members.findIndex((id) => asText(patch.record(id)?.values[0]) === edit.name);
    const old = patch.record(members[at]);
    const fresh =
      set.type === 'IFCELEMENTQUANTITY'
        ? addQuantity(patch, edit, old)
        : addProperty(patch, edit, old ?? ofType(patch, edit));
    patch.setAttribute(
      set.id,
      position,
      referencesTo(old ? members.with(at, fresh.ref) : [...members, fresh.ref]),
    );
    return old?.id ?? [];
  });
  release(patch, outdated);
}

function relationsOf(patch: Patch, product: number, type: string): StepRecord[] {
  return [...patch.usersOf(product)].flatMap((id) => (patch.typeOf(id) === type && patch.record(id)) || []);
}

function setsNamed(patch: Patch, name: string, sets: StepValue | undefined): StepRecord[] {
  return asIds(sets)
    .flatMap((id) => patch.record(id) ?? [])
    .filter((set) => set.type in MEMBERS && asText(set.values[SET_NAME]) === name);
}

const memberOf = (patch: Patch, set: StepRecord, name: string) =>
  asIds(set.values[MEMBERS[set.type]!])
    .map((id) => patch.record(id))
    .find((member) => asText(member?.values[0]) === name);

/** The type's property of that name, which shows what kind of value it takes. */
function ofType(patch: Patch, { product, set, name }: PropertyEdit): StepRecord | undefined {
  const [type] = asIds(relationsOf(patch, product, 'IFCRELDEFINESBYTYPE')[0]?.values[DEFINITION]);
  const [found] = setsNamed(patch, set, patch.record(type)?.values[5]);
  return found && memberOf(patch, found, name);
}

/** The product's set of that name, copied first if it is shared, or made if there is none. */
function ownSet(patch: Patch, edit: PropertyEdit): StepRecord {
  const { product } = edit;
  const candidates = relationsOf(patch, product, 'IFCRELDEFINESBYPROPERTIES').flatMap((relation) =>
    setsNamed(patch, edit.set, relation.values[DEFINITION]).map((set) => ({ relation, set })),
  );
  const { relation, set } =
    candidates.find((found) => memberOf(patch, found.set, edit.name)) ?? candidates[0] ?? {};
  const others = asIds(relation?.values[RELATED]).filter((id) => id !== product);
  if (set && others.length === 0 && [...patch.usersOf(set.id)].length === 1) return set;

  const history = ownerHistory(patch, edit);
  // An earlier export may have used the same seed, but never with this set as it is now.
  const seed = `${asText(patch.record(product)!.values[0])} ${patch.isNew(product) ? '' : product} ${edit.set} ${asText(set?.values[0])}`;
  const define = (role: string, definition: Reference) =>
    patch.records.add(
      'IfcRelDefinesByProperties',
      ...rooted(seed + role, history),
      [{ ref: product }],
      definition,
    );
  const start = rooted(seed, history, edit.set);
  const own = set
    ? patch.copy(set, { 0: start[0]!, 1: history })
    : patch.records.add('IfcPropertySet', ...start, []);
  define('defines', own);
  if (relation) {
    // In IFC4 one relationship may give several sets, and the product keeps the others.
    asIds(relation.values[DEFINITION]).forEach((ref, i) => ref !== set?.id && define(`keeps ${i}`, { ref }));
    if (others.length > 0) patch.setAttribute(relation.id, RELATED, referencesTo(others));
    else removeAll(patch, [relation.id]);
  }
  return patch.record(own.ref)!;
}

function addQuantity(
  patch: Patch,
  { set, name, value }: PropertyEdit,
  old: StepRecord | undefined,
): Reference {
  if (!old?.type.startsWith('IFCQUANTITY') || typeof value !== 'number' || value < 0)
    throw new InputError(`${set} holds quantities, so ${name} must be one of them, and a number from 0 up`);
  const isWhole = old.type === 'IFCQUANTITYCOUNT' && Number.isInteger(value);
  return patch.copy(old, { 3: isWhole ? integer(value) : value });
}

function addProperty(patch: Patch, { name, value }: PropertyEdit, old: StepRecord | undefined): Reference {
  const single = old?.type === 'IFCPROPERTYSINGLEVALUE' ? old : undefined;
  const like = single && likeOld(value, single);
  return like
    ? patch.copy(single, { 2: like })
    : patch.records.add('IfcPropertySingleValue', name, null, plainValue(value), null);
}

/** The value as the same measure as the old one, if it can be that. */
function likeOld(value: PropertyValue, { values, bytes, spans }: StepRecord): StepValue | undefined {
  const type = typeOf(values[2]);
  const old = valueOf(values[2]);
  if (!type) return undefined;
  if (typeof value === 'boolean')
    return /^[TFU]$/.test(asItem(old)) ? typed(type, item(value ? 'T' : 'F')) : undefined;
  if (typeof value === 'string')
    return typeof old === 'string' && value.length <= LONGEST_LABEL ? typed(type, value) : undefined;
  if (typeof old !== 'number' || (type.includes('POSITIVE') && value <= 0)) return undefined;
  const wasReal = bytes.subarray(...spans[2]!).includes('.'.charCodeAt(0));
  const mustBeWhole = /INTEGER|TIMESTAMP/.test(type) || (type === 'IFCCOUNTMEASURE' && !wasReal);
  if (!mustBeWhole) return typed(type, value);
  return Number.isSafeInteger(value) ? typed(type, integer(value)) : undefined;
}

function plainValue(value: PropertyValue): StepValue {
  if (typeof value === 'boolean') return typed('IfcBoolean', item(value ? 'T' : 'F'));
  if (typeof value === 'number') return typed('IfcReal', value);
  return typed(value.length > LONGEST_LABEL ? 'IfcText' : 'IfcLabel', value);
}
