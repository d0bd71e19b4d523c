import { rectSize, type Rect } from '../rect';

/** Where each of a triangle's numbers is: three sides as `a x + b y + c`, its depth likewise, and its bounds. */
export const [SIDES, PLANE, NEAREST, BOUNDS, SURFACE, STRIDE] = [0, 9, 12, 13, 17, 18];
/** A triangle that is narrower than this on the paper hides nothing. */
const THINNEST = 2e-5;
const MOST_CELLS = 90_000;

/** The triangles that can hide something, in a grid over the paper, with the nearest first in each cell. */
export class Occluders {
  numbers = new Float64Array(1024 * STRIDE);
  count = 0;
  cellSize = 1;
  columns = 1;
  rows = 1;
  /** Cell n has the triangles `members[starts[n]]` up to `members[starts[n + 1]]`. */
  starts = new Uint32Array(2);
  members = new Uint32Array(0);

  constructor(readonly rect: Rect) {}

  /**
   * @param points x, y and depth for each vertex
   * @param surface the same for triangles between which a flat seam is no line
   */
  add(points: ArrayLike<number>, a: number, b: number, c: number, surface: number): void {
    const [ax, ay, bx, by, cx, cy] = [
      points[a]!,
      points[a + 1]!,
      points[b]!,
      points[b + 1]!,
      points[c]!,
      points[c + 1]!,
    ];
    const doubled = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    const [left, bottom, right, top] = [
      Math.min(ax, bx, cx),
      Math.min(ay, by, cy),
      Math.max(ax, bx, cx),
      Math.max(ay, by, cy),
    ];
    const { min, max } = this.rect;
    if (
      Math.abs(doubled) <= THINNEST * (right - left + top - bottom) ||
      right < min[0] ||
      left > max[0] ||
      top < min[1] ||
      bottom > max[1]
    )
      return;
    if ((this.count + 1) * STRIDE > this.numbers.length) {
      const larger = new Float64Array(2 * this.numbers.length);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    const [{ numbers }, at, sign] = [this, this.count++ * STRIDE, Math.sign(doubled)];
    this.setSide(at, ax, ay, bx, by, sign);
    this.setSide(at + 3, bx, by, cx, cy, sign);
    this.setSide(at + 6, cx, cy, ax, ay, sign);
    const [depth, toB, toC] = [
      points[a + 2]!,
      points[b + 2]! - points[a + 2]!,
      points[c + 2]! - points[a + 2]!,
    ];
    const perX = (numbers[at + PLANE] = (toB * (cy - ay) - toC * (by - ay)) / doubled);
    const perY = (numbers[at + PLANE + 1] = (toC * (bx - ax) - toB * (cx - ax)) / doubled);
    numbers[at + PLANE + 2] = depth - perX * ax - perY * ay;
    numbers[at + NEAREST] = depth + Math.min(0, toB, toC);
    numbers[at + BOUNDS] = left;
    numbers[at + BOUNDS + 1] = bottom;
    numbers[at + BOUNDS + 2] = right;
    numbers[at + BOUNDS + 3] = top;
    numbers[at + SURFACE] = surface;
  }

  /** Once all are added. */
  index(): void {
    const [{ numbers, count }, [width, height]] = [this, rectSize(this.rect)];
    this.cellSize = Math.max(
      Math.sqrt((width * height) / Math.min(MOST_CELLS, count / 2 + 1)),
      (width + height) / 4000,
    );
    [this.columns, this.rows] = [Math.ceil(width / this.cellSize) + 1, Math.ceil(height / this.cellSize) + 1];
    const order = Uint32Array.from({ length: count }, (_, i) => i).sort(
      (a, b) => numbers[a * STRIDE + NEAREST]! - numbers[b * STRIDE + NEAREST]!,
    );
    const starts = (this.starts = new Uint32Array(this.columns * this.rows + 1));
    for (const triangle of order) this.cellsOf(triangle, (cell) => starts[cell + 1]!++);
    for (let cell = 1; cell < starts.length; cell++) starts[cell]! += starts[cell - 1]!;
    const [members, next] = [(this.members = new Uint32Array(starts.at(-1)!)), starts.slice()];
    for (const triangle of order) this.cellsOf(triangle, (cell) => (members[next[cell]!++] = triangle));
  }

  cellAlong(axis: 0 | 1, value: number): number {
    return Math.max(
      0,
      Math.min(
        (axis === 0 ? this.columns : this.rows) - 1,
        Math.floor((value - this.rect.min[axis]) / this.cellSize),
      ),
    );
  }

  private setSide(at: number, fromX: number, fromY: number, toX: number, toY: number, sign: number): void {
    const share = sign / Math.sqrt((toX - fromX) ** 2 + (toY - fromY) ** 2);
    const a = (this.numbers[at] = (fromY - toY) * share);
    const b = (this.numbers[at + 1] = (toX - fromX) * share);
    this.numbers[at + 2] = -a * fromX - b * fromY;
  }

  private cellsOf(triangle: number, visit: (cell: number) => void): void {
    const [{ numbers, cellSize, rect }, at, slack] = [this, triangle * STRIDE, 1e-3];
    const [first, last] = [
      this.cellAlong(0, numbers[at + BOUNDS]! - slack),
      this.cellAlong(0, numbers[at + BOUNDS + 2]! + slack),
    ];
    const top = this.cellAlong(1, numbers[at + BOUNDS + 3]! + slack);
    for (let row = this.cellAlong(1, numbers[at + BOUNDS + 1]! - slack); row <= top; row++) {
      for (let column = first; column <= last; column++) {
        const x = rect.min[0] + (column + 0.5) * cellSize;
        const y = rect.min[1] + (row + 0.5) * cellSize;
        let reaches = true;
        for (let side = at; side < at + 9 && reaches; side += 3)
          reaches =
            numbers[side]! * x + numbers[side + 1]! * y + numbers[side + 2]! > -0.71 * cellSize - slack;
        if (reaches) visit(row * this.columns + column);
      }
    }
  }
}
