import { pointFromLocal } from '../../../geometry/math/axes';
import { itemAt } from '../../../geometry/math/lists';
import { angleInDegrees } from '../../../geometry/math/measures';
import { rotation } from '../../../geometry/math/transform';
import {
  cross,
  distance,
  length,
  lerp,
  normalize,
  subtract,
  UP,
  type Vec3,
} from '../../../geometry/math/vector';
import { formatDegrees } from '../../../model/text/format-quantity';
import { pointOf, segmentsThrough } from '../../markup';
import { pickedPoints, pointStep } from '../kind-parts';
import type { MeasurementData, MeasurementKind } from '../measurement-kind';

const ARC_SEGMENTS = 12;

function arcBetween(vertex: Vec3, a: Vec3, b: Vec3): Vec3[] {
  const radius = 0.35 * Math.min(distance(vertex, a), distance(vertex, b));
  const start = lerp(vertex, a, radius / (distance(vertex, a) || 1));
  const square = cross(subtract(a, vertex), subtract(b, vertex));
  const axis = length(square) > 1e-9 ? normalize(square) : UP;
  const degrees = angleInDegrees(vertex, a, b);
  return Array.from({ length: ARC_SEGMENTS + 1 }, (_, i) =>
    pointFromLocal(rotation(vertex, axis, (degrees * i) / ARC_SEGMENTS), start),
  );
}

/** The vertex is the middle one of the three points. */
const vertexAndArms = (data: MeasurementData) =>
  [pointOf(data, 1), pointOf(data, 0), pointOf(data, 2)] as const;

export const angle: MeasurementKind = {
  label: 'Angle',
  order: 30,
  pointCount: [3, 3],
  validate: () => undefined,
  steps: [
    pointStep('Pick a point on one arm.'),
    pointStep('Pick the corner of the angle.'),
    pointStep('Pick a point on the other arm.'),
  ],
  joins: 'points',
  measure: pickedPoints,
  whenPointMoves: 'stays',
  format: (data) => formatDegrees(angleInDegrees(...vertexAndArms(data))),
  details: () => '',
  csvValue: (data) => [angleInDegrees(...vertexAndArms(data)), '°'],
  shapes(data, text) {
    const arc = arcBetween(...vertexAndArms(data));
    const middle = itemAt(arc, Math.floor(arc.length / 2));
    return [
      { kind: 'path', points: data.points },
      { kind: 'path', points: arc },
      { kind: 'label', points: [middle], text },
    ];
  },
  segments: ({ points }) => segmentsThrough(points),
  toIfc: ({ points }) => ({ name: 'Angle', objectType: 'ANGLE', curves: [points] }),
};
