import { computed } from '@preact/signals-core';
import { rgba } from '../../ifc/body';
import type { Toolbox } from '../../interaction/toolbox';
import { MODEL_COLORS } from '../../ui/theme';
import type { RenderView } from '../gpu/program';
import type { Renderer } from '../renderer';
import { AnnotationView, OCCLUDED_OPACITY } from './annotation-view';
import { drawAnnotation } from './draw-annotation';
import { drawDrag } from './draw-drag';
import { drawHandles } from './draw-handles';
import {
  drawFloorTarget,
  drawGuides,
  drawPlaneOutline,
  drawSelectionRectangle,
  drawSnap,
  drawSpace,
  drawViewfinder,
  snapLabel,
} from './draw-tool-feedback';
import { type Label, LabelBatch } from './label-batch';
import type { Overlay } from './overlay';
import { OverlayBuilder } from './overlay-builder';
import { OverlayMesh } from './overlay-mesh';

/** The parts of the toolbox that the renderer shows. */
export type DrawnToolState = Pick<Toolbox, 'workspace' | 'handles' | 'activeHandle' | 'feedback' | 'drag'>;

type OverlayInputs = OverlayView['inputs']['value'];

/** Draws what lies over the models: annotations, handles, and what the current tool is pointing at. */
export class OverlayView {
  /** This changes whenever the overlay must be drawn again. */
  readonly inputs = computed(() => {
    const { workspace, handles, activeHandle, feedback, drag } = this.toolbox;
    return {
      viewer: workspace.navigation.viewer.value,
      origin: this.renderer.floatingOrigin.position.value,
      sceneState: workspace.scene.shown.value,
      units: workspace.settings.units.value,
      annotations: this.overlay.annotations.value,
      lines: this.overlay.lines.value,
      selectedSpaces: workspace.selection.elements.value.filter((element) => element.role === 'space'),
      handles: handles.value,
      activeHandle: activeHandle.value,
      feedback: feedback.value,
      drag: drag.value,
    };
  });
  readonly annotations: AnnotationView;
  /** This geometry is faint where the model covers it. */
  private readonly inModel: OverlayMesh;
  /** This geometry is never covered. */
  private readonly onTop: OverlayMesh;
  /** Text that changes with every movement has its own small atlas. */
  private readonly liveLabels: LabelBatch;
  private lastInputs: OverlayInputs | undefined;

  constructor(
    private readonly renderer: Renderer,
    private readonly toolbox: DrawnToolState,
    private readonly overlay: Overlay,
  ) {
    this.annotations = new AnnotationView(renderer);
    this.inModel = new OverlayMesh(renderer);
    this.onTop = new OverlayMesh(renderer);
    this.liveLabels = new LabelBatch(renderer);
    document.fonts.addEventListener('loadingdone', this.repaintText);
  }

  prepare(): void {
    const inputs = this.inputs.peek();
    this.annotations.prepare(inputs);
    if (inputs === this.lastInputs) return;
    this.lastInputs = inputs;
    this.buildInModel(inputs);
    this.buildOnTop(inputs);
  }

  drawInModel(view: RenderView): void {
    this.inModel.draw(view, 'behind', OCCLUDED_OPACITY);
    this.inModel.draw(view, 'front');
    this.annotations.draw(view);
  }

  drawOnTop(view: RenderView): void {
    this.onTop.draw(view, 'any');
    this.liveLabels.draw(view);
  }

  dispose(): void {
    document.fonts.removeEventListener('loadingdone', this.repaintText);
    for (const part of [this.annotations, this.inModel, this.onTop, this.liveLabels]) part.dispose();
  }

  private buildInModel({ viewer, origin, feedback, lines }: OverlayInputs): void {
    const builder = new OverlayBuilder(viewer, origin);
    const { bounds } = this.toolbox.workspace.scene;
    for (const plane of feedback.planes ?? []) drawPlaneOutline(builder, plane, bounds.peek());
    for (const line of lines) builder.line(...line, 3, rgba(MODEL_COLORS.clash));
    this.inModel.set(builder);
  }

  private buildOnTop(inputs: OverlayInputs): void {
    const { viewer, origin, drag, feedback, units } = inputs;
    const builder = new OverlayBuilder(viewer, origin);
    const labels: Label[] = feedback.draft ? drawAnnotation(builder, feedback.draft, units) : [];
    for (const caption of feedback.captions ?? [])
      labels.push({ ...caption, style: 'value', towards: viewer.up, opacity: 1 });
    for (const space of inputs.selectedSpaces) drawSpace(builder, space);
    for (const point of feedback.marks ?? []) drawSnap(builder, { kind: 'face', point });
    drawGuides(builder, feedback.guides ?? []);
    if (feedback.rectangle) drawSelectionRectangle(builder, feedback.rectangle);
    if (feedback.viewfinder) drawViewfinder(builder, feedback.viewfinder);
    if (feedback.floorTarget)
      drawFloorTarget(builder, feedback.floorTarget.point, feedback.floorTarget.isWalkable);
    if (drag) labels.push(...drawDrag(builder, drag, units));
    else drawHandles(builder, inputs.handles, inputs.activeHandle);
    const snap = drag?.snap ?? feedback.snap;
    if (snap) {
      drawSnap(builder, snap);
      if (feedback.showsSnapLabel ?? drag?.handle.isPoint) labels.push(snapLabel(viewer, snap));
    }
    this.onTop.set(builder);
    this.liveLabels.set(labels, viewer);
  }

  private readonly repaintText = () => {
    this.annotations.invalidate();
    this.lastInputs = undefined;
    this.renderer.invalidate();
  };
}
