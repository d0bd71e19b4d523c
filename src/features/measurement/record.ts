import * as z from 'zod/mini';
import { IDENTITY, isSameTransform, keepsAngles, type Transform } from '../../geometry/math/transform';
import type { Vec3 } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import type { Units } from '../../model/text/units';
import { anchorsField, movedPoint } from '../../review/edits/anchors';
import type { Revision } from '../../review/edits/revision';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import { keyIn, point, pointList } from '../../review/values';
import { describePointCount, hasPointCount, type Markup, refuseDegenerate } from '../markup';
import * as MEASUREMENT_KINDS from './kinds';
import type { MeasurementData } from './measurement-kind';

export type MeasurementKindName = keyof typeof MEASUREMENT_KINDS;

export const measurementFields = {
  kind: keyIn(MEASUREMENT_KINDS),
  points: pointList,
  normal: z.optional(point),
  volume: z.optional(z.number().check(z.gt(0))),
  onMap: z.optional(point),
};

/** Says what a measurement lacks for its kind, if it lacks anything. */
export function validateMeasurement(
  data: MeasurementData & { readonly kind: MeasurementKindName },
): string | undefined {
  const { pointCount, validate } = MEASUREMENT_KINDS[data.kind];
  return hasPointCount(data.points, pointCount) ? validate(data) : describePointCount(data.kind, pointCount);
}

const schema = recordSchema('measurement', { ...measurementFields, ...anchorsField }).check(
  z.refine((data) => !validateMeasurement(data)),
);

export type Measurement = z.infer<typeof schema>;

declare module '../../review/records' {
  interface RecordTypes {
    measurement: Measurement;
  }
}

/** Returns the measurement, or throws if its data does not make one of its kind. */
export function checkedMeasurement(measurement: Measurement): Measurement {
  const problem = validateMeasurement(measurement);
  if (problem) throw new InputError(problem);
  refuseDegenerate(measurement.points, MEASUREMENT_KINDS[measurement.kind].joins === 'loop');
  return measurement;
}

export const formatMeasurement = (measurement: Measurement, units: Units): string =>
  MEASUREMENT_KINDS[measurement.kind].format(measurement, units);

export const measurementDetails = (measurement: Measurement, units: Units): string =>
  MEASUREMENT_KINDS[measurement.kind].details(measurement, units);

export function measurementMarkup(measurement: Measurement): Markup {
  const { points, normal } = measurement;
  const kind = MEASUREMENT_KINDS[measurement.kind];
  const kindAfterMove = kind.whenPointMoves === 'becomes distance' ? 'distance' : measurement.kind;
  const movePoint = (index: number, to: Vec3) =>
    checkedMeasurement({ ...measurement, kind: kindAfterMove, points: points.with(index, to) });
  return {
    record: measurement,
    points,
    segments: kind.segments(measurement),
    layer: 'MEASUREMENTS',
    labelStyle: 'value',
    shapes: (units) => kind.shapes(measurement, kind.format(measurement, units), units),
    movePoint: kind.whenPointMoves === 'refused' ? undefined : movePoint,
    transformed: (mapPoint, mapDirection) => ({
      ...measurement,
      points: points.map(mapPoint),
      ...(normal && { normal: mapDirection(normal) }),
    }),
    toIfc: () => kind.toIfc(measurement),
  };
}

function followElements(
  measurement: Measurement,
  motions: readonly Transform[],
  revision: Revision,
): Measurement {
  const kind = MEASUREMENT_KINDS[measurement.kind];
  const points = measurement.points.map((each, index) => movedPoint(each, motions[index]));
  const [motion = IDENTITY] = motions;
  const movesAsOne = motions.every((each) => isSameTransform(each, motion));
  const isDistance = kind.whenPointMoves === 'becomes distance' && !(movesAsOne && keepsAngles(motion));
  return {
    ...measurement,
    points,
    ...(isDistance && { kind: 'distance' }),
    ...kind.follow?.(measurement, { points, motion, movesAsOne, models: revision.models }),
  };
}

/** A measurement that is drawn but not stored, such as one that is under way. */
export const draftMeasurement = (kind: MeasurementKindName, data: MeasurementData): Markup =>
  measurementMarkup({ ...data, type: 'measurement', kind, id: '', created: 0 });

/** Review format 1 had only the distance, as `from` and `to`. */
const formatOneDistance = z.looseObject({ type: z.literal('measurement'), from: point, to: point });

export const measurementRecord: RecordDefinition<Measurement> = {
  schema,
  access: 'commenters',
  merge: { together: [['kind', 'points', 'normal', 'volume', 'onMap', 'anchors']] },
  follow: followElements,
  migrate(json) {
    // Every record that is read comes by here, and a parse that fails is slow.
    if (typeof json !== 'object' || json === null || !('from' in json)) return json;
    const old = formatOneDistance.safeParse(json).data;
    return old ? { ...old, kind: 'distance', points: [old.from, old.to] } : json;
  },
  asMarkup: measurementMarkup,
};
