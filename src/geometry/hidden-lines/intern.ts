/** Gives a value its id in a table. Ids count from 0, in the order in which the values first came. */
export function intern<Value>(ids: Map<Value, number>, value: Value): number {
  const known = ids.get(value);
  if (known !== undefined) return known;
  const id = ids.size;
  ids.set(value, id);
  return id;
}
