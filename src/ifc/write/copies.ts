import { CARRY_LINKS } from '../outline';
import { isKindOf, productClass } from '../product-classes';
import type { StepRecord } from '../step/step-file';
import { asId, asIds, isList, referencesTo, type Reference } from '../step/values';
import { contain } from './new-product';
import { ownerHistory, rooted, type Provenance } from './owner-history';
import type { Patch } from './patch';
import { shareLooks } from './stretch';

/** A record's number in the source, or the GlobalId of a product that the review adds. */
export type ProductName = number | string;

export interface NewCopy extends Provenance {
  readonly globalId: string;
  readonly original: number;
  /** The storey that holds it, unless it is an opening or a part of something. */
  readonly container: number | undefined;
  /** What stands to it as each of these stood to the original: its wall, its opening, its assembly. */
  readonly carriers: readonly { readonly original: number; readonly now: ProductName }[];
}

const [PLACEMENT, SHAPE, TAG, RELATED] = [5, 6, 7, 4];
/** Through these a copy has the original's type, properties, materials, classes and systems. */
const DESCRIPTIONS = /^IFCREL(DEFINESBY(TYPE|PROPERTIES)$|ASSOCIATES|ASSIGNSTOGROUP$)/;

/** Adds copies that stand where their originals do, and returns their record numbers by GlobalId. */
export function writeCopies(patch: Patch, copies: readonly NewCopy[]): Map<string, number> {
  const { step } = patch;
  const ids = new Map(
    copies.map((copy) => [
      copy.globalId,
      copyProduct(patch, step.record(copy.original)!, copy.globalId, ownerHistory(patch, copy)).ref,
    ]),
  );
  const joining = new Map<number, number[]>();
  const parsed = new Map<number, StepRecord>();
  for (const copy of copies) {
    const [id, history] = [ids.get(copy.globalId)!, ownerHistory(patch, copy)];
    contain(patch, { ref: id }, copy.globalId, history, copy.container);
    for (const user of [...patch.usersOf(copy.original)].filter((other) => !patch.isNew(other))) {
      // A relationship may list thousands of products, and is read once for them all.
      const relation = parsed.get(user) ?? step.record(user);
      if (!relation) continue;
      parsed.set(user, relation);
      if (DESCRIPTIONS.test(relation.type) && !joining.get(user)?.push(id)) joining.set(user, [id]);

      const [, one, many] = CARRY_LINKS.find(([type]) => type.toUpperCase() === relation.type) ?? [];
      if (one === undefined || many === undefined) continue;
      const carrier = copy.carriers.find(({ original }) => original === asId(relation.values[one]));
      if (!carrier) continue;
      const now = typeof carrier.now === 'number' ? carrier.now : ids.get(carrier.now)!;
      hangFrom(patch, id, carrier.original, now);
      const members = isList(relation.values[many]) ? [{ ref: id }] : { ref: id };
      const [globalId] = rooted(
        `${carrier.now} ${relation.type} ${isList(members) ? '' : copy.globalId}`,
        history,
      );
      const sibling = isList(members) ? siblingOf(patch, relation.type, now) : undefined;
      if (sibling) joining.set(sibling, [...(joining.get(sibling) ?? []), id]);
      else patch.copy(relation, { 0: globalId!, 1: history, [one]: { ref: now }, [many]: members });
    }
  }
  for (const [id, added] of joining) {
    const { type, values } = patch.record(id)!;
    const position = DESCRIPTIONS.test(type) ? RELATED : RELATED + 1;
    patch.setAttribute(id, position, referencesTo([...asIds(values[position]), ...added]));
  }
  return ids;
}

/** The relationship of this type that already lists a new whole's parts. */
const siblingOf = (patch: Patch, type: string, whole: number): number | undefined =>
  [...patch.usersOf(whole)].find((id) => {
    const record = patch.record(id);
    return record?.type === type && asId(record.values[RELATED]) === whole;
  });

/** The copy shares the original's solids. A placement, a shape and a representation belong to one product each. */
export function copyProduct(
  patch: Patch,
  original: StepRecord,
  globalId: string,
  history: Reference,
): Reference {
  const [placement, shape] = [PLACEMENT, SHAPE].map((position) =>
    patch.record(asId(original.values[position])),
  );
  const representations = asIds(shape?.values[2]).flatMap((id) => {
    const representation = patch.record(id);
    const copy = representation && patch.copy(representation);
    if (copy) shareLooks(patch, id, copy);
    return copy ?? [];
  });
  return patch.copy(original, {
    0: globalId,
    1: history,
    [PLACEMENT]: placement ? patch.copy(placement) : null,
    [SHAPE]: shape && representations.length > 0 ? patch.copy(shape, { 2: representations }) : null,
    // The tag is the authoring tool's own number for the original.
    ...(isKindOf(productClass(original.type) ?? '', 'IfcElement') && { [TAG]: null }),
  });
}

/** What was placed relative to its carrier is placed relative to the carrier's copy. */
function hangFrom(patch: Patch, product: number, oldCarrier: number, newCarrier: number): void {
  const [own, before, after] = [product, oldCarrier, newCarrier].map((id) =>
    asId(patch.record(id)?.values[PLACEMENT]),
  );
  const placement = patch.record(own);
  if (placement?.type === 'IFCLOCALPLACEMENT' && after !== undefined && asId(placement.values[0]) === before)
    patch.setAttribute(placement.id, 0, { ref: after });
}
