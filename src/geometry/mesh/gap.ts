import { type Box, boxAround, expandBox } from '../math/box';
import { AXIS_INDICES } from '../math/lists';
import { nearestOnSegment } from '../math/measures';
import { closestApproachToSegment, pointOnRay } from '../math/ray';
import { addScaled, distance, dot, normalize, type Segment, subtract } from '../math/vector';
import { type MeshedSolid, trianglesNear } from './penetration';
import { raycastTriangle, type Triangle, triangleEdges, triangleNormal } from './triangle';

/** Gives the shortest segment from one solid's surface to another's. Its ends are one point if they meet. */
export function shortestGap(a: MeshedSolid, b: MeshedSolid): Segment | undefined {
  const candidates = trianglesNear(a, a.box)
    .map((triangle) => {
      const box = boxAround(triangle.flat());
      return { triangle, box, lowerBound: distanceBetweenBoxes(box, b.box) };
    })
    .sort((first, second) => first.lowerBound - second.lowerBound);
  let shortest: Segment | undefined;
  let shortestLength = Infinity;
  for (const { triangle, box, lowerBound } of candidates) {
    if (lowerBound >= shortestLength) break;
    const searchBox = shortest ? expandBox(box, shortestLength) : b.box;
    for (const other of trianglesNear(b, searchBox)) {
      if (distanceBetweenBoxes(box, boxAround(other.flat())) >= shortestLength) continue;
      for (const segment of candidateSegments(triangle, other)) {
        const length = distance(...segment);
        if (length < shortestLength - 1e-9) {
          shortest = segment;
          shortestLength = length;
        }
      }
    }
  }
  return shortest;
}

function distanceBetweenBoxes(a: Box, b: Box): number {
  const gaps = AXIS_INDICES.map((axis) => Math.max(0, a.min[axis] - b.max[axis], b.min[axis] - a.max[axis]));
  return Math.hypot(...gaps);
}

/** The shortest segment between two triangles is one of these. */
function candidateSegments(a: Triangle, b: Triangle): Segment[] {
  const reversed = ([from, to]: Segment): Segment => [to, from];
  const edgeToEdge = triangleEdges(a).flatMap((edge) =>
    triangleEdges(b).map((other) => shortestBetweenEdges(edge, other)),
  );
  return [...segmentsToFace(a, b), ...segmentsToFace(b, a).map(reversed), ...edgeToEdge];
}

function shortestBetweenEdges([from, to]: Segment, other: Segment): Segment {
  const ray = { origin: from, direction: normalize(subtract(to, from)) };
  const onFirst = nearestOnSegment(closestApproachToSegment(ray, other).point, from, to);
  return [onFirst, nearestOnSegment(onFirst, ...other)];
}

/** Gives the points at which a triangle's edges pierce a face, and the perpendiculars from its corners to that face. */
function segmentsToFace(triangle: Triangle, face: Triangle): Segment[] {
  const normal = triangleNormal(face);
  return triangleEdges(triangle).flatMap(([from, to]): Segment[] => {
    const ray = { origin: from, direction: subtract(to, from) };
    const hit = raycastTriangle(ray, ...face);
    if (hit && hit.along >= 0 && hit.along <= 1) {
      const piercing = pointOnRay(ray, hit.along);
      return [[piercing, piercing]];
    }
    const isOverFace = raycastTriangle({ origin: to, direction: normal }, ...face) !== undefined;
    if (!isOverFace) return [];
    const height = dot(subtract(to, face[0]), normal);
    return [[to, addScaled(to, normal, -height)]];
  });
}
