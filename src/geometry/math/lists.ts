/** The indices of x, y and z. Indexing a vector with one of these needs no check. */
export const AXIS_INDICES = [0, 1, 2] as const;

export type AxisIndex = (typeof AXIS_INDICES)[number];

export type NonEmpty<Item> = readonly [Item, ...Item[]];

export const isNonEmpty = <Item>(list: readonly Item[]): list is NonEmpty<Item> => list.length > 0;

/**
 * Gives the item at an index that the caller knows to be in range, and throws if it is not.
 * A negative index counts from the end.
 */
export function itemAt<Item>(list: readonly Item[], index: number): Item {
  const item = list[index < 0 ? list.length + index : index];
  if (item === undefined) throw new RangeError(`A list of ${list.length} has no item ${index}.`);
  return item;
}

/** Pairs each item with the next. */
export const consecutivePairs = <Item>(list: readonly Item[]): [Item, Item][] =>
  list.slice(1).map((item, index) => [itemAt(list, index), item]);
