import earcut from 'earcut';
import { itemAt } from './lists';
import type { Vec2 } from './vector';
import { distance2 } from './vector2';

/** A closed outline. The last point is not a repeat of the first. */
export type Loop = readonly Vec2[];

/** A polygon with holes. */
export interface Region {
  readonly outer: Loop;
  readonly holes: readonly Loop[];
}

/** Gives twice the area of a triangle, which is positive if its corners run anticlockwise. */
const doubledSignedArea = (a: Vec2, b: Vec2, c: Vec2): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);

export function loopArea(loop: Loop): number {
  const first = loop[0];
  if (!first) return 0;
  let doubled = 0;
  let previous = first;
  for (const point of loop) {
    doubled += doubledSignedArea(first, previous, point);
    previous = point;
  }
  return Math.abs(doubled) / 2;
}

export const regionArea = (region: Region): number =>
  region.holes.reduce((area, hole) => area - loopArea(hole), loopArea(region.outer));

/** Uses the even-odd rule. */
export function loopContains(loop: Loop, [x, y]: Vec2): boolean {
  let previous = loop.at(-1);
  if (!previous) return false;
  let isInside = false;
  for (const point of loop) {
    const spansY = point[1] > y !== previous[1] > y;
    if (spansY) {
      const crossingX = point[0] + ((y - point[1]) / (previous[1] - point[1])) * (previous[0] - point[0]);
      if (x < crossingX) isInside = !isInside;
    }
    previous = point;
  }
  return isInside;
}

export const regionContains = (region: Region, point: Vec2): boolean =>
  loopContains(region.outer, point) && !region.holes.some((hole) => loopContains(hole, point));

/** Sorts loops into outlines and their holes. A loop that only overlaps another is an outline of its own. */
export function nestLoops(loops: readonly Loop[]): Region[] {
  const bySize = loops.map((loop) => ({ loop, area: loopArea(loop) })).sort((a, b) => b.area - a.area);
  const regions: { outer: Loop; holes: Loop[] }[] = [];
  for (const { loop } of bySize) {
    const samples = regions.length > 0 ? pointsJustInside(loop) : [];
    const enclosing = regions.findLast((region) => samples.every((point) => regionContains(region, point)));
    if (enclosing) enclosing.holes.push(loop);
    else regions.push({ outer: loop, holes: [] });
  }
  return regions;
}

/** Samples some corners, each moved slightly towards its neighbours, since a hole may touch its outline at a corner. */
function pointsJustInside(loop: Loop): Vec2[] {
  const stride = Math.ceil(loop.length / 8);
  return loop.flatMap((point, i): Vec2[] => {
    if (i % stride !== 0) return [];
    const before = itemAt(loop, i - 1);
    const after = itemAt(loop, (i + 1) % loop.length);
    const nudged = (axis: 0 | 1) => point[axis] + (before[axis] + after[axis] - 2 * point[axis]) * 1e-3;
    return [[nudged(0), nudged(1)]];
  });
}

/** Drops the points that lie on the straight line between their neighbours. */
export function withoutCollinearPoints(
  points: readonly Vec2[],
  isClosed: boolean,
  tolerance: number,
): Vec2[] {
  const areCollinear = (a: Vec2, b: Vec2, c: Vec2) =>
    Math.abs(doubledSignedArea(a, b, c)) <= tolerance * distance2(a, c);
  const corners: Vec2[] = [];
  const corner = (index: number) => itemAt(corners, index);
  for (const point of points) {
    while (corners.length > 1 && areCollinear(corner(-2), corner(-1), point)) corners.pop();
    corners.push(point);
  }
  while (isClosed && corners.length > 2) {
    if (areCollinear(corner(-2), corner(-1), corner(0))) corners.pop();
    else if (areCollinear(corner(-1), corner(0), corner(1))) corners.shift();
    else break;
  }
  return corners;
}

/** Whether any two sides of the loops meet, other than neighbours at their corner. */
export function loopsCross(loops: readonly Loop[]): boolean {
  const sides = loops.flatMap((loop) => loop.map((point, i) => [itemAt(loop, i - 1), point] as const));
  return sides.some(([a, b], i) =>
    sides.slice(0, i).some(([c, d]) => {
      const areNeighbours = a === d || b === c;
      return !areNeighbours && !isSeparated(a, b, c, d) && !isSeparated(c, d, a, b);
    }),
  );
}

/** Whether the segment cd lies wholly on one side of the line ab, or wholly beyond the segment ab in x or y. */
function isSeparated(a: Vec2, b: Vec2, c: Vec2, d: Vec2): boolean {
  const isOnOneSide = Math.sign(doubledSignedArea(a, b, c)) * Math.sign(doubledSignedArea(a, b, d)) > 0;
  const isBeyond = (axis: 0 | 1) => Math.max(a[axis], b[axis]) < Math.min(c[axis], d[axis]);
  return isOnOneSide || isBeyond(0) || isBeyond(1);
}

export function triangulate(region: Region): { points: Vec2[]; indices: number[] } {
  const points = [...region.outer];
  const holeStarts: number[] = [];
  for (const hole of region.holes) {
    holeStarts.push(points.length);
    points.push(...hole);
  }
  return { points, indices: earcut(points.flat(), holeStarts) };
}
