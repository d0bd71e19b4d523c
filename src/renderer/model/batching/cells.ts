import { type Box, boxCentre, unionOfBoxes } from '../../../geometry/math/box';
import { AXIS_INDICES, type AxisIndex } from '../../../geometry/math/lists';
import { length, type Vec3 } from '../../../geometry/math/vector';
import type { Element } from '../../../model/element';
import type { SceneState } from '../../../review/scene/scene-state';

/** Floors hide so much that a building is better split by storey than its height alone would suggest. */
const HEIGHT_BIAS = 2.5;

/** Neighbouring elements that are culled together and share a level of detail. */
export interface Cell {
  readonly elements: readonly Element[];
  /** The box around the elements as they stand now. */
  box: Box;
  /** The largest factor by which edits have scaled any of them, and with that the error of each level of detail. */
  errorScale: number;
}

interface WeightedItem<Item> {
  readonly item: Item;
  readonly centre: Vec3;
  readonly weight: number;
}

export function cellOf(elements: readonly Element[]): Cell {
  return { elements, box: unionOfBoxes(elements.map(({ box }) => box)), errorScale: 1 };
}

/** An element is in more than one cell if some of its shapes are instanced. */
export function indexByElement(cells: readonly Cell[]): Map<Element, Cell[]> {
  const index = new Map<Element, Cell[]>();
  for (const cell of cells) {
    for (const element of cell.elements) {
      const known = index.get(element);
      if (!known) index.set(element, [cell]);
      else if (known.at(-1) !== cell) known.push(cell);
    }
  }
  return index;
}

/**
 * Fits a cell's box and error scale to the edits.
 *
 * @param elements the elements that the cell's drawables represent
 */
export function refitCell(cell: Cell, elements: readonly Element[], sceneState: SceneState): void {
  cell.box = unionOfBoxes(elements.map((element) => sceneState.looseBoxOf(element)));
  cell.errorScale = elements.reduce((largest, element) => {
    const { x, y, z } = sceneState.revision.transformOf(element);
    return Math.max(largest, length(x), length(y), length(z));
  }, 1);
}

/**
 * Splits items as a k-d tree does, until each group weighs no more than `mostWeight`.
 * Groups that follow each other lie near each other, so their draw calls can merge.
 */
export function partitionSpatially<Item extends { readonly element: Element }>(
  items: readonly Item[],
  weightOf: (item: Item) => number,
  mostWeight: number,
): Item[][] {
  const groups: Item[][] = [];
  function split(group: readonly WeightedItem<Item>[]): void {
    const totalWeight = group.reduce((sum, { weight }) => sum + weight, 0);
    if (totalWeight <= mostWeight || group.length < 2) groups.push(group.map(({ item }) => item));
    else for (const half of halvesOf(group)) split(half);
  }
  const weighted = items.map((item) => ({
    item,
    centre: boxCentre(item.element.box),
    weight: weightOf(item),
  }));
  if (weighted.length > 0) split(weighted);
  return groups;
}

/** Splits at the middle of the longest axis, or by count where all the centres fall on one side. */
function halvesOf<Item>(group: readonly WeightedItem<Item>[]): WeightedItem<Item>[][] {
  let longestAxis: AxisIndex = 0;
  let longestSize = -Infinity;
  let middle = 0;
  for (const axis of AXIS_INDICES) {
    let low = Infinity;
    let high = -Infinity;
    for (const { centre } of group) {
      low = Math.min(low, centre[axis]);
      high = Math.max(high, centre[axis]);
    }
    const size = (high - low) * (axis === 2 ? HEIGHT_BIAS : 1);
    if (size > longestSize) {
      longestAxis = axis;
      longestSize = size;
      middle = (low + high) / 2;
    }
  }
  const below = group.filter(({ centre }) => centre[longestAxis] < middle);
  const above = group.filter(({ centre }) => centre[longestAxis] >= middle);
  if (below.length > 0 && above.length > 0) return [below, above];
  const half = Math.floor(group.length / 2);
  return [group.slice(0, half), group.slice(half)];
}
