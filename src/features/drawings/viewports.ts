import { clipItem } from '../../formats/plot/placement';
import type { DrawingItem, Placement2D } from '../../formats/plot/primitives';
import { toPlane } from '../../geometry/math/plane';
import { centredRect, type Rect, rectCentre } from '../../geometry/math/rect';
import type { Vec2 } from '../../geometry/math/vector';
import { add2, scale2 } from '../../geometry/math/vector2';
import type { DrawingInputs } from './drawing-inputs';
import { drawingItems } from './drawing-items';
import type { ProjectedView } from './projection/projected-view';
import type { Drawing, Viewport } from './records';
import { frameOfDrawing } from './view-volume';

/** In millimetres. */
export const sizeOnPaper = ({ width, height, scale }: Pick<Viewport, 'width' | 'height' | 'scale'>): Vec2 =>
  scale2([width, height], 1000 / scale);

/** The part of its drawing that a viewport shows, in the drawing's metres. */
export const cropOf = (viewport: Viewport, drawing: Drawing): Rect =>
  centredRect(toPlane(frameOfDrawing(drawing), viewport.centre), [viewport.width, viewport.height]);

/** Maps the drawing's metres to millimetres on paper, so that the viewport's middle lands at `at`. */
export function viewportPlacement(viewport: Viewport, drawing: Drawing, at: Vec2): Placement2D {
  const factor = 1000 / viewport.scale;
  return { factor, angle: 0, shift: add2(at, rectCentre(cropOf(viewport, drawing)), -factor) };
}

/** The drawing as the viewport shows it: cropped, and with its text sized for the viewport's scale. */
export function viewportItems(
  viewport: Viewport,
  drawing: Drawing,
  projectedView: ProjectedView | undefined,
  inputs: DrawingInputs,
): DrawingItem[] {
  const crop = cropOf(viewport, drawing);
  return drawingItems(drawing, projectedView, inputs, viewport.scale).map((item) => clipItem(item, crop));
}
