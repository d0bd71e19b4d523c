import { computed } from '@preact/signals-core';
import type { Toolbox } from '../../interaction/toolbox';
import { MODEL_COLORS } from '../../panels/theme';
import { MARKUP_TYPES } from '../../review/markups';
import { recordsOfType } from '../../review/records';
import { rgba } from '../colors';
import type { View } from '../gpu/program';
import type { Stage } from '../stage';
import { sketchDrag, sketchHandles } from './handle-sketch';
import { Labels, type Label } from './labels';
import { sketchMarkup } from './markup-sketch';
import { BEHIND_WALLS, MarkupView } from './markup-view';
import { Sketch } from './sketch';
import { SketchBuffer } from './sketch-buffer';
import {
  sketchFooting,
  sketchGuides,
  sketchPlane,
  sketchRectangle,
  sketchRoom,
  sketchSnap,
  sketchViewfinder,
  snapLabel,
} from './tool-sketch';

/** Draws what lies over the models: markups, handles, and what the current tool is pointing at. */
export class OverlayView {
  /** Everything that the overlay depends on. */
  readonly inputs = computed(() => {
    const { workspace, handles, activeHandle, feedback, drag } = this.toolbox;
    return {
      viewer: workspace.viewer.value,
      origin: this.stage.space.origin.value,
      arrangement: workspace.arrangement.value,
      units: workspace.settings.units.value,
      markups: this.shownMarkups.value,
      lines: workspace.shownView.value?.lines ?? [],
      rooms: workspace.selection.elements.value.filter((element) => element.role === 'space'),
      handles: handles.value,
      activeHandle: activeHandle.value,
      feedback: feedback.value,
      drag: drag.value,
    };
  });
  readonly markups: MarkupView;
  private readonly shownMarkups = computed(() => {
    const { showsMarkups, review } = this.toolbox.workspace;
    return showsMarkups.value ? recordsOfType(review.shown.value, ...MARKUP_TYPES) : [];
  });
  private readonly inModel: SketchBuffer;
  private readonly onTop: SketchBuffer;
  /** Text that changes with every movement has its own small texture. */
  private readonly liveLabels: Labels;
  private shown: unknown;

  constructor(
    private readonly stage: Stage,
    private readonly toolbox: Toolbox,
  ) {
    this.markups = new MarkupView(stage);
    this.inModel = new SketchBuffer(stage);
    this.onTop = new SketchBuffer(stage);
    this.liveLabels = new Labels(stage);
    document.fonts.addEventListener('loadingdone', this.repaintText);
  }

  prepare(): void {
    const inputs = this.inputs.peek();
    this.markups.prepare(inputs);
    if (inputs === this.shown) return;
    this.shown = inputs;
    const { viewer, origin, drag, feedback, units } = inputs;

    const inModel = new Sketch(viewer, origin);
    for (const plane of feedback.planes ?? [])
      sketchPlane(inModel, plane, this.toolbox.workspace.site.peek());
    for (const line of inputs.lines) inModel.line(...line, 3, rgba(MODEL_COLORS.clash));
    this.inModel.set(inModel);

    const onTop = new Sketch(viewer, origin);
    const live: Label[] = feedback.draft ? sketchMarkup(onTop, feedback.draft, units) : [];
    for (const caption of feedback.captions ?? [])
      live.push({ ...caption, style: 'value', towards: viewer.up, opacity: 1 });
    for (const room of inputs.rooms) sketchRoom(onTop, room);
    for (const point of feedback.marks ?? []) sketchSnap(onTop, { kind: 'face', point });
    sketchGuides(onTop, feedback.guides ?? []);
    if (feedback.rectangle) sketchRectangle(onTop, feedback.rectangle);
    if (feedback.viewfinder) sketchViewfinder(onTop, feedback.viewfinder);
    if (feedback.footing) sketchFooting(onTop, feedback.footing.point, feedback.footing.isWalkable);
    if (drag) live.push(...sketchDrag(onTop, drag, units));
    else sketchHandles(onTop, inputs.handles, inputs.activeHandle);
    const snap = drag?.snap ?? feedback.snap;
    if (snap) sketchSnap(onTop, snap);
    if (snap && (feedback.namesSnap ?? drag?.handle.isPoint)) live.push(snapLabel(viewer, snap));
    this.onTop.set(onTop);
    this.liveLabels.set(live, viewer);
  }

  drawInModel(view: View): void {
    this.inModel.draw(view, 'behind', BEHIND_WALLS);
    this.inModel.draw(view, 'front');
    this.markups.draw(view);
  }

  drawOnTop(view: View): void {
    this.onTop.draw(view, 'any');
    this.liveLabels.draw(view);
  }

  dispose(): void {
    document.fonts.removeEventListener('loadingdone', this.repaintText);
    for (const part of [this.markups, this.inModel, this.onTop, this.liveLabels]) part.dispose();
  }

  private readonly repaintText = () => {
    this.markups.forget();
    this.shown = undefined;
    this.stage.invalidate();
  };
}
