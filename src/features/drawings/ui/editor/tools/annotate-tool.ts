import { batch } from '@preact/signals-core';
import { path } from '../../../../../formats/plot/primitives';
import { consecutivePairs, isNonEmpty, itemAt } from '../../../../../geometry/math/lists';
import { toPlane } from '../../../../../geometry/math/plane';
import { rectAround, rectCorners } from '../../../../../geometry/math/rect';
import { lerp, roundToNanometre, type Vec3 } from '../../../../../geometry/math/vector';
import { InputError } from '../../../../../ifc/input-error';
import type { Handle } from '../../../../../interaction/manipulation/handle';
import type { Pointer } from '../../../../../interaction/pointer';
import { catchInputError } from '../../../../../interaction/prompt';
import type { Deletion, Tool, ToolFeedback } from '../../../../../interaction/tool';
import { LONGEST_NAME, LONGEST_NOTE } from '../../../../../review/values';
import type { AnnotateStep } from '../../../annotations/annotation-kind';
import { areSamePoint } from '../../../annotations/kind-parts';
import * as ANNOTATION_KINDS from '../../../annotations/kinds';
import { type Annotation, type Drawing, STANDARD_STYLE, viewportsOf } from '../../../records';
import { createdId } from '../../../upsert-command';
import { frameOfDrawing } from '../../../view-volume';
import { type AnnotateMode, type AnnotateState, SELECT_MODE, VIEWPORT_MODE } from '../annotate-state';
import type { DrawingEditor, PlacedDrawing } from '../drawing-editor';
import { viewVolumeEdges } from './frame-tool';
import { captionsOf, guidesOf, primitivesOnDrawing } from './outlines';
import { PaperSelection } from './paper-selection';
import { type DrawingPick, pickOnDrawing } from './snapping';

type AnnotationFields = Omit<Annotation, 'type' | 'id' | 'created' | 'author'>;

type Preview = Pick<ToolFeedback, 'guides' | 'captions'>;

/** An annotation that is under way is laid out with this text, until its own is typed. */
const PLACEHOLDER_TEXT = '…';

/** The last step repeats in a mode that takes any number of points. */
const stepAt = ({ steps }: AnnotateMode, index: number): AnnotateStep => steps[index] ?? itemAt(steps, -1);

/** Annotates a drawing wherever it is shown. */
export class AnnotateTool implements Tool {
  readonly selection: PaperSelection;
  private readonly state: AnnotateState;

  constructor(private readonly editor: DrawingEditor) {
    this.selection = new PaperSelection(editor);
    this.state = editor.annotate;
  }

  get canFinish(): boolean {
    const { picks, steps } = this.state.mode.value;
    return picks === 'chain' && this.state.points.value.length >= steps.length - 1;
  }

  private get nextStep(): AnnotateStep {
    return stepAt(this.state.mode.value, this.state.points.value.length);
  }

  private get isPrompting(): boolean {
    return this.editor.workspace.prompt.state.value !== undefined;
  }

  hint(): string {
    if (!this.editor.isShown.value) return 'Make or open a drawing in Drawings.';
    if (!this.editor.activeDrawing.value)
      return 'Pick a viewport to move or resize it. Pick it twice to annotate in it.';
    return this.nextStep.hint;
  }

  /** The paper hides the selected elements, so Delete never reaches those from here. */
  deletion(): Deletion {
    const { chosen } = this.selection;
    return chosen
      ? { command: { type: 'remove', id: chosen.record.id } }
      : { obstacle: 'Pick an annotation first.' };
  }

  handles(): readonly Handle[] {
    return this.selection.handles();
  }

  feedback(pointer: Pointer | undefined): ToolFeedback {
    const placed = this.editor.activeDrawing.value;
    const volumeEdges = this.editor.place.value === 'model' ? viewVolumeEdges(this.editor) : [];
    if (!placed || this.state.mode.value === SELECT_MODE) {
      const { guides = [], captions } = this.selection.feedback(pointer);
      return { guides: [...volumeEdges, ...guides], captions };
    }
    const picked = this.state.points.value;
    const next = pointer && !this.isPrompting ? this.pickUnder(pointer, placed) : undefined;
    const points = next ? [...picked, next.point] : picked;
    const frame = frameOfDrawing(placed.drawing);
    const shownPoints = points.map((point) => placed.surface.toProject(toPlane(frame, point)));
    const preview =
      this.state.mode.value === VIEWPORT_MODE
        ? viewportPreview(placed, points)
        : this.annotationPreview(placed, points, next);
    // Two points that do not make anything yet are joined by a line.
    const rubberBand = shownPoints.length === 2 ? consecutivePairs(shownPoints) : [];
    return {
      guides: [...(preview?.guides ?? rubberBand), ...volumeEdges],
      captions: preview?.captions,
      snap: next?.snap,
      showsSnapLabel: next?.snap.kind !== 'face',
      marks: shownPoints.slice(0, picked.length),
    };
  }

  click(pointer: Pointer): void {
    if (this.isPrompting) return;
    const placed = this.editor.activeDrawing.value;
    const mode = this.state.mode.value;
    if (!placed || mode === SELECT_MODE) {
      this.selection.click(pointer);
      return;
    }
    const pick = this.pickUnder(pointer, placed);
    if (!pick) return;
    if (this.isPickedAgain(pick.point)) {
      if (this.canFinish) this.finish();
      return;
    }
    const earlier = this.state.points.value;
    const picksLine = mode.picks === 'line' && earlier.length === 0;
    const points = picksLine ? (pick.line ?? []) : [...earlier, pick.point];
    if (mode.picks === 'chain' || points.length < mode.steps.length) this.state.points.value = points;
    else this.finishWith(points, pick);
  }

  doubleClick(pointer: Pointer): void {
    if (this.state.mode.value === SELECT_MODE) this.selection.activateViewportUnder(pointer);
  }

  finish(): void {
    this.finishWith(this.state.points.value, undefined);
  }

  /** Takes back a point, then the mode, then the choice, and last leaves the active viewport. */
  escape(): boolean {
    const { chosenId, activeViewportId } = this.editor;
    const { mode, points } = this.state;
    if (points.value.length > 0) points.value = mode.value.picks === 'line' ? [] : points.value.slice(0, -1);
    else if (mode.value !== SELECT_MODE) mode.value = SELECT_MODE;
    else if (chosenId.value) chosenId.value = undefined;
    else if (activeViewportId.value) activeViewportId.value = undefined;
    else return false;
    return true;
  }

  private pickUnder(pointer: Pointer, placed: PlacedDrawing): DrawingPick | undefined {
    const projectedView = this.nextStep.snaps ? this.editor.projections.of(placed.drawing) : undefined;
    return pickOnDrawing(placed, projectedView, pointer);
  }

  private isPickedAgain(point: Vec3): boolean {
    if (this.nextStep.mayCoincide) return false;
    const mode = this.state.mode.value;
    return this.state.points.value.some(
      (earlier, index) => !stepAt(mode, index).mayCoincide && areSamePoint(earlier, point),
    );
  }

  /** Returns undefined while there are too few points to show anything. Throws an InputError if they give no result. */
  private annotationFrom(
    { drawing, scale }: PlacedDrawing,
    points: readonly Vec3[],
    latest: DrawingPick | undefined,
  ): AnnotationFields | undefined {
    const { kind } = this.state.mode.value;
    if (!kind || !isNonEmpty(points)) return undefined;
    const { options } = this.state;
    const sceneState = this.editor.workspace.scene.committed.value;
    const data = ANNOTATION_KINDS[kind].fromPicks({
      points,
      latest,
      options,
      scale,
      volume: drawing,
      sceneState,
    });
    const style = this.state.style.value;
    const styleExists = style === STANDARD_STYLE.id || this.editor.records.has(style);
    return data && { ...data, kind, drawing: drawing.id, style: styleExists ? style : undefined };
  }

  private annotationPreview(
    placed: PlacedDrawing,
    points: readonly Vec3[],
    latest: DrawingPick | undefined,
  ): Preview | undefined {
    let fields: AnnotationFields | undefined;
    try {
      fields = this.annotationFrom(placed, points, latest);
    } catch (error) {
      // The person is told why the points give no result only when they click.
      if (!(error instanceof InputError)) throw error;
    }
    if (!fields) return undefined;
    const draft: Annotation = { text: PLACEHOLDER_TEXT, ...fields, type: 'annotation', id: '', created: 0 };
    const primitives = primitivesOnDrawing(draft, placed, this.editor.inputs.value);
    const lines = primitives.filter(({ kind }) => kind !== 'text');
    return {
      guides: guidesOf(lines, placed),
      captions: captionsOf(primitives, placed).filter(({ text }) => text !== PLACEHOLDER_TEXT),
    };
  }

  private finishWith(points: readonly Vec3[], latest: DrawingPick | undefined): void {
    const placed = this.editor.activeDrawing.value;
    if (!placed) return;
    const problem = catchInputError(() => {
      if (this.state.mode.value === VIEWPORT_MODE) this.addViewport(placed.drawing, points);
      else this.addAnnotation(placed, points, latest);
    });
    if (problem) this.editor.workspace.notify(problem);
  }

  private addAnnotation(
    placed: PlacedDrawing,
    points: readonly Vec3[],
    latest: DrawingPick | undefined,
  ): void {
    const { review, prompt } = this.editor.workspace;
    const fields = this.annotationFrom(placed, points, latest);
    if (!fields) return;
    const store = (text?: string) => {
      if (text?.trim() === '') throw new InputError('Write the text first');
      review.run({ ...fields, type: 'annotation', text });
      this.state.points.value = [];
    };
    if (ANNOTATION_KINDS[fields.kind].requiredField !== 'text') {
      store();
      return;
    }
    this.state.points.value = points;
    prompt.ask({
      label: 'Text',
      keys: 'lines',
      longest: LONGEST_NOTE,
      answer: store,
      cancel: () => {
        this.state.points.value = points.slice(0, -1);
      },
    });
  }

  private addViewport(drawing: Drawing, [corner, opposite]: readonly Vec3[]): void {
    if (!corner || !opposite) return;
    const { editor } = this;
    const [across, up] = toPlane({ ...frameOfDrawing(drawing), origin: corner }, opposite);
    const name = `${drawing.name}, part ${viewportsOf(editor.records, drawing).length + 1}`;
    batch(() => {
      const changes = editor.workspace.review.run({
        type: 'viewport',
        drawing: drawing.id,
        name: name.slice(-LONGEST_NAME),
        centre: roundToNanometre(lerp(corner, opposite, 0.5)),
        width: Math.abs(across),
        height: Math.abs(up),
        scale: drawing.scale,
      });
      editor.useMode(SELECT_MODE);
      editor.chosenId.value = createdId(changes);
    });
  }
}

function viewportPreview(placed: PlacedDrawing, [corner, opposite]: readonly Vec3[]): Preview | undefined {
  if (!corner || !opposite) return undefined;
  const frame = frameOfDrawing(placed.drawing);
  const rect = rectAround([toPlane(frame, corner), toPlane(frame, opposite)]);
  return { guides: guidesOf([path(rectCorners(rect), true)], placed) };
}
