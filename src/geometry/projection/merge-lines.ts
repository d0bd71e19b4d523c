import type { Line2 } from '../outlines';
import { distance2 } from '../polygon';
import type { Vec2 } from '../vector';
import { without } from './sight';

/** Lines closer than this are one line, and shorter ones than the second are none. In metres. */
const [SAME_LINE, SHORTEST] = [4e-4, 1.5e-3];
const DIRECTIONS = 24;

/** An endless line, with the stretches of it that are drawn: from, to and rank. */
interface Carrier {
  readonly x: number;
  readonly y: number;
  readonly alongX: number;
  readonly alongY: number;
  stretches: number[];
  joined: Carrier | undefined;
}

/** Carriers by place and direction. */
class Cells {
  private readonly cells = new Map<number, Carrier[]>();

  constructor(readonly size: number) {}

  at(x: number, y: number, angle: number): Carrier[] | undefined {
    return this.cells.get(this.keyOf(x, y, angle));
  }

  /** Lists a carrier all along one of its lines, and a little to each side. */
  add(carrier: Carrier, line: Carrier, length: number, angle: number): void {
    const steps = Math.ceil((3 * length) / this.size);
    let lastKey = NaN;
    for (let step = 0; step <= steps; step++) {
      const reach = (step / steps) * (length + 2 * SHORTEST) - SHORTEST;
      for (let aside = -1; aside <= 1; aside += 2) {
        const key = this.keyOf(
          line.x + reach * line.alongX - aside * SAME_LINE * line.alongY,
          line.y + reach * line.alongY + aside * SAME_LINE * line.alongX,
          angle + aside * 0.01,
        );
        if (key === lastKey) continue;
        const cell = this.cells.get((lastKey = key));
        if (!cell) this.cells.set(key, [carrier]);
        else if (!cell.includes(carrier)) cell.push(carrier);
      }
    }
  }

  /** The odd shifts keep round coordinates and angles away from the cells' borders. */
  private keyOf(x: number, y: number, angle: number): number {
    const place =
      Math.imul(Math.floor(x / this.size + 0.37), 73856093) ^
      Math.imul(Math.floor(y / this.size + 0.41), 19349663);
    return (place ^ (Math.floor((angle / Math.PI + 2) * DIRECTIONS + 0.45) % DIRECTIONS)) & 0x3fffffff;
  }
}

/**
 * Makes one line of those that overlap or continue each other. Where lines of several ranks coincide, the first stays.
 *
 * @param ranks for each, a flat list of x and y of both ends
 */
export function mergeLines(ranks: readonly (readonly number[])[], cellSize: number): Line2[][] {
  // Short lines come in crowds, and so get smaller cells.
  const [coarse, fine, carriers] = [new Cells(cellSize), new Cells(cellSize / 12), [] as Carrier[]];
  const place = (ends: readonly number[], at: number, rank: number, length: number) => {
    const x = ends[at]!;
    const y = ends[at + 1]!;
    const endX = ends[at + 2]!;
    const endY = ends[at + 3]!;
    const own = {
      x,
      y,
      alongX: (endX - x) / length,
      alongY: (endY - y) / length,
      stretches: [],
      joined: undefined,
    };
    const angle = Math.atan2(own.alongY, own.alongX);
    const isShort = length < 3 * fine.size;
    let carrier: Carrier | undefined;
    for (let probe = 0; probe < (isShort ? 4 : 2); probe++) {
      const near = (probe < 2 ? coarse : fine).at(probe % 2 ? endX : x, probe % 2 ? endY : y, angle);
      for (let i = 0; near && i < near.length; i++) {
        let other = near[i]!;
        while (other.joined) other = other.joined;
        if (other === carrier || !isOn(other, x, y) || !isOn(other, endX, endY)) continue;
        if (carrier) join(carrier, other);
        carrier ??= other;
      }
    }
    if (!carrier) carriers.push((carrier = own));
    addTo(carrier, x, y, endX, endY, rank);
    (isShort ? fine : coarse).add(carrier, own, length, angle);
  };
  forEachLongestFirst(ranks, place);

  const merged = ranks.map((): Line2[] => []);
  for (const carrier of carriers) drawOn(carrier, merged);
  return merged;
}

/** With the longest first, a line that overlaps an earlier one always has an end on it. */
function forEachLongestFirst(
  ranks: readonly (readonly number[])[],
  visit: (ends: readonly number[], at: number, rank: number, length: number) => void,
): void {
  const count = ranks.reduce((sum, ends) => sum + ends.length / 4, 0);
  const lengthOf = (ends: readonly number[], at: number) =>
    Math.sqrt((ends[at + 2]! - ends[at]!) ** 2 + (ends[at + 3]! - ends[at + 1]!) ** 2);
  // One number holds a line's length in tenths of a millimetre, its index and its rank, for the native sort.
  const [order, span] = [new Float64Array(count), count * ranks.length];
  let filled = 0;
  for (const [rank, ends] of ranks.entries())
    for (let at = 0; at < ends.length; at += 4)
      order[filled++] = Math.round(lengthOf(ends, at) * 1e4) * span + (at / 4) * ranks.length + rank;
  order.sort();
  for (let i = count - 1; i >= 0; i--) {
    const rank = order[i]! % ranks.length;
    const at = (4 * ((order[i]! % span) - rank)) / ranks.length;
    const length = lengthOf(ranks[rank]!, at);
    if (length > 1e-5) visit(ranks[rank]!, at, rank, length);
  }
}

function drawOn(carrier: Carrier, merged: Line2[][]): void {
  let taken: number[] = [];
  for (let rank = 0; rank < merged.length; rank++) {
    const own = united(carrier.stretches, rank);
    if (own.length === 0) continue;
    let free = own;
    for (let i = 0; i < taken.length && free.length > 0; i += 2)
      free = without(free, taken[i]!, taken[i + 1]!);
    for (let i = 0; i < free.length; i += 2)
      if (free[i + 1]! - free[i]! >= SHORTEST)
        merged[rank]!.push([pointOn(carrier, free[i]!), pointOn(carrier, free[i + 1]!)]);
    taken = taken.concat(own);
  }
}

const isOn = (carrier: Carrier, x: number, y: number) =>
  Math.abs((x - carrier.x) * carrier.alongY - (y - carrier.y) * carrier.alongX) <= SAME_LINE;
const pointOn = ({ x, y, alongX, alongY }: Carrier, reach: number): Vec2 => [
  x + reach * alongX,
  y + reach * alongY,
];

function addTo(carrier: Carrier, x: number, y: number, endX: number, endY: number, rank: number): void {
  const from = (x - carrier.x) * carrier.alongX + (y - carrier.y) * carrier.alongY;
  const to = (endX - carrier.x) * carrier.alongX + (endY - carrier.y) * carrier.alongY;
  carrier.stretches.push(Math.min(from, to), Math.max(from, to), rank);
}

function join(carrier: Carrier, other: Carrier): void {
  const { stretches } = other;
  if (!stretches.every((reach, i) => i % 3 === 2 || isOn(carrier, ...pointOn(other, reach)))) return;
  for (let i = 0; i < stretches.length; i += 3)
    addTo(carrier, ...pointOn(other, stretches[i]!), ...pointOn(other, stretches[i + 1]!), stretches[i + 2]!);
  [other.joined, other.stretches] = [carrier, []];
}

function united(stretches: readonly number[], rank: number): number[] {
  const [own, flat]: [number[], number[]] = [[], []];
  for (let i = 0; i < stretches.length; i += 3) if (stretches[i + 2] === rank) own.push(i);
  if (own.length > 1) own.sort((a, b) => stretches[a]! - stretches[b]!);
  for (const i of own) {
    if (flat.length > 0 && stretches[i]! <= flat.at(-1)! + SHORTEST)
      flat[flat.length - 1] = Math.max(stretches[i + 1]!, flat.at(-1)!);
    else flat.push(stretches[i]!, stretches[i + 1]!);
  }
  return flat;
}

/** Strings lines together where they end at one point, so that CAD gets few entities and dashes run round corners. */
export function chained(lines: readonly Line2[]): Vec2[][] {
  const keyOf = ([x, y]: Vec2) => Math.round(x * 500 + 0.23) * 2 ** 26 + Math.round(y * 500 + 0.23);
  const ending = new Map<number, Line2[]>();
  for (const line of lines)
    for (const end of line) if (!ending.get(keyOf(end))?.push(line)) ending.set(keyOf(end), [line]);
  const left = new Set(lines);
  const extend = (path: Vec2[]) => {
    for (;;) {
      const end = path.at(-1)!;
      const isAtEnd = (point: Vec2) => distance2(point, end) <= SAME_LINE;
      const next = ending.get(keyOf(end))?.find((line) => left.has(line) && line.some(isAtEnd));
      if (!next) return path;
      left.delete(next);
      path.push(isAtEnd(next[0]) ? next[1] : next[0]);
    }
  };
  return lines.flatMap((line) => (left.delete(line) ? [extend(extend([...line]).reverse())] : []));
}
