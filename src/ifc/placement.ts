import { type Axes, axesOutOf, WORLD_AXES } from '../geometry/math/axes';
import {
  addScaled,
  cross,
  dot,
  length,
  normalize,
  subtract,
  UP,
  type Vec3,
  X_AXIS,
  Y_AXIS,
  ZERO,
} from '../geometry/math/vector';
import type { RecordSource, StepRecord } from './step/step-file';
import { asId, asList, asNumber, type StepValue } from './step/values';

/** An IfcCartesianPoint or IfcDirection, in two or three dimensions. */
export function readTriple(step: RecordSource, reference: StepValue | undefined): Vec3 | undefined {
  const record = step.record(asId(reference));
  const [x = 0, y = 0, z = 0] = asList(record?.values[0]).map(asNumber);
  return record && [x, y, z];
}

/** An IfcAxis2Placement3D or 2D, with the schema's defaults. */
export function readAxes(step: RecordSource, record: StepRecord | undefined): Axes {
  if (!record) return WORLD_AXES;
  const isFlat = record.type === 'IFCAXIS2PLACEMENT2D';
  const axis = isFlat ? undefined : readTriple(step, record.values[1]);
  const z = axis && length(axis) > 0 ? normalize(axis) : UP;
  const x = [readTriple(step, record.values[isFlat ? 1 : 2]) ?? X_AXIS, X_AXIS, Y_AXIS]
    .map((hint) => subtract(hint, addScaled(ZERO, z, dot(hint, z))))
    .find((inPlane) => length(inPlane) > 1e-9)!;
  return {
    origin: readTriple(step, record.values[0]) ?? ZERO,
    x: normalize(x),
    y: normalize(cross(z, x)),
    z,
  };
}

/**
 * Where an object placement lies in the project, in the file's units.
 * Undefined if its chain holds anything but local placements, or runs in a circle.
 */
export function worldAxes(step: RecordSource, placementId: number | undefined): Axes | undefined {
  let axes = WORLD_AXES;
  const seen = new Set<number>();
  for (let link = step.record(placementId); link; link = step.record(asId(link.values[0]))) {
    if (link.type !== 'IFCLOCALPLACEMENT' || seen.has(link.id)) return undefined;
    seen.add(link.id);
    axes = axesOutOf(readAxes(step, step.record(asId(link.values[1]))), axes);
  }
  return axes;
}
