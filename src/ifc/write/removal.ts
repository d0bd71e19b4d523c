import { productClass } from '../product-classes';
import type { EntityInstance } from '../step/entity-instance';
import { referencesIn } from '../step/references';
import { asIds, isList, referencesTo, type StepValue, typed, typeNameOf, unwrap } from '../step/values';
import type { Patch } from './patch';

/** These only describe what they refer to. They keep nothing in the file, and are removed when it is. */
const DESCRIPTIVE_TYPES =
  /^IFC(STYLEDITEM|PRESENTATIONLAYER|SHAPEASPECT|INDEXEDCOLOURMAP|INDEXED\w+TEXTUREMAP|TEXTUREMAP|RELDEFINESBYTEMPLATE)/;
/** These are part of a product, and are removed with it, with all under them that nothing else uses. */
const OWNED_TYPES =
  /^IFC(\w+PLACEMENT|PRODUCTDEFINITIONSHAPE|PRODUCTREPRESENTATION|SHAPEREPRESENTATION|PROPERTYSET|ELEMENTQUANTITY|\w+(LINING|PANEL)PROPERTIES|CONNECTION\w+GEOMETRY)$/;
/** These stand in a file in their own right, even when nothing uses them. */
const INDEPENDENT_TYPES = /CONTEXT$|OWNERHISTORY|UNIT|^IFCMATERIAL|STYLE(ASSIGNMENT)?$|^IFCGRIDAXIS$/;
/** From this index on, a relationship's attributes are optional, so it outlives what they refer to. */
const FIRST_OPTIONAL_ATTRIBUTE: Record<string, number> = {
  IFCRELCONNECTSPORTS: 6,
  IFCRELSPACEBOUNDARY1STLEVEL: 9,
  IFCRELSPACEBOUNDARY2NDLEVEL: 9,
};

/** Removes instances, with every reference to them, the relationships left empty, and what only they used. */
export function removeAll(patch: Patch, ids: Iterable<number>): void {
  const owned = removeWithReferences(patch, ids).filter((id) => OWNED_TYPES.test(patch.typeOf(id)));
  removeUnused(patch, owned);
}

/** Removes those of the instances that nothing uses any more, and so on downwards. */
export function removeUnused(patch: Patch, ids: Iterable<number>): void {
  // Going level by level asks only once about a point that thousands of the removed instances shared.
  let candidates = [...new Set(ids)];
  while (candidates.length > 0) {
    const unused = candidates.filter((id) => isUnused(patch, id));
    candidates = removeWithReferences(patch, unused);
  }
}

function isUnused(patch: Patch, id: number): boolean {
  for (const referrer of patch.referrersOf(id)) {
    if (!DESCRIPTIVE_TYPES.test(patch.typeOf(referrer))) return false;
  }
  const type = patch.typeOf(id);
  return type !== '' && !INDEPENDENT_TYPES.test(type) && !productClass(type);
}

/** Also removes whatever cannot exist without the instances. Returns the remaining instances that any of them used. */
function removeWithReferences(patch: Patch, ids: Iterable<number>): number[] {
  const removed = new Set<number>();
  const referenced = new Set<number>();
  let toRemove = [...ids];
  while (toRemove.length > 0) {
    for (const id of toRemove) {
      const instance = patch.instance(id);
      if (!instance) continue;
      for (const target of referencesIn(instance.bytes, instance.start)) referenced.add(target);
      removed.add(id);
      patch.remove(id);
    }
    const referrers = new Set(toRemove.flatMap((id) => [...patch.referrersOf(id)]));
    toRemove = [];
    for (const id of referrers) {
      const isStillValid = dropReferences(patch, patch.instance(id), removed);
      if (!isStillValid) toRemove.push(id);
    }
  }
  return [...referenced].filter((id) => !removed.has(id));
}

/** Takes the removed ids out of an instance's attributes. Returns false if that would empty a required attribute. */
function dropReferences(
  patch: Patch,
  instance: EntityInstance | undefined,
  removed: ReadonlySet<number>,
): boolean {
  if (!instance) return true;
  const firstOptional = productClass(instance.type)
    ? 0
    : (FIRST_OPTIONAL_ATTRIBUTE[instance.type] ?? Infinity);
  for (const [attribute, value] of instance.values.entries()) {
    const ids = asIds(value);
    const remaining = ids.filter((id) => !removed.has(id));
    if (remaining.length === ids.length) continue;
    if (remaining.length === 0 && attribute < firstOptional) return false;
    patch.setAttribute(instance.id, attribute, withOnly(remaining, value));
  }
  return true;
}

/** Gives a list of references with other members, in the same type's wrapper. With no members it is unset. */
function withOnly(ids: readonly number[], old: StepValue): StepValue {
  if (ids.length === 0 || !isList(unwrap(old))) return null;
  const type = typeNameOf(old);
  return type ? typed(type, referencesTo(ids)) : referencesTo(ids);
}
