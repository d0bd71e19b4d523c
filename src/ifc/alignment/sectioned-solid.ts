import { pointOutOf } from '../../geometry/math/axes';
import { distance2, triangulate } from '../../geometry/math/polygon';
import { distance, lerp, normalize, type Vec2, type Vec3, X_AXIS } from '../../geometry/math/vector';
import { readTriple } from '../placement';
import type { StepFile, StepRecord } from '../step/step-file';
import { asId, asIds, asList, asNumber, typeOf, valueOf } from '../step/values';
import type { Alignments } from './alignments';
import type { Alignment } from './curve';

const DEEPEST_SPLIT = 10;

/**
 * The triangles of an IfcSectionedSolidHorizontal whose sections are upright polygons with equally many
 * corners. Undefined for any other.
 *
 * @param tolerance how far a chord may stray from the curve, in the file's units
 */
export function sweepSections(
  step: StepFile,
  alignments: Alignments,
  solid: StepRecord,
  tolerance: number,
): { points: Vec3[]; triangles: number[][] } | undefined {
  const curve = alignments.curve(asId(solid.values[0]));
  const profiles = asIds(solid.values[1]);
  const sections = asIds(solid.values[2]).flatMap((id, i) => {
    const axes = step.record(id);
    const station = alignments.stationOf(axes);
    const outline = outlineOf(step, step.record(profiles[i]));
    if (!station || !outline || axes?.values.slice(1).some((direction) => direction !== null)) return [];
    const [along, left, up] = station.offset;
    return {
      distance: station.distance,
      outline,
      corners: outline.map(([x, y]): Vec3 => [along, left + x, up + y]),
    };
  });
  const count = sections[0]?.corners.length ?? 0;
  const areAlike =
    sections.length === profiles.length && sections.every(({ corners }) => corners.length === count);
  if (!curve || count < 3 || sections.length < 2 || !areAlike) return undefined;

  const points = sections.slice(1).flatMap((to, i) => {
    const from = sections[i]!;
    return [
      ...(i === 0 ? [from.distance] : []),
      ...stopsAfter(curve, from.distance, to.distance, tolerance),
    ].flatMap((stop) => {
      const axes = curve(stop);
      const share = (stop - from.distance) / (to.distance - from.distance || 1);
      return from.corners.map((corner, n) => pointOutOf(axes, lerp(corner, to.corners[n]!, share)));
    });
  });
  const triangles: number[][] = [];
  for (let a = 0; a + count < points.length; a++) {
    const b = a % count === count - 1 ? a + 1 - count : a + 1;
    triangles.push([a, b, b + count], [a, b + count, a + count]);
  }
  for (const [section, first] of [
    [sections[0]!, 0],
    [sections.at(-1)!, points.length - count],
  ] as const) {
    const { indices } = triangulate({ outer: section.outline, holes: [] });
    for (let i = 0; i < indices.length; i += 3)
      triangles.push(indices.slice(i, i + 3).map((corner) => first + corner));
  }
  return points.every((point) => point.every(Number.isFinite)) ? { points, triangles } : undefined;
}

function stopsAfter(curve: Alignment, from: number, to: number, tolerance: number, depth = 0): number[] {
  const start = curve(from).origin;
  const end = curve(to).origin;
  const strays = (share: number) =>
    distance(curve(from + (to - from) * share).origin, lerp(start, end, share)) > tolerance;
  if (depth === DEEPEST_SPLIT || ![0.25, 0.5].some(strays)) return [to];
  const middle = (from + to) / 2;
  return [
    ...stopsAfter(curve, from, middle, tolerance, depth + 1),
    ...stopsAfter(curve, middle, to, tolerance, depth + 1),
  ];
}

function outlineOf(step: StepFile, profile: StepRecord | undefined, depth = 0): Vec2[] | undefined {
  if (profile?.type === 'IFCDERIVEDPROFILEDEF' && depth < 4) {
    const operator = step.record(asId(profile.values[3]));
    if (operator?.type !== 'IFCCARTESIANTRANSFORMATIONOPERATOR2D') return undefined;
    const [givenX, givenY, [left, bottom] = [0, 0]] = operator.values
      .slice(0, 3)
      .map((value) => readTriple(step, value));
    const x = normalize(givenX ?? X_AXIS);
    const y = normalize(givenY ?? [-x[1], x[0], 0]);
    const size = asNumber(operator.values[3]) ?? 1;
    const parent = outlineOf(step, step.record(asId(profile.values[2])), depth + 1);
    return parent?.map(([u, v]) => [
      left + size * (u * x[0] + v * y[0]),
      bottom + size * (u * x[1] + v * y[1]),
    ]);
  }
  const points =
    profile?.type === 'IFCARBITRARYCLOSEDPROFILEDEF'
      ? cornersOf(step, step.record(asId(profile.values[2])))
      : undefined;
  return points?.filter((point, i) => distance2(point, points[(i + 1) % points.length]!) > 0);
}

function cornersOf(step: StepFile, curve: StepRecord | undefined): Vec2[] | undefined {
  const toPoint = (coordinates: Parameters<typeof asList>[0]): Vec2 => [
    asNumber(asList(coordinates)[0]) ?? 0,
    asNumber(asList(coordinates)[1]) ?? 0,
  ];
  if (curve?.type === 'IFCPOLYLINE')
    return asIds(curve.values[0]).map((id) => toPoint(step.record(id)?.values[0]));
  const segments = asList(curve?.values[1]);
  if (curve?.type !== 'IFCINDEXEDPOLYCURVE' || segments.some((segment) => typeOf(segment) !== 'IFCLINEINDEX'))
    return undefined;
  const list = asList(step.record(asId(curve.values[0]))?.values[0]);
  if (segments.length === 0) return list.map(toPoint);
  return segments.flatMap((segment) =>
    asList(valueOf(segment)).map((index) => toPoint(list[(asNumber(index) ?? 1) - 1])),
  );
}
