import { type Box, boxAround, boxesOverlap, boxIntersection, expandBox } from '../math/box';
import { AXIS_INDICES } from '../math/lists';
import { meanPoint } from '../math/measures';
import { boxPlanes, clipConvexPolygon, type Plane, signedDistance } from '../math/plane';
import {
  addScaled,
  cross,
  dot,
  lerp,
  negate,
  normalize,
  UP,
  type Vec3,
  X_AXIS,
  Y_AXIS,
} from '../math/vector';
import { countCrossings, trianglesInBox } from './raycast';
import type { PlacedShape } from './shape';
import { type Triangle, triangleEdges, triangleNormal } from './triangle';

export interface MeshedSolid {
  readonly fragments: readonly PlacedShape[];
  readonly box: Box;
}

/** Solids that overlap by less than this only touch, since meshes are no more accurate than that. In metres. */
const CONTACT_TOLERANCE = 0.002;
const MAX_SAMPLED_TRIANGLES = 24;
/** This direction runs along no edge or face that a building is likely to have. */
const OBLIQUE = normalize([0.5377, 0.3188, 0.7803]);
const AXIS_DIRECTIONS = [X_AXIS, Y_AXIS, UP].flatMap((axis) => [axis, negate(axis)]);

/** Lists the triangles of a solid that may reach into a box. */
export const trianglesNear = (solid: MeshedSolid, box: Box): Triangle[] =>
  solid.fragments.flatMap((fragment) => trianglesInBox(fragment, box));

/** Whether two solids share any volume. Solids that merely touch do not. */
export function penetrates(a: MeshedSolid, b: MeshedSolid): boolean {
  if (!boxesOverlap(a.box, b.box)) return false;
  const common = boxIntersection(a.box, b.box);
  const trianglesA = trianglesNear(a, common);
  const trianglesB = trianglesNear(b, common);
  const surfacesCross =
    trianglesA.length < trianglesB.length
      ? crossesSurface(trianglesA, b, common)
      : crossesSurface(trianglesB, a, common);
  if (surfacesCross) return true;
  // One solid may lie within the other, or slide into it with their sides flush.
  const isInBoth = (point: Vec3) => solidContains(a, point) && solidContains(b, point);
  return samplesBeside(trianglesA, common).some(isInBoth) || samplesBeside(trianglesB, common).some(isInBoth);
}

/**
 * Whether a point is inside a solid, by the parity of a ray's crossings. An open surface is crossed an odd number of
 * times in one direction only, so both directions are tested. The point must also have some clearance inside, or
 * solids that overlap by a hair would count.
 */
export function solidContains({ fragments }: MeshedSolid, point: Vec3): boolean {
  const hasOddCrossings = (origin: Vec3, direction: Vec3) =>
    fragments.reduce((sum, fragment) => sum + countCrossings(fragment, { origin, direction }), 0) % 2 === 1;
  if (!hasOddCrossings(point, negate(OBLIQUE))) return false;
  return AXIS_DIRECTIONS.every((axis) =>
    hasOddCrossings(addScaled(point, axis, 0.45 * CONTACT_TOLERANCE), OBLIQUE),
  );
}

/** Whether any of the triangles passes through the surface of a solid, near a box. */
function crossesSurface(triangles: readonly Triangle[], solid: MeshedSolid, within: Box): boolean {
  return triangles.some((triangle) => {
    const box = boxIntersection(boxAround(triangle.flat()), within);
    const hasExtent = AXIS_INDICES.every((axis) => box.min[axis] <= box.max[axis]);
    if (!hasExtent) return false;
    return solid.fragments.some((fragment) =>
      trianglesInBox(fragment, box).some((other) => trianglesCross(triangle, other)),
    );
  });
}

const planeOf = (triangle: Triangle): Plane => ({ origin: triangle[0], normal: triangleNormal(triangle) });

/** Two triangles cross if their intervals overlap on the line in which their planes meet. */
function trianglesCross(first: Triangle, second: Triangle): boolean {
  const firstPlane = planeOf(first);
  const secondPlane = planeOf(second);
  const line = normalize(cross(firstPlane.normal, secondPlane.normal));
  const a = intervalInPlane(first, secondPlane, line);
  const b = intervalInPlane(second, firstPlane, line);
  if (!a || !b) return false;
  return Math.min(a.to, b.to) - Math.max(a.from, b.from) > CONTACT_TOLERANCE;
}

/** Gives the interval along a line in which a triangle meets a plane, if it reaches well out on both sides. */
function intervalInPlane(
  triangle: Triangle,
  plane: Plane,
  line: Vec3,
): { from: number; to: number } | undefined {
  const heights = triangle.map((corner) => signedDistance(plane, corner));
  if (Math.min(...heights) > -CONTACT_TOLERANCE || Math.max(...heights) < CONTACT_TOLERANCE) return undefined;
  const crossings = triangleEdges(triangle).flatMap(([from, to]) => {
    const fromHeight = signedDistance(plane, from);
    const toHeight = signedDistance(plane, to);
    const isOnOneSide = fromHeight > 0 === toHeight > 0;
    return isOnOneSide ? [] : dot(line, lerp(from, to, fromHeight / (fromHeight - toHeight)));
  });
  return { from: Math.min(...crossings), to: Math.max(...crossings) };
}

/** Gives points just off both sides of some of the triangles, well within a box. */
function samplesBeside(triangles: readonly Triangle[], box: Box): Vec3[] {
  if (AXIS_INDICES.some((axis) => box.max[axis] - box.min[axis] <= CONTACT_TOLERANCE)) return [];
  const planes = boxPlanes(expandBox(box, 1e-6));
  const clipped = triangles
    .map((triangle) => ({ triangle, polygon: clipConvexPolygon(triangle, planes) }))
    .filter(({ polygon }) => polygon.length > 2);
  const stride = Math.ceil(clipped.length / MAX_SAMPLED_TRIANGLES);
  return clipped.flatMap(({ triangle, polygon }, i) => {
    if (i % stride !== 0) return [];
    const centre = meanPoint(polygon);
    const normal = triangleNormal(triangle);
    return [addScaled(centre, normal, CONTACT_TOLERANCE), addScaled(centre, normal, -CONTACT_TOLERANCE)];
  });
}
