import { computed, type ReadonlySignal } from '@preact/signals-core';
import { type Box, distanceToBox, unionOfBoxes } from '../../geometry/math/box';
import type { Viewpoint } from '../../interaction/navigation/viewpoint';
import type { Toolbox } from '../../interaction/toolbox';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';
import type { RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import type { ShadowMap } from '../shadow-map';
import { runToEnd, yieldEvery } from '../time-slicing';
import { type AppearanceInputs, appearanceInputsOf } from './appearance/appearance';
import { ElementStateUploader } from './appearance/element-state-uploader';
import { ElementStates } from './appearance/element-states';
import { AddedGeometry, isAddedDrawable } from './batching/added-geometry';
import { type Cell, indexByElement, refitCell } from './batching/cells';
import type { DrawBatch, RenderPass } from './batching/draw-batch';
import { GeometryStore } from './batching/geometry-store';
import type { MergedElement } from './batching/merged-batch';
import {
  type DrawBudget,
  type DrawPlan,
  type DrawRange,
  FULL_DETAIL_DISTANCE,
  levelOfDetailAt,
  planDraws,
} from './culling/draw-plan';
import { FramePlanner, restingBudget } from './culling/frame-planner';
import { PASS_STYLES, PassRenderer, type PassStyle } from './pass-renderer';
import { SectionCaps } from './section-caps';

/** The shadow map shares a headset's frame, so its budget is this small. */
const SHADOW_BUDGET = { triangles: 120_000, drawCalls: 6 };
/** The sun is equally far from everything, so this one distance stands for all. */
const SHADOW_DISTANCE = 20 * FULL_DETAIL_DISTANCE;
/** With more triangles in the shadow map than this, it waits for the end of a drag or a sweep. */
const LIVE_SHADOW_TRIANGLES = 60_000;
const OUTLINE_BUDGET: DrawBudget = { error: 1e-4, triangles: 100_000, drawCalls: 4 };
/** Outlines are planned for this distance, in metres, so that their plan holds from any view. */
const OUTLINE_DISTANCE = 100;
/** While a model loads, it is drawn this many times as coarsely as at rest. */
const PREVIEW_COARSENESS = 6;
/** In milliseconds. */
const LOADING_TIME_SLICE = 40;
/** A frame may spend this many milliseconds on cutting caps. */
const CAP_TIME = { headset: 2.5, dragging: 25, resting: 300 };

/** What the outline pass and the translucent pass draw. */
interface ExtraPasses {
  /** The version of the state uploader's sets that this was made from. */
  readonly version: number;
  readonly outlineRanges: readonly DrawRange[];
  readonly translucentCells: ReadonlySet<Cell>;
  readonly hasTranslucentModels: boolean;
}

/** What the shadow map was last drawn from, and how many triangles that took. */
interface ShadowContent {
  readonly sceneState: SceneState;
  readonly translucentCount: number;
  readonly triangles: number;
}

/** Draws the models as the review has them. It catches up with the workspace once a frame. */
export class ModelView {
  readonly appearanceInputs: ReadonlySignal<AppearanceInputs>;
  readonly hovered = computed(() => this.toolbox.feedback.value.element);
  batches: readonly DrawBatch[] = [];
  plan: DrawPlan = { ranges: [], triangles: 0, isCoarsened: false };
  private readonly states: ElementStates;
  private readonly store: GeometryStore;
  private readonly addedGeometry: AddedGeometry;
  private readonly stateUploader: ElementStateUploader;
  private readonly caps: SectionCaps;
  private readonly passRenderer: PassRenderer;
  private readonly planner: FramePlanner;
  /** The geometry that came with the models. */
  private loaded: { batches: readonly DrawBatch[]; cells: readonly Cell[] } = { batches: [], cells: [] };
  /** It is made once the models have loaded, and gives the loaded cells that hold an element. */
  private cellIndex: ReadonlyMap<Element, readonly Cell[]> | undefined;
  /** Elements arrive in lists while a model loads. This many of those lists are in the store. */
  private arrivalsTaken = 0;
  private phase: 'loading' | 'batching' | 'complete' = 'loading';
  private hasNewCells = false;
  private isDisposed = false;
  private lastInputs: AppearanceInputs | undefined;
  private shadowContent: ShadowContent | undefined;
  private extraPasses: ExtraPasses = {
    version: -1,
    outlineRanges: [],
    translucentCells: new Set(),
    hasTranslucentModels: false,
  };

  constructor(
    private readonly renderer: Renderer,
    private readonly toolbox: Pick<Toolbox, 'workspace' | 'feedback' | 'drag'>,
    private readonly shadowMap: ShadowMap,
  ) {
    const elementCount = toolbox.workspace.models.reduce((sum, model) => sum + model.elements.length, 0);
    this.appearanceInputs = appearanceInputsOf(toolbox.workspace);
    this.states = new ElementStates(renderer, elementCount);
    this.store = new GeometryStore(renderer.gpu);
    this.addedGeometry = new AddedGeometry(renderer.gpu, this.states);
    this.stateUploader = new ElementStateUploader(this.states, this.addedGeometry);
    this.caps = new SectionCaps(renderer.gpu, (element) => {
      const drawable = this.addedGeometry.drawableOf(element);
      return { drawable, slot: this.states.slotOf(drawable) };
    });
    this.passRenderer = new PassRenderer(renderer, this.states, shadowMap);
    this.planner = new FramePlanner(renderer);
  }

  /** @param annotationTriangles the triangles that the frame spends on annotations */
  prepare(views: readonly RenderView[], annotationTriangles: number): void {
    const inputs = this.appearanceInputs.peek();
    const viewer = this.toolbox.workspace.navigation.viewer.peek();
    const { sceneState } = inputs;
    if (this.phase === 'loading') this.previewArrivals(viewer);
    this.catchUpWith(inputs);

    this.passRenderer.viewer = viewer;
    const areCapsComplete = this.caps.update(sceneState, viewer.eye, this.capTimeFor(viewer));
    if (!areCapsComplete) this.renderer.invalidate();
    const shadowTriangles = this.updateShadowMap(sceneState);
    const capTriangles = this.caps.drawCall('faces').count / 3;
    this.plan = this.planner.plan({
      views,
      viewer,
      sceneState,
      batches: this.batches,
      loadedCells: this.loaded.cells,
      reservedTriangles: annotationTriangles + shadowTriangles + capTriangles,
      translucentCells: this.extraPasses.translucentCells,
      hasTranslucentModels: this.extraPasses.hasTranslucentModels,
    });
  }

  drawOpaque(view: RenderView): void {
    this.drawPass(view, PASS_STYLES.solid, 'solid');
    this.passRenderer.draw(view, PASS_STYLES.caps, [this.caps.drawCall('faces')]);
  }

  drawBlended(view: RenderView): void {
    const { translucentCells, outlineRanges } = this.extraPasses;
    this.drawPass(view, PASS_STYLES.edges, 'edges');
    if (translucentCells.size > 0) {
      const holdsTranslucent = ({ batch, from, to }: DrawRange) =>
        batch.cells.slice(from, to).some((cell) => translucentCells.has(cell));
      this.drawPass(view, PASS_STYLES.translucent, 'solid', this.plan.ranges.filter(holdsTranslucent));
    }
    this.drawPass(view, PASS_STYLES.glass, 'glass');
    this.passRenderer.draw(view, PASS_STYLES.capOutlines, [this.caps.drawCall('outlines')]);
    this.drawPass(view, PASS_STYLES.hiddenOutlines, 'edges', outlineRanges);
  }

  /** Returns false if the shaders are not compiled yet. */
  drawPass(view: RenderView, style: PassStyle, pass: RenderPass, ranges = this.plan.ranges): boolean {
    const calls = ranges.flatMap(({ batch, level, from, to }) =>
      batch.pass === pass ? batch.drawCall(level, from, to) : [],
    );
    return this.passRenderer.draw(view, style, calls);
  }

  /** Uploads the rest of the geometry and builds the final draw batches, in steps that leave the page responsive. */
  async finishLoading(): Promise<void> {
    this.phase = 'batching';
    const yieldIfDue = yieldEvery(LOADING_TIME_SLICE);
    for (const steps of [this.uploadElements(this.takeArrivals()), this.store.buildBatches()]) {
      while (!this.isDisposed) {
        const step = steps.next();
        if (step.done) break;
        await yieldIfDue();
      }
    }
    this.phase = 'complete';
    this.adoptStoreBatches();
    this.cellIndex = indexByElement(this.loaded.cells);
  }

  dispose(): void {
    this.isDisposed = true;
    for (const part of [this.addedGeometry, this.states, this.store, this.caps]) part.dispose();
  }

  private catchUpWith(inputs: AppearanceInputs): void {
    const { renderer, lastInputs } = this;
    const hasNewEdits =
      inputs.sceneState !== lastInputs?.sceneState || inputs.originals !== lastInputs.originals;
    if (this.hasNewCells || hasNewEdits) this.updateGeometry(inputs);
    const isAtRest = this.stateUploader.update(
      inputs,
      this.hovered.peek(),
      renderer.floatingOrigin.position.peek(),
    );
    if (!isAtRest) renderer.invalidate();
    if (this.hasNewCells || this.extraPasses.version !== this.stateUploader.version) this.planExtraPasses();
    this.lastInputs = inputs;
    this.hasNewCells = false;
  }

  private capTimeFor(viewer: Viewpoint): number {
    if (viewer.isImmersed) return CAP_TIME.headset;
    return this.toolbox.drag.peek() ? CAP_TIME.dragging : CAP_TIME.resting;
  }

  private previewArrivals(viewer: Viewpoint): void {
    const arrived = this.takeArrivals();
    if (arrived.length === 0) return;
    const error = PREVIEW_COARSENESS * restingBudget(viewer).error;
    const mergedElements = runToEnd(this.uploadElements(arrived));
    this.store.addPreview(mergedElements, (element) =>
      levelOfDetailAt(distanceToBox(element.box, viewer.eye), error),
    );
    this.adoptStoreBatches();
  }

  /** Gives the physical elements that have been meshed since the last call. */
  private takeArrivals(): Element[] {
    const arrivals = this.toolbox.workspace.scene.batches.peek();
    const arrived = arrivals.slice(this.arrivalsTaken).flat();
    this.arrivalsTaken = arrivals.length;
    return arrived.filter(({ role }) => role === 'physical');
  }

  private *uploadElements(elements: readonly Element[]): Generator<void, MergedElement[]> {
    const mergedElements = yield* this.store.add(elements, (element) => this.states.slotOf(element));
    this.stateUploader.writeStates(elements, this.appearanceInputs.peek());
    return mergedElements;
  }

  private adoptStoreBatches(): void {
    this.loaded = { batches: this.store.batches, cells: this.store.cells };
    this.hasNewCells = true;
    this.planner.resetMotion();
  }

  private updateGeometry({ sceneState, originals }: AppearanceInputs): void {
    this.passRenderer.sections = sceneState.sections;
    const hasNewBatches = this.addedGeometry.update(sceneState, originals);
    if (hasNewBatches) this.hasNewCells = true;
    this.batches = [this.loaded, ...this.addedGeometry.groups].flatMap(({ batches }) => batches);
    const moved = new Set([
      ...sceneState.dynamicElements,
      ...(this.lastInputs?.sceneState.dynamicElements ?? []),
    ]);
    for (const cell of this.cellsHolding(moved)) refitCell(cell, cell.elements, sceneState);
  }

  private cellsHolding(elements: ReadonlySet<Element>): Cell[] {
    if (elements.size === 0) return [];
    const { cellIndex, loaded } = this;
    const indexed = new Set([...elements].flatMap((element) => cellIndex?.get(element) ?? []));
    const unindexed = [
      ...(cellIndex ? [] : loaded.cells),
      ...this.addedGeometry.groups.flatMap(({ cells }) => cells),
    ];
    return [
      ...indexed,
      ...unindexed.filter((cell) => cell.elements.some((element) => elements.has(element))),
    ];
  }

  private planExtraPasses(): void {
    const { version, outlined, translucent } = this.stateUploader;
    this.extraPasses = {
      version,
      outlineRanges: this.planOutlines(outlined),
      translucentCells: new Set(this.cellsHolding(translucent)),
      hasTranslucentModels: [...translucent].some((drawable) => !isAddedDrawable(drawable)),
    };
  }

  private planOutlines(outlined: ReadonlySet<Element>): readonly DrawRange[] {
    const cells = new Set(this.cellsHolding(outlined));
    if (cells.size === 0) return [];
    const edgeBatches = this.batches.filter(({ pass }) => pass === 'edges');
    const distanceOf = (cell: Cell) => (cells.has(cell) ? OUTLINE_DISTANCE / cell.errorScale : undefined);
    return planDraws(edgeBatches, distanceOf, OUTLINE_BUDGET).ranges;
  }

  /** Draws the shadow map if it is out of date, and returns how many triangles that took. */
  private updateShadowMap(sceneState: SceneState): number {
    const last = this.shadowContent;
    const translucentCount = this.stateUploader.translucent.size;
    const isCurrent = last?.sceneState === sceneState && last.translucentCount === translucentCount;
    const isPreview = sceneState !== this.toolbox.workspace.scene.committed.peek();
    const waitsForDrag = isPreview && (last?.triangles ?? 0) > LIVE_SHADOW_TRIANGLES;
    if (this.phase !== 'complete' || isCurrent || waitsForDrag) return 0;
    this.shadowContent = { sceneState, translucentCount, triangles: 0 };
    this.shadowMap.render(this.boxAroundCasters(sceneState), (view) => {
      const { ranges, triangles } = this.planShadowCasters();
      const isDrawn = this.drawPass(view, PASS_STYLES.shadow, 'solid', ranges);
      this.shadowContent = isDrawn ? { sceneState, translucentCount, triangles } : undefined;
    });
    return this.shadowContent?.triangles ?? 0;
  }

  /** Unless something is hidden, the cells give it without a look at every element. */
  private boxAroundCasters(sceneState: SceneState): Box {
    if (sceneState.hidesAnything) return sceneState.visibleBox();
    const cells = [this.loaded, ...this.addedGeometry.groups].flatMap((group) => group.cells);
    return unionOfBoxes(cells.map(({ box }) => box));
  }

  private planShadowCasters(): DrawPlan {
    const solidBatches = this.batches.filter(({ pass }) => pass === 'solid');
    const budget = { ...SHADOW_BUDGET, error: this.shadowMap.texelSize / SHADOW_DISTANCE };
    return planDraws(solidBatches, ({ errorScale }) => SHADOW_DISTANCE / errorScale, budget);
  }
}
