import { type Element, isOpening, isSpatialElement } from '../../model/element';
import type { RecordOf, Records } from '../records';
import { LOCKS_ID } from './locks';
import type { Revision } from './revision';

/** The elements of a locks record stay the same for as long as the revision's added elements do. */
const lockedCache = new WeakMap<RecordOf<'locks'>, { added: Revision['added']; locked: Set<Element> }>();
const NONE: ReadonlySet<Element> = new Set();

export function lockedElements(records: Records, revision: Revision): ReadonlySet<Element> {
  const locks = records.get(LOCKS_ID);
  if (locks?.type !== 'locks') return NONE;
  const cached = lockedCache.get(locks);
  if (cached?.added === revision.added) return cached.locked;
  const locked = new Set(revision.findAll(locks.elements));
  lockedCache.set(locks, { added: revision.added, locked });
  return locked;
}

/** Whether moving the element would shift anything that can be seen. */
export function canMove(revision: Revision, element: Element): boolean {
  if (!revision.exists(element)) return false;
  if (element.role !== 'physical') return isOpening(element);
  const hasGeometry = (part: Element) => part.hasBody || part.body !== undefined;
  return hasGeometry(element) || [...revision.withDependents([element])].some(hasGeometry);
}

/** A site's terrain can be moved, but the site holds the building, and can be neither copied nor deleted. */
export const canCopyOrDelete = (revision: Revision, element: Element): boolean =>
  revision.exists(element) &&
  !isSpatialElement(element) &&
  (element.role === 'physical' || isOpening(element));

/** Finds a locked element among these and their dependents. */
export function findLocked(
  records: Records,
  revision: Revision,
  elements: readonly Element[],
): Element | undefined {
  const locked = lockedElements(records, revision);
  return locked.size > 0
    ? [...revision.withDependents(elements)].find((element) => locked.has(element))
    : undefined;
}
