import { type Box, boxCentre, unionOf } from '../../../geometry/math/box';
import { length } from '../../../geometry/math/vector';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';

/** Neighbouring elements that are culled together and share a level of detail. */
export interface Cell {
  readonly elements: readonly Element[];
  /** Around them as they were loaded. */
  readonly home: Box;
  /** Around them as they stand now. */
  box: Box;
  /** How many times edits have enlarged any of them, and with that the error of each level of detail. */
  growth: number;
}

export function cellOf(elements: readonly Element[]): Cell {
  const home = unionOf(elements.map(({ box }) => box));
  return { elements, home, box: home, growth: 1 };
}

/** @param elements those that the cell's own stand for */
export function followEdits(cell: Cell, elements: readonly Element[], sceneState: SceneState): void {
  cell.box = unionOf(elements.map((element) => sceneState.boundOf(element)));
  cell.growth = elements.reduce((most, element) => {
    const { x, y, z } = sceneState.revision.transformOf(element);
    return Math.max(most, length(x), length(y), length(z));
  }, 1);
}

/**
 * Halves space again and again, until each group weighs no more than `heaviest`.
 * Groups that follow each other lie near each other, so their draw calls can merge.
 */
export function groupByPlace<Item extends { readonly element: Element }>(
  items: readonly Item[],
  weightOf: (item: Item) => number,
  heaviest: number,
): Item[][] {
  const placed = items.map((item) => ({ item, centre: boxCentre(item.element.box), weight: weightOf(item) }));
  const groups: Item[][] = [];
  const split = (part: typeof placed): void => {
    const low = [Infinity, Infinity, Infinity];
    const high = [-Infinity, -Infinity, -Infinity];
    let total = 0;
    for (const { centre, weight } of part) {
      total += weight;
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = Math.min(low[axis]!, centre[axis]!);
        high[axis] = Math.max(high[axis]!, centre[axis]!);
      }
    }
    if (total <= heaviest || part.length < 2) return void groups.push(part.map(({ item }) => item));
    // Floors hide so much that a building is better split by storey than its height alone would suggest.
    const sizes = high.map((value, axis) => (value - low[axis]!) * (axis === 2 ? 2.5 : 1));
    const axis = sizes.indexOf(Math.max(...sizes));
    const middle = (low[axis]! + high[axis]!) / 2;
    const before = part.filter(({ centre }) => centre[axis]! < middle);
    const after = part.filter(({ centre }) => centre[axis]! >= middle);
    const halves =
      before.length > 0 && after.length > 0
        ? [before, after]
        : [part.slice(0, part.length >> 1), part.slice(part.length >> 1)];
    halves.forEach(split);
  };
  if (placed.length > 0) split(placed);
  return groups;
}
