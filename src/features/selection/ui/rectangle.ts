import { pointOutOf } from '../../../geometry/math/axes';
import { boxCentre, boxCorners } from '../../../geometry/math/box';
import { clipOutline, crossesBox, heightAbove, type Plane } from '../../../geometry/math/plane';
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
import type { Rectangle } from '../../../interaction/tool';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';

/** What the viewer sees within a rectangle, at any depth. What a section cuts away counts for nothing. */
export function elementsIn(
  sceneState: SceneState,
  viewer: Viewpoint,
  { corners, isCrossing }: Rectangle,
): Element[] {
  const middle = scale(corners.reduce(add), 1 / corners.length);
  const sides = corners.map((origin, i): Plane => {
    const normal = normalize(cross(subtract(origin, corners.at(i - 1)!), towardsEye(viewer, origin)));
    return { origin, normal: dot(subtract(middle, origin), normal) > 0 ? negate(normal) : normal };
  });
  const { sections } = sceneState;
  const planes = [...sides, ...sections];
  const isInside = (point: Vec3) => sides.every((side) => heightAbove(side, point) <= 0);

  return sceneState.visibleSolids().filter((solid) => {
    const box = sceneState.boundOf(solid);
    const crossed = planes.filter((plane) => crossesBox(plane, box, 0));
    if (planes.some((plane) => !crossed.includes(plane) && heightAbove(plane, boxCentre(box)) > 0))
      return false;
    if (crossed.length === 0 && boxCorners(box).every(isInside)) return true;
    let isSeen = false;
    for (const triangle of trianglesOf(sceneState, solid)) {
      const kept = clipOutline(triangle, isCrossing ? crossed : sections);
      if (kept.length === 0) continue;
      if (isCrossing || !kept.every(isInside)) return isCrossing;
      isSeen = true;
    }
    return isSeen;
  });
}

function* trianglesOf(sceneState: SceneState, solid: Element): Generator<Vec3[]> {
  for (const { shape, axes } of sceneState.fragmentsOf(solid)) {
    const positions = shape.positions;
    const indices = shape.triangles();
    for (let at = 0; at < indices.length; at += 3)
      yield [0, 1, 2].map((corner) => pointOutOf(axes, pointAt(positions, indices[at + corner]!)));
  }
}
