import type { Box } from '../geometry/math/box';
import type { Body } from '../ifc/body';
import type { Product } from '../ifc/outline';
import { isKindOf, type ProductRole } from '../ifc/product-classes';
import type { LoadedModel } from './model';

/** One product of a model: a wall, a room, a storey. Its body arrives while the model loads. */
export interface Element extends Omit<Product, 'parent' | 'carries'> {
  readonly model: LoadedModel;
  readonly role: ProductRole;
  /** Set for a copy or a proposal. Its body, place and relations are then known only to the review. */
  readonly isAdded?: boolean;
  parent: Element | undefined;
  readonly children: Element[];
  readonly carries: Element[];
  readonly carriers: Element[];
  body: Body | undefined;
  /** Empty without a body. */
  box: Box;
}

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

export function closure(
  start: Iterable<Element>,
  next: (element: Element) => readonly Element[],
): Set<Element> {
  const found = new Set(start);
  // A set's iterator also reaches what is added on the way.
  for (const element of found) for (const other of next(element)) found.add(other);
  return found;
}

/** The elements with everything under them in the tree. */
export const withContents = (elements: Iterable<Element>): Set<Element> =>
  closure(elements, (element) => element.children);

export const isOpening = ({ className }: Element): boolean =>
  isKindOf(className, 'IfcFeatureElementSubtraction');

/** A site, building, storey or room. */
export const isPlace = ({ className }: Element): boolean => isKindOf(className, 'IfcSpatialElement');

/** `IfcWallStandardCase` as `Wall`. */
export function kindName(className: string): string {
  const words = className.replace(/^Ifc|(Standard|Elemented)Case$/g, '').replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  return words.charAt(0) + words.slice(1).toLowerCase();
}

export function displayName({
  name,
  longName,
  className,
}: Pick<Element, 'name' | 'longName' | 'className'>): string {
  const parts = className === 'IfcSpace' && name !== longName ? [name, longName] : [name || longName];
  return parts.join(' ').trim() || kindName(className);
}
