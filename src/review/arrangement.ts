import { moveBox, unionOf, type Box } from '../geometry/box';
import { crossesBox, frameOf, type Plane } from '../geometry/plane';
import { CUT_DEPTH, cutParts, type Cut } from '../geometry/plane-cut';
import { add, isSame, subtract, tidy, ZERO, type Vec3 } from '../geometry/vector';
import type { Fragment } from '../ifc/body';
import { withCarried, withContents, type Element } from '../model/element';
import type { Model } from '../model/model';
import { findElements } from './element-keys';
import { recordsOfType, type RecordOf, type Records, type Section } from './records';

export interface ElementCut extends Cut<Fragment> {
  readonly element: Element;
}

/** A section's record is never changed, so its cuts hold for as long as the elements stay where they were. */
const knownCuts = new WeakMap<Plane, Map<Element, ElementCut & { readonly offset: Vec3 }>>();

/** The models as a review has them at one moment: what has moved, what is hidden and what is cut away. */
export class Arrangement {
  /** Only the elements that have moved. */
  readonly offsets: ReadonlyMap<Element, Vec3>;
  readonly sections: readonly Section[];
  readonly tints = new Map<Model, string>();
  private readonly visibility: RecordOf<'visibility'> | undefined;
  private readonly hidden: Set<Element>;
  private readonly isolated: Set<Element>;
  private readonly sources: readonly unknown[];

  constructor(
    readonly models: readonly Model[],
    records: Records,
    earlier?: Arrangement,
  ) {
    const moves = recordsOfType(records, 'move');
    const [visibility] = recordsOfType(records, 'visibility');
    this.visibility = visibility;
    this.offsets = sumOfMoves(models, moves);
    this.sections = recordsOfType(records, 'section');
    // On a campus these lists are long, and a drag makes a new arrangement with every step.
    const alike = earlier?.visibility === visibility ? earlier : undefined;
    this.hidden = alike?.hidden ?? new Set(findElements(models, visibility?.hidden ?? []));
    // Empty also if what was isolated belongs to a model that is not open, when hiding the rest would only puzzle.
    this.isolated = alike?.isolated ?? new Set(findElements(models, visibility?.isolated ?? []));
    for (const { model: key, color } of recordsOfType(records, 'tint')) {
      const model = models.find((open) => open.key === key);
      if (model) this.tints.set(model, color);
    }
    this.sources = sourcesIn(records);
  }

  /** Whether other records would give this same arrangement, as they do when only a markup differs. */
  matches(records: Records): boolean {
    const sources = sourcesIn(records);
    return sources.length === this.sources.length && sources.every((source, i) => source === this.sources[i]);
  }

  /** Whether the same elements are shown, in the same colours. */
  showsSameAs(other: Arrangement): boolean {
    return (
      this.visibility === other.visibility &&
      this.models.every((model) => this.tints.get(model) === other.tints.get(model))
    );
  }

  get hidesAnything(): boolean {
    return this.hidden.size > 0 || this.isolated.size > 0;
  }

  isVisible(element: Element): boolean {
    return !this.hidden.has(element) && (this.isolated.size === 0 || this.isolated.has(element));
  }

  offsetOf(element: Element): Vec3 {
    return this.offsets.get(element) ?? ZERO;
  }

  boxOf(element: Element): Box {
    const offset = this.offsets.get(element);
    return offset ? moveBox(element.box, offset) : element.box;
  }

  /** Around the elements and what is under them in the tree. */
  boxAround(elements: Iterable<Element>): Box {
    return unionOf([...withContents(elements)].map((element) => this.boxOf(element)));
  }

  visibleSolids(): Element[] {
    return this.models.flatMap((model) => model.solids.filter((solid) => this.isVisible(solid)));
  }

  visibleBox(): Box {
    return unionOf(this.visibleSolids().map((solid) => this.boxOf(solid)));
  }

  isCutBy(plane: Plane, element: Element): boolean {
    return crossesBox(plane, this.boxOf(element), 2 * CUT_DEPTH);
  }

  /** Where a plane passes through one element, in the coordinates of `frameOf(plane)`. */
  cutOf(plane: Plane, element: Element): ElementCut {
    const offset = this.offsetOf(element);
    const cuts = knownCuts.get(plane) ?? new Map<Element, ElementCut & { offset: Vec3 }>();
    knownCuts.set(plane, cuts);
    let cut = cuts.get(element);
    if (!cut || !isSame(cut.offset, offset)) {
      const unmoved = frameOf({ origin: subtract(plane.origin, offset), normal: plane.normal });
      cuts.set(element, (cut = { element, offset, ...cutParts(element.body?.fragments ?? [], unmoved) }));
    }
    return cut;
  }

  /** Where a plane passes through all the visible solids. */
  cutWith(plane: Plane): ElementCut[] {
    return this.visibleSolids()
      .filter((solid) => this.isCutBy(plane, solid))
      .map((solid) => this.cutOf(plane, solid))
      .filter((cut) => cut.regions.length + cut.paths.length > 0);
  }
}

const sourcesIn = (records: Records) => recordsOfType(records, 'move', 'visibility', 'section', 'tint');

function sumOfMoves(models: readonly Model[], moves: readonly RecordOf<'move'>[]): Map<Element, Vec3> {
  const offsets = new Map<Element, Vec3>();
  for (const move of moves) {
    for (const element of withCarried(findElements(models, move.elements))) {
      const offset = tidy(add(offsets.get(element) ?? ZERO, move.by));
      if (isSame(offset, ZERO)) offsets.delete(element);
      else offsets.set(element, offset);
    }
  }
  return offsets;
}
