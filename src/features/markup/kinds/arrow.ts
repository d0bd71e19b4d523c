import type { AnnotationShape } from '../../../geometry/annotation-shape';
import { itemAt } from '../../../geometry/math/lists';
import type { Vec3 } from '../../../geometry/math/vector';
import { drawnCurves } from '../ifc-curves';
import type { SketchKind } from '../sketch-kind';

const arrowThrough = (points: readonly Vec3[]): AnnotationShape => ({
  kind: 'arrow',
  points: [itemAt(points, 0), itemAt(points, 1)],
  text: '',
});

export const arrow: SketchKind = {
  order: 20,
  icon: 'arrow',
  pointCount: [2, 2],
  isClosed: false,
  hasMovablePoints: true,
  modes: [
    {
      name: 'arrow',
      label: 'Arrow',
      hint: 'Hold, and draw from the arrow’s tail to its head.',
      drawsOn: 'model or air',
      keeps: 'ends',
    },
  ],
  shapes: (points) => [arrowThrough(points)],
  toIfc: (points) => ({ name: 'Arrow', objectType: 'LINEWORK', curves: drawnCurves(arrowThrough(points)) }),
};
