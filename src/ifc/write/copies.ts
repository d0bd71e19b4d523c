import { derivedGlobalId } from '../global-id';
import { CARRY_LINKS } from '../outline';
import { isKindOf, productClass } from '../product-classes';
import type { StepRecord } from '../step/step-file';
import { asId, asIds, isList, type Reference, type StepValue } from '../step/values';
import { contain } from './new-product';
import { ownerHistory, type Provenance } from './owner-history';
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

const PLACEMENT = 5;
const SHAPE = 6;
const TAG = 7;
const RELATED = 4;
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
  /** A relationship may list thousands of products, and is read once for them all. */
  const parsed = new Map<number, StepRecord | undefined>();
  /** The new relationships that list a whole's parts, by their seeds. */
  const lists = new Map<string, number>();
  for (const copy of copies) {
    const product = { ref: ids.get(copy.globalId)! };
    const history = ownerHistory(patch, copy);
    contain(patch, product, copy.globalId, history, copy.container);
    for (const user of [...patch.usersOf(copy.original)].filter((other) => !patch.isNew(other))) {
      const type = step.typeOf(user);
      if (DESCRIPTIONS.test(type)) patch.append(user, RELATED, product);

      const [, one, many] = CARRY_LINKS.find(([name]) => name.toUpperCase() === type) ?? [];
      if (one === undefined || many === undefined) continue;
      if (!parsed.has(user)) parsed.set(user, step.record(user));
      const relation = parsed.get(user);
      const carrier = copy.carriers.find(({ original }) => original === asId(relation?.values[one]));
      if (!relation || !carrier) continue;
      const now = typeof carrier.now === 'number' ? carrier.now : ids.get(carrier.now)!;
      hangFrom(patch, product.ref, carrier.original, now);
      const isMany = isList(relation.values[many]);
      const seed = `${isMany ? carrier.now : copy.globalId} ${type}`;
      const links = {
        0: derivedGlobalId(seed),
        1: history,
        [one]: { ref: now },
        [many]: isMany ? [product] : product,
      };
      if (!lists.has(seed)) lists.set(seed, patch.copy(relation, links).ref);
      else if (isMany) patch.append(lists.get(seed)!, many, product);
    }
  }
  return ids;
}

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
  const attributes: Record<number, StepValue> = {
    0: globalId,
    1: history,
    [PLACEMENT]: placement ? patch.copy(placement) : null,
    [SHAPE]: shape && representations.length > 0 ? patch.copy(shape, { 2: representations }) : null,
  };
  // The tag is the authoring tool's own number for the original.
  if (isKindOf(productClass(original.type) ?? '', 'IfcElement')) attributes[TAG] = null;
  return patch.copy(original, attributes);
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
