import TinyQueue from 'tinyqueue';
import { type Box, distanceToBox } from '../math/box';
import { type Ray, type RayTolerance, toleranceAt } from '../math/ray';
import { pointAt, type Vec3 } from '../math/vector';

type Boxes = Float32Array | Float64Array;

const LEAF_SIZE = 6;
/** In `links`, a node has its range of `order`, and then its first child, or 0 until it is split. */
const LINK_STRIDE = 3;
/** A box that comes this near to an item's own box counts as overlapping it, which allows for rounding. */
const OVERLAP_MARGIN = 1e-5;

/**
 * A bounding volume hierarchy over numbered boxes, held in flat arrays. It serves both the elements of a model and the
 * triangles of one shape. A node is split when a search first reaches it, so the first ray does not pay for the whole tree.
 */
export class Bvh {
  /** The items, ordered so that those of a node are consecutive. */
  private readonly order: Uint32Array;
  private readonly bounds: Boxes;
  private readonly links: Uint32Array;
  private nodeCount = 0;

  /** @param boxes six numbers for each item: min x, y, z, then max x, y, z */
  constructor(private readonly boxes: Boxes) {
    const count = boxes.length / 6;
    // Halving leaves at least LEAF_SIZE / 2 items in each leaf.
    const maxNodes = Math.ceil((count * 4) / LEAF_SIZE) + 1;
    this.order = new Uint32Array(count);
    for (let item = 0; item < count; item++) this.order[item] = item;
    this.bounds =
      boxes instanceof Float32Array ? new Float32Array(maxNodes * 6) : new Float64Array(maxNodes * 6);
    this.links = new Uint32Array(maxNodes * LINK_STRIDE);
    if (count > 0) this.addNode(0, count);
  }

  /**
   * Visits the items whose boxes may lie within the tolerance of the ray, roughly nearest first.
   * `visit` returns how far along the ray the search still has to look.
   */
  alongRay(ray: Ray, tolerance: RayTolerance, limit: number, visit: (item: number) => number): void {
    if (this.nodeCount === 0) return;
    const { bounds, boxes } = this;
    const isInReach = (entry: number) => entry !== Infinity && entry <= limit;
    const descend = (node: number, entry: number): void => {
      if (!isInReach(entry)) return;
      const first = this.firstChildOf(node);
      if (first === undefined) {
        for (const item of this.itemsOf(node))
          if (isInReach(entryDistance(boxes, item, ray, tolerance))) limit = visit(item);
        return;
      }
      const firstEntry = entryDistance(bounds, first, ray, tolerance);
      const secondEntry = entryDistance(bounds, first + 1, ray, tolerance);
      if (firstEntry < secondEntry) {
        descend(first, firstEntry);
        descend(first + 1, secondEntry);
      } else {
        descend(first + 1, secondEntry);
        descend(first, firstEntry);
      }
    };
    descend(0, entryDistance(bounds, 0, ray, tolerance));
  }

  /** Lists the items whose boxes may overlap the given one. */
  inBox(box: Box): number[] {
    const items: number[] = [];
    if (this.nodeCount > 0) this.collectInBox(0, box, items);
    return items;
  }

  /**
   * Gives the items whose boxes are wanted, nearest to a point first. It does only the work for those that are taken.
   *
   * @param isWanted must hold for any box around one for which it holds
   */
  *nearestFirst(point: Vec3, isWanted: (box: Box) => boolean): Generator<{ item: number; distance: number }> {
    const queue = new TinyQueue<{ index: number; isItem: boolean; distance: number }>(
      [],
      (a, b) => a.distance - b.distance,
    );
    const offer = (index: number, isItem: boolean) => {
      const boxes = isItem ? this.boxes : this.bounds;
      const box = { min: pointAt(boxes, 2 * index), max: pointAt(boxes, 2 * index + 1) };
      if (isWanted(box)) queue.push({ index, isItem, distance: distanceToBox(box, point) });
    };
    if (this.nodeCount > 0) offer(0, false);
    for (let next = queue.pop(); next; next = queue.pop()) {
      if (next.isItem) {
        yield { item: next.index, distance: next.distance };
        continue;
      }
      const first = this.firstChildOf(next.index);
      if (first === undefined) for (const item of this.itemsOf(next.index)) offer(item, true);
      else for (const child of [first, first + 1]) offer(child, false);
    }
  }

  private collectInBox(node: number, box: Box, items: number[]): void {
    if (!overlaps(this.bounds, node, box)) return;
    const first = this.firstChildOf(node);
    if (first === undefined) {
      for (const item of this.itemsOf(node)) if (overlaps(this.boxes, item, box)) items.push(item);
      return;
    }
    this.collectInBox(first + 1, box, items);
    this.collectInBox(first, box, items);
  }

  private itemsOf(node: number): Uint32Array {
    return this.order.subarray(this.links[node * LINK_STRIDE], this.links[node * LINK_STRIDE + 1]);
  }

  /** The second child follows the first. A leaf gives undefined. */
  private firstChildOf(node: number): number | undefined {
    const { links } = this;
    const at = node * LINK_STRIDE;
    const start = links[at]!;
    const end = links[at + 1]!;
    if (end - start <= LEAF_SIZE) return undefined;
    if (links[at + 2] === 0) links[at + 2] = this.split(start, end);
    return links[at + 2];
  }

  /** Splits items at their median, along the axis on which their centres spread most. Returns the first new node. */
  private split(start: number, end: number): number {
    const { boxes, order } = this;
    let splitAxis = 0;
    let widest = -1;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < end; i++) {
        const centre = doubledCentre(boxes, order[i]!, axis);
        if (centre < low) low = centre;
        if (centre > high) high = centre;
      }
      if (high - low > widest) {
        splitAxis = axis;
        widest = high - low;
      }
    }
    const middle = (start + end) >> 1;
    quickselect(order, start, end - 1, middle, (item) => doubledCentre(boxes, item, splitAxis));
    const first = this.addNode(start, middle);
    this.addNode(middle, end);
    return first;
  }

  private addNode(start: number, end: number): number {
    const { boxes, order, bounds } = this;
    const node = this.nodeCount++;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < end; i++) {
        const min = boxes[order[i]! * 6 + axis]!;
        const max = boxes[order[i]! * 6 + axis + 3]!;
        if (min < low) low = min;
        if (max > high) high = max;
      }
      bounds[node * 6 + axis] = low;
      bounds[node * 6 + axis + 3] = high;
    }
    this.links[node * LINK_STRIDE] = start;
    this.links[node * LINK_STRIDE + 1] = end;
    return node;
  }
}

const doubledCentre = (boxes: Boxes, item: number, axis: number) =>
  boxes[item * 6 + axis]! + boxes[item * 6 + axis + 3]!;

function overlaps(boxes: Boxes, index: number, box: Box): boolean {
  const min: ArrayLike<number> = box.min;
  const max: ArrayLike<number> = box.max;
  for (let axis = 0; axis < 3; axis++) {
    const at = index * 6 + axis;
    if (min[axis]! > boxes[at + 3]! + OVERLAP_MARGIN || max[axis]! < boxes[at]! - OVERLAP_MARGIN)
      return false;
  }
  return true;
}

/** Whether a ray comes within its tolerance of a box, before a limit. */
export function rayReachesBox(ray: Ray, tolerance: RayTolerance, limit: number, { min, max }: Box): boolean {
  const entry = entryDistance([min[0], min[1], min[2], max[0], max[1], max[2]], 0, ray, tolerance);
  return entry !== Infinity && entry <= limit;
}

/** Gives the distance at which a ray enters a box that is padded by the tolerance, or Infinity if it misses. */
function entryDistance(boxes: ArrayLike<number>, index: number, ray: Ray, tolerance: RayTolerance): number {
  const origin: ArrayLike<number> = ray.origin;
  const direction: ArrayLike<number> = ray.direction;
  const at = index * 6;
  let farthest = 0;
  for (let axis = 0; axis < 3; axis++)
    farthest += (boxes[at + axis + (direction[axis]! > 0 ? 3 : 0)]! - origin[axis]!) * direction[axis]!;
  const padding = toleranceAt(tolerance, Math.max(0, farthest)) + 1e-6;
  let entry = 0;
  let exit = Infinity;
  for (let axis = 0; axis < 3; axis++) {
    const low = (boxes[at + axis]! - padding - origin[axis]!) / direction[axis]!;
    const high = (boxes[at + axis + 3]! + padding - origin[axis]!) / direction[axis]!;
    entry = Math.max(entry, Math.min(low, high));
    exit = Math.min(exit, Math.max(low, high));
  }
  return entry <= exit ? entry : Infinity;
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
