import { polylineOf } from '../../../../../formats/plot/placement';
import { path, type Primitive } from '../../../../../formats/plot/primitives';
import { consecutivePairs } from '../../../../../geometry/math/lists';
import { rectCorners } from '../../../../../geometry/math/rect';
import type { Segment, Vec3 } from '../../../../../geometry/math/vector';
import { figuresOf } from '../../../annotations/figures';
import { primitivesOf } from '../../../annotations/kind-parts';
import type { DrawingInputs } from '../../../drawing-inputs';
import type { Annotation, Viewport } from '../../../records';
import { frameOfDrawing } from '../../../view-volume';
import { cropOf } from '../../../viewports';
import type { PlacedDrawing } from '../drawing-editor';

/** An annotation's figures or a viewport's border, in the drawing's metres. */
export function primitivesOnDrawing(
  record: Annotation | Viewport,
  { drawing, scale }: PlacedDrawing,
  inputs: DrawingInputs,
): Primitive[] {
  if (record.type === 'viewport') return [path(rectCorners(cropOf(record, drawing)), true)];
  return primitivesOf(figuresOf(record, frameOfDrawing(drawing), scale, inputs));
}

/** The primitives as segments where the drawing is shown. A text gives the box around it. */
export function guidesOf(primitives: readonly Primitive[], { surface }: PlacedDrawing): Segment[] {
  return primitives.flatMap((primitive) =>
    consecutivePairs(polylineOf(primitive).map((point) => surface.toProject(point))),
  );
}

export function captionsOf(
  primitives: readonly Primitive[],
  { surface }: PlacedDrawing,
): { text: string; at: Vec3 }[] {
  return primitives
    .filter((primitive) => primitive.kind === 'text')
    .map(({ text, at }) => ({ text, at: surface.toProject(at) }));
}
