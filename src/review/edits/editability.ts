import { type Element, isOpening, isPlace } from '../../model/element';
import type { Records } from '../records';
import { LOCKS_ID } from './locks';
import type { Revision } from './revision';

const lockedSets = new WeakMap<object, { added: unknown; locked: Set<Element> }>();
const NONE: ReadonlySet<Element> = new Set();

export function lockedIn(records: Records, revision: Revision): ReadonlySet<Element> {
  const locks = records.get(LOCKS_ID);
  if (locks?.type !== 'locks') return NONE;
  if (lockedSets.get(locks)?.added !== revision.added)
    lockedSets.set(locks, { added: revision.added, locked: new Set(revision.findAll(locks.elements)) });
  return lockedSets.get(locks)!.locked;
}

/** Whether moving the element would shift anything that can be seen. */
export function canMove(revision: Revision, element: Element): boolean {
  if (!revision.exists(element)) return false;
  if (element.role !== 'physical') return isOpening(element);
  const isSeen = (part: Element) => part.hasBody || part.body !== undefined;
  return isSeen(element) || [...revision.takenAlong([element])].some(isSeen);
}

/** A site's terrain can be moved, but the site holds the building, and can be neither copied nor deleted. */
export const canCopyOrDelete = (revision: Revision, element: Element): boolean =>
  revision.exists(element) && !isPlace(element) && (element.role === 'physical' || isOpening(element));

/** A locked element among these or what they take along. */
export function lockAmong(
  records: Records,
  revision: Revision,
  elements: readonly Element[],
): Element | undefined {
  const locked = lockedIn(records, revision);
  return locked.size > 0
    ? [...revision.takenAlong(elements)].find((element) => locked.has(element))
    : undefined;
}
