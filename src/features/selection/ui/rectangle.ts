import { pointFromLocal } from '../../../geometry/math/axes';
import { boxCentre, boxCorners } from '../../../geometry/math/box';
import { itemAt } from '../../../geometry/math/lists';
import { clipConvexPolygon, crossesBox, type Plane, signedDistance } from '../../../geometry/math/plane';
import {
  add,
  cross,
  dot,
  negate,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../../geometry/math/vector';
import { towardsEye, type Viewpoint } from '../../../interaction/navigation/viewpoint';
import type { SelectionRectangle } from '../../../interaction/tool';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';

/** Finds the elements within a rectangle, at any depth. What a section cuts away is ignored. */
export function elementsInRectangle(
  sceneState: SceneState,
  viewer: Viewpoint,
  { corners, isCrossing }: SelectionRectangle,
): Element[] {
  const { sections } = sceneState;
  const frustum = frustumThrough(corners, viewer);
  const planes = [...frustum, ...sections];
  const isInFrustum = (point: Vec3) => frustum.every((side) => signedDistance(side, point) <= 0);

  function reachesInside(solid: Element, crossedPlanes: readonly Plane[]): boolean {
    for (const triangle of trianglesOf(sceneState, solid)) {
      if (clipConvexPolygon(triangle, crossedPlanes).length > 0) return true;
    }
    return false;
  }

  function liesWhollyInside(solid: Element): boolean {
    let hasVisiblePart = false;
    for (const triangle of trianglesOf(sceneState, solid)) {
      const clipped = clipConvexPolygon(triangle, sections);
      if (clipped.length === 0) continue;
      if (!clipped.every(isInFrustum)) return false;
      hasVisiblePart = true;
    }
    return hasVisiblePart;
  }

  return sceneState.visibleSolids().filter((solid) => {
    // The bounding box decides most elements, so that their triangles need not be read.
    const box = sceneState.looseBoxOf(solid);
    const crossedPlanes = planes.filter((plane) => crossesBox(plane, box, 0));
    const isOutside = planes.some(
      (plane) => !crossedPlanes.includes(plane) && signedDistance(plane, boxCentre(box)) > 0,
    );
    if (isOutside) return false;
    if (crossedPlanes.length === 0 && boxCorners(box).every(isInFrustum)) return true;
    return isCrossing ? reachesInside(solid, crossedPlanes) : liesWhollyInside(solid);
  });
}

/** Gives a plane through the eye and each edge of the rectangle. Their normals point outwards. */
function frustumThrough(corners: readonly Vec3[], viewer: Viewpoint): Plane[] {
  const centre = scale(corners.reduce(add), 1 / corners.length);
  return corners.map((corner, index) => {
    const edge = subtract(corner, itemAt(corners, index - 1));
    const normal = normalize(cross(edge, towardsEye(viewer, corner)));
    const pointsInwards = dot(subtract(centre, corner), normal) > 0;
    return { origin: corner, normal: pointsInwards ? negate(normal) : normal };
  });
}

function* trianglesOf(sceneState: SceneState, solid: Element): Generator<Vec3[]> {
  for (const { shape, axes } of sceneState.fragmentsOf(solid)) {
    const positions = shape.positions;
    const indices = shape.triangles();
    for (let first = 0; first < indices.length; first += 3)
      yield [0, 1, 2].map((corner) => pointFromLocal(axes, pointAt(positions, indices[first + corner]!)));
  }
}
