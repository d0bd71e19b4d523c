import type { Axes } from '../math/axes';
import type { Box } from '../math/box';
import { AXIS_INDICES, consecutivePairs } from '../math/lists';
import type { PlaneFrame } from '../math/plane';
import { nestLoops, type Region } from '../math/polygon';
import type { Transform } from '../math/transform';
import { dot, lerp, subtract, type Vec2, type Vec3 } from '../math/vector';
import { assembleOutlines, type Segment2 } from './outlines';
import type { PlacedShape } from './shape';

/**
 * Cuts run this far behind their plane, in metres. A face that lies in the plane is then cut away whatever its
 * rounding, and a cut at floor level shows the slab and not the feet of the walls.
 */
export const CUT_DEPTH = 1e-4;

/** The cut through all the parts of one element. */
export interface PlaneCut<Part> {
  readonly regions: { readonly region: Region; readonly part: Part }[];
  /** The outlines that do not close. */
  readonly paths: Vec2[][];
}

/** The cut through one mesh. */
export interface MeshCut {
  readonly regions: readonly Region[];
  readonly paths: readonly Vec2[][];
}

const NO_CUT: MeshCut = { regions: [], paths: [] };

/** Cuts the parts of one element. The result is in the frame's coordinates. */
export function cutParts<Part extends PlacedShape>(
  parts: readonly Part[],
  frame: PlaneFrame,
): PlaneCut<Part> {
  return combineCuts(parts, ({ shape, axes }) => {
    const transform = viewSpaceTransform(frame, axes);
    if (!reachesCut(shape.box, transform)) return NO_CUT;
    return cutMesh(transformPositions(shape.positions, transform), shape.triangles());
  });
}

/** Whether a box of a shape's coordinates has points on both sides of the cut, or nearly so. */
function reachesCut({ min, max }: Box, { origin, x, y, z }: Transform): boolean {
  const centreDepth = origin[2] + dot([x[2], y[2], z[2]], lerp(min, max, 0.5));
  const size = subtract(max, min);
  const halfDepth = (Math.abs(x[2]) * size[0] + Math.abs(y[2]) * size[1] + Math.abs(z[2]) * size[2]) / 2;
  return Math.abs(centreDepth) <= halfDepth + 10 * CUT_DEPTH;
}

/**
 * Collects the cuts of some parts, and closes their open paths with each other.
 * A solid with faces of several colours arrives as several open parts, whose cuts close only together.
 */
export function combineCuts<Part>(parts: readonly Part[], cutPart: (part: Part) => MeshCut): PlaneCut<Part> {
  const regions: PlaneCut<Part>['regions'] = [];
  const openSegments: Segment2[] = [];
  let firstOpenPart: Part | undefined;
  for (const part of parts) {
    const cut = cutPart(part);
    for (const region of cut.regions) regions.push({ region, part });
    for (const path of cut.paths) {
      firstOpenPart ??= part;
      for (const segment of consecutivePairs(path)) openSegments.push(segment);
    }
  }
  if (!firstOpenPart) return { regions, paths: [] };
  const { loops, paths } = assembleOutlines(openSegments);
  for (const region of nestLoops(loops)) regions.push({ region, part: firstOpenPart });
  return { regions, paths };
}

/** Gives the transform from a shape's coordinates to view space: x and y in the frame's plane, and depth behind it. */
export function viewSpaceTransform({ origin, right, up, normal }: PlaneFrame, axes: Axes): Transform {
  const toViewSpace = (vector: Vec3): Vec3 => [dot(vector, right), dot(vector, up), -dot(vector, normal)];
  return {
    origin: toViewSpace(subtract(axes.origin, origin)),
    x: toViewSpace(axes.x),
    y: toViewSpace(axes.y),
    z: toViewSpace(axes.z),
  };
}

export function transformPositions(positions: Float32Array, transform: Transform): Float64Array {
  const points = new Float64Array(positions.length);
  for (const axis of AXIS_INDICES) {
    const x = transform.x[axis];
    const y = transform.y[axis];
    const z = transform.z[axis];
    const origin = transform.origin[axis];
    for (let i = 0; i < points.length; i += 3) {
      points[i + axis] = origin + positions[i]! * x + positions[i + 1]! * y + positions[i + 2]! * z;
    }
  }
  return points;
}

/** @param points x, y and depth for each vertex */
export function cutMesh(points: Float64Array, triangles: Uint32Array): MeshCut {
  const segments: Segment2[] = [];
  for (let i = 0; i < triangles.length; i += 3) {
    const a = 3 * triangles[i]!;
    const b = 3 * triangles[i + 1]!;
    const c = 3 * triangles[i + 2]!;
    const isAInFront = points[a + 2]! < CUT_DEPTH;
    const isBInFront = points[b + 2]! < CUT_DEPTH;
    const isCInFront = points[c + 2]! < CUT_DEPTH;
    if (isAInFront === isBInFront && isBInFront === isCInFront) continue;
    if (isAInFront === isBInFront) segments.push([crossing(points, c, a), crossing(points, c, b)]);
    else if (isAInFront === isCInFront) segments.push([crossing(points, b, a), crossing(points, b, c)]);
    else segments.push([crossing(points, a, b), crossing(points, a, c)]);
  }
  if (segments.length === 0) return NO_CUT;
  const { loops, paths } = assembleOutlines(segments);
  return { regions: nestLoops(loops), paths };
}

/** Gives the point at which an edge passes through the cut. `a` and `b` are offsets in `points`. */
function crossing(points: Float64Array, a: number, b: number): Vec2 {
  const fraction = (CUT_DEPTH - points[a + 2]!) / (points[b + 2]! - points[a + 2]!);
  return [
    points[a]! + fraction * (points[b]! - points[a]!),
    points[a + 1]! + fraction * (points[b + 1]! - points[a + 1]!),
  ];
}
