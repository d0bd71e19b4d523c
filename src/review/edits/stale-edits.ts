import { EMPTY_BOX } from '../../geometry/math/box';
import { splitKey } from '../element-keys';
import { type Edit, type Records, recordsOfType } from '../records';
import { hasChanged } from './reattachment';
import type { Revision } from './revision';

const MOVES: readonly Edit['type'][] = ['move', 'rotate', 'scale', 'mirror', 'duplicate'];

/** For each edit that no longer fits the models, a sentence on why. The edit itself stays in the review. */
export function findStaleEdits(records: Records, revision: Revision): Map<Edit, string> {
  const [reattachment] = recordsOfType(records, 'reattachment');
  const misfits = new Map<Edit, string>();
  for (const edit of revision.edits) {
    const [failed, ...others] = revision.unresolved.get(edit) ?? [];
    const changed =
      reattachment && edit.created < reattachment.created && MOVES.includes(edit.type)
        ? edit.elements.find((key) =>
            hasChanged(reattachment.elements[key]?.box, revision.find(key)?.box ?? EMPTY_BOX),
          )
        : undefined;
    const nameOf = (key: string) => {
      const element = revision.find(key);
      return reattachment?.elements[key]?.name ?? (element ? revision.labelOf(element) : splitKey(key)[1]);
    };
    if (failed !== undefined) {
      const rest = others.length > 0 ? ` (and ${others.length} more)` : '';
      misfits.set(edit, `${nameOf(failed)}${rest} ${causeOf(revision, failed)}`);
    } else if (changed) {
      misfits.set(
        edit,
        `${nameOf(changed)} has another place or size in this model. The edit applies to it as it is now.`,
      );
    }
  }
  return misfits;
}

function causeOf(revision: Revision, key: string): string {
  const [modelKey, id] = splitKey(key);
  const element = revision.find(key);
  if (element && !revision.exists(element)) return 'had been deleted.';
  if (element ?? revision.find(id)) return 'is part of this model already.';
  return revision.models.some((model) => model.key === modelKey)
    ? 'is not in this model.'
    : 'belongs to a model that is not open.';
}
