import type { Body, Fragment } from '../../../ifc/body';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';
import type { Gpu } from '../../gpu/gpu';
import { runToEnd } from '../../time-slicing';
import type { ElementStates } from '../appearance/element-states';
import { type Cell, refitCell } from './cells';
import type { DrawBatch } from './draw-batch';
import { GeometryStore } from './geometry-store';

/** An element with the body that it has now, in the form that the geometry store takes. */
export interface AddedDrawable extends Element {
  readonly represents: Element;
  /** The element's body as it was given, before its colours were made opaque. */
  readonly sourceBody: Body;
  /** Whether it shows the element as it was before any edit. */
  readonly isOriginal: boolean;
}

export const isAddedDrawable = (drawable: Element): drawable is AddedDrawable => 'represents' in drawable;

/** One kind of added geometry. It is uploaded again only when the bodies change, never when they move. */
class AddedGeometryGroup {
  readonly drawables = new Map<Element, AddedDrawable>();
  batches: readonly DrawBatch[] = [];
  cells: readonly Cell[] = [];
  private store: GeometryStore | undefined;

  constructor(
    private readonly gpu: Gpu,
    private readonly states: ElementStates,
    private readonly holdsOriginals = false,
  ) {}

  /** Returns whether the bodies differ from the previous ones. */
  setBodies(bodies: ReadonlyMap<Element, Body>): boolean {
    const { drawables, states } = this;
    const isUnchanged =
      bodies.size === drawables.size &&
      [...bodies].every(([element, body]) => drawables.get(element)?.sourceBody === body);
    if (isUnchanged) return false;
    this.dispose();
    for (const [element, sourceBody] of bodies) {
      // A generated body is translucent as a whole, and must not be drawn as glass.
      const isGenerated = sourceBody.expressId === 0;
      const body = isGenerated ? withOpaqueColors(sourceBody) : sourceBody;
      drawables.set(element, {
        ...element,
        body,
        box: body.box,
        sourceBody,
        represents: element,
        isOriginal: this.holdsOriginals,
      });
    }
    if (drawables.size === 0) return true;
    this.store = new GeometryStore(this.gpu);
    runToEnd(this.store.add([...drawables.values()], (drawable) => states.slotOf(drawable)));
    runToEnd(this.store.buildBatches());
    this.batches = this.store.batches;
    this.cells = this.store.cells;
    return true;
  }

  refitCells(sceneState: SceneState): void {
    for (const cell of this.cells) {
      const elements = cell.elements.filter(isAddedDrawable).map(({ represents }) => represents);
      refitCell(cell, elements, sceneState);
    }
  }

  dispose(): void {
    for (const drawable of this.drawables.values()) this.states.release(drawable);
    this.drawables.clear();
    this.store?.dispose();
    this.store = undefined;
    this.batches = [];
    this.cells = [];
  }
}

function withOpaqueColors(body: Body): Body {
  const fragments = body.fragments.map((fragment): Fragment => {
    const [red, green, blue] = fragment.color;
    return { ...fragment, color: [red, green, blue, 1] };
  });
  return { ...body, fragments };
}

/**
 * Geometry that did not come with the models: copies, reshaped elements and the originals of edited ones.
 * The three are kept apart, so that reshaping one element does not upload a thousand copies again.
 */
export class AddedGeometry {
  readonly groups: readonly AddedGeometryGroup[];
  private readonly copies: AddedGeometryGroup;
  private readonly reshaped: AddedGeometryGroup;
  private readonly originals: AddedGeometryGroup;

  constructor(gpu: Gpu, states: ElementStates) {
    this.copies = new AddedGeometryGroup(gpu, states);
    this.reshaped = new AddedGeometryGroup(gpu, states);
    this.originals = new AddedGeometryGroup(gpu, states, true);
    this.groups = [this.copies, this.reshaped, this.originals];
  }

  get drawables(): AddedDrawable[] {
    return this.groups.flatMap(({ drawables }) => [...drawables.values()]);
  }

  /** Gives what is drawn for the element as it is now: its added geometry, or else the element itself. */
  drawableOf(element: Element): Element {
    return this.copies.drawables.get(element) ?? this.reshaped.drawables.get(element) ?? element;
  }

  /** Returns whether the draw batches have changed. */
  update(sceneState: SceneState, originals: readonly Element[]): boolean {
    const { revision } = sceneState;
    const copyBodies = new Map<Element, Body>();
    const reshapedBodies = new Map<Element, Body>();
    for (const element of sceneState.dynamicElements) {
      const body = sceneState.baseBodyOf(element);
      if (!body || body === element.body) continue;
      if (element.role !== 'physical' || !revision.exists(element)) continue;
      const isPlainCopy = body === revision.sourceOf(element).body;
      if (isPlainCopy) copyBodies.set(element, body);
      else reshapedBodies.set(element, body);
    }
    const originalBodies = new Map<Element, Body>();
    for (const element of originals) if (element.body) originalBodies.set(element, element.body);

    const copiesChanged = this.copies.setBodies(copyBodies);
    const reshapedChanged = this.reshaped.setBodies(reshapedBodies);
    const originalsChanged = this.originals.setBodies(originalBodies);
    // The originals stay where they were loaded.
    this.copies.refitCells(sceneState);
    this.reshaped.refitCells(sceneState);
    return copiesChanged || reshapedChanged || originalsChanged;
  }

  dispose(): void {
    for (const group of this.groups) group.dispose();
  }
}
