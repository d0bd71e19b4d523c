import { type Axes, axesOutOf, boxOutOf } from '../../geometry/math/axes';
import { type Box, unionOf } from '../../geometry/math/box';
import { invert } from '../../geometry/math/transform';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';

/** The box around elements and their parts, within some axes. */
export function boxWithin(sceneState: SceneState, elements: readonly Element[], axes: Axes): Box {
  const inverse = invert(axes);
  // A door's handle that stands proud of its wall is no part of the wall's thickness.
  const parts = sceneState.revision.withParts(elements);
  return unionOf(
    [...parts].flatMap((part) =>
      sceneState
        .fragmentsOf(part)
        .map(({ shape, axes: placed }) => boxOutOf(axesOutOf(inverse, placed), shape.positions, shape.box)),
    ),
  );
}
