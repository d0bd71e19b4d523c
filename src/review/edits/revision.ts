import { type Axes, axesFromLocal, WORLD_AXES } from '../../geometry/math/axes';
import {
  type Box,
  boxCentre,
  boxDiagonal,
  distanceToBox,
  EMPTY_BOX,
  isEmptyBox,
  unionOfBoxes,
} from '../../geometry/math/box';
import { IDENTITY, orthonormalAxes, type Transform } from '../../geometry/math/transform';
import { type Body, transformBody } from '../../ifc/body';
import {
  displayName,
  type Element,
  isOpening,
  storeyOf,
  transitiveClosure,
  withContents,
} from '../../model/element';
import type { LoadedModel } from '../../model/model';
import { CopyOnWriteMap } from '../copy-on-write-map';
import { findElement } from '../element-keys';
import type { Edit, RecordOf } from '../records';

/** The geometry of an element that comes from parameters in the review, and not from a file. */
export interface GeneratedGeometry {
  readonly opacity: number;
  /** False for a shape that has no parameters to describe a stretch along one axis. */
  readonly canStretch: boolean;
  body(): Body;
}

/** What the edits have made of one element. It is replaced, never changed. */
export interface ElementState {
  readonly transform: Transform;
  readonly isDeleted?: boolean;
  readonly name?: string;
  /** The latest edit of each property. */
  readonly properties?: readonly RecordOf<'property'>[];
  readonly generated?: GeneratedGeometry | undefined;
  /** The edit that added the element, if the review added it. */
  readonly addedBy?: Edit;
  /** For a copy, or a copy of a copy, the model's element that it goes back to. */
  readonly original?: Element | undefined;
  /** Replaces the element's own list of dependents. */
  readonly dependents?: readonly Element[];
  /** Replaces the element's own list of hosts. */
  readonly hosts?: readonly Element[];
}

const UNTOUCHED: ElementState = { transform: IDENTITY };
/** An element this far below a floor, in metres, still counts as on that storey, as a slab's underside does. */
const BELOW_FLOOR = 0.5;

const transformedBodies = new WeakMap<ElementState, { base: Body; transformed: Body }>();

/** The models after a list of edits: where each element is, and which there are. */
export class Revision {
  constructor(
    readonly models: readonly LoadedModel[],
    /** Lists the edits. It is called only when they are asked for, since that costs more than a command does. */
    private readonly listEdits: () => readonly Edit[] = () => [],
    /** Only the elements that an edit has affected have a state. */
    readonly states = new CopyOnWriteMap<Element, ElementState>(),
    /** The elements that edits have added, by key. Deleted ones stay listed. */
    public added = new CopyOnWriteMap<string, Element>(),
    /** For each edit that could not be applied in full, the keys that it failed on. */
    readonly unresolved = new CopyOnWriteMap<Edit, readonly string[]>(),
  ) {}

  get edits(): readonly Edit[] {
    return this.listEdits();
  }

  /** Finds an element by its key, or by its bare id in the first model that has it. */
  find(keyOrId: string): Element | undefined {
    return (
      findElement(this.models, keyOrId) ??
      this.added.get(keyOrId) ??
      this.models.map(({ key }) => this.added.get(`${key}/${keyOrId}`)).find(Boolean)
    );
  }

  /** Keys of models that are not open are passed over. Their records stay in the review. */
  findAll(keys: readonly string[]): Element[] {
    return keys.flatMap((key) => this.find(key) ?? []);
  }

  stateOf(element: Element): ElementState {
    return this.states.get(element) ?? UNTOUCHED;
  }

  exists(element: Element): boolean {
    const state = this.states.get(element);
    return state ? !state.isDeleted : !element.isAdded;
  }

  get addedElements(): Element[] {
    return [...this.added.values()].filter((element) => this.exists(element));
  }

  /** Every product that there is now. */
  get elements(): Element[] {
    const loaded = this.models.flatMap((model) => model.elements);
    return [...loaded.filter((element) => this.exists(element)), ...this.addedElements];
  }

  /** Whether one of the models' own solids is no longer where they have it. */
  isChanged(element: Element): boolean {
    const { isDeleted = false, transform } = this.stateOf(element);
    return element.role === 'physical' && element.body !== undefined && (isDeleted || transform !== IDENTITY);
  }

  changedSolids(): Element[] {
    return [...this.states.keys()].filter((element) => this.isChanged(element));
  }

  nameOf(element: Element): string {
    return this.stateOf(element).name ?? element.name;
  }

  labelOf(element: Element): string {
    const { name } = this.stateOf(element);
    return displayName(
      name === undefined ? element : { name, longName: element.longName, className: element.className },
    );
  }

  transformOf(element: Element): Transform {
    return this.stateOf(element).transform;
  }

  /** Gives the body before the element's transform is applied. */
  baseBodyOf(element: Element): Body | undefined {
    const { generated, original } = this.stateOf(element);
    return generated ? generated.body() : (original ?? element).body;
  }

  /** @param base another body for it, such as one that has been cut again */
  bodyOf(element: Element, base = this.baseBodyOf(element)): Body | undefined {
    const state = this.stateOf(element);
    if (!base || state.transform === IDENTITY) return base;
    const cached = transformedBodies.get(state);
    if (cached?.base === base) return cached.transformed;
    const transformed = transformBody(base, state.transform);
    transformedBodies.set(state, { base, transformed });
    return transformed;
  }

  /** Gives the box around the element and its parts. */
  boxOf(element: Element): Box {
    const parts = this.withParts([element]);
    return unionOfBoxes([...parts].map((part) => this.bodyOf(part)?.box ?? EMPTY_BOX));
  }

  /**
   * Gives an element's own origin and axes.
   * Some authoring tools put every origin at the project's, and then the centre of the box serves.
   */
  axesOf(element: Element): Axes {
    const body = [...this.withParts([element])].map((part) => this.baseBodyOf(part)).find(Boolean);
    const axes = orthonormalAxes(axesFromLocal(this.transformOf(element), body?.axes ?? WORLD_AXES));
    const box = this.boxOf(element);
    const isUsable = isEmptyBox(box) || distanceToBox(box, axes.origin) <= boxDiagonal(box);
    return isUsable ? axes : { ...axes, origin: boxCentre(box) };
  }

  /** Gives what directly moves with an element: its openings, fillings, parts and ports. Deleted ones are left out. */
  dependentsOf(element: Element): Element[] {
    const dependents = this.stateOf(element).dependents ?? element.dependents;
    return dependents.filter((dependent) => this.exists(dependent));
  }

  /** Gives what an element directly moves with: the wall that it voids, the opening that it fills, or its whole. */
  hostsOf(element: Element): readonly Element[] {
    return this.stateOf(element).hosts ?? element.hosts;
  }

  /** Gives the parts that an element aggregates, as an assembly or a wall made of layers does. */
  partsOf(whole: Element): Element[] {
    return this.dependentsOf(whole).filter((part) => this.sourceOf(part).parent === this.sourceOf(whole));
  }

  withParts(elements: Iterable<Element>): Set<Element> {
    return transitiveClosure(elements, (whole) => this.partsOf(whole));
  }

  wholeOf(part: Element): Element | undefined {
    return this.hostsOf(part).find((whole) => this.sourceOf(part).parent === this.sourceOf(whole));
  }

  /** Gives the original of a copy, and any other element itself. */
  sourceOf(element: Element): Element {
    return this.stateOf(element).original ?? element;
  }

  /** Gives the elements with all that moves with them: their dependents, and each opening that only they fill. */
  withDependents(elements: Iterable<Element>): Set<Element> {
    const found = transitiveClosure(elements, (element) => this.dependentsOf(element));
    const openings = [...found].flatMap((element) => this.hostsOf(element)).filter(isOpening);
    for (const opening of openings) {
      if (!this.exists(opening)) continue;
      if (this.dependentsOf(opening).every((filling) => found.has(filling))) found.add(opening);
    }
    return found;
  }

  /** An added element belongs to the storey at its height. A copy stays with its original unless it left that level. */
  storeyOf(element: Element): Element | undefined {
    if (!element.isAdded) return storeyOf(element);
    const whole = this.wholeOf(element);
    if (whole) return this.storeyOf(whole);
    const storeyAtBox = ({ min, max }: Box) =>
      element.model.storeyAt(Math.min(min[2] + BELOW_FLOOR, max[2]))?.element;
    const storeyByHeight = storeyAtBox(this.boxOf(element));
    const { original } = this.stateOf(element);
    if (!original) return storeyByHeight;
    const originalBox = unionOfBoxes([...withContents([original])].map(({ box }) => box));
    if (storeyAtBox(originalBox) !== storeyByHeight) return storeyByHeight;
    return storeyOf(original) ?? storeyByHeight;
  }

  /** Gives the elements with everything that is under them now, added elements included. */
  withContents(elements: Iterable<Element>): Set<Element> {
    const found = withContents(elements);
    const includesStorey = [...found].some(({ elevation }) => elevation !== undefined);
    if (includesStorey) {
      for (const element of this.addedElements) {
        const storey = this.storeyOf(element);
        if (storey && found.has(storey)) found.add(element);
      }
    }
    if (this.added.size === 0) return found;
    return transitiveClosure(found, (element) => (element.isAdded ? this.partsOf(element) : []));
  }
}
