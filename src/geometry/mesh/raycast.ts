import { pointFromLocal, vectorFromLocal, vectorToLocal } from '../math/axes';
import { boxPlanes, clipConvexPolygon, type Plane } from '../math/plane';
import { type Box, boxesOverlap, expandBox } from '../math/box';
import { NO_TOLERANCE, type Ray, type RayTolerance } from '../math/ray';
import { invert, type Transform, transformedBox } from '../math/transform';
import { dot, length, normalize, pointAt, type Segment } from '../math/vector';
import { Bvh, rayReachesBox } from './bvh';
import type { PlacedShape, Shape } from './shape';
import { raycastTriangle, type SurfaceHit, type Triangle } from './triangle';

/** A tree is built when a ray first reaches its shape, so most shapes never need one. */
const triangleTrees = new WeakMap<Shape, Bvh>();
const edgeTrees = new WeakMap<Shape, Bvh>();

/** A shape that a search does not come near needs no tree. The margin allows for rounding, in metres. */
const boundsOf = (shape: Shape) => expandBox(shape.box, 0.001);

/** @param indices the shape's edges, with two vertices each, or its triangles, with three */
function treeOf(shape: Shape, indices: Uint32Array, verticesEach: 2 | 3): Bvh {
  const trees = verticesEach === 2 ? edgeTrees : triangleTrees;
  const known = trees.get(shape);
  if (known) return known;
  const tree = new Bvh(primitiveBoxes(shape.positions, indices, verticesEach));
  trees.set(shape, tree);
  return tree;
}

function primitiveBoxes(positions: Float32Array, indices: Uint32Array, verticesEach: number): Float32Array {
  const boxes = new Float32Array((indices.length / verticesEach) * 6);
  for (let item = 0; item * verticesEach < indices.length; item++) {
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let corner = 0; corner < verticesEach; corner++) {
        const value = positions[indices[item * verticesEach + corner]! * 3 + axis]!;
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      boxes[item * 6 + axis] = low;
      boxes[item * 6 + axis + 3] = high;
    }
  }
  return boxes;
}

/** The direction is not normalised, so that distances along the ray stay the same. */
const transformRay = (transform: Transform, ray: Ray): Ray => ({
  origin: pointFromLocal(transform, ray.origin),
  direction: vectorFromLocal(transform, ray.direction),
});

function raycastTriangleAt(
  ray: Ray,
  positions: Float32Array,
  indices: Uint32Array,
  triangle: number,
): SurfaceHit | undefined {
  const a = pointAt(positions, indices[triangle * 3]!);
  const b = pointAt(positions, indices[triangle * 3 + 1]!);
  const c = pointAt(positions, indices[triangle * 3 + 2]!);
  return raycastTriangle(ray, a, b, c);
}

/** Finds the nearest hit between two distances along a ray. */
export function raycastShape(
  { shape, axes }: PlacedShape,
  worldRay: Ray,
  from: number,
  to: number,
): SurfaceHit | undefined {
  const inverse = invert(axes);
  const { positions } = shape;
  const indices = shape.triangles();
  const ray = transformRay(inverse, worldRay);
  if (!triangleTrees.has(shape) && !rayReachesBox(ray, NO_TOLERANCE, to, boundsOf(shape))) return undefined;
  let nearest: SurfaceHit | undefined;
  treeOf(shape, indices, 3).alongRay(ray, NO_TOLERANCE, to, (triangle) => {
    const hit = raycastTriangleAt(ray, positions, indices, triangle);
    if (hit && hit.along >= from && hit.along < to) {
      nearest = hit;
      to = hit.along;
    }
    return to;
  });
  return nearest && { along: nearest.along, normal: normalize(vectorToLocal(inverse, nearest.normal)) };
}

/** Lists the triangles that may reach into a box. */
export function trianglesInBox({ shape, axes }: PlacedShape, box: Box): Triangle[] {
  const { positions } = shape;
  const indices = shape.triangles();
  const corner = (at: number) => pointFromLocal(axes, pointAt(positions, indices[at]!));
  const localBox = transformedBox(invert(axes), box);
  if (!triangleTrees.has(shape) && !boxesOverlap(localBox, boundsOf(shape))) return [];
  return treeOf(shape, indices, 3)
    .inBox(localBox)
    .map((triangle) => [corner(triangle * 3), corner(triangle * 3 + 1), corner(triangle * 3 + 2)]);
}

/** Whether any of a shape's surface lies within a box, and on the kept side of the further planes. */
export function reachesIntoBox(placed: PlacedShape, box: Box, furtherPlanes: readonly Plane[] = []): boolean {
  const triangles = trianglesInBox(placed, box);
  const planes = triangles.length > 0 ? [...boxPlanes(box), ...furtherPlanes] : [];
  return triangles.some((triangle) => clipConvexPolygon(triangle, planes).length > 0);
}

/** Counts the triangles that a ray passes through. */
export function countCrossings({ shape, axes }: PlacedShape, worldRay: Ray): number {
  const { positions } = shape;
  const indices = shape.triangles();
  const ray = transformRay(invert(axes), worldRay);
  let count = 0;
  treeOf(shape, indices, 3).alongRay(ray, NO_TOLERANCE, Infinity, (triangle) => {
    const hit = raycastTriangleAt(ray, positions, indices, triangle);
    if (hit && hit.along > 0) count++;
    return Infinity;
  });
  return count;
}

/** Lists the feature edges that may lie within the tolerance of a ray. */
export function edgesNearRay(
  { shape, axes }: PlacedShape,
  worldRay: Ray,
  tolerance: RayTolerance,
  limit: number,
): Segment[] {
  const inverse = invert(axes);
  const { positions } = shape;
  const edges = shape.edges();
  const ray = transformRay(inverse, worldRay);
  const maxScale = Math.max(length(inverse.x), length(inverse.y), length(inverse.z));
  const localTolerance = {
    radius: tolerance.radius * maxScale,
    spread: (tolerance.spread * maxScale) / dot(ray.direction, ray.direction),
  };
  if (!edgeTrees.has(shape) && !rayReachesBox(ray, localTolerance, limit, boundsOf(shape))) return [];
  const end = (at: number) => pointFromLocal(axes, pointAt(positions, edges[at]!));
  const near: Segment[] = [];
  treeOf(shape, edges, 2).alongRay(ray, localTolerance, limit, (edge) => {
    near.push([end(edge * 2), end(edge * 2 + 1)]);
    return limit;
  });
  return near;
}
