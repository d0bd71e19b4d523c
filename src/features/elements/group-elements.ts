import type { Element } from '../../model/element';

/** Works like `Map.groupBy`, which Node 20 lacks. */
export function groupElements<Key>(
  elements: readonly Element[],
  groupOf: (element: Element) => Key,
): Map<Key, Element[]> {
  const groups = new Map<Key, Element[]>();
  for (const element of elements) {
    const key = groupOf(element);
    const members = groups.get(key);
    if (members) members.push(element);
    else groups.set(key, [element]);
  }
  return groups;
}
