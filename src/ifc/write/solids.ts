import type { Axes } from '../../geometry/math/axes';
import { itemAt } from '../../geometry/math/lists';
import type { Loop } from '../../geometry/math/polygon';
import { length, normalize, roundToNanometre, scale, type Vec3 } from '../../geometry/math/vector';
import type { Profile, Solid } from '../../geometry/mesh/solid';
import { enumeration, type Reference, type StepValue } from '../step/values';
import { projectUnits } from '../units';
import type { Patch } from './patch';

/** A direction keeps fifteen decimals, since a shape may lie thousands of kilometres along it. */
export function addDirection({ writer }: Patch, direction: Vec3): Reference {
  // Adding 0 turns a negative zero into zero.
  const ratios = direction.map((ratio) => Number(ratio.toFixed(15)) + 0);
  return writer.share('IfcDirection', ratios);
}

export const addPoint = ({ writer }: Patch, point: Vec3): Reference =>
  writer.add('IfcCartesianPoint', roundToNanometre(point));

export function addAxes(patch: Patch, { origin, x, z }: Axes): Reference {
  const location = addPoint(patch, origin);
  const axis = addDirection(patch, z);
  const refDirection = addDirection(patch, x);
  return patch.writer.add('IfcAxis2Placement3D', location, axis, refDirection);
}

/** @param factor converts the solid's lengths to the file's units */
export function addSolid(patch: Patch, solid: Solid, factor: number): Reference {
  const { writer } = patch;
  const position = addAxes(patch, { ...solid.axes, origin: scale(solid.axes.origin, factor) });
  if (solid.kind === 'sphere') {
    const sphere = writer.add('IfcSphere', position, solid.radius * factor);
    return writer.add('IfcCsgSolid', sphere);
  }
  const profile = addProfile(patch, solid.profile, factor);
  if (solid.kind === 'extrusion') {
    const direction = addDirection(patch, normalize(solid.along));
    return writer.add('IfcExtrudedAreaSolid', profile, position, direction, length(solid.along) * factor);
  }
  const location = addPoint(patch, scale(solid.about, factor));
  const axis = writer.add('IfcAxis1Placement', location, addDirection(patch, solid.axis));
  const radiansPerUnit = projectUnits(patch.step).get('PLANEANGLEUNIT')?.size ?? 1;
  const angle = (solid.degrees * Math.PI) / 180 / radiansPerUnit;
  return writer.add('IfcRevolvedAreaSolid', profile, position, axis, angle);
}

function addProfile(patch: Patch, profile: Profile, factor: number): Reference {
  const { writer } = patch;
  const addArea = (type: string, ...attributes: StepValue[]) =>
    writer.add(type, enumeration('AREA'), null, ...attributes);
  if (profile.kind === 'polygon') {
    const outer = addClosedPolyline(patch, profile.outer, factor);
    const holes = profile.holes.map((hole) => addClosedPolyline(patch, hole, factor));
    if (holes.length === 0) return addArea('IfcArbitraryClosedProfileDef', outer);
    return addArea('IfcArbitraryProfileDefWithVoids', outer, holes);
  }
  const centre = writer.share('IfcAxis2Placement2D', writer.share('IfcCartesianPoint', [0, 0]), null);
  if (profile.kind === 'circle') return addArea('IfcCircleProfileDef', centre, profile.radius * factor);
  return addArea('IfcRectangleProfileDef', centre, profile.width * factor, profile.height * factor);
}

function addClosedPolyline({ writer }: Patch, loop: Loop, factor: number): Reference {
  const points = loop.map(([x, y]) =>
    writer.add('IfcCartesianPoint', roundToNanometre(scale([x, y, 0], factor)).slice(0, 2)),
  );
  return writer.add('IfcPolyline', [...points, itemAt(points, 0)]);
}
