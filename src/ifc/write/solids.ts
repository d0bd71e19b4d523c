import type { Axes } from '../../geometry/math/axes';
import type { Loop } from '../../geometry/math/polygon';
import { length, normalize, scale, tidy, type Vec3 } from '../../geometry/math/vector';
import type { Profile, Solid } from '../../geometry/mesh/solid';
import { item, type Reference } from '../step/values';
import { projectUnits } from '../units';
import type { Patch } from './patch';

/** Not rounded further, since a shape may lie thousands of kilometres along a direction. */
export const addDirection = ({ records }: Patch, direction: Vec3): Reference =>
  records.share(
    'IfcDirection',
    direction.map((part) => Number(part.toFixed(15)) + 0),
  );

export const addPoint = ({ records }: Patch, point: Vec3): Reference =>
  records.add('IfcCartesianPoint', tidy(point));

export const addAxes = (patch: Patch, { origin, x, z }: Axes): Reference =>
  patch.records.add(
    'IfcAxis2Placement3D',
    addPoint(patch, origin),
    addDirection(patch, z),
    addDirection(patch, x),
  );

/** @param factor from the solid's lengths to the file's */
export function addSolid(patch: Patch, solid: Solid, factor: number): Reference {
  const { records } = patch;
  const position = addAxes(patch, { ...solid.axes, origin: scale(solid.axes.origin, factor) });
  if (solid.kind === 'sphere')
    return records.add('IfcCsgSolid', records.add('IfcSphere', position, solid.radius * factor));
  const profile = addProfile(patch, solid.profile, factor);
  if (solid.kind === 'extrusion') {
    const direction = addDirection(patch, normalize(solid.along));
    return records.add('IfcExtrudedAreaSolid', profile, position, direction, length(solid.along) * factor);
  }
  const about = addPoint(patch, scale(solid.about, factor));
  const axis = records.add('IfcAxis1Placement', about, addDirection(patch, solid.axis));
  const radiansEach = projectUnits(patch.step).get('PLANEANGLEUNIT')?.size ?? 1;
  return records.add(
    'IfcRevolvedAreaSolid',
    profile,
    position,
    axis,
    (solid.degrees * Math.PI) / 180 / radiansEach,
  );
}

function addProfile({ records }: Patch, profile: Profile, factor: number): Reference {
  const start = [item('AREA'), null];
  if (profile.kind !== 'polygon') {
    const centred = records.share('IfcAxis2Placement2D', records.share('IfcCartesianPoint', [0, 0]), null);
    return profile.kind === 'circle'
      ? records.add('IfcCircleProfileDef', ...start, centred, profile.radius * factor)
      : records.add(
          'IfcRectangleProfileDef',
          ...start,
          centred,
          profile.width * factor,
          profile.height * factor,
        );
  }
  const curve = (loop: Loop) => {
    const points = loop.map(([x, y]) =>
      records.add('IfcCartesianPoint', tidy(scale([x, y, 0], factor)).slice(0, 2)),
    );
    return records.add('IfcPolyline', [...points, points[0]!]);
  };
  return profile.holes.length > 0
    ? records.add('IfcArbitraryProfileDefWithVoids', ...start, curve(profile.outer), profile.holes.map(curve))
    : records.add('IfcArbitraryClosedProfileDef', ...start, curve(profile.outer));
}
