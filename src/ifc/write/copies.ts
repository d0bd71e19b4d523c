import { derivedGlobalId } from '../global-id';
import { isKindOf, productClass } from '../product-classes';
import {
  IfcElement,
  IfcLocalPlacement,
  IfcProduct,
  IfcProductRepresentation,
  IfcRoot,
} from '../schemas/attribute-indices';
import { CARRYING_RELATIONSHIPS } from '../schemas/relationships';
import { type EntityInstance, follow, requireInstance } from '../step/entity-instance';
import { asId, asIds, isList, type Reference, type StepValue } from '../step/values';
import { expressIdOf, type NewCopy } from './edits';
import { addToSpatialStructure } from './new-product';
import { ownerHistory } from './owner-history';
import type { Patch } from './patch';
import { sharePresentation } from './stretch';

/** Through these a copy has the original's type, properties, materials, classifications and systems. */
const DESCRIBING_RELATIONSHIPS = /^IFCREL(DEFINESBY(TYPE|PROPERTIES)$|ASSOCIATES|ASSIGNSTOGROUP$)/;
/** Each of those lists its objects at this index. */
const RELATED_OBJECTS = 4;

/** Adds copies that stand where their originals do, and returns their express ids by GlobalId. */
export function writeCopies(patch: Patch, copies: readonly NewCopy[]): Map<string, number> {
  const expressIds = new Map<string, number>();
  for (const copy of copies) {
    const original = requireInstance(patch.step, copy.original);
    const product = copyProduct(patch, original, copy.globalId, ownerHistory(patch, copy));
    expressIds.set(copy.globalId, product.ref);
  }
  // A copy may be carried by a later one, so all must exist before any is related.
  const relationships = new RelationshipCopier(patch, expressIds);
  for (const copy of copies) relationships.copyFor(copy);
  return expressIds;
}

/** Gives copies the relationships that their originals have. */
class RelationshipCopier {
  /** A relationship may list thousands of products, so it is parsed once for them all. */
  private readonly parsed = new Map<number, EntityInstance | undefined>();
  /** The new relationships, by the seeds of their GlobalIds. All the parts of one whole share one. */
  private readonly addedBySeed = new Map<string, number>();

  constructor(
    private readonly patch: Patch,
    private readonly expressIds: ReadonlyMap<string, number>,
  ) {}

  copyFor(copy: NewCopy): void {
    const { patch } = this;
    const product = { ref: expressIdOf(copy.globalId, this.expressIds) };
    const history = ownerHistory(patch, copy);
    addToSpatialStructure(patch, product, copy.globalId, history, copy.container);
    const referrers = [...patch.referrersOf(copy.original)].filter((id) => !patch.isNew(id));
    for (const id of referrers) {
      if (DESCRIBING_RELATIONSHIPS.test(patch.step.typeOf(id))) patch.append(id, RELATED_OBJECTS, product);
      else this.relateToCarrier(id, copy, product, history);
    }
  }

  /** Does nothing unless the relationship joins the original to one of its carriers. */
  private relateToCarrier(
    relationshipId: number,
    copy: NewCopy,
    product: Reference,
    history: Reference,
  ): void {
    const { patch } = this;
    const type = patch.step.typeOf(relationshipId);
    const indices = CARRYING_RELATIONSHIPS.find(({ className }) => className.toUpperCase() === type);
    if (!indices) return;
    const relationship = this.parseOnce(relationshipId);
    if (!relationship) return;
    const carrier = copy.carriers.find(
      ({ original }) => original === asId(relationship.values[indices.owner]),
    );
    if (!carrier) return;
    const newCarrier = expressIdOf(carrier.now, this.expressIds);
    reparentPlacement(patch, product.ref, carrier.original, newCarrier);

    const hasList = isList(relationship.values[indices.members]);
    const seed = `${hasList ? carrier.now : copy.globalId} ${type}`;
    const existing = this.addedBySeed.get(seed);
    if (existing !== undefined) {
      if (hasList) patch.append(existing, indices.members, product);
      return;
    }
    const added = patch.copy(relationship, {
      [IfcRoot.GlobalId]: derivedGlobalId(seed),
      [IfcRoot.OwnerHistory]: history,
      [indices.owner]: { ref: newCarrier },
      [indices.members]: hasList ? [product] : product,
    });
    this.addedBySeed.set(seed, added.ref);
  }

  private parseOnce(id: number): EntityInstance | undefined {
    if (!this.parsed.has(id)) this.parsed.set(id, this.patch.step.instance(id));
    return this.parsed.get(id);
  }
}

/** The copy shares the original's solids. A placement, a shape and a representation belong to one product each. */
export function copyProduct(
  patch: Patch,
  original: EntityInstance,
  globalId: string,
  history: Reference,
): Reference {
  const placement = follow(patch, original, IfcProduct.ObjectPlacement);
  const shape = follow(patch, original, IfcProduct.Representation);
  const representations = asIds(shape?.values[IfcProductRepresentation.Representations]).flatMap((id) => {
    const representation = patch.instance(id);
    if (!representation) return [];
    const copy = patch.copy(representation);
    sharePresentation(patch, id, copy);
    return copy;
  });
  const newPlacement = placement ? patch.copy(placement) : null;
  const newShape =
    shape && representations.length > 0
      ? patch.copy(shape, { [IfcProductRepresentation.Representations]: representations })
      : null;
  const attributes: Record<number, StepValue> = {
    [IfcRoot.GlobalId]: globalId,
    [IfcRoot.OwnerHistory]: history,
    [IfcProduct.ObjectPlacement]: newPlacement,
    [IfcProduct.Representation]: newShape,
  };
  // The tag is the authoring tool's own number for the original.
  if (isKindOf(productClass(original.type) ?? '', 'IfcElement')) attributes[IfcElement.Tag] = null;
  return patch.copy(original, attributes);
}

/** A product that was placed relative to its old carrier is placed relative to its new one. */
function reparentPlacement(patch: Patch, product: number, oldCarrier: number, newCarrier: number): void {
  const placementIdOf = (id: number) => asId(patch.instance(id)?.values[IfcProduct.ObjectPlacement]);
  const placement = patch.instance(placementIdOf(product));
  const oldParent = placementIdOf(oldCarrier);
  const newParent = placementIdOf(newCarrier);
  if (placement?.type !== 'IFCLOCALPLACEMENT' || newParent === undefined) return;
  if (asId(placement.values[IfcLocalPlacement.PlacementRelTo]) !== oldParent) return;
  patch.setAttribute(placement.id, IfcLocalPlacement.PlacementRelTo, { ref: newParent });
}
