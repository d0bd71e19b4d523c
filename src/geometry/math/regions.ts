import { Clipper, EndType, FillRule, JoinType, type Paths64 } from 'clipper2-ts';
import { nestLoops, type Region, withoutCollinearPoints } from './polygon';
import { type Rect, rectAround, rectContains, rectCorners, rectsOverlap } from './rect';
import type { Vec2 } from './vector';

/** Clipper works in integers, so coordinates are scaled by this. */
const STEPS_PER_UNIT = 1e6;
const MITRE_LIMIT = 20;
/** A point of a result that is this close to the line between its neighbours is dropped. */
const COLLINEAR_TOLERANCE = 1e-6;

/** Unites the regions that overlap or come within a gap of each other, by offsetting them outwards and back. */
export function unionRegions(regions: readonly Region[], gap: number): Region[] {
  if (regions.length < 2) return [...regions];
  const inflated = offsetPaths(regions.flatMap(toClipperPaths), gap / 2);
  return fromClipperPaths(offsetPaths(inflated, -gap / 2), gap / 4);
}

export function clipRegion(region: Region, rect: Rect): Region[] {
  if (region.outer.every((point) => rectContains(rect, point))) return [region];
  if (!rectsOverlap(rect, rectAround(region.outer))) return [];
  const clip = toClipperPaths({ outer: rectCorners(rect), holes: [] });
  const intersection = Clipper.intersect(toClipperPaths(region), clip, FillRule.NonZero);
  return fromClipperPaths(intersection, COLLINEAR_TOLERANCE);
}

export function subtractRegions(region: Region, others: readonly Region[]): Region[] {
  const clip = others.flatMap(toClipperPaths);
  const difference = Clipper.difference(toClipperPaths(region), clip, FillRule.NonZero);
  return fromClipperPaths(difference, COLLINEAR_TOLERANCE);
}

function offsetPaths(paths: Paths64, by: number): Paths64 {
  return Clipper.inflatePaths(paths, by * STEPS_PER_UNIT, JoinType.Miter, EndType.Polygon, MITRE_LIMIT);
}

/** Clipper tells an outline from a hole by its winding. */
function toClipperPaths({ outer, holes }: Region): Paths64 {
  return [outer, ...holes].map((loop, i) => {
    const path = loop.map(([x, y]) => ({
      x: Math.round(x * STEPS_PER_UNIT),
      y: Math.round(y * STEPS_PER_UNIT),
    }));
    const isOuter = i === 0;
    return Clipper.isPositive(path) === isOuter ? path : path.reverse();
  });
}

function fromClipperPaths(paths: Paths64, tolerance: number): Region[] {
  const loops = paths.map((path) => {
    const points = path.map(({ x, y }): Vec2 => [x / STEPS_PER_UNIT, y / STEPS_PER_UNIT]);
    return withoutCollinearPoints(points, true, tolerance);
  });
  return nestLoops(loops.filter((loop) => loop.length > 2));
}
