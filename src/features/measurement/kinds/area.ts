import { areaVector, meanPoint, pathLength } from '../../../geometry/math/measures';
import { length } from '../../../geometry/math/vector';
import { formatArea, formatLength } from '../../../model/text/format-quantity';
import { closedLoop, MOST_POINTS, segmentsThrough } from '../../markup';
import { pickedPoints, pointStep } from '../kind-parts';
import type { MeasurementKind } from '../measurement-kind';

export const area: MeasurementKind = {
  label: 'Area',
  order: 40,
  pointCount: [3, MOST_POINTS],
  validate: () => undefined,
  steps: [
    pointStep('Pick the first corner.'),
    pointStep('Pick the next point.'),
    pointStep('Pick the next point.'),
    pointStep('Pick the next corner, or the first to finish.'),
  ],
  joins: 'loop',
  measure: pickedPoints,
  whenPointMoves: 'stays',
  format: ({ points }, units) => formatArea(length(areaVector(points)), units),
  details: ({ points }, units) => `Perimeter ${formatLength(pathLength(closedLoop(points)), units)}`,
  csvValue: ({ points }) => [length(areaVector(points)), 'm²'],
  shapes: ({ points }, text) => [
    { kind: 'path', points: closedLoop(points) },
    { kind: 'label', points: [meanPoint(points)], text },
  ],
  segments: ({ points }) => segmentsThrough(closedLoop(points)),
  toIfc: ({ points }) => ({ name: 'Area', objectType: 'LINEWORK', curves: [closedLoop(points)] }),
};
