import { type Axes, axesFromLocal, boxFromLocal } from '../../geometry/math/axes';
import { type Box, unionOfBoxes } from '../../geometry/math/box';
import { invert } from '../../geometry/math/transform';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';

/** Gives the box around elements and their parts, in the coordinates of the given axes. */
export function orientedBoxOf(sceneState: SceneState, elements: readonly Element[], axes: Axes): Box {
  const inverse = invert(axes);
  // Only parts count, since a door's handle that sticks out of its wall is no part of the wall's thickness.
  const parts = sceneState.revision.withParts(elements);
  const fragments = [...parts].flatMap((part) => sceneState.fragmentsOf(part));
  return unionOfBoxes(
    fragments.map(({ shape, axes: placement }) =>
      boxFromLocal(axesFromLocal(inverse, placement), shape.positions, shape.box),
    ),
  );
}
