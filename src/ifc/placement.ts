import { type Axes, axesFromLocal, WORLD_AXES } from '../geometry/math/axes';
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
import {
  IfcAxis2Placement2D,
  IfcAxis2Placement3D,
  IfcCartesianPoint,
  IfcLocalPlacement,
  IfcPlacement,
} from './schemas/attribute-indices';
import { type EntityInstance, follow, type InstanceSource } from './step/entity-instance';
import { asId, asList, asNumber, type StepValue } from './step/values';

/** Reads a list of two or three numbers. One that is missing counts as zero. */
export function asVec3(coordinates: StepValue | undefined): Vec3 {
  const [x = 0, y = 0, z = 0] = asList(coordinates).map(asNumber);
  return [x, y, z];
}

/** Reads an IfcCartesianPoint or IfcDirection, in two or three dimensions. */
export function readVec3(source: InstanceSource, reference: StepValue | undefined): Vec3 | undefined {
  const instance = source.instance(asId(reference));
  return instance && asVec3(instance.values[IfcCartesianPoint.Coordinates]);
}

/** Reads an IfcAxis2Placement3D or 2D, with the schema's defaults. */
export function readAxisPlacement(source: InstanceSource, placement: EntityInstance | undefined): Axes {
  if (!placement) return WORLD_AXES;
  const { type, values } = placement;
  const is2D = type === 'IFCAXIS2PLACEMENT2D';
  const axis = is2D ? undefined : readVec3(source, values[IfcAxis2Placement3D.Axis]);
  const z = axis && length(axis) > 0 ? normalize(axis) : UP;
  const refDirection = values[is2D ? IfcAxis2Placement2D.RefDirection : IfcAxis2Placement3D.RefDirection];
  const x = projectXAxis(readVec3(source, refDirection) ?? X_AXIS, z);
  return {
    origin: readVec3(source, values[IfcPlacement.Location]) ?? ZERO,
    x: normalize(x),
    y: normalize(cross(z, x)),
    z,
  };
}

/** Projects the reference direction into the plane across `z`. If it runs along `z`, a world axis takes its place. */
function projectXAxis(refDirection: Vec3, z: Vec3): Vec3 {
  const project = (direction: Vec3) => subtract(direction, addScaled(ZERO, z, dot(direction, z)));
  for (const direction of [refDirection, X_AXIS]) {
    const inPlane = project(direction);
    if (length(inPlane) > 1e-9) return inPlane;
  }
  return project(Y_AXIS);
}

/**
 * Works out where an object placement lies in the project, in the file's units.
 * Returns undefined if its chain holds anything but local placements, or runs in a circle.
 */
export function worldAxes(source: InstanceSource, placementId: number | undefined): Axes | undefined {
  let axes = WORLD_AXES;
  const seen = new Set<number>();
  let placement = source.instance(placementId);
  while (placement) {
    if (placement.type !== 'IFCLOCALPLACEMENT' || seen.has(placement.id)) return undefined;
    seen.add(placement.id);
    const relative = follow(source, placement, IfcLocalPlacement.RelativePlacement);
    axes = axesFromLocal(readAxisPlacement(source, relative), axes);
    placement = follow(source, placement, IfcLocalPlacement.PlacementRelTo);
  }
  return axes;
}
