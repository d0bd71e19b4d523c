import { type Axes, axesFromLocal, axesToLocal, WORLD_AXES } from '../../geometry/math/axes';
import {
  invert,
  isSameTransform,
  isTranslation,
  orthonormalAxes,
  type Transform,
} from '../../geometry/math/transform';
import { distance, scale, ZERO } from '../../geometry/math/vector';
import { Alignments } from '../alignment/alignments';
import { InputError } from '../input-error';
import { readAxisPlacement, worldAxes } from '../placement';
import { productClass } from '../product-classes';
import { IfcLocalPlacement, IfcPlacement, IfcProduct, IfcRoot } from '../schemas/attribute-indices';
import { type EntityInstance, follow, requireInstance } from '../step/entity-instance';
import { asId, asText, type Reference } from '../step/values';
import { metresPerUnit } from '../units';
import type { ProductTransform } from './edits';
import type { Patch } from './patch';
import { removeUnused } from './removal';
import { addAxes, addPoint } from './solids';
import { stretchProduct } from './stretch';

/** One product's transform, split into what its placement can say and what its shape must. In the file's units. */
interface Move {
  readonly productId: number;
  readonly placement: EntityInstance | undefined;
  /** Whether its chain holds only local placements, and no grid or alignment. */
  readonly isLocal: boolean;
  /** Where its placement must come to stand, in project coordinates. */
  readonly target: Axes;
  readonly stretch: Transform;
}

/** A placement that would move less than this stays as it is. In metres. */
const SMALLEST_MOVE = 1e-7;

/**
 * Transforms exactly the listed products. A placement is changed in place only if every product that hangs from
 * it is listed too, which keeps a door placed relative to its wall. Otherwise the product gets a placement of its
 * own, and whatever shared the old one stays. What a placement cannot say goes into the shape.
 *
 * @param added the products that the patch has added
 */
export function writeTransforms(
  patch: Patch,
  transforms: readonly ProductTransform[],
  added: Iterable<number>,
): void {
  if (transforms.length === 0) return;
  const { step } = patch;
  const moved = new Set(transforms.map(({ product }) => product));
  const inSource = step.typeNames.flatMap((type) => (productClass(type) ? step.idsOfType(type) : []));
  const unmoved = [...inSource, ...added].filter((id) => !moved.has(id));
  new PlacementWriter(patch, unmoved).write(transforms);
}

class PlacementWriter {
  private readonly unit: number;
  private readonly alignments: Alignments;
  /** The placements that an unmoved product hangs from. */
  private readonly pinned = new Set<number>();
  /** Where each placement that is changed in place comes to stand, in the file's units. */
  private readonly targets = new Map<number, Axes>();
  /** The placements and axes that have been replaced, and may now be unused. */
  private readonly replaced: number[] = [];

  constructor(
    private readonly patch: Patch,
    unmoved: readonly number[],
  ) {
    this.alignments = new Alignments(patch.step);
    this.unit = metresPerUnit(patch.step);
    for (const id of unmoved) {
      let placement = this.placementOf(patch.instance(id));
      while (placement && !this.pinned.has(placement.id)) {
        this.pinned.add(placement.id);
        placement = this.parentOf(placement);
      }
    }
  }

  write(transforms: readonly ProductTransform[]): void {
    const { patch } = this;
    const moves = transforms.flatMap((transform) => this.planMove(transform) ?? []);
    for (const { placement, isLocal, target } of moves) {
      if (!placement || !isLocal || this.pinned.has(placement.id) || this.targets.has(placement.id)) continue;
      this.targets.set(placement.id, target);
    }
    for (const [id, target] of this.targets) this.changeInPlace(requireInstance(patch, id), target);

    const oldRepresentations: number[] = [];
    for (const move of moves) {
      const isAtTarget = move.isLocal && isSameTransform(move.target, this.finalAxesOf(move.placement));
      if (!isAtTarget) this.addOwnPlacement(move);
      if (!isTranslation(move.stretch))
        oldRepresentations.push(...stretchProduct(patch, move.productId, move.stretch));
    }
    // Leaving the source's own few unused points spares indexing the whole file for a mere move.
    removeUnused(patch, [...oldRepresentations, ...this.replaced.filter((id) => patch.isNew(id))]);
  }

  /** Returns undefined if the product is gone, or has neither a known place nor a shape. */
  private planMove({ product: productId, transform, axes }: ProductTransform): Move | undefined {
    const product = this.patch.instance(productId);
    if (!product) return undefined;
    const placement = this.placementOf(product);
    const inFileUnits = (given: Axes) => ({ ...given, origin: scale(given.origin, 1 / this.unit) });
    const byLocalPlacements = worldAxes(this.patch, placement?.id);
    const start = byLocalPlacements ?? this.alignments.worldAxes(placement) ?? (axes && inFileUnits(axes));
    if (!start) {
      if (asId(product.values[IfcProduct.Representation]) === undefined) return undefined;
      const globalId = asText(product.values[IfcRoot.GlobalId]);
      throw new InputError(`the placement of ${globalId} cannot be worked out, so it cannot move`);
    }
    const transformed = axesFromLocal(inFileUnits(transform), start);
    const target = orthonormalAxes(transformed);
    const stretch = { ...axesFromLocal(invert(target), transformed), origin: ZERO };
    return { productId, placement, isLocal: byLocalPlacements !== undefined, target, stretch };
  }

  private changeInPlace(placement: EntityInstance, target: Axes): void {
    const axes = this.relativeAxes(placement, target);
    const oldAxesId = asId(placement.values[IfcLocalPlacement.RelativePlacement]);
    if (axes.ref === oldAxesId) return;
    this.patch.setAttribute(placement.id, IfcLocalPlacement.RelativePlacement, axes);
    if (oldAxesId !== undefined) this.replaced.push(oldAxesId);
  }

  private addOwnPlacement({ productId, placement, isLocal, target }: Move): void {
    // A product that is moved off its grid or alignment is placed by coordinates from then on.
    const oldLocal = isLocal ? placement : undefined;
    const parent = this.parentOf(oldLocal);
    const axes = this.relativeAxes(oldLocal, target);
    const own = this.patch.writer.add('IfcLocalPlacement', parent ? { ref: parent.id } : null, axes);
    this.patch.setAttribute(productId, IfcProduct.ObjectPlacement, own);
    if (placement) this.replaced.push(placement.id);
  }

  private placementOf(product: EntityInstance | undefined): EntityInstance | undefined {
    return follow(this.patch, product, IfcProduct.ObjectPlacement);
  }

  private parentOf(placement: EntityInstance | undefined): EntityInstance | undefined {
    return follow(this.patch, placement, IfcLocalPlacement.PlacementRelTo);
  }

  private axisPlacementOf(placement: EntityInstance | undefined): EntityInstance | undefined {
    return follow(this.patch, placement, IfcLocalPlacement.RelativePlacement);
  }

  /** Gives where a local placement stands in the output, by its own change or by that of one above it. */
  private finalAxesOf(placement: EntityInstance | undefined): Axes {
    let axes = WORLD_AXES;
    for (let link = placement; link; link = this.parentOf(link)) {
      const target = this.targets.get(link.id);
      if (target) return axesFromLocal(target, axes);
      axes = axesFromLocal(readAxisPlacement(this.patch, this.axisPlacementOf(link)), axes);
    }
    return axes;
  }

  /** Gives the IfcAxis2Placement3D that puts a placement at the target. It keeps what it can of the old one. */
  private relativeAxes(placement: EntityInstance | undefined, target: Axes): Reference {
    const { patch } = this;
    const old = this.axisPlacementOf(placement);
    const before = readAxisPlacement(patch, old);
    const after = axesToLocal(this.finalAxesOf(this.parentOf(placement)), target);
    const keepsRotation = isSameTransform({ ...before, origin: ZERO }, { ...after, origin: ZERO });
    const keepsOrigin = distance(before.origin, after.origin) * this.unit < SMALLEST_MOVE;
    if (old && keepsRotation && keepsOrigin) return { ref: old.id };
    if (!keepsRotation || old?.type !== 'IFCAXIS2PLACEMENT3D') return addAxes(patch, after);
    return patch.copy(old, { [IfcPlacement.Location]: addPoint(patch, after.origin) });
  }
}
