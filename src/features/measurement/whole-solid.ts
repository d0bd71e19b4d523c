import { unionOfBoxes } from '../../geometry/math/box';
import type { Element } from '../../model/element';
import type { SceneState } from '../../review/scene/scene-state';

/** Gives the meshes of an element and its parts, as one solid. */
export function solidOf(sceneState: SceneState, element: Element) {
  const parts = [...sceneState.revision.withParts([element])];
  return {
    fragments: parts.flatMap((part) => sceneState.fragmentsOf(part)),
    box: unionOfBoxes(parts.map((part) => sceneState.boxOf(part))),
  };
}
