import { isEndOn, shapePrimitives } from '../../formats/plot/annotation-primitives';
import type { Dimension, DrawingItem } from '../../formats/plot/primitives';
import { wrapDrawingText } from '../../formats/plot/text-layout';
import type { AnnotationShape } from '../../geometry/annotation-shape';
import { isHorizontalPlane, type PlaneFrame, signedDistance, toPlane } from '../../geometry/math/plane';
import { rectContains } from '../../geometry/math/rect';
import type { Vec3 } from '../../geometry/math/vector';
import { angleFrom, distance2 } from '../../geometry/math/vector2';
import { formatLength } from '../../model/text/format-quantity';
import { METRIC } from '../../model/text/units';
import type { Markup } from '../markup';
import type { DrawingInputs } from './drawing-inputs';
import { layerOf } from './layers';
import { type Drawing, STANDARD_STYLE } from './records';
import { frameOfDrawing, rectOfDrawing } from './view-volume';

/** In millimetres on paper. */
const TEXT_HEIGHT = 2.5;
/** In metres. A markup on a face this little before the plane still belongs to the drawing. */
const BEFORE_PLANE = 0.3;

/** The markups that a drawing's volume holds or its plane passes through, and on a plan all those of its storey. */
export function markupsOn(drawing: Drawing, { markups, models }: DrawingInputs): Markup[] {
  const frame = frameOfDrawing(drawing);
  const rect = rectOfDrawing(drawing);
  const model = models.find(({ storeys }) => storeys.length > 0);
  const isOnStoreyOfPlan = (point: Vec3) =>
    isHorizontalPlane(frame) &&
    model !== undefined &&
    model.storeyAt(point[2]) === model.storeyAt(frame.origin[2]);
  return markups.filter(({ points }) => {
    const heights = points.map((point) => signedDistance(frame, point));
    const isInDepth = Math.min(...heights) <= BEFORE_PLANE && Math.max(...heights) >= -drawing.depth;
    const isInRect = points.some((point) => rectContains(rect, toPlane(frame, point)));
    return isInRect && (isInDepth || points.some(isOnStoreyOfPlan));
  });
}

export function markupItems(drawing: Drawing, inputs: DrawingInputs, scale: number): DrawingItem[] {
  const frame = frameOfDrawing(drawing);
  return markupsOn(drawing, inputs).flatMap((markup) =>
    markup.shapes(inputs.units).map((shape) => {
      const primitives = shapePrimitives(shape, frame, (TEXT_HEIGHT * scale) / 1000).map((primitive) =>
        primitive.kind === 'text' ? { ...primitive, text: wrapDrawingText(primitive.text) } : primitive,
      );
      const dimension = cadDimensionOf(shape, frame, scale);
      return { layer: layerOf(drawing, markup.layer), primitives, color: markup.color, dimension };
    }),
  );
}

/** Returns undefined unless the shape is a measured length that is seen from the side. */
function cadDimensionOf(shape: AnnotationShape, frame: PlaneFrame, scale: number): Dimension | undefined {
  if (shape.kind !== 'dimension') return undefined;
  const from = toPlane(frame, shape.points[0]);
  const to = toPlane(frame, shape.points[1]);
  if (isEndOn(from, to)) return undefined;
  // A length that slopes out of the plane shows its true value, which CAD cannot measure.
  const suffix = shape.text === formatLength(distance2(from, to), METRIC) ? ' m' : undefined;
  const style = { ...STANDARD_STYLE, name: 'Measurement', units: 'metres' } as const;
  return { from, to, through: to, measures: angleFrom(from, to), style, scale, suffix };
}
