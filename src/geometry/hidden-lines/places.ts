/** The place of a value among those of its kind, in the order in which they first came. */
export function placeIn<Value>(places: Map<Value, number>, value: Value): number {
  return places.get(value) ?? places.set(value, places.size).size - 1;
}
