import { pointFromLocal } from '../geometry/math/axes';
import { itemAt } from '../geometry/math/lists';
import { addScaled, scale, type Vec3 } from '../geometry/math/vector';
import { asVec3, readAxisPlacement, readVec3, worldAxes } from './placement';
import {
  IfcCartesianPointList3D,
  IfcGrid,
  IfcIndexedPolyCurve,
  IfcPolyline,
  IfcProduct,
} from './schemas/attribute-indices';
import { type EntityInstance, follow } from './step/entity-instance';
import type { StepFile } from './step/step-file';
import { asEnumeration, asId, asIds, asList, asNumber, asText, type StepValue } from './step/values';
import { metresPerUnit } from './units';

/** An IfcGridAxis as a polyline. */
export interface GridAxisCurve {
  readonly tag: string;
  /** In the model's own coordinates, in metres. */
  readonly points: readonly Vec3[];
}

/** The two ends of an IfcTrimmedCurve, which a file gives as points, as parameters, or as both. */
interface Trims {
  readonly points: Vec3[];
  readonly parameters: number[];
}

const ARC_SEGMENTS = 48;
const FULL_TURN = 2 * Math.PI;
/** An angle beyond a full turn in radians can only be in degrees. */
const LARGEST_RADIANS = 6.3;

export function readGridAxes(step: StepFile): GridAxisCurve[] {
  const unit = metresPerUnit(step);
  return [...step.instancesOfType('IfcGrid')].flatMap(({ values }) => {
    const placement = worldAxes(step, asId(values[IfcProduct.ObjectPlacement]));
    const axisIds = [IfcGrid.UAxes, IfcGrid.VAxes, IfcGrid.WAxes].flatMap((index) => asIds(values[index]));
    return axisIds.flatMap((id) => {
      const [tag, curve] = step.instance(id)?.values ?? [];
      const points = tessellateCurve(step, step.instance(asId(curve)));
      if (!placement || points.length < 2) return [];
      return {
        tag: asText(tag),
        points: points.map((point) => scale(pointFromLocal(placement, point), unit)),
      };
    });
  });
}

/** Returns no points for a kind of curve that is not supported. */
function tessellateCurve(step: StepFile, curve: EntityInstance | undefined): Vec3[] {
  if (curve?.type === 'IFCPOLYLINE') return readPoints(step, asList(curve.values[IfcPolyline.Points]));
  if (curve?.type === 'IFCTRIMMEDCURVE') return tessellateTrimmedCurve(step, curve);
  if (curve?.type !== 'IFCINDEXEDPOLYCURVE') return [];
  const pointList = follow(step, curve, IfcIndexedPolyCurve.Points);
  return asList(pointList?.values[IfcCartesianPointList3D.CoordList]).map(asVec3);
}

function readPoints(step: StepFile, references: readonly (StepValue | undefined)[]): Vec3[] {
  return references.map((reference) => readVec3(step, reference)).filter((point) => point !== undefined);
}

function tessellateTrimmedCurve(step: StepFile, curve: EntityInstance): Vec3[] {
  const [basisCurve, firstTrim, secondTrim, senseAgreement] = curve.values;
  const basis = step.instance(asId(basisCurve));
  if (!basis || secondTrim === undefined) return [];
  const ends = [asList(firstTrim), asList(secondTrim)];
  const trims: Trims = {
    points: readPoints(
      step,
      ends.map((end) => end.find(asId)),
    ),
    parameters: ends.map((end) => end.map(asNumber).find((value) => value !== undefined) ?? 0),
  };
  if (basis.type === 'IFCLINE') return trimLine(step, basis, trims);
  if (basis.type === 'IFCCIRCLE')
    return tessellateArc(step, basis, trims, asEnumeration(senseAgreement) === 'F');
  return [];
}

function trimLine(step: StepFile, line: EntityInstance, { points, parameters }: Trims): Vec3[] {
  const [point, vector] = line.values;
  const [orientation, magnitude] = step.instance(asId(vector))?.values ?? [];
  const origin = readVec3(step, point);
  const direction = readVec3(step, orientation);
  if (points.length === 2 || !origin || !direction) return points;
  return parameters.map((parameter) => addScaled(origin, direction, parameter * (asNumber(magnitude) ?? 1)));
}

function tessellateArc(
  step: StepFile,
  circle: EntityInstance,
  { points, parameters }: Trims,
  isClockwise: boolean,
): Vec3[] {
  const [position, radiusValue] = circle.values;
  const axes = readAxisPlacement(step, step.instance(asId(position)));
  const radius = asNumber(radiusValue) ?? 0;
  const radiansPerUnit = parameters.some((value) => Math.abs(value) > LARGEST_RADIANS) ? Math.PI / 180 : 1;
  const angleOf = (point: Vec3) =>
    Math.atan2(point[1] - axes.origin[1], point[0] - axes.origin[0]) - Math.atan2(axes.x[1], axes.x[0]);
  const angles =
    points.length === 2 ? points.map(angleOf) : parameters.map((value) => value * radiansPerUnit);
  if (isClockwise) angles.reverse();
  const start = itemAt(angles, 0);
  const end = itemAt(angles, 1);
  // An arc that ends where it starts is a whole circle.
  const sweep = (((end - start) % FULL_TURN) + FULL_TURN) % FULL_TURN || FULL_TURN;
  return Array.from({ length: ARC_SEGMENTS + 1 }, (_, i) => {
    const angle = start + (sweep * i) / ARC_SEGMENTS;
    return pointFromLocal(axes, [radius * Math.cos(angle), radius * Math.sin(angle), 0]);
  });
}
