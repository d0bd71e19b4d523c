import { computed } from '@preact/signals-core';
import { distanceToBox, overlap, unionOf } from '../../geometry/box';
import type { Vec3 } from '../../geometry/vector';
import type { Toolbox } from '../../interaction/toolbox';
import { withContents, type Element } from '../../model/element';
import type { Arrangement } from '../../review/arrangement';
import type { View } from '../gpu/program';
import { allAtOnce, pauseEvery } from '../pauses';
import type { Stage } from '../stage';
import type { Sunlight } from '../sunlight';
import { Caps } from './caps';
import type { Cell } from './cells';
import { Detail, restingBudget } from './detail';
import { FULL_DETAIL_RANGE, levelAt, planDraws, type DrawPlan, type Run } from './draw-plan';
import { ElementStates, type Looks } from './element-states';
import { GeometryStore } from './geometry-store';
import type { Resident } from './merged-track';
import { ModelPainter, STYLES, type Style } from './model-painter';
import type { Pass, Track } from './track';

/** The shadow map shares a headset's frame, so it is kept this small. */
const SHADOW_BUDGET = { triangles: 120_000, drawCalls: 6 };
/** With more triangles in the shadow map than this, it waits for the end of a drag. */
const LIVE_SHADOW_TRIANGLES = 60_000;
const SELECTION_DRAW_CALLS = 4;
/** While a model loads, it is drawn this many times as coarsely as at rest. */
const SKETCH_COARSENESS = 6;
const STEP_TIME = 40;
/** Milliseconds a frame for cutting caps. */
const CAP_TIME = { headset: 4, dragging: 25, resting: 300 };

/** Draws the models as the review has them. It catches up with the workspace once a frame. */
export class ModelView {
  readonly looks = computed((): Looks => {
    const { arrangement } = this.toolbox.workspace;
    return { arrangement: arrangement.value, selected: this.selected.value, hovered: this.hovered.value };
  });
  tracks: readonly Track[] = [];
  plan: DrawPlan = { runs: [], triangles: 0, isCoarsened: false };
  private readonly hovered = computed(() => this.toolbox.feedback.value.element);
  /** A selected assembly lights up its parts. A selected room or storey does not light up its contents. */
  private readonly selected = computed(() => {
    const chosen = this.toolbox.workspace.selection.elements.value;
    return new Set([...chosen, ...withContents(chosen.filter((element) => element.carries.length > 0))]);
  });
  private readonly states: ElementStates;
  private readonly store: GeometryStore;
  private readonly caps: Caps;
  private readonly painter: ModelPainter;
  private readonly detail: Detail;
  private cells: readonly Cell[] = [];
  private batchesAdded = 0;
  private phase: 'loading' | 'arranging' | 'complete' = 'loading';
  private hasNewCells = false;
  private isDisposed = false;
  private shown: (Looks & { origin: Vec3 }) | undefined;
  private shadow: { of: Arrangement; triangles: number } | undefined;
  private selectionRuns: readonly Run[] = [];

  constructor(
    private readonly stage: Stage,
    private readonly toolbox: Toolbox,
    private readonly sunlight: Sunlight,
  ) {
    const capacity = toolbox.workspace.models.reduce((sum, model) => sum + model.elements.length, 0);
    this.states = new ElementStates(stage, capacity);
    this.store = new GeometryStore(stage.gpu);
    this.caps = new Caps(stage.gpu, (element) => this.states.slotOf(element));
    this.painter = new ModelPainter(stage, this.states, sunlight);
    this.detail = new Detail(stage);
  }

  prepare(views: readonly View[]): void {
    const [looks, origin, viewer] = [
      this.looks.peek(),
      this.stage.space.origin.peek(),
      this.toolbox.workspace.viewer.peek(),
    ];
    this.sketchArrivals();
    const isReshaped = this.hasNewCells;
    this.hasNewCells = false;
    if (isReshaped || looks.arrangement !== this.shown?.arrangement) this.rearrange(looks.arrangement);
    if (isReshaped || looks.selected !== this.shown?.selected)
      this.selectionRuns = this.runsHolding(looks.selected);
    this.states.write(this.changedSinceShown(looks, origin), looks);
    this.states.upload();
    this.shown = { ...looks, origin };

    this.painter.viewer = viewer;
    const capTime =
      CAP_TIME[viewer.isImmersed ? 'headset' : this.toolbox.drag.peek() ? 'dragging' : 'resting'];
    if (!this.caps.update(looks.arrangement, viewer.eye, capTime)) this.stage.invalidate();
    const reserved = this.castShadows(looks.arrangement) + this.caps.draw('faces').count / 3;
    this.plan = this.detail.planFrame(this.tracks, this.cells, views, viewer, looks.arrangement, reserved);
  }

  drawOpaque(view: View): void {
    this.paint(view, STYLES.solid, 'solid');
    this.painter.paint(view, STYLES.caps, [this.caps.draw('faces')]);
  }

  drawBlended(view: View): void {
    this.paint(view, STYLES.edges, 'edges');
    this.paint(view, STYLES.glass, 'glass');
    this.painter.paint(view, STYLES.capOutlines, [this.caps.draw('outlines')]);
    this.paint(view, STYLES.hiddenSelection, 'edges', this.selectionRuns);
  }

  /** False if the shaders are not compiled yet. */
  paint(view: View, style: Style, pass: Pass, runs = this.plan.runs): boolean {
    const draws = runs.flatMap(({ track, level, from, to }) =>
      track.pass === pass ? track.draw(level, from, to) : [],
    );
    return this.painter.paint(view, style, draws);
  }

  dispose(): void {
    this.isDisposed = true;
    for (const part of [this.states, this.store, this.caps]) part.dispose();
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
    const viewer = this.toolbox.workspace.viewer.peek();
    const error = SKETCH_COARSENESS * restingBudget(viewer).error;
    this.store.sketch(allAtOnce(this.admit(arrived)), (element) =>
      levelAt(distanceToBox(element.box, viewer.eye), error),
    );
    this.takeTracks();
  }

  private takeArrivals(): Element[] {
    const batches = this.toolbox.workspace.batches.peek();
    const arrived = batches.slice(this.batchesAdded).flat();
    this.batchesAdded = batches.length;
    return arrived.filter(({ role }) => role === 'physical');
  }

  private *admit(elements: readonly Element[]): Generator<void, Resident[]> {
    const residents = yield* this.store.add(elements, (element) => this.states.slotOf(element));
    this.states.write(elements, this.looks.peek());
    return residents;
  }

  private takeTracks(): void {
    [this.tracks, this.cells, this.hasNewCells] = [this.store.tracks, this.store.cells, true];
    this.detail.startAfresh();
  }

  private rearrange(arrangement: Arrangement): void {
    this.painter.sections = arrangement.sections;
    const moved = new Set([...arrangement.offsets.keys(), ...(this.shown?.arrangement.offsets.keys() ?? [])]);
    for (const cell of this.cellsHolding(moved))
      cell.box = unionOf(cell.elements.map((element) => arrangement.boxOf(element)));
  }

  private cellsHolding(elements: ReadonlySet<Element>): Cell[] {
    if (elements.size === 0) return [];
    const box = unionOf([...elements].map((element) => element.box));
    return this.cells.filter(
      (cell) => overlap(cell.home, box) && cell.elements.some((element) => elements.has(element)),
    );
  }

  private runsHolding(elements: ReadonlySet<Element>): readonly Run[] {
    const cells = new Set(this.cellsHolding(elements));
    const edges = this.tracks.filter(({ pass }) => pass === 'edges');
    const budget = { error: 1e-4, triangles: 100_000, drawCalls: SELECTION_DRAW_CALLS };
    return cells.size > 0 ? planDraws(edges, (cell) => (cells.has(cell) ? 100 : undefined), budget).runs : [];
  }

  private changedSinceShown(looks: Looks, origin: Vec3): Iterable<Element> {
    const { shown } = this;
    if (shown?.origin !== origin || !looks.arrangement.showsSameAs(shown.arrangement))
      return this.states.elements;
    return [shown, looks].flatMap(({ arrangement, selected, hovered }) => [
      ...(shown.arrangement === looks.arrangement ? [] : arrangement.offsets.keys()),
      ...(shown.selected === looks.selected ? [] : selected),
      ...(hovered && shown.hovered !== looks.hovered ? [hovered] : []),
    ]);
  }

  /** Returns how many triangles that took. */
  private castShadows(arrangement: Arrangement): number {
    const waits = this.toolbox.drag.peek() && (this.shadow?.triangles ?? 0) > LIVE_SHADOW_TRIANGLES;
    if (this.phase !== 'complete' || this.shadow?.of === arrangement || waits) return 0;
    this.shadow = { of: arrangement, triangles: 0 };
    this.sunlight.render(arrangement.visibleBox(), (view) => {
      // The sun is equally far from everything, so one range stands for all.
      const range = 20 * FULL_DETAIL_RANGE;
      const solids = this.tracks.filter(({ pass }) => pass === 'solid');
      const { runs, triangles } = planDraws(solids, () => range, {
        ...SHADOW_BUDGET,
        error: this.sunlight.texel / range,
      });
      this.shadow = this.paint(view, STYLES.shadow, 'solid', runs)
        ? { of: arrangement, triangles }
        : undefined;
    });
    return this.shadow?.triangles ?? 0;
  }
}
