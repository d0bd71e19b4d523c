import { EMPTY_BOX } from '../../geometry/math/box';
import { splitKey } from '../element-keys';
import { type Edit, type Records, recordsOfType } from '../records';
import { hasBoxChanged } from './reattachment';
import type { Revision } from './revision';

/** The result of these edits depends on where an element is, and on how large it is. */
const GEOMETRIC_EDITS: readonly Edit['type'][] = ['move', 'rotate', 'scale', 'mirror', 'duplicate'];

/** Gives a sentence for each edit that no longer fits the models, saying why. The edit itself stays in the review. */
export function findStaleEdits(records: Records, revision: Revision): Map<Edit, string> {
  const [reattachment] = recordsOfType(records, 'reattachment');

  function nameOf(key: string): string {
    const element = revision.find(key);
    return reattachment?.elements[key]?.name ?? (element ? revision.labelOf(element) : splitKey(key)[1]);
  }

  function describeUnresolved(edit: Edit): string | undefined {
    const [first, ...others] = revision.unresolved.get(edit) ?? [];
    if (first === undefined) return undefined;
    const rest = others.length > 0 ? ` (and ${others.length} more)` : '';
    return `${nameOf(first)}${rest} ${whyUnresolved(revision, first)}`;
  }

  function describeChangedElement(edit: Edit): string | undefined {
    const predatesReattachment = reattachment && edit.created < reattachment.created;
    if (!predatesReattachment || !GEOMETRIC_EDITS.includes(edit.type)) return undefined;
    const changedKey = edit.elements.find((key) =>
      hasBoxChanged(reattachment.elements[key]?.box, revision.find(key)?.box ?? EMPTY_BOX),
    );
    if (!changedKey) return undefined;
    return `${nameOf(changedKey)} has another place or size in this model. The edit applies to it as it is now.`;
  }

  const staleEdits = new Map<Edit, string>();
  for (const edit of revision.edits) {
    const reason = describeUnresolved(edit) ?? describeChangedElement(edit);
    if (reason) staleEdits.set(edit, reason);
  }
  return staleEdits;
}

function whyUnresolved(revision: Revision, key: string): string {
  const [modelKey, id] = splitKey(key);
  const element = revision.find(key);
  if (element && !revision.exists(element)) return 'had been deleted.';
  if (element ?? revision.find(id)) return 'is part of this model already.';
  return revision.models.some((model) => model.key === modelKey)
    ? 'is not in this model.'
    : 'belongs to a model that is not open.';
}
