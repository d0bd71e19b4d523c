import { MODEL_TEXT_HEIGHT, planeOfShape, shapePrimitives } from '../../formats/plot/annotation-primitives';
import type { AnnotationShape } from '../../geometry/annotation-shape';
import { fromPlane } from '../../geometry/math/plane';
import { UP, type Vec3 } from '../../geometry/math/vector';
import type { MarkupIfc } from './markup';

/** The lines that a shape is drawn with, with its leader or arrowhead, for where no other program would add those. */
export function drawnCurves(shape: AnnotationShape): Vec3[][] {
  const frame = planeOfShape(shape, UP);
  return shapePrimitives(shape, frame, MODEL_TEXT_HEIGHT).flatMap((primitive) =>
    primitive.kind === 'path' ? [primitive.points.map((at) => fromPlane(frame, at))] : [],
  );
}

/** A text with a leader to one point. */
export const leaderIfc = (name: string, at: Vec3): MarkupIfc => ({
  name,
  objectType: 'TEXT_LEADER',
  curves: drawnCurves({ kind: 'leader', points: [at], text: name }),
});
