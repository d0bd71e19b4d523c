import { type Box, boxAround } from '../math/box';
import { nearestOnSegment } from '../math/measures';
import { approachSegment, pointOnRay } from '../math/ray';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  normalize,
  type Segment,
  subtract,
  type Vec3,
} from '../math/vector';
import type { MeshedSolid } from './penetration';
import { castAtTriangle, type Triangle, trianglesInBox } from './raycast';

/** The shortest line from one solid's surface to another's. Its ends are one point if they meet. */
export function shortestGap(a: MeshedSolid, b: MeshedSolid): Segment | undefined {
  const near = (solid: MeshedSolid, box: Box) => solid.fragments.flatMap((part) => trianglesInBox(part, box));
  const candidates = near(a, a.box)
    .map((triangle) => ({ triangle, box: boxAround(triangle.flat()) }))
    .map((candidate) => ({ ...candidate, least: gapBetween(candidate.box, b.box) }))
    .sort((first, second) => first.least - second.least);
  let best: Segment | undefined = undefined;
  let width: number = Infinity;
  for (const { triangle, box, least } of candidates) {
    if (least >= width) break;
    const reach: Vec3 = [width, width, width];
    for (const other of near(b, best ? { min: subtract(box.min, reach), max: add(box.max, reach) } : b.box)) {
      if (gapBetween(box, boxAround(other.flat())) >= width) continue;
      for (const link of linksBetween(triangle, other))
        if (distance(...link) < width - 1e-9) {
          best = link;
          width = distance(...link);
        }
    }
  }
  return best;
}

const gapBetween = (a: Box, b: Box) =>
  Math.hypot(...a.min.map((low, axis) => Math.max(0, low - b.max[axis]!, b.min[axis]! - a.max[axis]!)));

const sidesOf = (triangle: Triangle) => triangle.map((corner, i): Segment => [triangle.at(i - 1)!, corner]);

/** The shortest link between two triangles is one of these. */
function linksBetween(a: Triangle, b: Triangle): Segment[] {
  const reversed = ([from, to]: Segment): Segment => [to, from];
  const sideToSide = sidesOf(a).flatMap(([from, to]) =>
    sidesOf(b).map((other): Segment => {
      const onOther = approachSegment(
        { origin: from, direction: normalize(subtract(to, from)) },
        other,
      ).point;
      const onOwn = nearestOnSegment(onOther, from, to);
      return [onOwn, nearestOnSegment(onOwn, ...other)];
    }),
  );
  return [...linksToFace(a, b), ...linksToFace(b, a).map(reversed), ...sideToSide];
}

/** From one triangle's corners straight down to the other, and where its sides pierce that. */
function linksToFace(own: Triangle, face: Triangle): Segment[] {
  const normal = normalize(cross(subtract(face[1], face[0]), subtract(face[2], face[0])));
  return sidesOf(own).flatMap(([from, to]): Segment[] => {
    const ray = { origin: from, direction: subtract(to, from) };
    const along = castAtTriangle(ray, ...face)?.along;
    if (along !== undefined && along >= 0 && along <= 1)
      return [[pointOnRay(ray, along), pointOnRay(ray, along)]];
    const isOver = castAtTriangle({ origin: to, direction: normal }, ...face);
    return isOver ? [[to, addScaled(to, normal, -dot(subtract(to, face[0]), normal))]] : [];
  });
}
