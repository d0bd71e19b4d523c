import { axesFromLocal, pointFromLocal } from '../../geometry/math/axes';
import { EMPTY_BOX } from '../../geometry/math/box';
import {
  followedBy,
  IDENTITY,
  orthonormalAxes,
  reflection,
  rotation,
  scaling,
  type Transform,
  translation,
} from '../../geometry/math/transform';
import { cross, length, normalize, type Vec3, ZERO } from '../../geometry/math/vector';
import { derivedGlobalId } from '../../ifc/global-id';
import type { Element } from '../../model/element';
import type { CopyOnWriteMap } from '../copy-on-write-map';
import { keyOf, splitKey } from '../element-keys';
import type { Edit, RecordOf } from '../records';
import { type ElementState, type GeneratedGeometry, Revision } from './revision';

/** The fields that an added element takes from its original, or from the edit that generates it. */
type ElementTemplate = Pick<
  Element,
  'model' | 'className' | 'role' | 'typeId' | 'name' | 'expressId' | 'hasShape' | 'hasBody'
>;

type PivotEdit = RecordOf<'rotate' | 'scale' | 'mirror'>;

/** Applies further edits to a revision, which gives a new one. */
export class Replay {
  readonly revision: Revision;
  private readonly states: CopyOnWriteMap<Element, ElementState>;
  private readonly unresolved: CopyOnWriteMap<Edit, readonly string[]>;
  /** The base revision's map is copied only when an element is added, since caches compare it by identity. */
  private added: CopyOnWriteMap<string, Element> | undefined;

  /** @param pool the elements added so far in any revision, so that each stays one object */
  constructor(
    base: Revision,
    listEdits: () => readonly Edit[],
    private readonly pool: Map<string, Element>,
  ) {
    this.states = base.states.copy();
    this.unresolved = base.unresolved.copy();
    this.revision = new Revision(base.models, listEdits, this.states, base.added, this.unresolved);
  }

  /** Gives the elements that an edit names. Any that is missing or deleted is noted as a failure of the edit. */
  targetsOf(edit: Edit): Element[] {
    const targets: Element[] = [];
    for (const key of edit.elements) {
      const element = this.revision.find(key);
      if (element && this.revision.exists(element)) targets.push(element);
      else this.fail(edit, key);
    }
    return targets;
  }

  fail(edit: Edit, key: string): void {
    this.unresolved.set(edit, [...(this.unresolved.get(edit) ?? []), key]);
  }

  updateTargets(edit: Edit, change: (state: ElementState) => Partial<ElementState>): void {
    for (const element of this.targetsOf(edit)) this.update(element, change(this.revision.stateOf(element)));
  }

  move(edit: RecordOf<'move'>): void {
    this.transform(this.revision.withDependents(this.targetsOf(edit)), translation(edit.by));
  }

  delete(edit: RecordOf<'delete'>): void {
    for (const element of this.revision.withDependents(this.targetsOf(edit)))
      this.update(element, { isDeleted: true });
  }

  transformAboutPivot(edit: PivotEdit): void {
    const elements = this.targetsOf(edit);
    const { revision } = this;
    const first = revision.find(edit.elements[0] ?? '');
    const anchor = first ? revision.transformOf(first) : IDENTITY;
    if (edit.about) {
      const pivot = pointFromLocal(anchor, edit.about);
      this.transform(revision.withDependents(elements), transformAbout(pivot, edit, anchor));
      return;
    }

    // The element with most dependents goes first, so that a door that is listed beside its wall goes with the wall.
    const groups = elements.map((element) => ({ element, members: revision.withDependents([element]) }));
    groups.sort((a, b) => b.members.size - a.members.size);
    const done = new Set<Element>();
    for (const { element, members } of groups) {
      const remaining = [...members].filter((member) => !done.has(member));
      if (!done.has(element)) {
        this.transform(remaining, transformAbout(revision.axesOf(element).origin, edit, anchor));
      }
      for (const member of remaining) done.add(member);
    }
  }

  duplicate(edit: RecordOf<'duplicate'>): void {
    const elements = this.targetsOf(edit);
    const { revision } = this;
    const chosenIds = new Map(edit.elements.map((key, i) => [key, edit.newIds[i]]));
    const copies = new Map<Element, Element>();
    for (const source of revision.withDependents(elements)) {
      const id = chosenIds.get(keyOf(source)) ?? derivedGlobalId(`${edit.id} ${source.id}`);
      const copy = this.add(edit, source, id);
      if (copy) copies.set(source, copy);
    }
    for (const [source, copy] of copies) {
      const state = revision.stateOf(source);
      const hosts = this.attachCopy(source, copy, copies);
      this.states.set(copy, {
        ...state,
        addedBy: edit,
        original: state.generated ? undefined : revision.sourceOf(source),
        dependents: revision.dependentsOf(source).flatMap((dependent) => copies.get(dependent) ?? []),
        hosts,
      });
    }
    this.transform(copies.values(), translation(edit.by));
  }

  /** Adds an element whose geometry the review generates. The edit's first key names it. */
  addGenerated(edit: Edit, className: string, name: string, generated: GeneratedGeometry): void {
    const [key = ''] = edit.elements;
    const [modelKey, id] = splitKey(key);
    const model = this.revision.models.find((open) => open.key === modelKey);
    if (!model) {
      this.fail(edit, key);
      return;
    }
    const template: ElementTemplate = {
      model,
      className,
      name,
      role: 'physical',
      typeId: undefined,
      expressId: 0,
      hasShape: true,
      hasBody: true,
    };
    const element = this.add(edit, template, id);
    if (element) this.states.set(element, { transform: IDENTITY, addedBy: edit, name, generated });
  }

  private update(element: Element, change: Partial<ElementState>): void {
    this.states.set(element, { ...this.revision.stateOf(element), ...change });
  }

  private transform(elements: Iterable<Element>, step: Transform): void {
    // Thousands of elements mostly share a few transforms.
    const results = new Map<Transform, Transform>();
    for (const element of elements) {
      const before = this.revision.transformOf(element);
      const after = results.get(before) ?? followedBy(before, step);
      results.set(before, after);
      if (isWithinLimits(after)) this.update(element, { transform: after });
    }
  }

  /** Returns the copy's hosts. A copy of a door gets an opening of its own in the same wall. A copy of a part stands alone. */
  private attachCopy(source: Element, copy: Element, copies: ReadonlyMap<Element, Element>): Element[] {
    const hosts: Element[] = [];
    for (const host of this.revision.hostsOf(source)) {
      const copiedHost = copies.get(host);
      if (copiedHost) {
        hosts.push(copiedHost);
      } else if (source.role === 'virtual') {
        const dependents = this.revision.stateOf(host).dependents ?? host.dependents;
        this.update(host, { dependents: [...dependents, copy] });
        hosts.push(host);
      }
    }
    return hosts;
  }

  /** Returns undefined if an element has that id already, as in a model that was exported with this edit. */
  private add(edit: Edit, template: ElementTemplate, id: string): Element | undefined {
    const key = `${template.model.key}/${id}`;
    if (this.revision.find(key)) {
      this.fail(edit, key);
      return undefined;
    }
    const poolKey = `${key} ${template.className} ${template.expressId}`;
    const element = this.pool.get(poolKey) ?? createAddedElement(template, id);
    this.pool.set(poolKey, element);
    this.added ??= this.revision.added.copy();
    this.added.set(key, element);
    this.revision.added = this.added;
    return element;
  }
}

/** @param anchor the transform of the edit's first element, in whose coordinates the axes of a scaling are stored */
function transformAbout(pivot: Vec3, edit: PivotEdit, anchor: Transform): Transform {
  if (edit.type === 'mirror') return reflection(pivot, normalize(edit.normal));
  if (edit.type === 'rotate')
    return followedBy(rotation(pivot, normalize(edit.axis), edit.degrees), translation(edit.by ?? ZERO));
  const { x, z } = edit;
  const axes = orthonormalAxes(axesFromLocal(anchor, { origin: ZERO, x, y: cross(z, x), z }));
  return scaling({ ...axes, origin: pivot }, edit.factors);
}

function createAddedElement(template: ElementTemplate, id: string): Element {
  const { model, className, role, typeId, name, expressId, hasShape, hasBody } = template;
  return {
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
    dependents: [],
    hosts: [],
    body: undefined,
    box: EMPTY_BOX,
  };
}

/** Edits that are each in range can still add up to numbers that nothing could show or export. */
const isWithinLimits = ({ origin, x, y, z }: Transform) =>
  length(origin) < 1e13 && [x, y, z].every((axis) => length(axis) > 1e-6 && length(axis) < 1e6);
