import { axesOutOf, pointOutOf } from '../../geometry/math/axes';
import { EMPTY_BOX } from '../../geometry/math/box';
import {
  followedBy,
  IDENTITY,
  reflection,
  rotation,
  scaling,
  squared,
  type Transform,
  translation,
} from '../../geometry/math/transform';
import { cross, length, normalize, type Vec3, ZERO } from '../../geometry/math/vector';
import { derivedGlobalId } from '../../ifc/global-id';
import type { Element } from '../../model/element';
import { keyOf, splitKey } from '../element-keys';
import type { Edit, RecordOf } from '../records';
import { type ElementState, type GeneratedGeometry, Revision } from './revision';

/** Applies further edits to a revision, which gives a new one. */
export class Replay {
  readonly revision: Revision;
  private readonly states: Map<Element, ElementState>;
  private readonly unresolved: Map<Edit, readonly string[]>;
  private added: Map<string, Element> | undefined;

  /** @param pool the elements added so far in any revision, so that each stays one object */
  constructor(
    base: Revision,
    edits: readonly Edit[],
    private readonly pool: Map<string, Element>,
  ) {
    this.states = new Map(base.states);
    this.unresolved = new Map(base.unresolved);
    this.revision = new Revision(base.models, edits, this.states, base.added, this.unresolved);
  }

  /** The elements that an edit names. Any that is missing or deleted is noted as a failure of the edit. */
  targetsOf(edit: Edit): Element[] {
    return edit.elements.flatMap((key) => {
      const element = this.revision.find(key);
      if (element && this.revision.exists(element)) return element;
      this.fail(edit, key);
      return [];
    });
  }

  updateTargets(edit: Edit, change: (state: ElementState) => Partial<ElementState>): void {
    for (const element of this.targetsOf(edit)) this.update(element, change(this.revision.stateOf(element)));
  }

  move(edit: RecordOf<'move'>): void {
    this.transform(this.revision.takenAlong(this.targetsOf(edit)), translation(edit.by));
  }

  delete(edit: RecordOf<'delete'>): void {
    for (const element of this.revision.takenAlong(this.targetsOf(edit)))
      this.update(element, { isDeleted: true });
  }

  fail(edit: Edit, key: string): void {
    this.unresolved.set(edit, [...(this.unresolved.get(edit) ?? []), key]);
  }

  private update(element: Element, change: Partial<ElementState>): void {
    this.states.set(element, { ...this.revision.stateOf(element), ...change });
  }

  private transform(elements: Iterable<Element>, step: Transform): void {
    // Thousands of elements mostly share a few transforms.
    const results = new Map<Transform, Transform>();
    for (const element of elements) {
      const before = this.revision.transformOf(element);
      if (!results.has(before)) results.set(before, followedBy(before, step));
      if (isWithinReason(results.get(before)!)) this.update(element, { transform: results.get(before)! });
    }
  }

  transformAboutPivot(edit: RecordOf<'rotate' | 'scale' | 'mirror'>): void {
    const elements = this.targetsOf(edit);
    const { revision } = this;
    const first = revision.find(edit.elements[0] ?? '');
    const anchor = first ? revision.transformOf(first) : IDENTITY;
    const stepAbout = (pivot: Vec3): Transform => {
      if (edit.type === 'mirror') return reflection(pivot, normalize(edit.normal));
      if (edit.type === 'rotate')
        return followedBy(rotation(pivot, normalize(edit.axis), edit.degrees), translation(edit.by ?? ZERO));
      const { x, z } = edit;
      const axes = squared(axesOutOf(anchor, { origin: ZERO, x, y: cross(z, x), z }));
      return scaling({ ...axes, origin: pivot }, edit.factors);
    };
    if (edit.about)
      return this.transform(revision.takenAlong(elements), stepAbout(pointOutOf(anchor, edit.about)));

    // What carries most goes first, so that a door that is listed beside its wall goes with the wall.
    const groups = elements.map((element) => ({ element, taken: revision.takenAlong([element]) }));
    const done = new Set<Element>();
    for (const { element, taken } of groups.sort((a, b) => b.taken.size - a.taken.size)) {
      const rest = [...taken].filter((other) => !done.has(other));
      if (!done.has(element)) this.transform(rest, stepAbout(revision.axesOf(element).origin));
      for (const other of rest) done.add(other);
    }
  }

  duplicate(edit: RecordOf<'duplicate'>): void {
    const elements = this.targetsOf(edit);
    const { revision } = this;
    const chosenIds = new Map(edit.elements.map((key, i) => [key, edit.newIds[i]]));
    const copies = new Map<Element, Element>();
    for (const source of revision.takenAlong(elements)) {
      const id = chosenIds.get(keyOf(source)) ?? derivedGlobalId(`${edit.id} ${source.id}`);
      const copy = this.add(edit, source, id);
      if (copy) copies.set(source, copy);
    }
    for (const [source, copy] of copies) {
      const state = revision.stateOf(source);
      const carriers = revision.carriersOf(source).flatMap((carrier) => {
        // A copy of a door gets an opening of its own in the same wall. A copy of a part stands alone.
        const keepsHost = source.role === 'virtual';
        if (keepsHost && !copies.has(carrier))
          this.update(carrier, { carries: [...this.allCarries(carrier), copy] });
        return copies.get(carrier) ?? (keepsHost ? carrier : []);
      });
      this.states.set(copy, {
        ...state,
        addedBy: edit,
        original: state.generated ? undefined : revision.sourceOf(source),
        carries: revision.carriesOf(source).flatMap((carried) => copies.get(carried) ?? []),
        carriers,
      });
    }
    this.transform(copies.values(), translation(edit.by));
  }

  private allCarries(element: Element): readonly Element[] {
    return this.revision.stateOf(element).carries ?? element.carries;
  }

  /** Adds an element whose geometry the review generates. The edit's first key names it. */
  addGenerated(edit: Edit, className: string, name: string, generated: GeneratedGeometry): void {
    const [key = ''] = edit.elements;
    const [modelKey, id] = splitKey(key);
    const model = this.revision.models.find((open) => open.key === modelKey);
    if (!model) return this.fail(edit, key);
    const kind = { model, className, name, role: 'physical', typeId: undefined } as const;
    const element = this.add(edit, { ...kind, expressId: 0, hasShape: true, hasBody: true }, id);
    if (element) this.states.set(element, { transform: IDENTITY, addedBy: edit, name, generated });
  }

  /** Undefined if there is an element with that id already, as in a model that has taken the edit over. */
  private add(edit: Edit, like: Kind, id: string): Element | undefined {
    const key = `${like.model.key}/${id}`;
    if (this.revision.find(key)) return void this.fail(edit, key);
    const { model, className, role, typeId, name, expressId, hasShape, hasBody } = like;
    const poolKey = `${key} ${className} ${expressId}`;
    const element = this.pool.get(poolKey) ?? {
      model,
      className,
      role,
      typeId,
      name,
      expressId,
      hasShape,
      hasBody,
      id,
      globalId: id,
      isAdded: true,
      longName: '',
      parent: undefined,
      children: [],
      carries: [],
      carriers: [],
      body: undefined,
      box: EMPTY_BOX,
    };
    this.pool.set(poolKey, element);
    this.revision.added = (this.added ??= new Map(this.revision.added)).set(key, element);
    return element;
  }
}

type Kind = Pick<
  Element,
  'model' | 'className' | 'role' | 'typeId' | 'name' | 'expressId' | 'hasShape' | 'hasBody'
>;

/** Edits that are each in range can still add up to numbers that nothing could show or export. */
const isWithinReason = ({ origin, x, y, z }: Transform) =>
  length(origin) < 1e13 && [x, y, z].every((axis) => length(axis) > 1e-6 && length(axis) < 1e6);
