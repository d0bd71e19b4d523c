import type { Box } from '../math/box';
import { AXIS_INDICES } from '../math/lists';
import { type Ray, type RayTolerance, toleranceAt } from '../math/ray';

const LEAF_SIZE = 6;

/**
 * A bounding volume hierarchy over numbered boxes, held in flat arrays.
 * It serves both the elements of a model and the triangles of one shape.
 */
export class Bvh {
  /** The items, ordered so that those of a node are consecutive. */
  private readonly order: Uint32Array;
  private readonly bounds: Float64Array;
  /** A leaf has its offset in `order` and its item count. A branch has its second child and 0, and its first child follows it. */
  private readonly links: Uint32Array;
  private nodeCount = 0;

  /** @param boxes six numbers for each item: min x, y, z, then max x, y, z */
  constructor(boxes: Float32Array | Float64Array) {
    const count = boxes.length / 6;
    // Halving leaves at least LEAF_SIZE / 2 items in each leaf.
    const maxNodes = Math.ceil((count * 4) / LEAF_SIZE) + 1;
    this.order = new Uint32Array(count).map((_, item) => item);
    this.bounds = new Float64Array(maxNodes * 6);
    this.links = new Uint32Array(maxNodes * 2);
    if (count > 0) this.build(boxes, 0, count);
  }

  /**
   * Visits the items whose boxes may lie within the tolerance of the ray, roughly nearest first.
   * `visit` returns how far along the ray the search still has to look.
   */
  alongRay(ray: Ray, tolerance: RayTolerance, limit: number, visit: (item: number) => number): void {
    if (this.nodeCount === 0) return;
    const descend = (node: number, entry: number): void => {
      if (entry === Infinity || entry > limit) return;
      const link = this.links[node * 2]!;
      const count = this.links[node * 2 + 1]!;
      if (count > 0) {
        for (let i = link; i < link + count; i++) limit = visit(this.order[i]!);
        return;
      }
      const firstEntry = this.entryDistance(node + 1, ray, tolerance);
      const secondEntry = this.entryDistance(link, ray, tolerance);
      if (firstEntry < secondEntry) {
        descend(node + 1, firstEntry);
        descend(link, secondEntry);
      } else {
        descend(link, secondEntry);
        descend(node + 1, firstEntry);
      }
    };
    descend(0, this.entryDistance(0, ray, tolerance));
  }

  /** Lists the items whose boxes may overlap the given one. */
  inBox(box: Box): number[] {
    const items: number[] = [];
    if (this.nodeCount > 0) this.collectInBox(0, box, items);
    return items;
  }

  private collectInBox(node: number, box: Box, items: number[]): void {
    const { bounds, links } = this;
    const at = node * 6;
    for (const axis of AXIS_INDICES) {
      if (box.min[axis] > bounds[at + axis + 3]! || box.max[axis] < bounds[at + axis]!) return;
    }
    const link = links[node * 2]!;
    const count = links[node * 2 + 1]!;
    if (count > 0) {
      for (let i = link; i < link + count; i++) items.push(this.order[i]!);
      return;
    }
    this.collectInBox(link, box, items);
    this.collectInBox(node + 1, box, items);
  }

  /** Gives the distance at which the ray enters a node's box, padded by the tolerance, or Infinity if it misses. */
  private entryDistance(node: number, ray: Ray, tolerance: RayTolerance): number {
    const { bounds } = this;
    const at = node * 6;
    let farthest = 0;
    for (const axis of AXIS_INDICES) {
      const direction = ray.direction[axis];
      farthest += (bounds[at + axis + (direction > 0 ? 3 : 0)]! - ray.origin[axis]) * direction;
    }
    const padding = toleranceAt(tolerance, Math.max(0, farthest)) + 1e-6;
    let entry = 0;
    let exit = Infinity;
    for (const axis of AXIS_INDICES) {
      const low = (bounds[at + axis]! - padding - ray.origin[axis]) / ray.direction[axis];
      const high = (bounds[at + axis + 3]! + padding - ray.origin[axis]) / ray.direction[axis];
      entry = Math.max(entry, Math.min(low, high));
      exit = Math.min(exit, Math.max(low, high));
    }
    return entry <= exit ? entry : Infinity;
  }

  /** Splits the items at their median, along the axis on which their centres spread most. Returns the new node. */
  private build(boxes: Float32Array | Float64Array, start: number, end: number): number {
    const node = this.nodeCount++;
    let splitAxis = 0;
    let widest = -1;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      let lowCentre = Infinity;
      let highCentre = -Infinity;
      for (let i = start; i < end; i++) {
        const min = boxes[this.order[i]! * 6 + axis]!;
        const max = boxes[this.order[i]! * 6 + axis + 3]!;
        if (min < low) low = min;
        if (max > high) high = max;
        if (min + max < lowCentre) lowCentre = min + max;
        if (min + max > highCentre) highCentre = min + max;
      }
      this.bounds[node * 6 + axis] = low;
      this.bounds[node * 6 + axis + 3] = high;
      if (highCentre - lowCentre > widest) {
        splitAxis = axis;
        widest = highCentre - lowCentre;
      }
    }
    if (end - start <= LEAF_SIZE) {
      this.links.set([start, end - start], node * 2);
      return node;
    }
    const middle = (start + end) >> 1;
    const centreOf = (item: number) => boxes[item * 6 + splitAxis]! + boxes[item * 6 + splitAxis + 3]!;
    quickselect(this.order, start, end - 1, middle, centreOf);
    this.build(boxes, start, middle);
    this.links[node * 2] = this.build(boxes, middle, end);
    return node;
  }
}

/** Reorders the items so that no item before `nth` has a larger key than any from `nth` on. */
function quickselect(
  items: Uint32Array,
  left: number,
  right: number,
  nth: number,
  keyOf: (item: number) => number,
): void {
  while (left < right) {
    const pivot = keyOf(items[(left + right) >> 1]!);
    let i = left;
    let j = right;
    while (i <= j) {
      while (keyOf(items[i]!) < pivot) i++;
      while (keyOf(items[j]!) > pivot) j--;
      if (i > j) break;
      const swapped = items[i]!;
      items[i++] = items[j]!;
      items[j--] = swapped;
    }
    if (nth <= j) right = j;
    else if (nth >= i) left = i;
    else return;
  }
}
