import type { Axes } from '../math/axes';
import type { PlaneFrame } from '../math/plane';
import { nestLoops, type Region } from '../math/polygon';
import { dot, subtract, type Vec2 } from '../math/vector';
import { joinLines, type Line2 } from './outlines';
import type { PlacedShape } from './shape';

/**
 * Cuts run this far inside the kept side. A face that lies in the plane is then cut away whatever its
 * rounding, and a cut at floor level shows the slab and not the feet of the walls.
 */
export const CUT_DEPTH = 1e-4;

export interface Cut<Part> {
  readonly regions: { readonly region: Region; readonly part: Part }[];
  readonly paths: Vec2[][];
}

/** The cut through one part alone. */
export interface PartCut {
  readonly regions: readonly Region[];
  readonly paths: readonly Vec2[][];
}

/** Cuts the parts of one element. The result is in the frame's coordinates. */
export const cutParts = <Part extends PlacedShape>(parts: readonly Part[], frame: PlaneFrame): Cut<Part> =>
  closeTogether(parts, ({ shape, axes }) =>
    cutOf(mapped(shape.positions, mapOnto(frame, axes)), shape.triangles()),
  );

/** A solid with faces of several colours arrives as several open parts, whose cuts close only together. */
export function closeTogether<Part>(parts: readonly Part[], cut: (part: Part) => PartCut): Cut<Part> {
  const regions: Cut<Part>['regions'] = [];
  const openLines: Line2[] = [];
  let openPart: Part | undefined;
  for (const part of parts) {
    const own = cut(part);
    for (const region of own.regions) regions.push({ region, part });
    for (const path of own.paths) {
      openPart ??= part;
      for (let i = 1; i < path.length; i++) openLines.push([path[i - 1]!, path[i]!]);
    }
  }
  if (!openPart) return { regions, paths: [] };
  const { loops, paths } = joinLines(openLines);
  for (const region of nestLoops(loops)) regions.push({ region, part: openPart });
  return { regions, paths };
}

/** Three rows of four, which take a shape's point to x and y on the plane and the depth behind it. */
export function mapOnto({ origin, right, up, normal }: PlaneFrame, axes: Axes): number[] {
  const { x, y, z } = axes;
  const start = subtract(axes.origin, origin);
  // prettier-ignore
  return [
    dot(x, right), dot(y, right), dot(z, right), dot(start, right),
    dot(x, up), dot(y, up), dot(z, up), dot(start, up),
    -dot(x, normal), -dot(y, normal), -dot(z, normal), -dot(start, normal),
  ];
}

export function mapped(positions: Float32Array, map: readonly number[]): Float64Array {
  const points = new Float64Array(positions.length);
  for (let row = 0; row < 3; row++) {
    const x = map[4 * row]!;
    const y = map[4 * row + 1]!;
    const z = map[4 * row + 2]!;
    const start = map[4 * row + 3]!;
    for (let i = 0; i < points.length; i += 3)
      points[i + row] = start + positions[i]! * x + positions[i + 1]! * y + positions[i + 2]! * z;
  }
  return points;
}

/** @param points x, y and depth for each vertex */
export function cutOf(points: Float64Array, triangles: Uint32Array): PartCut {
  const lines: Line2[] = [];
  for (let i = 0; i < triangles.length; i += 3) {
    const a = 3 * triangles[i]!;
    const b = 3 * triangles[i + 1]!;
    const c = 3 * triangles[i + 2]!;
    const aAbove = points[a + 2]! < CUT_DEPTH;
    const bAbove = points[b + 2]! < CUT_DEPTH;
    const cAbove = points[c + 2]! < CUT_DEPTH;
    if (aAbove === bAbove && bAbove === cAbove) continue;
    if (aAbove === bAbove) lines.push([crossing(points, c, a), crossing(points, c, b)]);
    else if (aAbove === cAbove) lines.push([crossing(points, b, a), crossing(points, b, c)]);
    else lines.push([crossing(points, a, b), crossing(points, a, c)]);
  }
  if (lines.length === 0) return { regions: [], paths: [] };
  const { loops, paths } = joinLines(lines);
  return { regions: nestLoops(loops), paths };
}

function crossing(points: Float64Array, a: number, b: number): Vec2 {
  const share = (CUT_DEPTH - points[a + 2]!) / (points[b + 2]! - points[a + 2]!);
  return [
    points[a]! + share * (points[b]! - points[a]!),
    points[a + 1]! + share * (points[b + 1]! - points[a + 1]!),
  ];
}
