import type { AnnotationShape } from '../../geometry/annotation-shape';
import { pathLength } from '../../geometry/math/measures';
import { subtract, type Vec3 } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import type { Hit } from '../../interaction/raycast';
import { formatLength } from '../../model/text/format-quantity';
import { pointOf } from '../markup';
import type { MeasurementData, MeasurementKind, MeasurementPick, PickStep } from './measurement-kind';

// These are the pieces that several kinds of measurement share.

export const pointStep = (hint: string): PickStep => ({ picks: 'point', hint });

export const pickedPoints = (picks: readonly MeasurementPick[]): MeasurementData => ({
  points: picks.map(({ point }) => point),
});

/** The surface that a `face` or `element` step picked. */
export function hitOf(picks: readonly MeasurementPick[], index: number): Hit {
  const hit = picks[index]?.hit;
  if (!hit) throw new InputError('Pick a surface of the model.');
  return hit;
}

export const leaderAt = (point: Vec3, text: string): AnnotationShape => ({
  kind: 'leader',
  points: [point],
  text,
});

const endsOf = (data: MeasurementData): [Vec3, Vec3] => [pointOf(data, 0), pointOf(data, 1)];

/** The behaviour of a straight length between two points. `ifcName` names its IfcAnnotation. */
export const straightLength = (ifcName: string) =>
  ({
    pointCount: [2, 2],
    validate: () => undefined,
    format: ({ points }, units) => formatLength(pathLength(points), units),
    details: (data, units) =>
      subtract(pointOf(data, 1), pointOf(data, 0))
        .map((part, axis) => `${'XYZ'.charAt(axis)} ${formatLength(Math.abs(part), units)}`)
        .join(', '),
    csvValue: ({ points }) => [pathLength(points), 'm'],
    shapes: (data, text) => [{ kind: 'dimension', points: endsOf(data), text }],
    segments: (data) => [endsOf(data)],
    toIfc: ({ points }) => ({ name: ifcName, objectType: 'DIMENSION', curves: [points] }),
  }) satisfies Partial<MeasurementKind>;

/** The behaviour of a value that is read at one spot with one click. */
export const AT_ONE_SPOT = {
  pointCount: [1, 1],
  joins: 'nothing',
  segments: () => [],
} satisfies Partial<MeasurementKind>;
