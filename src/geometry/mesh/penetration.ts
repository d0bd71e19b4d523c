import { type Box, boxesOverlap, boxIntersection, expandBox } from '../math/box';
import { AXIS_INDICES, itemAt } from '../math/lists';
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
import { Bvh } from './bvh';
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

/** Steps of work. Each yields what it cost, as about the number of triangles that it handled. */
export type CostedSteps<Result> = Generator<number, Result>;

/** Ruling a triangle out by another's plane costs this share of handling one. */
const PLANE_TEST_COST = 0.1;
/** Casting a ray through a fragment costs as much as handling this many triangles. */
const RAY_COST = 10;

/** Lists the triangles of a solid that may reach into a box. */
export const trianglesNear = (solid: MeshedSolid, box: Box): Triangle[] =>
  solid.fragments.flatMap((fragment) => trianglesInBox(fragment, box));

/** Whether two solids share any volume. Solids that merely touch do not. */
export function penetrates(a: MeshedSolid, b: MeshedSolid): boolean {
  const steps = penetrationSteps(a, b);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** The same test in steps, which can be spread over frames. */
export function* penetrationSteps(a: MeshedSolid, b: MeshedSolid): CostedSteps<boolean> {
  if (!boxesOverlap(a.box, b.box)) return false;
  const common = boxIntersection(a.box, b.box);
  const trianglesA = yield* trianglesOverlapping(a, common);
  const trianglesB = yield* trianglesOverlapping(b, common);
  if (yield* surfacesCross(trianglesA, trianglesB, common)) return true;
  // One solid may lie within the other, or slide into it with their sides flush.
  for (const triangles of [trianglesA, trianglesB]) {
    const samples = samplesBeside(triangles, common);
    yield triangles.length;
    for (const point of samples) {
      if (solidContains(a, point) && solidContains(b, point)) return true;
      yield RAY_COST * (a.fragments.length + b.fragments.length);
    }
  }
  return false;
}

function* trianglesOverlapping({ fragments }: MeshedSolid, box: Box): CostedSteps<Triangle[]> {
  const reach = expandBox(box, CONTACT_TOLERANCE);
  const overlapping: Triangle[] = [];
  for (const fragment of fragments) {
    const near = trianglesInBox(fragment, box);
    for (const triangle of near) if (boxesOverlap(boxOfTriangle(triangle), reach)) overlapping.push(triangle);
    yield 1 + near.length;
  }
  return overlapping;
}

function boxOfTriangle([a, b, c]: Triangle): Box {
  return {
    min: [Math.min(a[0], b[0], c[0]), Math.min(a[1], b[1], c[1]), Math.min(a[2], b[2], c[2])],
    max: [Math.max(a[0], b[0], c[0]), Math.max(a[1], b[1], c[1]), Math.max(a[2], b[2], c[2])],
  };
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

/** Whether any two triangles, one from each list, cross near a box. */
function* surfacesCross(
  first: readonly Triangle[],
  second: readonly Triangle[],
  within: Box,
): CostedSteps<boolean> {
  const fewer = first.length < second.length ? first : second;
  const more = fewer === first ? second : first;
  if (fewer.length === 0) return false;
  const boxes = new Float64Array(6 * more.length);
  more.forEach((triangle, index) => {
    const { min, max } = boxOfTriangle(triangle);
    boxes.set(min, 6 * index);
    boxes.set(max, 6 * index + 3);
  });
  const bvh = new Bvh(boxes);
  yield more.length;
  for (const triangle of fewer) {
    const plane = planeOf(triangle);
    const candidates = bvh.inBox(boxIntersection(boxOfTriangle(triangle), within));
    let cost = 2 + PLANE_TEST_COST * candidates.length;
    for (const index of candidates) {
      const other = itemAt(more, index);
      if (!straddles(other, plane)) continue;
      if (trianglesCross(triangle, plane, other)) return true;
      cost++;
    }
    yield cost;
  }
  return false;
}

/** Whether a triangle reaches well out on both sides of a plane. */
function straddles(triangle: Triangle, plane: Plane): boolean {
  const a = signedDistance(plane, triangle[0]);
  const b = signedDistance(plane, triangle[1]);
  const c = signedDistance(plane, triangle[2]);
  return Math.min(a, b, c) <= -CONTACT_TOLERANCE && Math.max(a, b, c) >= CONTACT_TOLERANCE;
}

const planeOf = (triangle: Triangle): Plane => ({ origin: triangle[0], normal: triangleNormal(triangle) });

/**
 * Two triangles cross if their intervals overlap on the line in which their planes meet.
 * The second must straddle the plane of the first.
 */
function trianglesCross(first: Triangle, firstPlane: Plane, second: Triangle): boolean {
  const secondPlane = planeOf(second);
  if (!straddles(first, secondPlane)) return false;
  const line = normalize(cross(firstPlane.normal, secondPlane.normal));
  const a = intervalInPlane(first, secondPlane, line);
  const b = intervalInPlane(second, firstPlane, line);
  return Math.min(a.to, b.to) - Math.max(a.from, b.from) > CONTACT_TOLERANCE;
}

/** Gives the interval along a line in which a triangle meets a plane that it straddles. */
function intervalInPlane(triangle: Triangle, plane: Plane, line: Vec3): { from: number; to: number } {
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
