import type { Storey } from '../../model/model';
import type { Workspace } from '../workspace';
import { storeysFromEntrance } from './spawn-points';

/** The selection's storey, or else the one that the person stands on or enters by. `underfoot` puts where they stand first. */
export function storeyInUse(
  {
    selection,
    navigation,
    models,
    scene: { committed },
  }: Pick<Workspace, 'selection' | 'navigation' | 'models' | 'scene'>,
  first?: 'underfoot',
): Storey | undefined {
  const selected = first && navigation.isWalking.value ? undefined : selection.elements.value.at(-1);
  const own =
    selected?.elevation === undefined ? selected && committed.value.revision.storeyOf(selected) : selected;
  const underfoot = () =>
    models.find(({ storeys }) => storeys.length > 0)?.storeyAt(navigation.viewer.value.eye[2] - 0.5);
  return (
    own?.model.storeys.find(({ element }) => element === own) ??
    (navigation.isWalking.value ? underfoot() : storeysFromEntrance(committed.value)[0])
  );
}
