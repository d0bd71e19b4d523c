import { computed } from '@preact/signals-core';
import { unionOf } from '../../geometry/box';
import type { Vec3 } from '../../geometry/vector';
import type { Toolbox } from '../../interaction/toolbox';
import { withContents, type Element } from '../../model/element';
import type { Arrangement } from '../../review/arrangement';
import type { View } from '../gpu/program';
import type { Stage } from '../stage';
import type { Sunlight } from '../sunlight';
import { Caps } from './caps';
import { mergeRanges, type Chunk, type Pass } from './chunks';
import { ElementStates, type Looks } from './element-states';
import { frustumOf } from './frustum';
import { GeometryStore } from './geometry-store';
import { ModelPainter, STYLES, type Batch } from './model-painter';

/** Draws the models as the review has them. It catches up with the workspace once a frame. */
export class ModelView {
  readonly looks = computed((): Looks => {
    const { arrangement } = this.toolbox.workspace;
    return { arrangement: arrangement.value, selected: this.selected.value, hovered: this.hovered.value };
  });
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
  private batchesAdded = 0;
  private isRegrouped = false;
  private shown: (Looks & { origin: Vec3 }) | undefined;
  private shadowed: Arrangement | undefined;
  private inView: Chunk[] = [];

  constructor(
    private readonly stage: Stage,
    private readonly toolbox: Toolbox,
    private readonly sunlight: Sunlight,
  ) {
    const capacity = toolbox.workspace.models.reduce((sum, model) => sum + model.elements.length, 0);
    this.states = new ElementStates(stage, capacity);
    this.store = new GeometryStore(stage.gpu);
    this.caps = new Caps(stage.gpu);
    this.painter = new ModelPainter(stage, this.states, sunlight);
  }

  prepare(views: readonly View[]): void {
    const { workspace } = this.toolbox;
    const looks = this.looks.peek();
    const origin = this.stage.space.origin.peek();
    const isReshaped = this.takeInGeometry(looks);
    if (isReshaped || looks.arrangement !== this.shown?.arrangement) this.rearrange(looks.arrangement);
    this.states.write(this.changedSinceShown(looks, origin), looks);
    this.states.upload();
    this.shown = { ...looks, origin };

    this.painter.viewer = workspace.viewer.peek();
    if (workspace.isLoaded.peek() && this.shadowed !== looks.arrangement) this.castShadows(looks.arrangement);
    const isInView = frustumOf(
      views.map((view) => view.matrix.m),
      origin,
    );
    this.inView = this.store.chunks.filter((chunk) => isInView(chunk.box));
  }

  drawOpaque(view: View): void {
    const { painter, caps } = this;
    painter.paint(view, STYLES.solid, this.batch('solid', this.inView));
    painter.paint(view, STYLES.caps, { ...caps, ranges: [caps.faces] });
  }

  drawBlended(view: View): void {
    const { painter, caps } = this;
    painter.paint(view, STYLES.edges, this.batch('edges', this.inView));
    painter.paint(view, STYLES.glass, this.batch('glass', this.inView));
    painter.paint(view, STYLES.capOutlines, { ...caps, ranges: [caps.outlines] });
    const selected = this.selected.peek();
    if (selected.size === 0) return;
    const holding = this.inView.filter((chunk) => chunk.elements.some((element) => selected.has(element)));
    painter.paint(view, STYLES.hiddenSelection, this.batch('edges', holding));
  }

  dispose(): void {
    for (const part of [this.states, this.store, this.caps]) part.dispose();
  }

  private batch(pass: Pass, chunks: readonly Chunk[]): Batch {
    const { attributes, indices } = this.store;
    return {
      attributes,
      indices: indices[pass],
      ranges: mergeRanges(chunks.map((chunk) => chunk.ranges[pass])),
    };
  }

  /** True if the chunks were formed anew. */
  private takeInGeometry(looks: Looks): boolean {
    const { batches, isLoaded } = this.toolbox.workspace;
    const arrived = batches
      .peek()
      .slice(this.batchesAdded)
      .flat()
      .filter((element) => element.role === 'physical');
    this.batchesAdded = batches.peek().length;
    if (arrived.length > 0) this.store.add(arrived, (element) => this.states.slotOf(element));
    this.states.write(arrived, looks);
    if (!isLoaded.peek() || this.isRegrouped) return false;
    this.store.regroup();
    return (this.isRegrouped = true);
  }

  private rearrange(arrangement: Arrangement): void {
    this.painter.sections = arrangement.sections;
    this.caps.update(arrangement, (element) => this.states.slotOf(element));
    if (arrangement.offsets.size + (this.shown?.arrangement.offsets.size ?? 0) === 0) return;
    for (const chunk of this.store.chunks)
      chunk.box = unionOf(chunk.elements.map((element) => arrangement.boxOf(element)));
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

  private castShadows(arrangement: Arrangement): void {
    this.shadowed = arrangement;
    this.sunlight.render(arrangement.visibleBox(), (view) => {
      if (!this.painter.paint(view, STYLES.shadow, this.batch('solid', this.store.chunks)))
        this.shadowed = undefined;
    });
  }
}
