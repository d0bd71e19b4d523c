import * as z from 'zod/mini';
import type { Vec3 } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import { color, keyIn, pointList } from '../../review/values';
import * as SKETCH_KINDS from './kinds';
import type { Markup } from './markup';
import { closedLoop, describePointCount, hasPointCount, refuseDegenerate, segmentsThrough } from './points';

export const INK_COLORS = { Red: '#e5282e', Amber: '#f2a20c', Green: '#22a055', Blue: '#1f63e0' };

export const sketchFields = { kind: keyIn(SKETCH_KINDS), points: pointList, color };

const schema = recordSchema('sketch', sketchFields).check(
  z.refine(({ kind, points }) => hasPointCount(points, SKETCH_KINDS[kind].pointCount)),
);

export type SketchRecord = z.infer<typeof schema>;

declare module '../../review/records' {
  interface RecordTypes {
    sketch: SketchRecord;
  }
}

/** Returns the sketch, or throws if its points do not make one of its kind. */
export function checkedSketch(sketch: SketchRecord): SketchRecord {
  const { pointCount, isClosed } = SKETCH_KINDS[sketch.kind];
  if (!hasPointCount(sketch.points, pointCount))
    throw new InputError(describePointCount(sketch.kind, pointCount));
  refuseDegenerate(sketch.points, isClosed);
  return sketch;
}

export function sketchMarkup(sketch: SketchRecord): Markup {
  const { points } = sketch;
  const kind = SKETCH_KINDS[sketch.kind];
  const movePoint = (index: number, to: Vec3) => checkedSketch({ ...sketch, points: points.with(index, to) });
  return {
    record: sketch,
    points,
    segments: segmentsThrough(kind.isClosed ? closedLoop(points) : points),
    color: sketch.color,
    layer: 'MARKUP',
    labelStyle: 'value',
    shapes: () => kind.shapes(points),
    movePoint: kind.hasMovablePoints ? movePoint : undefined,
    transformed: (mapPoint) => ({ ...sketch, points: points.map(mapPoint) }),
    toIfc: () => kind.toIfc(points),
  };
}

export const sketchRecord: RecordDefinition<SketchRecord> = {
  schema,
  access: 'commenters',
  merge: { together: [['kind', 'points']] },
  asMarkup: sketchMarkup,
};
