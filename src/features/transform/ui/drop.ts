import { pointFromLocal } from '../../../geometry/math/axes';
import { type Box, boxCentre, isEmptyBox } from '../../../geometry/math/box';
import { addScaled, DOWN, lerp, pointAt, UP, type Vec3 } from '../../../geometry/math/vector';
import { raycastShape } from '../../../geometry/mesh/raycast';
import type { Fragment } from '../../../ifc/body';
import { raycast } from '../../../interaction/raycast';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';

/** The underside is sampled on a grid with this many points each way. */
const GRID_SIZE = 12;
const MOST_VERTICES = 200;
/** Rays start this far up, so that they find a surface that is already touched. In metres. */
const RAY_LIFT = 0.002;

/** Finds how far elements can fall before they land. Returns undefined if there is nothing under them. */
export function dropDistance(sceneState: SceneState, elements: readonly Element[]): number | undefined {
  const moving = sceneState.revision.withDependents(elements);
  const fragments = [...moving].flatMap((part) =>
    sceneState.isSolid(part) ? sceneState.fragmentsOf(part) : [],
  );
  const box = sceneState.boxAround(elements);
  if (isEmptyBox(box)) return undefined;

  // The lowest vertices find the floor under a table's legs, and the grid finds a post under its top.
  const samples = [...lowestVertices(fragments), ...undersidePoints(fragments, box)];
  const options = { ignores: (element: Element) => moving.has(element) };
  const gaps = samples.flatMap((point) => {
    const ray = { origin: addScaled(point, UP, RAY_LIFT), direction: DOWN };
    return raycast(sceneState, ray, options)?.along ?? [];
  });
  return gaps.length > 0 ? Math.max(0, Math.min(...gaps) - RAY_LIFT) : undefined;
}

function lowestVertices(fragments: readonly Fragment[]): Vec3[] {
  const vertices = fragments.flatMap(sampleVertices);
  return vertices.sort((a, b) => a[2] - b[2]).slice(0, MOST_VERTICES);
}

function sampleVertices({ shape, axes }: Fragment): Vec3[] {
  const { positions } = shape;
  const vertexCount = positions.length / 3;
  const stride = Math.ceil(vertexCount / MOST_VERTICES);
  const centre = pointFromLocal(axes, boxCentre(shape.box));
  return Array.from({ length: Math.ceil(vertexCount / stride) }, (_, index) => {
    const vertex = pointFromLocal(axes, pointAt(positions, index * stride));
    // The point is drawn in a little, so that it does not catch on a wall that the element stands against.
    return lerp(vertex, [centre[0], centre[1], vertex[2]], 0.01);
  });
}

/** Casts a grid of rays upwards from below the box, and gives the points where they meet the fragments. */
function undersidePoints(fragments: readonly Fragment[], box: Box): Vec3[] {
  const gridLine = (index: number) => lerp(box.min, box.max, (index + 0.5) / GRID_SIZE);
  const points: Vec3[] = [];
  for (let row = 0; row < GRID_SIZE; row++) {
    for (let column = 0; column < GRID_SIZE; column++) {
      const origin: Vec3 = [gridLine(column)[0], gridLine(row)[1], box.min[2] - 1];
      const ray = { origin, direction: UP };
      let nearest = Infinity;
      for (const fragment of fragments) nearest = raycastShape(fragment, ray, 0, nearest)?.along ?? nearest;
      if (nearest < Infinity) points.push(addScaled(origin, UP, nearest));
    }
  }
  return points;
}
