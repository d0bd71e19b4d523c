import { isKindOf } from '../ifc/product-classes';
import type { Element } from './model';

// An element and its model refer to each other, so the two types are declared in one file.
export type { Element };

/** Lists the parent first and the root of the spatial tree last. */
export function ancestorsOf(element: Element): Element[] {
  const ancestors: Element[] = [];
  for (let above = element.parent; above; above = above.parent) ancestors.push(above);
  return ancestors;
}

export function storeyOf(element: Element): Element | undefined {
  let above = element.parent;
  while (above && above.elevation === undefined) above = above.parent;
  return above;
}

/** Gives the starting elements and all that can be reached from them through `next`. */
export function transitiveClosure(
  start: Iterable<Element>,
  next: (element: Element) => readonly Element[],
): Set<Element> {
  const found = new Set(start);
  // A set's iterator also reaches what is added on the way.
  for (const element of found) {
    for (const other of next(element)) found.add(other);
  }
  return found;
}

/** Gives the elements with everything under them in the spatial tree. */
export const withContents = (elements: Iterable<Element>): Set<Element> =>
  transitiveClosure(elements, (element) => element.children);

export const isOpening = ({ className }: Element): boolean =>
  isKindOf(className, 'IfcFeatureElementSubtraction');

/** Whether it is a site, building, storey or space. */
export const isSpatialElement = ({ className }: Element): boolean => isKindOf(className, 'IfcSpatialElement');

/** Turns `IfcWallStandardCase` into `Wall`. */
export function readableClassName(className: string): string {
  const stem = className.replace(/^Ifc|(Standard|Elemented)Case$/g, '');
  const words = stem.replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  return words.charAt(0) + words.slice(1).toLowerCase();
}

/** A space shows both its number and its long name. An element with no name shows its class. */
export function displayName({
  name,
  longName,
  className,
}: Pick<Element, 'name' | 'longName' | 'className'>): string {
  const parts = className === 'IfcSpace' && name !== longName ? [name, longName] : [name || longName];
  return parts.join(' ').trim() || readableClassName(className);
}
