/** A box is five numbers: its four sides in the view plane, and its least depth. */
export const LEFT = 0;
export const BOTTOM = 1;
export const RIGHT = 2;
export const TOP = 3;
export const NEAR = 4;
export const BOX_STRIDE = 5;

/** In `nodes`, a node has its box, and then the value at which it would be split. */
const SPLIT_VALUE = 5;
export const NODE_STRIDE = 6;

/** In `links`, a node has the number of a box that it would be split by, its range of `order`, and its first child. */
const SPLIT_AXIS = 0;
export const RANGE_START = 1;
export const RANGE_END = 2;
export const FIRST_CHILD = 3;
export const LINK_STRIDE = 4;

/** These two stand in place of a first child. */
export const LEAF = -1;
export const NOT_YET_SPLIT = 0;

const NO_AXIS = -1;
const MAX_LEAF_SIZE = 12;
const INITIAL_NODE_CAPACITY = 256;
/** Depth counts for less than position in choosing a split, since it rules out only half of the boxes. */
const AXIS_WEIGHTS = Float64Array.of(1, 1, 1, 1, 0.5);

/**
 * Bounding volume hierarchies that share one set of flat arrays. A node is split only when a traversal reaches it.
 * A split treats each box as a point in five dimensions, which separates long boxes from small ones as well as near
 * from far.
 */
export class LazyBvh {
  readonly boxes: Float64Array;
  /** The caller's number for each box. */
  readonly labels: Int32Array;
  /** The indices of the boxes, ordered so that those of a node are consecutive. */
  readonly order: Int32Array;
  nodes = new Float64Array(INITIAL_NODE_CAPACITY * NODE_STRIDE);
  links = new Int32Array(INITIAL_NODE_CAPACITY * LINK_STRIDE);
  private readonly min = new Float64Array(BOX_STRIDE);
  private readonly max = new Float64Array(BOX_STRIDE);
  private boxCount = 0;
  private nextTreeStart = 0;
  private nodeCount = 0;

  /** @param capacity the number of boxes in all the trees together */
  constructor(capacity: number) {
    this.boxes = new Float64Array(capacity * BOX_STRIDE);
    this.labels = new Int32Array(capacity);
    this.order = new Int32Array(capacity);
  }

  /** Returns the offset in `boxes` at which the caller must write the box. */
  addBox(label: number): number {
    const box = this.boxCount++;
    this.labels[box] = label;
    this.order[box] = box;
    return box * BOX_STRIDE;
  }

  /** Makes a tree of the boxes that were added since the last tree. Returns its root, or -1 if there were none. */
  finishTree(): number {
    const start = this.nextTreeStart;
    this.nextTreeStart = this.boxCount;
    return start === this.boxCount ? -1 : this.addNode(start, this.boxCount);
  }

  /** Returns the first of the node's two new children. The second follows it. */
  split(node: number): number {
    const { boxes, order, links } = this;
    const axis = links[node * LINK_STRIDE + SPLIT_AXIS]!;
    const start = links[node * LINK_STRIDE + RANGE_START]!;
    const end = links[node * LINK_STRIDE + RANGE_END]!;
    const splitValue = this.nodes[node * NODE_STRIDE + SPLIT_VALUE]!;
    let middle = start;
    for (let i = start; i < end; i++) {
      const box = order[i]!;
      if (boxes[box * BOX_STRIDE + axis]! >= splitValue) continue;
      order[i] = order[middle]!;
      order[middle++] = box;
    }
    const firstChild = this.addNode(start, middle);
    this.addNode(middle, end);
    // Adding a node may have replaced `links`.
    this.links[node * LINK_STRIDE + FIRST_CHILD] = firstChild;
    return firstChild;
  }

  private addNode(start: number, end: number): number {
    if (this.nodeCount * LINK_STRIDE === this.links.length) this.grow();
    const { nodes, links, min, max } = this;
    const node = this.nodeCount++;
    this.measureRange(start, end);
    let widest = 1e-6;
    let splitAxis = NO_AXIS;
    for (let axis = 0; axis < BOX_STRIDE; axis++) {
      nodes[node * NODE_STRIDE + axis] = axis === RIGHT || axis === TOP ? max[axis]! : min[axis]!;
      const extent = max[axis]! - min[axis]!;
      const width = extent * AXIS_WEIGHTS[axis]!;
      if (width > widest && width < 1e9) {
        widest = width;
        splitAxis = axis;
        nodes[node * NODE_STRIDE + SPLIT_VALUE] = min[axis]! + extent / 2;
      }
    }
    const isLeaf = splitAxis === NO_AXIS || end - start <= MAX_LEAF_SIZE;
    links[node * LINK_STRIDE + SPLIT_AXIS] = splitAxis;
    links[node * LINK_STRIDE + RANGE_START] = start;
    links[node * LINK_STRIDE + RANGE_END] = end;
    links[node * LINK_STRIDE + FIRST_CHILD] = isLeaf ? LEAF : NOT_YET_SPLIT;
    return node;
  }

  /** Sets `min` and `max` to the extremes of each of the five numbers, over a range of `order`. */
  private measureRange(start: number, end: number): void {
    const { boxes, order } = this;
    for (let axis = 0; axis < BOX_STRIDE; axis++) {
      let min = Infinity;
      let max = -Infinity;
      for (let i = start; i < end; i++) {
        const value = boxes[order[i]! * BOX_STRIDE + axis]!;
        if (value < min) min = value;
        if (value > max) max = value;
      }
      this.min[axis] = min;
      this.max[axis] = max;
    }
  }

  private grow(): void {
    const { nodes, links } = this;
    this.nodes = new Float64Array(4 * nodes.length);
    this.nodes.set(nodes);
    this.links = new Int32Array(4 * links.length);
    this.links.set(links);
  }
}
