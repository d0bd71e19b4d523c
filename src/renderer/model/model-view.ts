import { computed, type ReadonlySignal } from '@preact/signals-core';
import { distanceToBox, overlap, unionOf } from '../../geometry/math/box';
import type { Toolbox } from '../../interaction/toolbox';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';
import type { RenderView } from '../gpu/program';
import { allAtOnce, pauseEvery } from '../time-slicing';
import type { Renderer } from '../renderer';
import type { Sunlight } from '../shadow-map';
import { AllStandIns, isStandIn } from './batching/added-geometry';
import { Caps } from './section-caps';
import { type Cell, followEdits } from './batching/cells';
import { Detail, restingBudget } from './culling/frame-planner';
import type { DrawBatch, Pass } from './batching/draw-batch';
import { type DrawPlan, FULL_DETAIL_RANGE, levelAt, planDraws, type Run } from './culling/draw-plan';
import { ElementStateUploader } from './appearance/element-state-uploader';
import { ElementStates } from './appearance/element-states';
import { GeometryStore } from './batching/geometry-store';
import { type Looks, looksOf } from './looks';
import type { Resident } from './batching/merged-batch';
import { ModelPainter, type PaintStyle, STYLES } from './pass-renderer';

/** The shadow map shares a headset's frame, so it is kept this small. */
const SHADOW_BUDGET = { triangles: 120_000, drawCalls: 6 };
/** With more triangles in the shadow map than this, it waits for the end of a drag. */
const LIVE_SHADOW_TRIANGLES = 60_000;
const OUTLINE_DRAW_CALLS = 4;
/** While a model loads, it is drawn this many times as coarsely as at rest. */
const SKETCH_COARSENESS = 6;
const STEP_TIME = 40;
/** Milliseconds a frame for cutting caps. */
const CAP_TIME = { headset: 4, dragging: 25, resting: 300 };

/** Draws the models as the review has them. It catches up with the workspace once a frame. */
export class ModelView {
  readonly looks: ReadonlySignal<Looks>;
  readonly hovered = computed(() => this.toolbox.feedback.value.element);
  tracks: readonly DrawBatch[] = [];
  plan: DrawPlan = { runs: [], triangles: 0, isCoarsened: false };
  private readonly states: ElementStates;
  private readonly store: GeometryStore;
  private readonly standIns: AllStandIns;
  private readonly dresser: ElementStateUploader;
  private readonly caps: Caps;
  private readonly painter: ModelPainter;
  private readonly detail: Detail;
  /** Of the geometry that came with the models. */
  private loaded: { tracks: readonly DrawBatch[]; cells: readonly Cell[] } = { tracks: [], cells: [] };
  private batchesAdded = 0;
  private phase: 'loading' | 'arranging' | 'complete' = 'loading';
  private hasNewCells = false;
  private isDisposed = false;
  private shown: Looks | undefined;
  private shadow: { of: SceneState; veils: number; triangles: number } | undefined;
  private extras = {
    version: -1,
    outlines: [] as readonly Run[],
    veiled: new Set<Cell>(),
    veilsModels: false,
  };

  constructor(
    private readonly renderer: Renderer,
    private readonly toolbox: Toolbox,
    private readonly sunlight: Sunlight,
  ) {
    const capacity = toolbox.workspace.models.reduce((sum, model) => sum + model.elements.length, 0);
    this.looks = looksOf(toolbox.workspace);
    this.states = new ElementStates(renderer, capacity);
    this.store = new GeometryStore(renderer.gpu);
    this.standIns = new AllStandIns(renderer.gpu, this.states);
    this.dresser = new ElementStateUploader(this.states, this.standIns);
    this.caps = new Caps(renderer.gpu, (element) => {
      const figure = this.standIns.figureOf(element);
      return { figure, slot: this.states.slotOf(figure) };
    });
    this.painter = new ModelPainter(renderer, this.states, sunlight);
    this.detail = new Detail(renderer);
  }

  /** @param taken the triangles that the frame spends on markups */
  prepare(views: readonly RenderView[], taken: number): void {
    const looks = this.looks.peek();
    const viewer = this.toolbox.workspace.navigation.viewer.peek();
    const { renderer } = this;
    const { sceneState, originals } = looks;
    this.sketchArrivals();
    if (this.hasNewCells || sceneState !== this.shown?.sceneState || originals !== this.shown.originals)
      this.rearrange(looks);
    if (!this.dresser.update(looks, this.hovered.peek(), renderer.space.origin.peek())) renderer.invalidate();
    if (this.hasNewCells || this.extras.version !== this.dresser.version) this.planExtras();
    this.shown = looks;
    this.hasNewCells = false;

    this.painter.viewer = viewer;
    const capTime =
      CAP_TIME[viewer.isImmersed ? 'headset' : this.toolbox.drag.peek() ? 'dragging' : 'resting'];
    if (!this.caps.update(sceneState, viewer.eye, capTime)) renderer.invalidate();
    const { veiled, veilsModels } = this.extras;
    const reserved = taken + this.castShadows(sceneState) + this.caps.draw('faces').count / 3;
    const frame = { views, viewer, sceneState, reserved, veiled, veilsModels };
    this.plan = this.detail.planFrame(this.tracks, this.loaded.cells, frame);
  }

  drawOpaque(view: RenderView): void {
    this.paint(view, STYLES.solid, 'solid');
    this.painter.paint(view, STYLES.caps, [this.caps.draw('faces')]);
  }

  drawBlended(view: RenderView): void {
    this.paint(view, STYLES.edges, 'edges');
    const { veiled, outlines } = this.extras;
    const isVeiled = ({ track, from, to }: Run) =>
      track.cells.slice(from, to).some((cell) => veiled.has(cell));
    if (veiled.size > 0) this.paint(view, STYLES.veil, 'solid', this.plan.runs.filter(isVeiled));
    this.paint(view, STYLES.glass, 'glass');
    this.painter.paint(view, STYLES.capOutlines, [this.caps.draw('outlines')]);
    this.paint(view, STYLES.hiddenOutlines, 'edges', outlines);
  }

  /** False if the shaders are not compiled yet. */
  paint(view: RenderView, style: PaintStyle, pass: Pass, runs = this.plan.runs): boolean {
    const draws = runs.flatMap(({ track, level, from, to }) =>
      track.pass === pass ? track.draw(level, from, to) : [],
    );
    return this.painter.paint(view, style, draws);
  }

  dispose(): void {
    this.isDisposed = true;
    for (const part of [this.standIns, this.states, this.store, this.caps]) part.dispose();
  }

  /** Takes in the rest of the geometry and gives it its final form, in steps that leave the page responsive. */
  async complete(): Promise<void> {
    this.phase = 'arranging';
    const pause = pauseEvery(STEP_TIME);
    for (const steps of [this.admit(this.takeArrivals()), this.store.arrange()]) {
      while (!this.isDisposed && !steps.next().done) await pause();
    }
    this.phase = 'complete';
    this.takeTracks();
  }

  private sketchArrivals(): void {
    const arrived = this.phase === 'loading' ? this.takeArrivals() : [];
    if (arrived.length === 0) return;
    const viewer = this.toolbox.workspace.navigation.viewer.peek();
    const error = SKETCH_COARSENESS * restingBudget(viewer).error;
    this.store.sketch(allAtOnce(this.admit(arrived)), (element) =>
      levelAt(distanceToBox(element.box, viewer.eye), error),
    );
    this.takeTracks();
  }

  private takeArrivals(): Element[] {
    const batches = this.toolbox.workspace.scene.batches.peek();
    const arrived = batches.slice(this.batchesAdded).flat();
    this.batchesAdded = batches.length;
    return arrived.filter(({ role }) => role === 'physical');
  }

  private *admit(elements: readonly Element[]): Generator<void, Resident[]> {
    const residents = yield* this.store.add(elements, (element) => this.states.slotOf(element));
    this.dresser.dress(elements, this.looks.peek());
    return residents;
  }

  private takeTracks(): void {
    this.loaded = { tracks: this.store.tracks, cells: this.store.cells };
    this.hasNewCells = true;
    this.detail.startAfresh();
  }

  private rearrange({ sceneState, originals }: Looks): void {
    this.painter.sections = sceneState.sections;
    if (this.standIns.show(sceneState, originals)) this.hasNewCells = true;
    this.tracks = [this.loaded, ...this.standIns.groups].flatMap(({ tracks }) => tracks);
    const moved = new Set([...sceneState.displaced, ...(this.shown?.sceneState.displaced ?? [])]);
    for (const cell of this.cellsHolding(moved)) followEdits(cell, cell.elements, sceneState);
  }

  private cellsHolding(elements: ReadonlySet<Element>): Cell[] {
    if (elements.size === 0) return [];
    const box = unionOf([...elements].map((element) => element.box));
    return [this.loaded, ...this.standIns.groups]
      .flatMap(({ cells }) => cells)
      .filter((cell) => overlap(cell.home, box) && cell.elements.some((element) => elements.has(element)));
  }

  private planExtras(): void {
    const { version, outlined, veiled } = this.dresser;
    const cells = new Set(this.cellsHolding(outlined));
    const edges = this.tracks.filter(({ pass }) => pass === 'edges');
    const budget = { error: 1e-4, triangles: 100_000, drawCalls: OUTLINE_DRAW_CALLS };
    this.extras = {
      version,
      outlines:
        cells.size > 0
          ? planDraws(edges, (cell) => (cells.has(cell) ? 100 / cell.growth : undefined), budget).runs
          : [],
      veiled: new Set(this.cellsHolding(veiled)),
      veilsModels: [...veiled].some((figure) => !isStandIn(figure)),
    };
  }

  /** Returns how many triangles that took. */
  private castShadows(sceneState: SceneState): number {
    const waits = this.toolbox.drag.peek() && (this.shadow?.triangles ?? 0) > LIVE_SHADOW_TRIANGLES;
    const veils = this.dresser.veiled.size;
    const isCurrent = this.shadow?.of === sceneState && this.shadow.veils === veils;
    if (this.phase !== 'complete' || isCurrent || waits) return 0;
    this.shadow = { of: sceneState, veils, triangles: 0 };
    this.sunlight.render(sceneState.visibleBox(), (view) => {
      // The sun is equally far from everything, so one range stands for all.
      const range = 20 * FULL_DETAIL_RANGE;
      const solids = this.tracks.filter(({ pass }) => pass === 'solid');
      const { runs, triangles } = planDraws(solids, ({ growth }) => range / growth, {
        ...SHADOW_BUDGET,
        error: this.sunlight.texel / range,
      });
      this.shadow = this.paint(view, STYLES.shadow, 'solid', runs)
        ? { of: sceneState, veils, triangles }
        : undefined;
    });
    return this.shadow?.triangles ?? 0;
  }
}
