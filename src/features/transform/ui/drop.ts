import { pointOutOf } from '../../../geometry/math/axes';
import { isEmptyBox } from '../../../geometry/math/box';
import { addScaled, DOWN, lerp, pointAt, UP, type Vec3 } from '../../../geometry/math/vector';
import { castAtShape } from '../../../geometry/mesh/raycast';
import { raycast } from '../../../interaction/raycast';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';

const GRID = 12;
const MOST_CORNERS = 200;
/** Rays start this far up, in metres, so that a surface that is already touched is found. */
const HEADSTART = 0.002;

/** How far elements can fall before they land on something. Undefined if there is nothing under them. */
export function dropDistance(sceneState: SceneState, elements: readonly Element[]): number | undefined {
  const moving = sceneState.revision.takenAlong(elements);
  const fragments = [...moving].flatMap((part) =>
    sceneState.isSolid(part) ? sceneState.fragmentsOf(part) : [],
  );
  const box = sceneState.boxAround(elements);
  if (isEmptyBox(box)) return undefined;

  // The lowest corners find the floor under a table's legs, and the grid finds a post under its top.
  const corners = fragments
    .flatMap(({ shape, axes }) => {
      const { positions } = shape;
      const stride = Math.ceil(positions.length / 3 / MOST_CORNERS);
      const centre = pointOutOf(axes, lerp(shape.box.min, shape.box.max, 0.5));
      return Array.from({ length: Math.ceil(positions.length / 3 / stride) }, (_, i): Vec3 => {
        const corner = pointOutOf(axes, pointAt(positions, i * stride));
        // Drawn in a little, so that it does not catch on a wall that the element stands against.
        return lerp(corner, [centre[0], centre[1], corner[2]], 0.01);
      });
    })
    .sort((a, b) => a[2] - b[2])
    .slice(0, MOST_CORNERS);
  const undersides = Array.from({ length: GRID * GRID }, (_, i) => {
    const [x, y] = [i % GRID, Math.floor(i / GRID)].map(
      (step, axis) => lerp(box.min, box.max, (step + 0.5) / GRID)[axis]!,
    );
    const ray = { origin: [x!, y!, box.min[2] - 1] as const, direction: UP };
    const along = fragments.reduce(
      (nearest, part) => castAtShape(part, ray, 0, nearest)?.along ?? nearest,
      Infinity,
    );
    return along < Infinity ? [addScaled(ray.origin, UP, along)] : [];
  }).flat();

  const options = { ignores: (element: Element) => moving.has(element) };
  const gaps = [...corners, ...undersides].flatMap(
    (point) =>
      raycast(sceneState, { origin: addScaled(point, UP, HEADSTART), direction: DOWN }, options)?.along ?? [],
  );
  return gaps.length > 0 ? Math.max(0, Math.min(...gaps) - HEADSTART) : undefined;
}
