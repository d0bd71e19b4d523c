/** A box is so many numbers: its left, bottom, right and top on the paper, and its least depth. */
const BOX = 5;
/** After its box, a node has the value at which it would be split. */
const NODE = BOX + 1;
/** Which of the five numbers a node would be split by, its run of `order`, and the first of its two children. */
const AXIS = 0;
const FIRST = 1;
const END = 2;
const CHILD = 3;
const LINKS = 4;
const LEAF = -1;
const LARGEST_LEAF = 12;
/** Depth counts for less than place in choosing a split, since it rules out only half of the boxes. */
const WEIGHTS = Float64Array.of(1, 1, 1, 1, 0.5);

/**
 * Trees of boxes, in one store. A box is taken as a point in five dimensions, which parts long ones from small ones as
 * well as near from far. A node is split only when a search reaches it.
 */
export class BoxForest {
  readonly boxes: Float64Array;
  /** What each box stands for. */
  readonly labels: Int32Array;
  readonly order: Int32Array;
  // These start small, so that they grow in a rehearsal: their first replacement discards compiled code.
  nodes = new Float64Array(16 * NODE);
  links = new Int32Array(16 * LINKS);
  private readonly least = new Float64Array(BOX);
  private readonly most = new Float64Array(BOX);
  private boxCount = 0;
  private plantedCount = 0;
  private nodeCount = 0;

  constructor(capacity: number) {
    this.boxes = new Float64Array(capacity * BOX);
    this.labels = new Int32Array(capacity);
    this.order = new Int32Array(capacity);
  }

  /** @returns where in `boxes` its numbers are to be written */
  add(label: number): number {
    this.labels[this.boxCount] = label;
    this.order[this.boxCount] = this.boxCount;
    return BOX * this.boxCount++;
  }

  /** Makes a tree of the boxes that were added since the last one. @returns its root, or -1 if there were none */
  plant(): number {
    const first = this.plantedCount;
    this.plantedCount = this.boxCount;
    return first === this.boxCount ? -1 : this.addNode(first, this.boxCount);
  }

  /** @returns the first of the two children */
  split(node: number): number {
    const { boxes, order, links } = this;
    const axis = links[node * LINKS + AXIS]!;
    const first = links[node * LINKS + FIRST]!;
    const end = links[node * LINKS + END]!;
    const middle = this.nodes[node * NODE + BOX]!;
    let parting = first;
    for (let i = first; i < end; i++) {
      const box = order[i]!;
      if (boxes[box * BOX + axis]! >= middle) continue;
      order[i] = order[parting]!;
      order[parting++] = box;
    }
    const child = this.addNode(first, parting);
    this.addNode(parting, end);
    return (this.links[node * LINKS + CHILD] = child);
  }

  private addNode(first: number, end: number): number {
    if (this.nodeCount * LINKS === this.links.length) this.grow();
    const { nodes, links, least, most } = this;
    const node = this.nodeCount++;
    this.measure(first, end);
    let widest = 1e-6;
    let axis = LEAF;
    for (let side = 0; side < BOX; side++) {
      nodes[node * NODE + side] = side === 2 || side === 3 ? most[side]! : least[side]!;
      const width = (most[side]! - least[side]!) * WEIGHTS[side]!;
      if (!(width > widest && width < 1e9)) continue;
      widest = width;
      axis = side;
      nodes[node * NODE + BOX] = least[side]! + (most[side]! - least[side]!) / 2;
    }
    links[node * LINKS + AXIS] = axis;
    links[node * LINKS + FIRST] = first;
    links[node * LINKS + END] = end;
    links[node * LINKS + CHILD] = axis === LEAF || end - first <= LARGEST_LEAF ? LEAF : 0;
    return node;
  }

  private measure(first: number, end: number): void {
    const { boxes, order, least, most } = this;
    for (let side = 0; side < BOX; side++) {
      least[side] = Infinity;
      most[side] = -Infinity;
    }
    for (let i = first; i < end; i++) {
      const at = order[i]! * BOX;
      this.takeIn(boxes, at, 0);
      this.takeIn(boxes, at, 1);
      this.takeIn(boxes, at, 2);
      this.takeIn(boxes, at, 3);
      this.takeIn(boxes, at, 4);
    }
  }

  private takeIn(boxes: Float64Array, at: number, side: number): void {
    const value = boxes[at + side]!;
    if (value < this.least[side]!) this.least[side] = value;
    if (value > this.most[side]!) this.most[side] = value;
  }

  private grow(): void {
    const { nodes, links } = this;
    (this.nodes = new Float64Array(4 * nodes.length)).set(nodes);
    (this.links = new Int32Array(4 * links.length)).set(links);
  }
}

/** Finds the boxes along a stretch of a line, roughly the nearest first. Set the line, `narrow` it, `start`, and ask for each `next`. */
export class Probe {
  // Numbers start as NaN, so that the engine stores them as fractions from the outset.
  x = NaN;
  y = NaN;
  alongX = NaN;
  alongY = NaN;
  /** Boxes that begin beyond this depth are passed over. */
  deepest = Infinity;
  private left = NaN;
  private bottom = NaN;
  private right = NaN;
  private top = NaN;
  private readonly waiting = [0];
  private waitingCount = 0;
  private list: Int32Array;
  private at = 0;
  private end = 0;

  constructor(
    private readonly forest: BoxForest,
    public margin: number,
  ) {
    this.list = forest.order;
  }

  /** In metres along the line. It may be called during a search. */
  narrow(from: number, to: number): void {
    const { x, y, alongX, alongY, margin } = this;
    this.left = x + (alongX > 0 ? from : to) * alongX - margin;
    this.right = x + (alongX > 0 ? to : from) * alongX + margin;
    this.bottom = y + (alongY > 0 ? from : to) * alongY - margin;
    this.top = y + (alongY > 0 ? to : from) * alongY + margin;
  }

  /** Looks all over a box, and not along a line. */
  cover(box: number): void {
    const { margin } = this;
    const { boxes } = this.forest;
    this.x = this.y = this.alongX = this.alongY = 0;
    this.left = boxes[box * BOX]! - margin;
    this.bottom = boxes[box * BOX + 1]! - margin;
    this.right = boxes[box * BOX + 2]! + margin;
    this.top = boxes[box * BOX + 3]! + margin;
  }

  start(root: number): void {
    this.startAmong(this.forest.order, 0);
    if (root >= 0) this.waiting[this.waitingCount++] = root;
  }

  startAmong(list: Int32Array, count: number): void {
    this.list = list;
    this.at = this.waitingCount = 0;
    this.end = count;
  }

  /** @returns the number of a box, or -1 once there are no more */
  next(): number {
    const { forest, waiting, list, left, bottom, right, top, deepest, alongX, alongY } = this;
    const offset = 2 * (this.x * alongY - this.y * alongX);
    const acrossX = Math.abs(alongY);
    const acrossY = Math.abs(alongX);
    const margin = 2 * this.margin;
    let { at, end, waitingCount } = this;
    while (at < end || waitingCount > 0) {
      const isBox = at < end;
      const found = isBox ? list[at++]! : waiting[--waitingCount]!;
      const sides = isBox ? forest.boxes : forest.nodes;
      const first = found * (isBox ? BOX : NODE);
      const fromX = sides[first]!;
      const toX = sides[first + 2]!;
      if (fromX > right || toX < left) continue;
      const fromY = sides[first + 1]!;
      const toY = sides[first + 3]!;
      if (fromY > top || toY < bottom || sides[first + 4]! > deepest) continue;
      const aside = (fromX + toX) * alongY - (fromY + toY) * alongX - offset;
      if (Math.abs(aside) > (toX - fromX) * acrossX + (toY - fromY) * acrossY + margin) continue;
      if (isBox) {
        this.at = at;
        this.end = end;
        this.waitingCount = waitingCount;
        return found;
      }
      const child = forest.links[found * LINKS + CHILD]! || forest.split(found);
      if (child === LEAF) {
        at = forest.links[found * LINKS + FIRST]!;
        end = forest.links[found * LINKS + END]!;
      } else {
        const nearer = forest.nodes[child * NODE + 4]! <= forest.nodes[child * NODE + NODE + 4]! ? 0 : 1;
        waiting[waitingCount++] = child + 1 - nearer;
        waiting[waitingCount++] = child + nearer;
      }
    }
    this.at = this.end = this.waitingCount = 0;
    return -1;
  }
}
