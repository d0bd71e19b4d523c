import type { Vec2 } from '../../geometry/math/vector';

/** A rectangle of an atlas, in texels. */
export interface PackedRect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

interface Shelf {
  readonly y: number;
  readonly height: number;
  usedWidth: number;
  keys: string[];
  /** The latest round in which one of its rectangles was used. */
  lastRound: number;
}

/**
 * Packs named rectangles into rows. When it is full, it empties the row that was used longest ago, and it grows only
 * if the current round uses them all.
 */
export class ShelfPacker {
  private readonly packed = new Map<string, { rect: PackedRect; shelf: Shelf }>();
  private shelves: Shelf[] = [];
  private round = 0;

  /** @param largestSide it grows no wider or higher than this */
  constructor(
    public size: Vec2,
    private readonly largestSide: number,
  ) {}

  /** What is found or added from now on stays in its place until the next round begins. */
  beginRound(): void {
    this.round++;
  }

  find(key: string): PackedRect | undefined {
    const found = this.packed.get(key);
    if (found) found.shelf.lastRound = this.round;
    return found?.rect;
  }

  /** Gives undefined if there is no room even at the largest size. */
  add(key: string, width: number, height: number): PackedRect | undefined {
    let shelf = this.shelfFor(width, height);
    while (!shelf && this.grow()) shelf = this.shelfFor(width, height);
    if (!shelf) return undefined;
    const rect = { x: shelf.usedWidth, y: shelf.y, width, height };
    shelf.usedWidth += width;
    shelf.keys.push(key);
    shelf.lastRound = this.round;
    this.packed.set(key, { rect, shelf });
    return rect;
  }

  keys(): Iterable<string> {
    return this.packed.keys();
  }

  clear(): void {
    this.packed.clear();
    this.shelves = [];
  }

  private shelfFor(width: number, height: number): Shelf | undefined {
    if (width > this.size[0]) return undefined;
    const hasRoom = (shelf: Shelf) => shelf.height >= height && shelf.usedWidth + width <= this.size[0];
    return (
      this.shelves.find((shelf) => shelf.height === height && hasRoom(shelf)) ??
      this.newShelf(height) ??
      this.shelves.find(hasRoom) ??
      this.emptiedShelf(height)
    );
  }

  private newShelf(height: number): Shelf | undefined {
    const last = this.shelves.at(-1);
    const y = last ? last.y + last.height : 0;
    if (y + height > this.size[1]) return undefined;
    const shelf = { y, height, usedWidth: 0, keys: [], lastRound: this.round };
    this.shelves.push(shelf);
    return shelf;
  }

  private emptiedShelf(height: number): Shelf | undefined {
    const unused = this.shelves.filter((shelf) => shelf.lastRound < this.round && shelf.height >= height);
    const [oldest] = unused.sort((a, b) => a.lastRound - b.lastRound);
    if (!oldest) return undefined;
    for (const key of oldest.keys) this.packed.delete(key);
    oldest.keys = [];
    oldest.usedWidth = 0;
    return oldest;
  }

  private grow(): boolean {
    const [width, height] = this.size;
    if (height <= width && 2 * height <= this.largestSide) this.size = [width, 2 * height];
    else if (2 * width <= this.largestSide) this.size = [2 * width, height];
    else return false;
    return true;
  }
}
