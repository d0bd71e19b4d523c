import type { Line2 } from '../outlines';
import { distance2 } from '../polygon';
import type { Vec2 } from '../vector';
import { without } from './sight';

/** Lines closer than this are one line, and shorter ones than the second are none. In metres. */
const [SAME_LINE, SHORTEST] = [4e-4, 1.5e-3];
const DIRECTIONS = 24;

/** An endless line, with the stretches of it that are drawn. */
interface Carrier {
  readonly x: number;
  readonly y: number;
  readonly alongX: number;
  readonly alongY: number;
  stretches: { from: number; to: number; rank: number }[];
  joined?: Carrier;
}

/**
 * Makes one line of those that overlap or continue each other. Where lines of several ranks coincide, the first stays.
 *
 * @param ranks for each, a flat list of x and y of both ends
 */
export function mergeLines(ranks: readonly (readonly number[])[], cellSize: number): Line2[][] {
  const lines = ranks.flatMap((ends, rank) =>
    Array.from({ length: ends.length / 4 }, (_, i) => ({
      ends,
      at: 4 * i,
      rank,
      length: Math.hypot(ends[4 * i + 2]! - ends[4 * i]!, ends[4 * i + 3]! - ends[4 * i + 1]!),
    })),
  );
  const [cells, carriers]: [Map<number, Carrier[]>, Carrier[]] = [new Map<number, Carrier[]>(), []];
  // The odd shifts keep round coordinates and angles away from the cells' borders.
  const keyOf = (x: number, y: number, angle: number) =>
    (Math.imul(Math.floor(x / cellSize + 0.37), 73856093) ^
      Math.imul(Math.floor(y / cellSize + 0.41), 19349663) ^
      (Math.floor((angle / Math.PI + 2) * DIRECTIONS + 0.45) % DIRECTIONS)) >>
    0;

  // With the longest first, a line that overlaps an earlier one always has an end on it.
  for (const { ends, at, rank, length } of lines
    .filter((line) => line.length > 1e-5)
    .sort((a, b) => b.length - a.length)) {
    const [x, y, endX, endY] = [ends[at]!, ends[at + 1]!, ends[at + 2]!, ends[at + 3]!];
    const [alongX, alongY] = [(endX - x) / length, (endY - y) / length];
    const angle = Math.atan2(alongY, alongX);
    let carrier: Carrier | undefined;
    for (const key of [keyOf(x, y, angle), keyOf(endX, endY, angle)]) {
      for (let other of cells.get(key) ?? []) {
        while (other.joined) other = other.joined;
        if (other === carrier || !isOn(other, x, y) || !isOn(other, endX, endY)) continue;
        if (carrier) join(carrier, other);
        carrier ??= other;
      }
    }
    if (!carrier) carriers.push((carrier = { x, y, alongX, alongY, stretches: [] }));
    addTo(carrier, [x, y], [endX, endY], rank);
    const steps = Math.ceil((3 * length) / cellSize);
    for (let step = 0; step <= steps; step++) {
      const reach = (step / steps) * (length + 2 * SHORTEST) - SHORTEST;
      for (const aside of [-1, 1]) {
        const key = keyOf(
          x + reach * alongX - aside * SAME_LINE * alongY,
          y + reach * alongY + aside * SAME_LINE * alongX,
          angle + aside * 0.01,
        );
        const cell = cells.get(key);
        if (!cell) cells.set(key, [carrier]);
        else if (!cell.includes(carrier)) cell.push(carrier);
      }
    }
  }

  const merged = ranks.map((): Line2[] => []);
  for (const carrier of carriers) {
    const taken: number[] = [];
    for (const [rank, result] of merged.entries()) {
      const own = united(carrier.stretches.filter((stretch) => stretch.rank === rank));
      let free = own;
      for (let i = 0; i < taken.length && free.length > 0; i += 2)
        free = without(free, taken[i]!, taken[i + 1]!);
      for (let i = 0; i < free.length; i += 2)
        if (free[i + 1]! - free[i]! >= SHORTEST)
          result.push([pointOn(carrier, free[i]!), pointOn(carrier, free[i + 1]!)]);
      taken.push(...own);
    }
  }
  return merged;
}

const isOn = (carrier: Carrier, x: number, y: number) =>
  Math.abs((x - carrier.x) * carrier.alongY - (y - carrier.y) * carrier.alongX) <= SAME_LINE;
const pointOn = ({ x, y, alongX, alongY }: Carrier, reach: number): Vec2 => [
  x + reach * alongX,
  y + reach * alongY,
];

function addTo(carrier: Carrier, a: Vec2, b: Vec2, rank: number): void {
  const reachOf = ([x, y]: Vec2) => (x - carrier.x) * carrier.alongX + (y - carrier.y) * carrier.alongY;
  carrier.stretches.push({
    from: Math.min(reachOf(a), reachOf(b)),
    to: Math.max(reachOf(a), reachOf(b)),
    rank,
  });
}

function join(carrier: Carrier, other: Carrier): void {
  if (
    !other.stretches.every(
      ({ from, to }) => isOn(carrier, ...pointOn(other, from)) && isOn(carrier, ...pointOn(other, to)),
    )
  )
    return;
  for (const { from, to, rank } of other.stretches)
    addTo(carrier, pointOn(other, from), pointOn(other, to), rank);
  [other.joined, other.stretches] = [carrier, []];
}

function united(stretches: Carrier['stretches']): number[] {
  const flat: number[] = [];
  for (const { from, to } of stretches.sort((a, b) => a.from - b.from)) {
    if (flat.length > 0 && from <= flat.at(-1)! + SHORTEST)
      flat[flat.length - 1] = Math.max(to, flat.at(-1)!);
    else flat.push(from, to);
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
