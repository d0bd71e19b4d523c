import { pointFromLocal } from '../../geometry/math/axes';
import { consecutivePairs, itemAt } from '../../geometry/math/lists';
import { triangulate } from '../../geometry/math/polygon';
import { distance, lerp, normalize, type Vec2, type Vec3, X_AXIS, ZERO } from '../../geometry/math/vector';
import { distance2 } from '../../geometry/math/vector2';
import { asVec3, readVec3 } from '../placement';
import {
  IfcArbitraryClosedProfileDef,
  IfcCartesianPoint,
  IfcCartesianPointList3D,
  IfcDerivedProfileDef,
  IfcIndexedPolyCurve,
  IfcPolyline,
} from '../schemas/attribute-indices';
import { type EntityInstance, follow } from '../step/entity-instance';
import type { StepFile } from '../step/step-file';
import { asId, asIds, asList, asNumber, type StepValue, typeNameOf, unwrap } from '../step/values';
import type { Alignments } from './alignments';
import type { AlignmentCurve } from './curve';

const DEEPEST_SUBDIVISION = 10;
/** This guards against profiles that are derived from each other. */
const DEEPEST_DERIVATION = 4;

interface CrossSection {
  /** How far along the directrix it stands. */
  readonly distance: number;
  readonly polygon: Vec2[];
  /** The polygon's corners within the directrix's axes at that distance. */
  readonly corners: Vec3[];
}

/**
 * Tessellates an IfcSectionedSolidHorizontal whose cross sections are upright polygons with equally many corners.
 * Returns undefined for any other.
 *
 * @param tolerance how far a chord may stray from the curve, in the file's units
 */
export function tessellateSectionedSolid(
  step: StepFile,
  alignments: Alignments,
  solid: EntityInstance,
  tolerance: number,
): { points: Vec3[]; triangles: number[][] } | undefined {
  const [directrix, crossSections, crossSectionPositions] = solid.values;
  const curve = alignments.curve(asId(directrix));
  const profileIds = asIds(crossSections);
  const sections = asIds(crossSectionPositions).flatMap(
    (id, i) => readCrossSection(step, alignments, step.instance(id), step.instance(profileIds[i])) ?? [],
  );
  if (!curve || sections.length < 2 || sections.length !== profileIds.length) return undefined;
  const first = itemAt(sections, 0);
  const last = itemAt(sections, -1);
  const cornerCount = first.corners.length;
  if (cornerCount < 3 || sections.some(({ corners }) => corners.length !== cornerCount)) return undefined;

  const points = consecutivePairs(sections).flatMap(([from, to]) => {
    const distances = subdivide(curve, from.distance, to.distance, tolerance);
    if (from === first) distances.unshift(from.distance);
    return distances.flatMap((at) => ringAt(curve, from, to, at));
  });
  if (!points.every((point) => point.every(Number.isFinite))) return undefined;
  const sides = sideTriangles(points.length, cornerCount);
  const caps = [...capTriangles(first, 0), ...capTriangles(last, points.length - cornerCount)];
  return { points, triangles: [...sides, ...caps] };
}

function readCrossSection(
  step: StepFile,
  alignments: Alignments,
  position: EntityInstance | undefined,
  profile: EntityInstance | undefined,
): CrossSection | undefined {
  const station = alignments.stationOf(position);
  const polygon = readProfilePolygon(step, profile);
  const [, ...directions] = position?.values ?? [];
  const isUpright = directions.every((direction) => direction === null);
  if (!station || !polygon || !isUpright) return undefined;
  const [along, left, up] = station.offset;
  return { distance: station.distance, polygon, corners: polygon.map(([x, y]) => [along, left + x, up + y]) };
}

/** Interpolates the corners between two cross sections, and places them on the curve at the distance `at`. */
function ringAt(curve: AlignmentCurve, from: CrossSection, to: CrossSection, at: number): Vec3[] {
  const axes = curve(at);
  const fraction = (at - from.distance) / (to.distance - from.distance || 1);
  return from.corners.map((corner, i) => pointFromLocal(axes, lerp(corner, itemAt(to.corners, i), fraction)));
}

/** Joins each ring of corners to the next. */
function sideTriangles(pointCount: number, cornerCount: number): number[][] {
  const triangles: number[][] = [];
  for (let corner = 0; corner + cornerCount < pointCount; corner++) {
    const isLastOfRing = corner % cornerCount === cornerCount - 1;
    const next = isLastOfRing ? corner + 1 - cornerCount : corner + 1;
    triangles.push([corner, next, next + cornerCount], [corner, next + cornerCount, corner + cornerCount]);
  }
  return triangles;
}

function capTriangles({ polygon }: CrossSection, firstPoint: number): number[][] {
  const { indices } = triangulate({ outer: polygon, holes: [] });
  const triangles: number[][] = [];
  for (let i = 0; i < indices.length; i += 3) {
    triangles.push(indices.slice(i, i + 3).map((corner) => firstPoint + corner));
  }
  return triangles;
}

/** Halves a span until its chords follow the curve. Returns the distance at which each chord ends. */
function subdivide(curve: AlignmentCurve, from: number, to: number, tolerance: number, depth = 0): number[] {
  const start = curve(from).origin;
  const end = curve(to).origin;
  const straysAt = (fraction: number) =>
    distance(curve(from + (to - from) * fraction).origin, lerp(start, end, fraction)) > tolerance;
  if (depth === DEEPEST_SUBDIVISION || ![0.25, 0.5].some(straysAt)) return [to];
  const middle = (from + to) / 2;
  return [
    ...subdivide(curve, from, middle, tolerance, depth + 1),
    ...subdivide(curve, middle, to, tolerance, depth + 1),
  ];
}

function readProfilePolygon(
  step: StepFile,
  profile: EntityInstance | undefined,
  depth = 0,
): Vec2[] | undefined {
  if (profile?.type === 'IFCDERIVEDPROFILEDEF' && depth < DEEPEST_DERIVATION) {
    const operator = follow(step, profile, IfcDerivedProfileDef.Operator);
    if (operator?.type !== 'IFCCARTESIANTRANSFORMATIONOPERATOR2D') return undefined;
    const parent = readProfilePolygon(
      step,
      follow(step, profile, IfcDerivedProfileDef.ParentProfile),
      depth + 1,
    );
    return parent && applyOperator(step, operator, parent);
  }
  if (profile?.type !== 'IFCARBITRARYCLOSEDPROFILEDEF') return undefined;
  const corners = readPolyline(step, follow(step, profile, IfcArbitraryClosedProfileDef.OuterCurve));
  return corners?.filter((corner, i) => distance2(corner, itemAt(corners, (i + 1) % corners.length)) > 0);
}

/** Transforms a polygon by an IfcCartesianTransformationOperator2D. */
function applyOperator(step: StepFile, operator: EntityInstance, polygon: readonly Vec2[]): Vec2[] {
  const [axis1, axis2, localOrigin, scaleValue] = operator.values;
  const x = normalize(readVec3(step, axis1) ?? X_AXIS);
  const y = normalize(readVec3(step, axis2) ?? [-x[1], x[0], 0]);
  const origin = readVec3(step, localOrigin) ?? ZERO;
  const factor = asNumber(scaleValue) ?? 1;
  return polygon.map(([u, v]) => [
    origin[0] + factor * (u * x[0] + v * y[0]),
    origin[1] + factor * (u * x[1] + v * y[1]),
  ]);
}

function asVec2(coordinates: StepValue | undefined): Vec2 {
  const [x, y] = asVec3(coordinates);
  return [x, y];
}

/** Returns undefined for a curve that is not all straight. */
function readPolyline(step: StepFile, curve: EntityInstance | undefined): Vec2[] | undefined {
  if (curve?.type === 'IFCPOLYLINE') {
    const points = asIds(curve.values[IfcPolyline.Points]).map((id) => step.instance(id));
    return points.map((point) => asVec2(point?.values[IfcCartesianPoint.Coordinates]));
  }
  if (curve?.type !== 'IFCINDEXEDPOLYCURVE') return undefined;
  const segments = asList(curve.values[IfcIndexedPolyCurve.Segments]);
  if (segments.some((segment) => typeNameOf(segment) !== 'IFCLINEINDEX')) return undefined;
  const pointList = follow(step, curve, IfcIndexedPolyCurve.Points);
  const points = asList(pointList?.values[IfcCartesianPointList3D.CoordList]);
  if (segments.length === 0) return points.map(asVec2);
  // IFC counts indices from 1.
  const indices = segments.flatMap((segment) => asList(unwrap(segment)).map((index) => asNumber(index) ?? 1));
  return indices.map((index) => asVec2(points[index - 1]));
}
