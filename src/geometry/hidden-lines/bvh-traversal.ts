import {
  BOTTOM,
  BOX_STRIDE,
  FIRST_CHILD,
  type LazyBvh,
  LEAF,
  LEFT,
  LINK_STRIDE,
  NEAR,
  NODE_STRIDE,
  NOT_YET_SPLIT,
  RANGE_END,
  RANGE_START,
  RIGHT,
  TOP,
} from './lazy-bvh';

/**
 * Finds the boxes that an interval of a line passes through, roughly from front to back.
 * Set the line, call `limitTo` and `start`, and then call `next` until it returns -1.
 */
export class BvhTraversal {
  /** The line's origin and unit direction, in the view plane. */
  x = 0;
  y = 0;
  directionX = 0;
  directionY = 0;
  /** Boxes that begin beyond this depth are skipped. */
  maxDepth = Infinity;
  /** The rectangle that is searched. */
  private left = 0;
  private bottom = 0;
  private right = 0;
  private top = 0;
  /** The nodes that are still to be visited. */
  private stack = new Int32Array(16);
  private stackSize = 0;
  /** The boxes from `cursor` to `end` of this list are still to be tested. */
  private candidates: Int32Array;
  private cursor = 0;
  private end = 0;

  /** @param margin how far from the line a box may be, in metres */
  constructor(
    private readonly bvh: LazyBvh,
    public margin: number,
  ) {
    this.candidates = bvh.order;
  }

  /** Takes distances along the line, in metres. It may be called during a traversal, to narrow it. */
  limitTo(from: number, to: number): void {
    const { x, y, directionX, directionY, margin } = this;
    this.left = x + (directionX > 0 ? from : to) * directionX - margin;
    this.right = x + (directionX > 0 ? to : from) * directionX + margin;
    this.bottom = y + (directionY > 0 ? from : to) * directionY - margin;
    this.top = y + (directionY > 0 ? to : from) * directionY + margin;
  }

  /** Searches the whole area of one of the tree's boxes, in place of a line. */
  limitToBox(box: number): void {
    const { margin } = this;
    const { boxes } = this.bvh;
    this.x = 0;
    this.y = 0;
    this.directionX = 0;
    this.directionY = 0;
    this.left = boxes[box * BOX_STRIDE + LEFT]! - margin;
    this.bottom = boxes[box * BOX_STRIDE + BOTTOM]! - margin;
    this.right = boxes[box * BOX_STRIDE + RIGHT]! + margin;
    this.top = boxes[box * BOX_STRIDE + TOP]! + margin;
  }

  /** @param root the root of a tree, or -1 for an empty one */
  start(root: number): void {
    this.startAmong(this.bvh.order, 0);
    if (root >= 0) this.stack[this.stackSize++] = root;
  }

  /** Searches a list of boxes, in place of a tree. */
  startAmong(boxes: Int32Array, count: number): void {
    this.candidates = boxes;
    this.cursor = 0;
    this.end = count;
    this.stackSize = 0;
  }

  /** Returns the index of the next box, or -1 once there are no more. */
  next(): number {
    const { bvh, candidates, left, bottom, right, top, maxDepth, directionX, directionY } = this;
    // Distances from the line are doubled, which saves halving each box's centre and size.
    const lineOffset = 2 * (this.x * directionY - this.y * directionX);
    const margin = 2 * this.margin;
    const normalX = Math.abs(directionY);
    const normalY = Math.abs(directionX);
    let { cursor, end, stackSize } = this;
    while (cursor < end || stackSize > 0) {
      // A box and a node take the same test.
      const isBox = cursor < end;
      const index = isBox ? candidates[cursor++]! : this.stack[--stackSize]!;
      const sides = isBox ? bvh.boxes : bvh.nodes;
      const at = index * (isBox ? BOX_STRIDE : NODE_STRIDE);
      const minX = sides[at + LEFT]!;
      const maxX = sides[at + RIGHT]!;
      if (minX > right || maxX < left) continue;
      const minY = sides[at + BOTTOM]!;
      const maxY = sides[at + TOP]!;
      if (minY > top || maxY < bottom || sides[at + NEAR]! > maxDepth) continue;
      const centreOffset = (minX + maxX) * directionY - (minY + maxY) * directionX - lineOffset;
      if (Math.abs(centreOffset) > (maxX - minX) * normalX + (maxY - minY) * normalY + margin) continue;
      if (isBox) {
        this.cursor = cursor;
        this.end = end;
        this.stackSize = stackSize;
        return index;
      }
      let firstChild = bvh.links[index * LINK_STRIDE + FIRST_CHILD]!;
      if (firstChild === NOT_YET_SPLIT) firstChild = bvh.split(index);
      if (firstChild === LEAF) {
        cursor = bvh.links[index * LINK_STRIDE + RANGE_START]!;
        end = bvh.links[index * LINK_STRIDE + RANGE_END]!;
      } else {
        this.pushChildren(firstChild, stackSize);
        stackSize += 2;
      }
    }
    this.startAmong(candidates, 0);
    return -1;
  }

  /** Writes two children to the stack, with the nearer one on top. */
  private pushChildren(first: number, stackSize: number): void {
    if (stackSize + 2 > this.stack.length) this.growStack();
    const { nodes } = this.bvh;
    const second = first + 1;
    const isFirstNearer = nodes[first * NODE_STRIDE + NEAR]! <= nodes[second * NODE_STRIDE + NEAR]!;
    this.stack[stackSize] = isFirstNearer ? second : first;
    this.stack[stackSize + 1] = isFirstNearer ? first : second;
  }

  private growStack(): void {
    const larger = new Int32Array(2 * this.stack.length);
    larger.set(this.stack);
    this.stack = larger;
  }
}
