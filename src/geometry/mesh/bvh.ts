import type { Box } from '../math/box';
import { type Ray, reachAt, type Tolerance } from '../math/ray';

const LEAF_SIZE = 6;

/**
 * A bounding volume hierarchy over numbered boxes, held in flat arrays.
 * It serves both the elements of a model and the triangles of one shape.
 */
export class Bvh {
  private readonly order: Uint32Array;
  private readonly bounds: Float64Array;
  /** Per node: a leaf's first item and item count, or a branch's second child and 0. Its first child follows it. */
  private readonly links: Uint32Array;
  private nodeCount = 0;

  /** @param boxes six numbers an item: min x, y, z, then max x, y, z */
  constructor(boxes: Float32Array | Float64Array) {
    const count = boxes.length / 6;
    // Halving leaves at least LEAF_SIZE / 2 items in each leaf.
    const mostNodes = Math.ceil((count * 4) / LEAF_SIZE) + 1;
    this.order = new Uint32Array(count).map((_, item) => item);
    this.bounds = new Float64Array(mostNodes * 6);
    this.links = new Uint32Array(mostNodes * 2);
    if (count > 0) this.build(boxes, 0, count);
  }

  /**
   * Visits the items whose boxes may lie within the tolerance of the ray, roughly nearest first.
   * `visit` returns how far along the ray the search still has to look.
   */
  alongRay(ray: Ray, tolerance: Tolerance, limit: number, visit: (item: number) => number): void {
    if (this.nodeCount === 0) return;
    const pending = [0, this.entryDistance(0, ray, tolerance)];
    while (pending.length > 0) {
      const entry = pending.pop()!;
      const node = pending.pop()!;
      if (entry === Infinity || entry > limit) continue;
      const link = this.links[node * 2]!;
      const count = this.links[node * 2 + 1]!;
      if (count > 0) {
        for (let i = link; i < link + count; i++) limit = visit(this.order[i]!);
        continue;
      }
      const first = this.entryDistance(node + 1, ray, tolerance);
      const second = this.entryDistance(link, ray, tolerance);
      if (first < second) pending.push(link, second, node + 1, first);
      else pending.push(node + 1, first, link, second);
    }
  }

  /** The items whose boxes may overlap the given one. */
  inBox({ min, max }: Box): number[] {
    const { bounds, links } = this;
    const found: number[] = [];
    const pending = this.nodeCount > 0 ? [0] : [];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      const at = node * 6;
      if (min.some((low, axis) => low > bounds[at + axis + 3]! || max[axis]! < bounds[at + axis]!)) continue;
      const link = links[node * 2]!;
      const count = links[node * 2 + 1]!;
      if (count === 0) pending.push(node + 1, link);
      else found.push(...this.order.subarray(link, link + count));
    }
    return found;
  }

  private entryDistance(node: number, ray: Ray, tolerance: Tolerance): number {
    const { bounds } = this;
    const at = node * 6;
    let farthest = 0;
    for (let axis = 0; axis < 3; axis++) {
      const direction = ray.direction[axis]!;
      farthest += (bounds[at + axis + (direction > 0 ? 3 : 0)]! - ray.origin[axis]!) * direction;
    }
    const padding = reachAt(tolerance, Math.max(0, farthest)) + 1e-6;
    let enter = 0;
    let leave = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const low = (bounds[at + axis]! - padding - ray.origin[axis]!) / ray.direction[axis]!;
      const high = (bounds[at + axis + 3]! + padding - ray.origin[axis]!) / ray.direction[axis]!;
      enter = Math.max(enter, Math.min(low, high));
      leave = Math.min(leave, Math.max(low, high));
    }
    return enter <= leave ? enter : Infinity;
  }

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
    partitionAround(this.order, start, end - 1, middle, centreOf);
    this.build(boxes, start, middle);
    this.links[node * 2] = this.build(boxes, middle, end);
    return node;
  }
}

/** Quickselect: afterwards no item before `nth` has a larger key than any from `nth` on. */
function partitionAround(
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
