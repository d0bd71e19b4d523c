import type { Axes } from '../../geometry/math/axes';
import { cross, normalize, UP, type Vec3 } from '../../geometry/math/vector';
import { readAxes } from '../placement';
import type { StepFile, StepRecord } from '../step/step-file';
import { asId, asIds, asList, asNumber, typeOf } from '../step/values';

/** Axes at a horizontal distance along a curve: X along it, Y level and to the left. In the file's units. */
export type Alignment = (distance: number) => Axes;

/** An IfcCurveSegment. Its curvature changes evenly along it, which covers lines, arcs and clothoids. */
interface Segment {
  readonly start: Vec3;
  readonly heading: number;
  readonly length: number;
  readonly curvature: number;
  readonly curvatureRate: number;
  /** Of a parabola in a gradient: the factor of the square. */
  readonly quadratic?: number;
}

/** Undefined if the curve is of a kind, or holds a segment, that is not understood here. */
export function readAlignment(step: StepFile, curve: StepRecord | undefined): Alignment | undefined {
  const isGraded = curve?.type === 'IFCGRADIENTCURVE';
  const base = isGraded ? step.record(asId(curve.values[2])) : curve;
  const plan = base?.type === 'IFCCOMPOSITECURVE' ? segmentsOf(step, base) : undefined;
  const grades = isGraded ? segmentsOf(step, curve) : [];
  if (!plan?.length || !grades) return undefined;
  if (
    plan.some(({ quadratic }) => quadratic !== undefined) ||
    grades.some(({ curvatureRate }) => curvatureRate !== 0)
  )
    return undefined;
  let total = 0;
  const starts = plan.map(({ length }) => (total += length) - length);

  return (distance) => {
    const index = Math.max(
      0,
      starts.findLastIndex((start) => start <= distance),
    );
    const { east, north, heading } = alongPlan(plan[index]!, distance - starts[index]!);
    const grade = grades.findLast(({ start }) => start[0] <= distance) ?? grades[0];
    const { height, slope } = grade ? alongGrade(grade, distance - grade.start[0]) : { height: 0, slope: 0 };
    const x = normalize([Math.cos(heading), Math.sin(heading), slope]);
    const y = normalize(cross(UP, x));
    return { origin: [east, north, height], x, y, z: cross(x, y) };
  };
}

function segmentsOf(step: StepFile, curve: StepRecord): Segment[] | undefined {
  const segments = asIds(curve.values[0]).map((id) => readSegment(step, step.record(id)));
  return segments.every((segment) => segment !== undefined) ? segments : undefined;
}

function readSegment(step: StepFile, record: StepRecord | undefined): Segment | undefined {
  if (record?.type !== 'IFCCURVESEGMENT' || !typeOf(record.values[3]).endsWith('LENGTHMEASURE'))
    return undefined;
  const { origin, x } = readAxes(step, step.record(asId(record.values[1])));
  const [from = 0, span = 0] = record.values.slice(2, 4).map(asNumber);
  // A negative length runs backwards along the parent curve, and so turns the other way.
  const sense = span < 0 ? -1 : 1;
  const straight = {
    start: origin,
    heading: Math.atan2(x[1], x[0]),
    length: Math.abs(span),
    curvature: 0,
    curvatureRate: 0,
  };
  const parent = step.record(asId(record.values[4]));
  const size = asNumber(parent?.values[1]);
  if (parent?.type === 'IFCLINE') return straight;
  if (parent?.type === 'IFCCIRCLE' && size) return { ...straight, curvature: sense / size };
  if (parent?.type === 'IFCCLOTHOID' && size) {
    const curvatureRate = 1 / (size * Math.abs(size));
    return { ...straight, curvature: sense * from * curvatureRate, curvatureRate };
  }
  const [xs, ys] = [1, 2].map((position) => asList(parent?.values[position]).map(asNumber));
  const isParabola =
    parent?.type === 'IFCPOLYNOMIALCURVE' && xs?.length === 2 && xs[1] === 1 && ys?.length === 3;
  return isParabola ? { ...straight, quadratic: ys[2] ?? 0 } : undefined;
}

/** Three-point Gauss quadrature, as offsets within a step and their weights. */
const GAUSS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
] as const;

function alongPlan(segment: Segment, run: number): { east: number; north: number; heading: number } {
  const headingAt = (at: number) =>
    segment.heading + segment.curvature * at + (segment.curvatureRate * at * at) / 2;
  const steps = Math.min(200, 2 + Math.ceil(Math.abs(headingAt(run) - segment.heading) * 8));
  let [east, north] = segment.start;
  for (let i = 0; i < steps; i++) {
    for (const [offset, weight] of GAUSS) {
      const heading = headingAt(((i + offset) * run) / steps);
      east += (Math.cos(heading) * weight * run) / steps;
      north += (Math.sin(heading) * weight * run) / steps;
    }
  }
  return { east, north, heading: headingAt(run) };
}

function alongGrade(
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
