import type { AxisIndex } from '../../../geometry/math/lists';
import { distanceToPlane, pointOnRay, type Ray } from '../../../geometry/math/ray';
import {
  add,
  addScaled,
  roundToNanometre,
  subtract,
  UP,
  type Vec3,
  ZERO,
} from '../../../geometry/math/vector';
import type { Snap } from '../../../geometry/mesh/snapping';
import type { SnapSettings } from '../../../interaction/manipulation/drag-snapping';
import { groundLevel } from '../../../interaction/navigation/walk-collision';
import type { Pointer } from '../../../interaction/pointer';
import { raycast, snap } from '../../../interaction/raycast';
import type { SceneState } from '../../../review/scene/scene-state';

/** In metres. Further away on a level that is seen at a slant, the least movement of the pointer would be metres. */
const FARTHEST_AT_A_SLANT = 500;

/** A point for the Propose tool, with the normal of the surface that it is on. */
export interface ShapePick {
  readonly point: Vec3;
  readonly normal: Vec3;
  readonly snap: Snap;
}

interface PickRules {
  /** The point that was picked before this one. */
  readonly last: Vec3 | undefined;
  /** How far off a surface the point lies, in metres. Undefined keeps it level with the last. */
  readonly clearance: number | undefined;
  readonly settings: SnapSettings;
}

type SurfacePoint = Omit<ShapePick, 'snap'>;

/** Gives a corner or an edge if one is near. Otherwise it gives a point on a surface or on the shape's level. */
export function pickShapePoint(
  sceneState: SceneState,
  { ray, tolerance }: Pointer,
  { last, clearance, settings }: PickRules,
): ShapePick | undefined {
  const snapped = clearance === undefined ? snap(sceneState, ray, tolerance) : undefined;
  if (snapped && snapped.kind !== 'face') {
    const [x, y, z] = snapped.point;
    return { point: roundToNanometre([x, y, last?.[2] ?? z]), normal: UP, snap: snapped };
  }

  const followsSurfaces = !last || clearance !== undefined;
  const hit = followsSurfaces ? raycast(sceneState, ray) : undefined;
  const onSurface = hit
    ? { point: addScaled(hit.point, hit.normal, clearance ?? 0), normal: hit.normal }
    : pointOnLevel(ray, last ?? [0, 0, groundLevel(sceneState)]);
  if (!onSurface) return undefined;
  const point = steppedFrom(last ?? ZERO, onSurface, settings);
  return { point, normal: onSurface.normal, snap: { kind: 'face', point } };
}

function pointOnLevel(ray: Ray, origin: Vec3): SurfacePoint | undefined {
  const along = distanceToPlane(ray, { origin, normal: UP });
  if (along === undefined) return undefined;
  const isSteep = ray.direction[2] ** 2 > 0.1;
  return along < FARTHEST_AT_A_SLANT || isSteep ? { point: pointOnRay(ray, along), normal: UP } : undefined;
}

/** Rounds the offset from a start to the person's step, but only along the axes that keep the point on its surface. */
function steppedFrom(start: Vec3, { point, normal }: SurfacePoint, settings: SnapSettings): Vec3 {
  const offset = subtract(point, start);
  const stepped = (axis: AxisIndex) =>
    Math.abs(normal[axis]) > 1e-6 ? offset[axis] : settings.stepped(offset[axis]);
  return roundToNanometre(add(start, [stepped(0), stepped(1), stepped(2)]));
}
