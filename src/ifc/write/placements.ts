import { type Axes, axesInto, axesOutOf, WORLD_AXES } from '../../geometry/math/axes';
import { areAlike, invert, isShift, squared, type Transform } from '../../geometry/math/transform';
import { distance, scale, tidy, ZERO } from '../../geometry/math/vector';
import { Alignments } from '../alignment/alignments';
import { InputError } from '../input-error';
import { readAxes, worldAxes } from '../placement';
import { productClass } from '../product-classes';
import type { StepRecord } from '../step/step-file';
import { asId, asText, type Reference } from '../step/values';
import { metresPerUnit } from '../units';
import type { Patch } from './patch';
import { release } from './removal';
import { addAxes } from './solids';
import { stretchProduct } from './stretch';

export interface ProductTransform<Name = number> {
  readonly product: Name;
  /** In metres, in the project's coordinates. */
  readonly transform: Transform;
  /** Where the product stood, in metres. Needed only for one placed on a grid. */
  readonly axes?: Axes | undefined;
}

const OBJECT_PLACEMENT = 5;
const RELATIVE_TO = 0;
const RELATIVE_PLACEMENT = 1;

/**
 * Transforms exactly the listed products. A placement record is changed in place only if every product that
 * hangs from it is listed too, which keeps a door placed relative to its wall. Otherwise the product gets a
 * record of its own, and whatever shared the old one stays. What a placement cannot say goes into the shape.
 *
 * @param added the products that the patch has added
 */
export function writeTransforms(
  patch: Patch,
  list: readonly ProductTransform[],
  added: Iterable<number>,
): void {
  if (list.length === 0) return;
  const { step } = patch;
  const listed = new Set(list.map(({ product }) => product));
  const all = [
    ...step.typeNames.flatMap((type) => (productClass(type) ? step.idsOfType(type) : [])),
    ...added,
  ];
  new PlacementWriter(
    patch,
    all.filter((id) => !listed.has(id)),
  ).write(list);
}

class PlacementWriter {
  private readonly unit: number;
  private readonly alignments: Alignments;
  /** Placements that something unmoved hangs from. */
  private readonly pinned = new Set<number>();
  /** Where each placement that is changed in place comes to stand, in file units. */
  private readonly targets = new Map<number, Axes>();

  constructor(
    private readonly patch: Patch,
    unmoved: readonly number[],
  ) {
    this.alignments = new Alignments(patch.step);
    this.unit = metresPerUnit(patch.step);
    for (const id of unmoved) {
      let placement = this.placementOf(patch.record(id));
      for (; placement && !this.pinned.has(placement.id); placement = this.parentOf(placement))
        this.pinned.add(placement.id);
    }
  }

  write(list: readonly ProductTransform[]): void {
    const { patch } = this;
    const jobs = list.flatMap((entry) => this.jobFor(entry) ?? []);
    for (const { placement, isPlain, target } of jobs) {
      if (placement && isPlain && !this.pinned.has(placement.id) && !this.targets.has(placement.id))
        this.targets.set(placement.id, target);
    }
    const outdated: number[] = [];
    const shapes: number[] = [];
    for (const [id, target] of this.targets) {
      const placement = patch.record(id)!;
      const axes = this.relativeAxes(placement, target);
      const old = asId(placement.values[RELATIVE_PLACEMENT]);
      if (axes.ref === old) continue;
      patch.setAttribute(id, RELATIVE_PLACEMENT, axes);
      outdated.push(old ?? 0);
    }
    for (const { product, placement, isPlain, target, stretch } of jobs) {
      if (!isPlain || !areAlike(target, this.placeOf(placement))) {
        // A product moved off its grid or alignment is placed by coordinates from then on.
        const parent = isPlain ? this.parentOf(placement) : undefined;
        const axes = this.relativeAxes(isPlain ? placement : undefined, target);
        const own = patch.records.add('IfcLocalPlacement', parent ? { ref: parent.id } : null, axes);
        patch.setAttribute(product.id, OBJECT_PLACEMENT, own);
        outdated.push(placement?.id ?? 0);
      }
      if (!isShift(stretch)) shapes.push(...stretchProduct(patch, product.id, stretch));
    }
    // Leaving the source's own few unused points spares indexing the whole file for a mere move.
    release(patch, [...shapes, ...outdated.filter((id) => patch.isNew(id))]);
  }

  private jobFor({ product: id, transform, axes }: ProductTransform) {
    const product = this.patch.record(id);
    const placement = this.placementOf(product);
    const inFileUnits = (given: Axes) => ({ ...given, origin: scale(given.origin, 1 / this.unit) });
    const plain = worldAxes(this.patch, placement?.id);
    const start = plain ?? this.alignments.worldAxes(placement) ?? (axes && inFileUnits(axes));
    if (!product || (!start && asId(product.values[OBJECT_PLACEMENT + 1]) === undefined)) return undefined;
    if (!start)
      throw new InputError(
        `the placement of ${asText(product.values[0])} cannot be worked out, so it cannot move`,
      );
    const wanted = axesOutOf(inFileUnits(transform), start);
    const target = squared(wanted);
    const stretch = { ...axesOutOf(invert(target), wanted), origin: ZERO };
    return { product, placement, isPlain: plain !== undefined, target, stretch };
  }

  private placementOf(product: StepRecord | undefined): StepRecord | undefined {
    return this.patch.record(asId(product?.values[OBJECT_PLACEMENT]));
  }

  private parentOf(placement: StepRecord | undefined): StepRecord | undefined {
    return this.patch.record(asId(placement?.values[RELATIVE_TO]));
  }

  private ownAxesOf(placement: StepRecord | undefined): StepRecord | undefined {
    return this.patch.record(asId(placement?.values[RELATIVE_PLACEMENT]));
  }

  /** Where a plain placement stands in the output, by its own change or by that of one above it. */
  private placeOf(placement: StepRecord | undefined): Axes {
    let axes = WORLD_AXES;
    for (; placement; placement = this.parentOf(placement)) {
      const target = this.targets.get(placement.id);
      if (target) return axesOutOf(target, axes);
      axes = axesOutOf(readAxes(this.patch, this.ownAxesOf(placement)), axes);
    }
    return axes;
  }

  /** The axes that put a placement at the target. As much as can be of its old ones is kept. */
  private relativeAxes(placement: StepRecord | undefined, target: Axes): Reference {
    const { patch } = this;
    const old = this.ownAxesOf(placement);
    const before = readAxes(patch, old);
    const after = axesInto(this.placeOf(this.parentOf(placement)), target);
    const isUnturned = areAlike({ ...before, origin: ZERO }, { ...after, origin: ZERO });
    if (old && isUnturned && distance(before.origin, after.origin) * this.unit < 1e-7) return { ref: old.id };
    if (!isUnturned || old?.type !== 'IFCAXIS2PLACEMENT3D') return addAxes(patch, after);
    return patch.copy(old, { 0: patch.records.add('IfcCartesianPoint', tidy(after.origin)) });
  }
}
