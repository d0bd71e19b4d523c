import type { Vec2 } from '../math/vector';
import { LINE, type Lines, SAME_LINE } from './lines';

/** Strings the lines of a rank together where they end at one point, so that CAD gets few entities and dashes run round corners. */
export function chained({ numbers, count }: Lines, rank: number): Vec2[][] {
  // An end is named by the place of its x in `numbers`. The ends in one cell form a list.
  const mask = 2 ** Math.ceil(Math.log2(4 * count + 1)) - 1;
  const firstEnd = new Int32Array(mask + 1).fill(-1);
  const nextEnd = new Int32Array(count * LINE);
  const isLeft = new Uint8Array(count);
  const cellOf = (end: number) =>
    (Math.imul(Math.round(numbers[end]! * 500 + 0.23), 73856093) ^
      Math.imul(Math.round(numbers[end + 1]! * 500 + 0.23), 19349663)) &
    mask;
  for (let line = count - 1; line >= 0; line--) {
    if (numbers[line * LINE + 4] !== rank) continue;
    isLeft[line] = 1;
    for (let end = line * LINE; end < line * LINE + 4; end += 2) {
      const cell = cellOf(end);
      nextEnd[end] = firstEnd[cell]!;
      firstEnd[cell] = end;
    }
  }
  const extend = (path: Vec2[], from: number) => {
    path.push([numbers[from]!, numbers[from + 1]!]);
    for (let end = firstEnd[cellOf(from)]!; end >= 0;) {
      const line = (end / LINE) | 0;
      const gap = (numbers[end]! - numbers[from]!) ** 2 + (numbers[end + 1]! - numbers[from + 1]!) ** 2;
      if (!isLeft[line] || gap > SAME_LINE ** 2) {
        end = nextEnd[end]!;
        continue;
      }
      isLeft[line] = 0;
      from = 2 * line * LINE + 2 - end;
      path.push([numbers[from]!, numbers[from + 1]!]);
      end = firstEnd[cellOf(from)]!;
    }
    return path;
  };
  const paths: Vec2[][] = [];
  for (let line = 0; line < count; line++) {
    if (!isLeft[line]) continue;
    isLeft[line] = 0;
    paths.push(extend(extend([], line * LINE + 2).reverse(), line * LINE));
  }
  return paths;
}
