import { angularDimension } from '../../../../formats/plot/dimensions';
import type { AnnotationKind } from '../annotation-kind';
import { areSamePoint, pointOnDrawing, replacePoint, snappingStep } from '../kind-parts';

/** The second point is the vertex, and the others are on the two arms. */
export const angle: AnnotationKind = {
  order: 20,
  pointCount: [3, 3],
  requiredField: undefined,

  layer: 'DIMENSIONS',
  figures(data, { frame, pen }) {
    const at = (index: number) => pointOnDrawing(data, index, frame);
    return [angularDimension([at(0), at(1), at(2)], pen)];
  },
  toIfc: ({ points }) => ({ objectType: 'ANGLE', curves: [points] }),

  modes: [
    {
      label: 'Angle',
      steps: [
        snappingStep('Pick a point on one arm.'),
        snappingStep('Pick the corner of the angle.'),
        snappingStep('Pick a point on the other arm.'),
      ],
      picks: 'points',
      option: undefined,
    },
  ],
  fromPicks({ points }) {
    const [first, vertex, last] = points;
    return vertex && last && !areSamePoint(first, vertex) ? { points } : undefined;
  },

  editableFields: [],
  pointSnaps: () => true,
  movePoint: replacePoint,
  extraHandles: () => [],
};
