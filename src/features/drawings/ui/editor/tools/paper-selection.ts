import { polylineOf } from '../../../../../formats/plot/placement';
import type { Primitive } from '../../../../../formats/plot/primitives';
import { loopContains } from '../../../../../geometry/math/polygon';
import { closestApproachToSegment, toleranceAt } from '../../../../../geometry/math/ray';
import { rectContains } from '../../../../../geometry/math/rect';
import type { Handle } from '../../../../../interaction/manipulation/handle';
import type { Pointer } from '../../../../../interaction/pointer';
import type { ToolFeedback } from '../../../../../interaction/tool';
import { type Records, recordsOfType } from '../../../../../review/records';
import { type Annotation, annotationsOf, type Viewport, viewportsOf } from '../../../records';
import { cropOf } from '../../../viewports';
import type { DrawingEditor, PlacedDrawing } from '../drawing-editor';
import { annotationHandles } from './annotation-handles';
import { captionsOf, guidesOf, primitivesOnDrawing } from './outlines';
import { viewportHandles } from './viewport-handles';

/** An annotation or a viewport, with the drawing that it is shown on. */
export interface PlacedRecord {
  readonly record: Annotation | Viewport;
  readonly placed: PlacedDrawing;
}

/** The Annotate tool's Select mode. It chooses annotations and viewports, and gives them handles. */
export class PaperSelection {
  constructor(private readonly editor: DrawingEditor) {}

  /** It is undefined also while the chosen record is not shown. */
  get chosen(): PlacedRecord | undefined {
    return this.placedRecord(this.editor.records, this.editor.chosenId.value);
  }

  handles(): Handle[] {
    const { chosen, editor } = this;
    if (!chosen) return [];
    const { record, placed } = chosen;
    return record.type === 'viewport'
      ? viewportHandles(record, placed, editor)
      : annotationHandles(record, placed, editor);
  }

  /** A drag shows as an outline, and the paper itself is painted again only when it ends. */
  feedback(pointer: Pointer | undefined): ToolFeedback {
    const { editor } = this;
    const previewedRecords = editor.workspace.review.shown.value;
    const outlinedIds = [
      this.chosen?.record.id,
      editor.activeViewportId.value,
      pointer && this.recordUnder(pointer)?.id,
      ...this.viewportsWithBorders().map(({ id }) => id),
    ];
    const outlines = outlinedIds
      .flatMap((id) => this.placedRecord(previewedRecords, id) ?? [])
      .map(({ record, placed }) => ({
        placed,
        primitives: primitivesOnDrawing(record, placed, editor.inputs.value),
      }));
    const dragged = editor.toolbox.drag.value ? outlines[0] : undefined;
    return {
      guides: outlines.flatMap(({ primitives, placed }) => guidesOf(primitives, placed)),
      captions: dragged && captionsOf(dragged.primitives, dragged.placed),
    };
  }

  click(pointer: Pointer): void {
    const { chosenId, workspace } = this.editor;
    const record = this.recordUnder(pointer);
    const isPickedAgain = record !== undefined && record.id === chosenId.value;
    // A controller has no double click, so in a headset a second pick goes into the viewport.
    if (isPickedAgain && workspace.navigation.isImmersed.value) this.activateViewportUnder(pointer);
    else chosenId.value = record?.id;
  }

  /** Goes into the viewport on a sheet that is pointed at. If there is none, it leaves the active one. */
  activateViewportUnder(pointer: Pointer): void {
    if (!this.editor.drawing.value) this.editor.activateViewport(this.sheetViewportUnder(pointer));
  }

  private placedRecord(records: Records, id: string | undefined): PlacedRecord | undefined {
    const { editor } = this;
    const record = records.get(id ?? '');
    if (record?.type !== 'annotation' && record?.type !== 'viewport') return undefined;
    const isViewportOnSheet = record.type === 'viewport' && !editor.drawing.value;
    const placed = isViewportOnSheet ? editor.drawingIn(record) : editor.activeDrawing.value;
    return placed?.drawing.id === record.drawing ? { record, placed } : undefined;
  }

  /** Only an open drawing shows its viewports' borders. On a sheet a border would be mistaken for a printed line. */
  private viewportsWithBorders(): Viewport[] {
    const drawing = this.editor.drawing.value;
    return drawing ? viewportsOf(this.editor.records, drawing) : [];
  }

  private sheetViewportUnder({ ray }: Pointer): Viewport | undefined {
    return recordsOfType(this.editor.records, 'viewport').findLast((viewport) => {
      const placed = this.editor.drawingIn(viewport);
      const at = placed?.surface.intersectRay(ray)?.at;
      return placed && at && rectContains(cropOf(viewport, placed.drawing), at);
    });
  }

  private recordUnder(pointer: Pointer): Annotation | Viewport | undefined {
    const placed = this.editor.activeDrawing.value;
    if (!placed) return this.sheetViewportUnder(pointer);
    const inputs = this.editor.inputs.value;
    const candidates = [...this.viewportsWithBorders(), ...annotationsOf(inputs.records, placed.drawing)];
    return candidates.findLast((record) =>
      isPointingAtAny(pointer, primitivesOnDrawing(record, placed, inputs), placed),
    );
  }
}

/** A line is picked within the pointer's tolerance. A text, a dot or a hatch is also picked anywhere inside it. */
function isPointingAtAny(
  { ray, tolerance }: Pointer,
  primitives: readonly Primitive[],
  placed: PlacedDrawing,
): boolean {
  const at = placed.surface.intersectRay(ray)?.at;
  const areas = primitives.filter(({ kind }) => kind !== 'path' && kind !== 'arc');
  if (at && areas.some((area) => loopContains(polylineOf(area), at))) return true;
  return guidesOf(primitives, placed).some((segment) => {
    const { gap, along } = closestApproachToSegment(ray, segment);
    return gap <= 0.7 * toleranceAt(tolerance, along);
  });
}
