import { computed } from '@preact/signals-core';
import type { Toolbox } from '../../interaction/toolbox';
import { MODEL_COLORS } from '../../ui/theme';
import { rgba } from '../colors';
import type { RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { AnnotationView, BEHIND_WALLS } from './annotation-view';
import { drawAnnotation } from './draw-annotation';
import { sketchDrag, sketchHandles } from './draw-handles';
import { type Label, Labels } from './labels';
import type { Overlay } from './overlay';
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
      viewer: workspace.navigation.viewer.value,
      origin: this.renderer.space.origin.value,
      sceneState: workspace.scene.shown.value,
      units: workspace.settings.units.value,
      markups: this.overlay.annotations.value,
      lines: this.overlay.lines.value,
      rooms: workspace.selection.elements.value.filter((element) => element.role === 'space'),
      handles: handles.value,
      activeHandle: activeHandle.value,
      feedback: feedback.value,
      drag: drag.value,
    };
  });
  readonly markups: AnnotationView;
  private readonly inModel: SketchBuffer;
  private readonly onTop: SketchBuffer;
  /** Text that changes with every movement has its own small texture. */
  private readonly liveLabels: Labels;
  private shown: unknown;

  constructor(
    private readonly renderer: Renderer,
    private readonly toolbox: Toolbox,
    private readonly overlay: Overlay,
  ) {
    this.markups = new AnnotationView(renderer);
    this.inModel = new SketchBuffer(renderer);
    this.onTop = new SketchBuffer(renderer);
    this.liveLabels = new Labels(renderer);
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
      sketchPlane(inModel, plane, this.toolbox.workspace.scene.bounds.peek());
    for (const line of inputs.lines) inModel.line(...line, 3, rgba(MODEL_COLORS.clash));
    this.inModel.set(inModel);

    const onTop = new Sketch(viewer, origin);
    const live: Label[] = feedback.draft ? drawAnnotation(onTop, feedback.draft, units) : [];
    for (const caption of feedback.captions ?? [])
      live.push({ ...caption, style: 'value', towards: viewer.up, opacity: 1 });
    for (const room of inputs.rooms) sketchRoom(onTop, room);
    for (const point of feedback.marks ?? []) sketchSnap(onTop, { kind: 'face', point });
    sketchGuides(onTop, feedback.guides ?? []);
    if (feedback.rectangle) sketchRectangle(onTop, feedback.rectangle);
    if (feedback.viewfinder) sketchViewfinder(onTop, feedback.viewfinder);
    if (feedback.floorTarget)
      sketchFooting(onTop, feedback.floorTarget.point, feedback.floorTarget.isWalkable);
    if (drag) live.push(...sketchDrag(onTop, drag, units));
    else sketchHandles(onTop, inputs.handles, inputs.activeHandle);
    const snap = drag?.snap ?? feedback.snap;
    if (snap) sketchSnap(onTop, snap);
    if (snap && (feedback.namesSnap ?? drag?.handle.isPoint)) live.push(snapLabel(viewer, snap));
    this.onTop.set(onTop);
    this.liveLabels.set(live, viewer);
  }

  drawInModel(view: RenderView): void {
    this.inModel.draw(view, 'behind', BEHIND_WALLS);
    this.inModel.draw(view, 'front');
    this.markups.draw(view);
  }

  drawOnTop(view: RenderView): void {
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
    this.renderer.invalidate();
  };
}
