import type { Element, Storey } from '../../model/model';
import type { LiveScene } from '../live-scene';
import type { Workspace } from '../workspace';
import { storeysFromEntrance } from './spawn-points';

/** The storey is looked up this far below the eye, in metres. */
const BELOW_EYE = 0.5;

/**
 * Gives the selection's storey, or else the one that the person stands on, or else the entrance storey.
 * `prefersFloorBelow` ignores the selection while the person is walking.
 */
export function currentStorey(
  { selection, navigation, models, scene }: Pick<Workspace, 'selection' | 'navigation' | 'models' | 'scene'>,
  { prefersFloorBelow = false } = {},
): Storey | undefined {
  const ignoresSelection = prefersFloorBelow && navigation.isWalking.value;
  const selected = ignoresSelection ? undefined : selection.elements.value.at(-1);
  const selectedStorey = selected && storeyContaining(selected, scene);
  if (selectedStorey) return selectedStorey;
  if (!navigation.isWalking.value) return storeysFromEntrance(scene.committed.value)[0];
  const model = models.find(({ storeys }) => storeys.length > 0);
  return model?.storeyAt(navigation.viewer.value.eye[2] - BELOW_EYE);
}

/** A storey counts as containing itself. */
function storeyContaining(element: Element, scene: LiveScene): Storey | undefined {
  const isStorey = element.elevation !== undefined;
  const storeyElement = isStorey ? element : scene.committed.value.revision.storeyOf(element);
  return storeyElement?.model.storeys.find((storey) => storey.element === storeyElement);
}
