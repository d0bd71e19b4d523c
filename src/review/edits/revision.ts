import { type Axes, axesOutOf, WORLD_AXES } from '../../geometry/math/axes';
import {
  type Box,
  boxCentre,
  boxDiagonal,
  distanceToBox,
  EMPTY_BOX,
  isEmptyBox,
  unionOf,
} from '../../geometry/math/box';
import { IDENTITY, squared, type Transform } from '../../geometry/math/transform';
import { type Body, transformBody } from '../../ifc/body';
import { closure, displayName, type Element, isOpening, storeyOf, withContents } from '../../model/element';
import type { LoadedModel } from '../../model/model';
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
  /** The latest for each property. */
  readonly properties?: readonly RecordOf<'property'>[];
  readonly generated?: GeneratedGeometry | undefined;
  /** Of an element that the review adds. */
  readonly addedBy?: Edit;
  /** Of a copy: the model's element that it, or the copy it was made from, is a copy of. */
  readonly original?: Element | undefined;
  /** Set where they are no longer the element's own. */
  readonly carries?: readonly Element[];
  readonly carriers?: readonly Element[];
}

const UNTOUCHED: ElementState = { transform: IDENTITY };
/** An element this far below a floor, in metres, still counts as on that storey, as a slab's underside does. */
const BELOW_FLOOR = 0.5;

const placedBodies = new WeakMap<ElementState, { base: Body; placed: Body }>();

/** The models after a list of edits: where each element is, and which there are. */
export class Revision {
  constructor(
    readonly models: readonly LoadedModel[],
    readonly edits: readonly Edit[] = [],
    /** Only of the elements that an edit has reached. */
    readonly states: ReadonlyMap<Element, ElementState> = new Map(),
    /** Copies and proposals by key, deleted ones too. */
    public added: ReadonlyMap<string, Element> = new Map(),
    /** For each edit that could not be applied in full, the keys that it failed on. */
    readonly unresolved: ReadonlyMap<Edit, readonly string[]> = new Map(),
  ) {}

  /** By its key, or by its bare id in the first model that has it. */
  find(name: string): Element | undefined {
    return (
      findElement(this.models, name) ??
      this.added.get(name) ??
      this.models.map(({ key }) => this.added.get(`${key}/${name}`)).find(Boolean)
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

  /** Before its transform. */
  baseBodyOf(element: Element): Body | undefined {
    const { generated, original } = this.stateOf(element);
    return generated ? generated.body() : (original ?? element).body;
  }

  /** @param base another body for it, such as one that has been cut again */
  bodyOf(element: Element, base = this.baseBodyOf(element)): Body | undefined {
    const state = this.stateOf(element);
    if (!base || state.transform === IDENTITY) return base;
    let known = placedBodies.get(state);
    if (known?.base !== base)
      placedBodies.set(state, (known = { base, placed: transformBody(base, state.transform) }));
    return known.placed;
  }

  /** Around the element and its parts. */
  boxOf(element: Element): Box {
    const parts = this.withParts([element]);
    return unionOf([...parts].map((part) => this.bodyOf(part)?.box ?? EMPTY_BOX));
  }

  /** An element's own origin and axes. Some tools put every origin at the project's, and then the centre serves. */
  axesOf(element: Element): Axes {
    const body = [...this.withParts([element])].map((part) => this.baseBodyOf(part)).find(Boolean);
    const axes = squared(axesOutOf(this.transformOf(element), body?.axes ?? WORLD_AXES));
    const box = this.boxOf(element);
    const isUsable = isEmptyBox(box) || distanceToBox(box, axes.origin) <= boxDiagonal(box);
    return isUsable ? axes : { ...axes, origin: boxCentre(box) };
  }

  carriesOf(element: Element): Element[] {
    return (this.stateOf(element).carries ?? element.carries).filter((other) => this.exists(other));
  }

  carriersOf(element: Element): readonly Element[] {
    return this.stateOf(element).carriers ?? element.carriers;
  }

  /** Of an assembly, or of a wall made of layers. */
  partsOf(whole: Element): Element[] {
    return this.carriesOf(whole).filter((part) => this.sourceOf(part).parent === this.sourceOf(whole));
  }

  withParts(elements: Iterable<Element>): Set<Element> {
    return closure(elements, (whole) => this.partsOf(whole));
  }

  wholeOf(part: Element): Element | undefined {
    return this.carriersOf(part).find((whole) => this.sourceOf(part).parent === this.sourceOf(whole));
  }

  /** The model's element that says what this one is. */
  sourceOf(element: Element): Element {
    return this.stateOf(element).original ?? element;
  }

  /** The elements with all that goes along: what they carry, and each opening that only they fill. */
  takenAlong(elements: Iterable<Element>): Set<Element> {
    const taken = closure(elements, (element) => this.carriesOf(element));
    for (const opening of [...taken].flatMap((element) => this.carriersOf(element)).filter(isOpening)) {
      if (this.exists(opening) && this.carriesOf(opening).every((filling) => taken.has(filling)))
        taken.add(opening);
    }
    return taken;
  }

  /** An added element belongs to the storey at its height. A copy stays with its original unless it left that level. */
  storeyOf(element: Element): Element | undefined {
    if (!element.isAdded) return storeyOf(element);
    const whole = this.wholeOf(element);
    if (whole) return this.storeyOf(whole);
    const levelOf = ({ min, max }: Box) =>
      element.model.storeyAt(Math.min(min[2] + BELOW_FLOOR, max[2]))?.element;
    const { original } = this.stateOf(element);
    const level = levelOf(this.boxOf(element));
    const stays = original && level === levelOf(unionOf([...withContents([original])].map(({ box }) => box)));
    return (stays ? storeyOf(original) : undefined) ?? level;
  }

  /** The elements with everything that is under them now. */
  withContents(elements: Iterable<Element>): Set<Element> {
    const found = withContents(elements);
    const holdsPlaces = [...found].some(({ elevation }) => elevation !== undefined);
    for (const element of holdsPlaces ? this.addedElements : []) {
      const storey = this.storeyOf(element);
      if (storey && found.has(storey)) found.add(element);
    }
    return this.added.size > 0
      ? closure(found, (element) => (element.isAdded ? this.partsOf(element) : []))
      : found;
  }
}
