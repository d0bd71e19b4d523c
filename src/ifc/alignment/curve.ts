import type { Axes } from '../../geometry/math/axes';
import { itemAt } from '../../geometry/math/lists';
import { cross, normalize, UP, type Vec3 } from '../../geometry/math/vector';
import { readAxisPlacement } from '../placement';
import { IfcCompositeCurve, IfcCurveSegment, IfcGradientCurve } from '../schemas/attribute-indices';
import { type EntityInstance, follow } from '../step/entity-instance';
import type { StepFile } from '../step/step-file';
import { asIds, asList, asNumber, type StepValue, typeNameOf } from '../step/values';

/** Gives the axes at a horizontal distance along a curve: X along it, Y level and to the left. In the file's units. */
export type AlignmentCurve = (distance: number) => Axes;

/** An IfcCurveSegment. Its curvature changes evenly along it, which covers lines, arcs and clothoids. */
interface Segment {
  /** A horizontal segment starts at an easting and a northing, and a vertical one at a distance and a height. */
  readonly start: Vec3;
  /** In radians. */
  readonly heading: number;
  readonly length: number;
  readonly curvature: number;
  readonly curvatureRate: number;
  /** The coefficient of the square, if the segment is a parabola. */
  readonly quadratic?: number;
}

/** A position on a curve is either a length or a parameter, and only lengths are supported. */
export const isLengthMeasure = (value: StepValue | undefined): boolean =>
  typeNameOf(value).endsWith('LENGTHMEASURE');

/** Returns undefined if the curve is of a kind, or holds a segment, that is not supported. */
export function readAlignmentCurve(
  step: StepFile,
  curve: EntityInstance | undefined,
): AlignmentCurve | undefined {
  const hasGradient = curve?.type === 'IFCGRADIENTCURVE';
  const base = hasGradient ? follow(step, curve, IfcGradientCurve.BaseCurve) : curve;
  const horizontal = base?.type === 'IFCCOMPOSITECURVE' ? readSegments(step, base) : undefined;
  const vertical = hasGradient ? readSegments(step, curve) : [];
  if (!horizontal?.length || !vertical) return undefined;
  const hasHorizontalParabola = horizontal.some(({ quadratic }) => quadratic !== undefined);
  const hasVerticalClothoid = vertical.some(({ curvatureRate }) => curvatureRate !== 0);
  if (hasHorizontalParabola || hasVerticalClothoid) return undefined;

  let totalLength = 0;
  const stationed = horizontal.map((segment) => {
    totalLength += segment.length;
    return { segment, startDistance: totalLength - segment.length };
  });
  return (distance) => {
    const current =
      stationed.findLast(({ startDistance }) => startDistance <= distance) ?? itemAt(stationed, 0);
    const { east, north, heading } = evaluateHorizontal(current.segment, distance - current.startDistance);
    const grade = vertical.findLast(({ start }) => start[0] <= distance) ?? vertical[0];
    const { height, slope } = grade
      ? evaluateVertical(grade, distance - grade.start[0])
      : { height: 0, slope: 0 };
    const x = normalize([Math.cos(heading), Math.sin(heading), slope]);
    const y = normalize(cross(UP, x));
    return { origin: [east, north, height], x, y, z: cross(x, y) };
  };
}

function readSegments(step: StepFile, curve: EntityInstance): Segment[] | undefined {
  const segments = asIds(curve.values[IfcCompositeCurve.Segments]).map((id) =>
    readSegment(step, step.instance(id)),
  );
  return segments.every((segment) => segment !== undefined) ? segments : undefined;
}

function readSegment(step: StepFile, segment: EntityInstance | undefined): Segment | undefined {
  if (segment?.type !== 'IFCCURVESEGMENT') return undefined;
  const lengthValue = segment.values[IfcCurveSegment.SegmentLength];
  if (!isLengthMeasure(lengthValue)) return undefined;
  const { origin, x } = readAxisPlacement(step, follow(step, segment, IfcCurveSegment.Placement));
  const startOnParent = asNumber(segment.values[IfcCurveSegment.SegmentStart]) ?? 0;
  const signedLength = asNumber(lengthValue) ?? 0;
  // A negative length runs backwards along the parent curve, and so turns the other way.
  const sense = signedLength < 0 ? -1 : 1;
  const straight = {
    start: origin,
    heading: Math.atan2(x[1], x[0]),
    length: Math.abs(signedLength),
    curvature: 0,
    curvatureRate: 0,
  };
  const parent = follow(step, segment, IfcCurveSegment.ParentCurve);
  if (!parent) return undefined;
  if (parent.type === 'IFCLINE') return straight;
  // Each of the curves below has its position first, and then its parameters.
  const [, ...parameters] = parent.values;
  if (parent.type === 'IFCCIRCLE') {
    const radius = asNumber(parameters[0]);
    return radius ? { ...straight, curvature: sense / radius } : undefined;
  }
  if (parent.type === 'IFCCLOTHOID') {
    const clothoidConstant = asNumber(parameters[0]);
    if (!clothoidConstant) return undefined;
    const curvatureRate = 1 / (clothoidConstant * Math.abs(clothoidConstant));
    return { ...straight, curvature: sense * startOnParent * curvatureRate, curvatureRate };
  }
  if (parent.type !== 'IFCPOLYNOMIALCURVE') return undefined;
  const coefficientsX = asList(parameters[0]).map(asNumber);
  const coefficientsY = asList(parameters[1]).map(asNumber);
  const isParabola = coefficientsX.length === 2 && coefficientsX[1] === 1 && coefficientsY.length === 3;
  return isParabola ? { ...straight, quadratic: coefficientsY[2] ?? 0 } : undefined;
}

/** Three-point Gauss quadrature, as offsets within a step and their weights. */
const GAUSS_POINTS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
] as const;

/** Integrates the heading over the distance `run` from the segment's start. */
function evaluateHorizontal(segment: Segment, run: number): { east: number; north: number; heading: number } {
  const headingAt = (at: number) =>
    segment.heading + segment.curvature * at + (segment.curvatureRate * at * at) / 2;
  const steps = Math.min(200, 2 + Math.ceil(Math.abs(headingAt(run) - segment.heading) * 8));
  let [east, north] = segment.start;
  for (let i = 0; i < steps; i++) {
    for (const [offset, weight] of GAUSS_POINTS) {
      const heading = headingAt(((i + offset) * run) / steps);
      east += (Math.cos(heading) * weight * run) / steps;
      north += (Math.sin(heading) * weight * run) / steps;
    }
  }
  return { east, north, heading: headingAt(run) };
}

function evaluateVertical(
  { start, heading, curvature, quadratic = 0 }: Segment,
  run: number,
): { height: number; slope: number } {
  if (curvature === 0) {
    return {
      height: start[1] + (Math.tan(heading) + quadratic * run) * run,
      slope: Math.tan(heading) + 2 * quadratic * run,
    };
  }
  const angle = Math.asin(Math.sin(heading) + curvature * run);
  return { height: start[1] + (Math.cos(heading) - Math.cos(angle)) / curvature, slope: Math.tan(angle) };
}
