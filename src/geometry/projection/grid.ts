import { BOUNDS, STRIDE } from './occluders';

/** A triangle is listed in the cells that it comes this near to. In metres. */
const SLACK = 1e-3;
const [TRIANGLES_A_CELL, MOST_CELLS, CROWDED, SMALLEST_DIVIDED] = [3, 40_000, 48, 0.02];

/** Triangles by where they are on the paper, in their given order. A crowded cell gets a grid of its own when asked. */
export class Grid {
  readonly cellSize: number;
  readonly columns: number;
  readonly rows: number;
  /** Cell n has the triangles `members[starts[n]]` up to `members[starts[n + 1]]`. */
  readonly starts: Uint32Array;
  readonly members: Uint32Array;
  private readonly finer = new Map<number, Grid>();

  constructor(
    private readonly numbers: Float64Array,
    triangles: Uint32Array,
    readonly left: number,
    readonly bottom: number,
    width: number,
    height: number,
    private readonly level = 0,
  ) {
    const cells = Math.min(MOST_CELLS, triangles.length / TRIANGLES_A_CELL + 1);
    const size = Math.max(Math.sqrt((width * height) / cells), (width + height) / 4000);
    this.columns = Math.ceil(width / size);
    this.cellSize = width / this.columns;
    this.rows = Math.max(1, Math.ceil(height / this.cellSize - 1e-9));
    const starts = (this.starts = new Uint32Array(this.columns * this.rows + 1));
    for (let i = 0; i < triangles.length; i++) this.list(triangles[i]!, starts, undefined);
    for (let cell = 1; cell < starts.length; cell++) starts[cell]! += starts[cell - 1]!;
    this.members = new Uint32Array(starts.at(-1)!);
    for (let i = triangles.length - 1; i >= 0; i--) this.list(triangles[i]!, starts, this.members);
  }

  columnAt(x: number): number {
    return Math.max(0, Math.min(this.columns - 1, Math.floor((x - this.left) / this.cellSize)));
  }

  rowAt(y: number): number {
    return Math.max(0, Math.min(this.rows - 1, Math.floor((y - this.bottom) / this.cellSize)));
  }

  within(cell: number): Grid | undefined {
    const { starts, cellSize, columns } = this;
    if (starts[cell + 1]! - starts[cell]! < CROWDED || cellSize < SMALLEST_DIVIDED || this.level > 1) return;
    let grid = this.finer.get(cell);
    if (!grid) {
      grid = new Grid(
        this.numbers,
        this.members.subarray(starts[cell], starts[cell + 1]),
        this.left + (cell % columns) * cellSize,
        this.bottom + Math.floor(cell / columns) * cellSize,
        cellSize,
        cellSize,
        this.level + 1,
      );
      this.finer.set(cell, grid);
    }
    return grid;
  }

  /** Counts a triangle in each cell that it reaches, or files it there, from the cell's end backwards. */
  private list(triangle: number, counts: Uint32Array, members: Uint32Array | undefined): void {
    const { numbers, cellSize } = this;
    const at = triangle * STRIDE;
    const first = this.columnAt(numbers[at + BOUNDS]! - SLACK);
    const last = this.columnAt(numbers[at + BOUNDS + 2]! + SLACK);
    const lowest = this.rowAt(numbers[at + BOUNDS + 1]! - SLACK);
    const highest = this.rowAt(numbers[at + BOUNDS + 3]! + SLACK);
    for (let row = lowest; row <= highest; row++) {
      let from = first;
      let to = last;
      for (let side = at; side < at + 9 && first < last && lowest < highest; side += 3) {
        const a = numbers[side]!;
        const b = numbers[side + 1]!;
        const most = b * (this.bottom + (b > 0 ? row + 1 : row) * cellSize) + numbers[side + 2]! + SLACK;
        if (a > 1e-9) from = Math.max(from, this.columnAt(-most / a));
        else if (a < -1e-9) to = Math.min(to, this.columnAt(-most / a));
      }
      for (let cell = row * this.columns + from; cell <= row * this.columns + to; cell++)
        if (members) members[--counts[cell]!] = triangle;
        else counts[cell]!++;
    }
  }
}
