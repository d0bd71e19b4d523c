import { Clipper, EndType, FillRule, JoinType, type Paths64 } from 'clipper2-ts';
import { nestLoops, type Region, withoutStraightPoints } from './polygon';
import { type Rect, rectAround, rectCorners, rectHolds, rectsMeet } from './rect';

const STEPS_PER_UNIT = 1e6;
const SHARPEST_MITRE = 20;

/** One outline for regions that overlap, or come within a gap of each other. */
export function joinRegions(regions: readonly Region[], gap: number): Region[] {
  if (regions.length < 2) return [...regions];
  const swollen = (paths: Paths64, by: number) =>
    Clipper.inflatePaths(paths, by * STEPS_PER_UNIT, JoinType.Miter, EndType.Polygon, SHARPEST_MITRE);
  return regionsOf(swollen(swollen(regions.flatMap(pathsOf), gap / 2), -gap / 2), gap / 4);
}

export function clipRegion(region: Region, rect: Rect): Region[] {
  if (region.outer.every((point) => rectHolds(rect, point))) return [region];
  if (!rectsMeet(rect, rectAround(region.outer))) return [];
  return regionsOf(
    Clipper.intersect(pathsOf(region), pathsOf({ outer: rectCorners(rect), holes: [] }), FillRule.NonZero),
    1e-6,
  );
}

export const regionWithout = (region: Region, others: readonly Region[]): Region[] =>
  regionsOf(Clipper.difference(pathsOf(region), others.flatMap(pathsOf), FillRule.NonZero), 1e-6);

function pathsOf({ outer, holes }: Region): Paths64 {
  return [outer, ...holes].map((loop, i) => {
    const path = loop.map(([x, y]) => ({
      x: Math.round(x * STEPS_PER_UNIT),
      y: Math.round(y * STEPS_PER_UNIT),
    }));
    return Clipper.isPositive(path) === (i === 0) ? path : path.reverse();
  });
}

const regionsOf = (paths: Paths64, tolerance: number): Region[] =>
  nestLoops(
    paths
      .map((path) =>
        withoutStraightPoints(
          path.map(({ x, y }) => [x / STEPS_PER_UNIT, y / STEPS_PER_UNIT]),
          true,
          tolerance,
        ),
      )
      .filter((loop) => loop.length > 2),
  );
