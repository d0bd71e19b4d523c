import { type Box, EMPTY_BOX, unionOfBoxes } from '../../geometry/math/box';
import { crossesBox, type Plane, planeFrameOf } from '../../geometry/math/plane';
import { IDENTITY, transformedBox } from '../../geometry/math/transform';
import { CUT_DEPTH, cutParts, type PlaneCut } from '../../geometry/mesh/plane-cut';
import type { Body, Fragment } from '../../ifc/body';
import type { Element } from '../../model/element';
import type { LoadedModel } from '../../model/model';
import type { Revision } from '../edits/revision';
import { type RecordOf, type Records, recordsOfType } from '../records';
import { clippingPlanes } from './clipping-planes';

export interface ElementCut extends PlaneCut<Fragment> {
  readonly element: Element;
}

/** A section's record is never changed, so its cuts hold for as long as the bodies do. */
const cutCache = new WeakMap<Plane, WeakMap<Body, PlaneCut<Fragment>>>();

/** The models as a review has them at one moment: what is edited, what is hidden and what is cut away. */
export class SceneState {
  readonly models: readonly LoadedModel[];
  /** Every plane that cuts, the sides of the section box too. */
  readonly sections: readonly Plane[];
  readonly tints = new Map<LoadedModel, string>();
  private readonly visibility: RecordOf<'visibility'> | undefined;
  /** These two are worked out when they are first needed, since a script passes through many states that are never drawn. */
  private dynamic: ReadonlySet<Element> | undefined;
  private listed: { hidden: Set<Element>; isolated: Set<Element> } | undefined;
  /** The visibility, clipping and tint records that this state was made from. */
  private readonly sourceRecords: readonly unknown[];

  /**
   * @param recut bodies that take the place of those that were loaded
   * @param earlier a state whose sets of hidden and isolated elements may be reused
   */
  constructor(
    readonly revision: Revision,
    records: Records,
    private readonly recut: ReadonlyMap<Element, Body> = new Map(),
    earlier?: SceneState,
  ) {
    const [visibility] = recordsOfType(records, 'visibility');
    this.models = revision.models;
    this.visibility = visibility;
    this.sections = clippingPlanes(records);
    // On a campus these lists are long, and a drag makes a new scene state with every step.
    const canReuse = earlier?.visibility === visibility && earlier?.revision.added === revision.added;
    if (canReuse) this.listed = earlier.listed;
    for (const { model: key, color } of recordsOfType(records, 'tint')) {
      const model = this.models.find((open) => open.key === key);
      if (model) this.tints.set(model, color);
    }
    this.sourceRecords = sourceRecordsIn(records);
  }

  /** The elements that are moved, added or cut again, and that the models' static BVHs therefore do not describe. */
  get dynamicElements(): ReadonlySet<Element> {
    if (this.dynamic) return this.dynamic;
    const moved = [...this.revision.states].filter(
      ([element, { transform }]) => element.isAdded || transform !== IDENTITY,
    );
    this.dynamic = new Set([...moved.map(([element]) => element), ...this.recut.keys()]);
    return this.dynamic;
  }

  private get lists(): { hidden: Set<Element>; isolated: Set<Element> } {
    this.listed ??= {
      hidden: new Set(this.revision.findAll(this.visibility?.hidden ?? [])),
      // The set is empty if what was isolated belongs to a model that is not open. Hiding the rest would then only puzzle.
      isolated: new Set(isolatedIn(this.revision, this.visibility)),
    };
    return this.listed;
  }

  /** Whether these would give this same scene state, as they do when only records of other types differ. */
  matches(revision: Revision, records: Records): boolean {
    const sourceRecords = sourceRecordsIn(records);
    return (
      revision === this.revision &&
      sourceRecords.length === this.sourceRecords.length &&
      sourceRecords.every((source, i) => source === this.sourceRecords[i])
    );
  }

  /** Whether the same elements are hidden, and the models have the same colours. */
  showsSameAs(other: SceneState): boolean {
    return (
      this.visibility === other.visibility &&
      this.isIsolating === other.isIsolating &&
      this.models.every((model) => this.tints.get(model) === other.tints.get(model))
    );
  }

  get isIsolating(): boolean {
    return this.lists.isolated.size > 0;
  }

  get hidesAnything(): boolean {
    return this.lists.hidden.size > 0 || this.isIsolating;
  }

  isHidden(element: Element): boolean {
    return this.lists.hidden.has(element) || (this.isIsolating && !this.lists.isolated.has(element));
  }

  isVisible(element: Element): boolean {
    return !this.isHidden(element) && this.revision.exists(element);
  }

  /** Gives the body before the element's transform is applied. */
  baseBodyOf(element: Element): Body | undefined {
    return this.recut.get(element) ?? this.revision.baseBodyOf(element);
  }

  bodyOf(element: Element): Body | undefined {
    return this.dynamicElements.has(element)
      ? this.revision.bodyOf(element, this.baseBodyOf(element))
      : element.body;
  }

  fragmentsOf(element: Element): readonly Fragment[] {
    return this.bodyOf(element)?.fragments ?? [];
  }

  boxOf(element: Element): Box {
    return this.bodyOf(element)?.box ?? EMPTY_BOX;
  }

  /** Gives a box that holds the element. For a rotated element it is larger than `boxOf`, but far quicker to find. */
  looseBoxOf(element: Element): Box {
    if (!this.dynamicElements.has(element)) return element.box;
    return transformedBox(this.revision.transformOf(element), this.baseBodyOf(element)?.box ?? EMPTY_BOX);
  }

  /** Gives the box around the elements and what is under them in the spatial tree. */
  boxAround(elements: Iterable<Element>): Box {
    const existing = [...this.revision.withContents(elements)].filter((element) =>
      this.revision.exists(element),
    );
    return unionOfBoxes(existing.map((element) => this.boxOf(element)));
  }

  visibleSolids(): Element[] {
    const added = [...this.revision.added.values()].filter((element) => this.isSolid(element));
    return [...this.models.flatMap((model) => model.solids), ...added].filter((solid) =>
      this.isVisible(solid),
    );
  }

  isSolid(element: Element): boolean {
    return element.role === 'physical' && this.baseBodyOf(element) !== undefined;
  }

  visibleBox(): Box {
    return unionOfBoxes(this.visibleSolids().map((solid) => this.looseBoxOf(solid)));
  }

  isCutBy(plane: Plane, element: Element): boolean {
    return crossesBox(plane, this.looseBoxOf(element), 2 * CUT_DEPTH);
  }

  /** Where a plane passes through one element, in the coordinates of `frameOf(plane)`. */
  cutOf(plane: Plane, element: Element): ElementCut {
    const body = this.bodyOf(element);
    if (!body) return { element, regions: [], paths: [] };
    const cuts = cutCache.get(plane) ?? new WeakMap<Body, PlaneCut<Fragment>>();
    cutCache.set(plane, cuts);
    const cut = cuts.get(body) ?? cutParts(body.fragments, planeFrameOf(plane));
    cuts.set(body, cut);
    return { element, ...cut };
  }

  /** Where a plane passes through all the visible solids. */
  cutWith(plane: Plane): ElementCut[] {
    return this.visibleSolids()
      .filter((solid) => this.isCutBy(plane, solid))
      .map((solid) => this.cutOf(plane, solid))
      .filter((cut) => cut.regions.length + cut.paths.length > 0);
  }
}

const sourceRecordsIn = (records: Records) =>
  recordsOfType(records, 'visibility', 'section', 'section-box', 'tint');

/** An element that is added during an isolation joins it. Otherwise it would vanish as soon as it was made. */
export function isolatedIn(revision: Revision, visibility: RecordOf<'visibility'> | undefined): Element[] {
  const listed = revision.findAll(visibility?.isolated ?? []);
  if (!visibility || listed.length === 0) return [];
  const isNewer = (element: Element) =>
    (revision.stateOf(element).addedBy?.created ?? 0) > visibility.created;
  return [...listed, ...[...revision.added.values()].filter(isNewer)];
}
