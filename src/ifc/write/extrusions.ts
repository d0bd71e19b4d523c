import {
  type Axes,
  axesFromLocal,
  pointFromLocal,
  pointToLocal,
  vectorFromLocal,
  vectorToLocal,
  WORLD_AXES,
} from '../../geometry/math/axes';
import { itemAt } from '../../geometry/math/lists';
import type { Loop } from '../../geometry/math/polygon';
import type { Transform } from '../../geometry/math/transform';
import {
  cross,
  dot,
  length,
  negate,
  normalize,
  scale,
  UP,
  type Vec2,
  type Vec3,
  ZERO,
} from '../../geometry/math/vector';
import { distance2 } from '../../geometry/math/vector2';
import { type Profile, profileRegion, type Solid } from '../../geometry/mesh/solid';
import { asVec3, readAxisPlacement, readVec3 } from '../placement';
import {
  IfcArbitraryClosedProfileDef,
  IfcCartesianPointList3D,
  IfcExtrudedAreaSolid,
  IfcIndexedPolyCurve,
  IfcParameterizedProfileDef,
  IfcPolyline,
  IfcProfileDef,
} from '../schemas/attribute-indices';
import { type EntityInstance, follow, type InstanceSource } from '../step/entity-instance';
import { asEnumeration, asIds, asList, asNumber, typeNameOf, unwrap } from '../step/values';

type Extrusion = Extract<Solid, { kind: 'extrusion' }>;

/**
 * Reads a solid in the file's units.
 * Returns undefined unless it is a plain extrusion of a rectangle, a circle or a polygon.
 */
export function readExtrusion(source: InstanceSource, solid: EntityInstance): Extrusion | undefined {
  if (solid.type !== 'IFCEXTRUDEDAREASOLID') return undefined;
  const sweptArea = follow(source, solid, IfcExtrudedAreaSolid.SweptArea);
  if (!sweptArea || asEnumeration(sweptArea.values[IfcProfileDef.ProfileType]) !== 'AREA') return undefined;
  const profile = readProfile(source, sweptArea);
  if (!profile) return undefined;
  const profileAxes =
    profile.kind === 'polygon'
      ? WORLD_AXES
      : readAxisPlacement(source, follow(source, sweptArea, IfcParameterizedProfileDef.Position));
  const direction = normalize(readVec3(source, solid.values[IfcExtrudedAreaSolid.ExtrudedDirection]) ?? UP);
  const along = scale(direction, asNumber(solid.values[IfcExtrudedAreaSolid.Depth]) ?? 0);
  const solidAxes = readAxisPlacement(source, follow(source, solid, IfcExtrudedAreaSolid.Position));
  const axes = axesFromLocal(solidAxes, profileAxes);
  return length(along) > 0
    ? { kind: 'extrusion', axes, profile, along: vectorToLocal(profileAxes, along) }
    : undefined;
}

function readProfile(source: InstanceSource, { type, values }: EntityInstance): Profile | undefined {
  const dimensions = values.slice(IfcParameterizedProfileDef.Position + 1).map(asNumber);
  if (type === 'IFCRECTANGLEPROFILEDEF') {
    const [width = 0, height = 0] = dimensions;
    return { kind: 'rectangle', width, height };
  }
  if (type === 'IFCCIRCLEPROFILEDEF') {
    const [radius = 0] = dimensions;
    return { kind: 'circle', radius };
  }
  if (type !== 'IFCARBITRARYCLOSEDPROFILEDEF' && type !== 'IFCARBITRARYPROFILEDEFWITHVOIDS') return undefined;
  // The inner curves, if there are any, follow the outer one.
  const curveIds = values.slice(IfcArbitraryClosedProfileDef.OuterCurve).flatMap(asIds);
  const loops = curveIds.map((id) => readLoop(source, source.instance(id)));
  const [outer, ...holes] = loops;
  return outer && loops.every((loop) => loop.length > 2) ? { kind: 'polygon', outer, holes } : undefined;
}

/** Leaves out repeated corners. The loop is empty for a curve that is not all straight. */
function readLoop(source: InstanceSource, curve: EntityInstance | undefined): Loop {
  const corners = readCorners(source, curve).map(([x, y]): Vec2 => [x, y]);
  return corners.filter((corner, i) => distance2(corner, itemAt(corners, (i + 1) % corners.length)) > 1e-9);
}

function readCorners(source: InstanceSource, curve: EntityInstance | undefined): Vec3[] {
  if (curve?.type === 'IFCPOLYLINE') {
    return asList(curve.values[IfcPolyline.Points]).map((point) => readVec3(source, point) ?? ZERO);
  }
  if (curve?.type !== 'IFCINDEXEDPOLYCURVE') return [];
  const pointList = follow(source, curve, IfcIndexedPolyCurve.Points);
  const points = asList(pointList?.values[IfcCartesianPointList3D.CoordList]);
  const segments = asList(curve.values[IfcIndexedPolyCurve.Segments]);
  if (segments.some((segment) => typeNameOf(segment) !== 'IFCLINEINDEX')) return [];
  // IFC counts indices from 1.
  const indices = segments.flatMap((segment) => asList(unwrap(segment)).map((index) => asNumber(index) ?? 0));
  return indices.length > 0 ? indices.map((index) => asVec3(points[index - 1])) : points.map(asVec3);
}

/**
 * Any stretch of an extrusion is an extrusion again. Returns undefined only if a circle would become an ellipse.
 */
export function stretchExtrusion(
  { axes, profile, along }: Extrusion,
  stretch: Transform,
): Extrusion | undefined {
  const image = axesFromLocal(stretch, axes);
  const direction = vectorFromLocal(image, along);
  const normal = normalize(cross(image.x, image.y));
  const x = normalize(image.x);
  const z = dot(normal, direction) < 0 ? negate(normal) : normal;
  const orthonormal: Axes = { origin: image.origin, x, y: cross(z, x), z };
  const scaleX = length(image.x);
  const scaleY = length(image.y);
  const isUnsheared = Math.abs(dot(image.x, image.y)) < 1e-9 * scaleX * scaleY;
  const solid = {
    kind: 'extrusion',
    axes: orthonormal,
    along: vectorToLocal(orthonormal, direction),
  } as const;
  if (profile.kind === 'circle') {
    const staysRound = isUnsheared && Math.abs(scaleX - scaleY) < 1e-9 * scaleX;
    return staysRound
      ? { ...solid, profile: { kind: 'circle', radius: profile.radius * scaleX } }
      : undefined;
  }
  if (profile.kind === 'rectangle' && isUnsheared)
    return {
      ...solid,
      profile: { kind: 'rectangle', width: profile.width * scaleX, height: profile.height * scaleY },
    };
  const stretchLoop = (loop: Loop) =>
    loop.map(([u, v]): Vec2 => {
      const [newU, newV] = pointToLocal(orthonormal, pointFromLocal(image, [u, v, 0]));
      return [newU, newV];
    });
  const { outer, holes } = profileRegion(profile);
  return { ...solid, profile: { kind: 'polygon', outer: stretchLoop(outer), holes: holes.map(stretchLoop) } };
}
