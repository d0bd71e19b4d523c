import { linearDimensions } from '../../../../formats/plot/dimensions';
import { itemAt } from '../../../../geometry/math/lists';
import { toPlane } from '../../../../geometry/math/plane';
import { normalize, roundToNanometre, subtract } from '../../../../geometry/math/vector';
import { angleFrom } from '../../../../geometry/math/vector2';
import { frameOfDrawing } from '../../view-volume';
import type { AnnotateStep, AnnotationKind } from '../annotation-kind';
import { areSamePoint, curvesOf, replacePoint, snappingStep, vectorOnDrawing } from '../kind-parts';

const FIRST_POINT = snappingStep('Pick the first point.');
const SECOND_POINT = snappingStep('Pick the second point.');
const DIMENSION_LINE: AnnotateStep = {
  hint: 'Pick where the dimension line goes.',
  snaps: false,
  mayCoincide: true,
};

/**
 * A chain of lengths. The last point is on the dimension line, and the lengths are measured between the others.
 * `direction` is the direction that they are measured in.
 */
export const dimension: AnnotationKind = {
  order: 10,
  pointCount: [3, 200],
  requiredField: undefined,

  layer: 'DIMENSIONS',
  figures(data, { frame, pen }) {
    const points = data.points.map((point) => toPlane(frame, point));
    const angle = data.direction
      ? angleFrom([0, 0], vectorOnDrawing(data.direction, frame))
      : angleFrom(itemAt(points, 0), itemAt(points, 1));
    return linearDimensions(points.slice(0, -1), itemAt(points, -1), angle, pen);
  },
  toIfc(_data, { figures, frame }) {
    const dimensionLines = figures.map(({ primitives }) => itemAt(primitives, 0));
    return { objectType: 'DIMENSION', curves: curvesOf(dimensionLines, frame) };
  },

  modes: [
    {
      label: 'Dimension',
      steps: [FIRST_POINT, SECOND_POINT, DIMENSION_LINE],
      picks: 'points',
      option: 'direction',
    },
    {
      label: 'Of a line',
      // The first click also gives the second point, so the second hint is never shown.
      steps: [snappingStep('Pick the line to dimension.'), SECOND_POINT, DIMENSION_LINE],
      picks: 'line',
      option: undefined,
    },
    {
      label: 'Chain',
      steps: [
        FIRST_POINT,
        SECOND_POINT,
        DIMENSION_LINE,
        snappingStep('Pick the next point, or the last again to finish.'),
      ],
      picks: 'chain',
      option: 'direction',
    },
  ],
  fromPicks({ points, options, volume }) {
    const [first, second, onLine, ...further] = points;
    if (!second || areSamePoint(first, second)) return undefined;
    const direction =
      options.direction === 'aligned'
        ? normalize(subtract(second, first))
        : frameOfDrawing(volume)[options.direction];
    return { points: [first, second, ...further, onLine ?? second], direction: roundToNanometre(direction) };
  },

  editableFields: [],
  pointSnaps: ({ points }, index) => index < points.length - 1,
  movePoint: replacePoint,
  extraHandles: () => [],
};
