import type { Body } from '../../../ifc/body';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';
import type { Gpu } from '../../gpu/gpu';
import { allAtOnce } from '../../time-slicing';
import { type Cell, followEdits } from './cells';
import type { DrawBatch } from './draw-batch';
import type { ElementStates } from '../appearance/element-states';
import { GeometryStore } from './geometry-store';

/** An element with the body that it has now, in the form that the geometry store takes. */
export interface StandIn extends Element {
  readonly standsFor: Element;
  /** The element's body as it was given, before its colours were made opaque. */
  readonly source: Body;
  /** Set if it shows the element as it was before any edit. */
  readonly isOriginal: boolean;
}

export const isStandIn = (element: Element): element is StandIn => 'standsFor' in element;

/** Geometry that did not come with the models. It is sent again only when the bodies change, never when they move. */
export class AddedGeometry {
  readonly figures = new Map<Element, StandIn>();
  tracks: readonly DrawBatch[] = [];
  cells: readonly Cell[] = [];
  private store: GeometryStore | undefined;

  constructor(
    private readonly gpu: Gpu,
    private readonly states: ElementStates,
    private readonly areOriginals = false,
  ) {}

  /** True if anything had to be sent. */
  show(bodies: ReadonlyMap<Element, Body>): boolean {
    const { figures, states } = this;
    if (
      bodies.size === figures.size &&
      [...bodies].every(([element, body]) => figures.get(element)?.source === body)
    )
      return false;
    this.dispose();
    for (const [element, source] of bodies) {
      // A proposal is see-through as a whole, and is no glass.
      const opaque = () =>
        source.fragments.map((part) => ({
          ...part,
          color: [part.color[0], part.color[1], part.color[2], 1] as const,
        }));
      const body = source.expressId === 0 ? { ...source, fragments: opaque() } : source;
      figures.set(element, {
        ...element,
        body,
        box: body.box,
        source,
        standsFor: element,
        isOriginal: this.areOriginals,
      });
    }
    if (figures.size === 0) return true;
    const store = (this.store = new GeometryStore(this.gpu));
    allAtOnce(store.add([...figures.values()], (figure) => states.slotOf(figure)));
    allAtOnce(store.arrange());
    this.tracks = store.tracks;
    this.cells = store.cells;
    return true;
  }

  follow(sceneState: SceneState): void {
    for (const cell of this.areOriginals ? [] : this.cells)
      followEdits(
        cell,
        cell.elements.filter(isStandIn).map(({ standsFor }) => standsFor),
        sceneState,
      );
  }

  dispose(): void {
    for (const figure of this.figures.values()) this.states.release(figure);
    this.figures.clear();
    this.store?.dispose();
    this.store = undefined;
    this.tracks = [];
    this.cells = [];
  }
}

/** The three kinds are kept apart, so that reshaping one proposal does not send a thousand copies again. */
export class AllStandIns {
  readonly groups: readonly [copies: AddedGeometry, reshaped: AddedGeometry, originals: AddedGeometry];

  constructor(gpu: Gpu, states: ElementStates) {
    this.groups = [
      new AddedGeometry(gpu, states),
      new AddedGeometry(gpu, states),
      new AddedGeometry(gpu, states, true),
    ];
  }

  get figures(): StandIn[] {
    return this.groups.flatMap(({ figures }) => [...figures.values()]);
  }

  /** What is drawn for the element as it is now. */
  figureOf(element: Element): Element {
    return this.groups[0].figures.get(element) ?? this.groups[1].figures.get(element) ?? element;
  }

  /** True if the tracks have changed. */
  show(sceneState: SceneState, originals: readonly Element[]): boolean {
    const copies = new Map<Element, Body>();
    const reshaped = new Map<Element, Body>();
    for (const element of sceneState.displaced) {
      const body = sceneState.baseBodyOf(element);
      if (
        !body ||
        body === element.body ||
        element.role !== 'physical' ||
        !sceneState.revision.exists(element)
      )
        continue;
      (body === sceneState.revision.sourceOf(element).body ? copies : reshaped).set(element, body);
    }
    const unedited = new Map(
      originals.flatMap((element) => (element.body ? [[element, element.body] as const] : [])),
    );
    const changes = [copies, reshaped, unedited].map((bodies, i) => this.groups[i]!.show(bodies));
    for (const group of this.groups) group.follow(sceneState);
    return changes.includes(true);
  }

  dispose(): void {
    for (const group of this.groups) group.dispose();
  }
}
