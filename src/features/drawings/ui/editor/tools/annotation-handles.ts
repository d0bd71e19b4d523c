import { fromPlane, toPlane } from '../../../../../geometry/math/plane';
import { roundToNanometre, type Segment, type Vec3 } from '../../../../../geometry/math/vector';
import { add2 } from '../../../../../geometry/math/vector2';
import type { Handle } from '../../../../../interaction/manipulation/handle';
import type { ReviewCommand } from '../../../../../review/commands';
import type { AnnotationData } from '../../../annotations/annotation-kind';
import * as ANNOTATION_KINDS from '../../../annotations/kinds';
import type { Annotation } from '../../../records';
import { frameOfDrawing } from '../../../view-volume';
import type { DrawingEditor, PlacedDrawing } from '../drawing-editor';
import { paperHandle } from './paper-handle';
import { pickOnDrawing } from './snapping';

/** One handle for each point of an annotation, and any others that its kind has. */
export function annotationHandles(
  annotation: Annotation,
  placed: PlacedDrawing,
  { workspace, projections }: Pick<DrawingEditor, 'workspace' | 'projections'>,
): Handle[] {
  const kind = ANNOTATION_KINDS[annotation.kind];
  const { drawing } = placed;
  const frame = frameOfDrawing(drawing);
  const change = (fields: Partial<AnnotationData>): ReviewCommand => ({
    type: 'annotation',
    id: annotation.id,
    ...fields,
  });

  function pointHandle(point: Vec3, index: number): Handle {
    const at = toPlane(frame, point);
    // A drag asks for the snap and then for the command, which needs to know the line that was snapped to.
    let snappedLine: Segment | undefined;
    const handle = paperHandle(`point-${index}`, at, placed, (shift) => {
      const to = { point: roundToNanometre(fromPlane(frame, add2(at, shift))), line: snappedLine };
      const model = { volume: drawing, sceneState: workspace.scene.committed.value };
      return change(kind.movePoint(annotation, index, to, model));
    });
    if (!kind.pointSnaps(annotation, index)) return handle;
    return {
      ...handle,
      snapsTo(pointer) {
        const pick = pickOnDrawing(placed, projections.of(drawing), pointer);
        snappedLine = pick?.line;
        return pick?.snap.kind === 'face' ? undefined : pick?.snap;
      },
    };
  }

  const extraHandles = kind
    .extraHandles(annotation, frame)
    .map((extra) =>
      paperHandle(extra.id, extra.at, placed, (shift) => change(extra.changesAt(add2(extra.at, shift)))),
    );
  return [...annotation.points.map(pointHandle), ...extraHandles];
}
