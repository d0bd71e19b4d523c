import earcut from 'earcut';
import type { Vec2 } from './vector';

/** A closed outline. The last point is not a repeat of the first. */
export type Loop = readonly Vec2[];

export interface Region {
  readonly outer: Loop;
  readonly holes: readonly Loop[];
}

export const distance2 = (a: Vec2, b: Vec2): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

export function loopArea(loop: Loop): number {
  const [x, y] = loop[0] ?? [0, 0];
  let doubled = 0;
  for (let i = 2; i < loop.length; i++) {
    const a = loop[i - 1]!;
    const b = loop[i]!;
    doubled += (a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y);
  }
  return Math.abs(doubled) / 2;
}

export const regionArea = (region: Region): number =>
  region.holes.reduce((area, hole) => area - loopArea(hole), loopArea(region.outer));

export function loopContains(loop: Loop, [x, y]: Vec2): boolean {
  let inside = false;
  for (let i = 0, j = loop.length - 1; i < loop.length; j = i++) {
    const a = loop[i]!;
    const b = loop[j]!;
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside;
  }
  return inside;
}

export const regionContains = (region: Region, point: Vec2): boolean =>
  loopContains(region.outer, point) && !region.holes.some((hole) => loopContains(hole, point));

/** Sorts loops into outlines and their holes. A loop that only overlaps another is an outline of its own. */
export function nestLoops(loops: readonly Loop[]): Region[] {
  const bySize = loops.map((loop) => ({ loop, area: loopArea(loop) })).sort((a, b) => b.area - a.area);
  const regions: { outer: Loop; holes: Loop[] }[] = [];
  for (const { loop } of bySize) {
    const probes = regions.length > 0 ? pointsJustInside(loop) : [];
    const around = regions.findLast((region) => probes.every((point) => regionContains(region, point)));
    if (around) around.holes.push(loop);
    else regions.push({ outer: loop, holes: [] });
  }
  return regions;
}

/** Corners drawn slightly towards their neighbours, since a hole may touch its outline at one. */
function pointsJustInside(loop: Loop): Vec2[] {
  const stride = Math.ceil(loop.length / 8);
  return loop.flatMap((point, i): Vec2[] => {
    if (i % stride !== 0) return [];
    const before = loop.at(i - 1)!;
    const after = loop[(i + 1) % loop.length]!;
    const nudged = (axis: 0 | 1) => point[axis] + (before[axis] + after[axis] - 2 * point[axis]) * 1e-3;
    return [[nudged(0), nudged(1)]];
  });
}

/** Drops the points that lie on the straight line between their neighbours. */
export function withoutStraightPoints(points: readonly Vec2[], closed: boolean, tolerance: number): Vec2[] {
  const isStraight = (a: Vec2, b: Vec2, c: Vec2) =>
    Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) <= tolerance * distance2(a, c);
  const kept: Vec2[] = [];
  for (const point of points) {
    while (kept.length > 1 && isStraight(kept.at(-2)!, kept.at(-1)!, point)) kept.pop();
    kept.push(point);
  }
  while (closed && kept.length > 2) {
    if (isStraight(kept.at(-2)!, kept.at(-1)!, kept[0]!)) kept.pop();
    else if (isStraight(kept.at(-1)!, kept[0]!, kept[1]!)) kept.shift();
    else break;
  }
  return kept;
}

/** Whether any two sides of the loops meet, other than neighbours at their corner. */
export function loopsCross(loops: readonly Loop[]): boolean {
  const sides = loops.flatMap((loop) => loop.map((point, i) => [loop.at(i - 1)!, point] as const));
  const side = (a: Vec2, b: Vec2, c: Vec2) =>
    Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]));
  const isApart = (a: Vec2, b: Vec2, c: Vec2, d: Vec2) =>
    side(a, b, c) * side(a, b, d) > 0 ||
    [0, 1].some((axis) => Math.max(a[axis]!, b[axis]!) < Math.min(c[axis]!, d[axis]!));
  return sides.some(([a, b], i) =>
    sides.slice(0, i).some(([c, d]) => a !== d && b !== c && !isApart(a, b, c, d) && !isApart(c, d, a, b)),
  );
}

export function triangulate(region: Region): { points: Vec2[]; indices: number[] } {
  const points = [...region.outer];
  const holeStarts = region.holes.map((hole) => points.push(...hole) - hole.length);
  return { points, indices: earcut(points.flat(), holeStarts) };
}
