import { pathLength } from '../../../geometry/math/measures';
import { formatLength } from '../../../model/text/format-quantity';
import { MOST_POINTS, pointOf, segmentsThrough } from '../../markup';
import { leaderAt, pickedPoints, pointStep } from '../kind-parts';
import type { MeasurementKind } from '../measurement-kind';

export const polyline: MeasurementKind = {
  label: 'Polyline',
  order: 20,
  pointCount: [2, MOST_POINTS],
  validate: () => undefined,
  steps: [
    pointStep('Pick where it starts.'),
    pointStep('Pick the next point.'),
    pointStep('Pick the next point, or the last again to finish.'),
  ],
  joins: 'path',
  measure: pickedPoints,
  whenPointMoves: 'stays',
  format: ({ points }, units) => formatLength(pathLength(points), units),
  details: ({ points }, units) =>
    segmentsThrough(points)
      .map((ends) => formatLength(pathLength(ends), units))
      .join(' + '),
  csvValue: ({ points }) => [pathLength(points), 'm'],
  shapes: (data, text) => [{ kind: 'path', points: data.points }, leaderAt(pointOf(data, -1), text)],
  segments: ({ points }) => segmentsThrough(points),
  toIfc: ({ points }) => ({ name: 'Polyline', objectType: 'DIMENSION', curves: [points] }),
};
