import { vectorInto } from './axes';
import { joinLines, type Line2 } from './outlines';
import { heightAbove, toPlane, type PlaneFrame } from './plane';
import { nestLoops, type Region } from './polygon';
import type { PlacedShape } from './shape';
import { dot, lerp, pointAt, type Vec2 } from './vector';

/**
 * Cuts run this far inside the kept side. A face that lies in the plane is then cut away whatever its
 * rounding, and a cut at floor level shows the slab and not the feet of the walls.
 */
export const CUT_DEPTH = 1e-4;

export interface Cut<Part> {
  readonly regions: { readonly region: Region; readonly part: Part }[];
  readonly paths: Vec2[][];
}

/** Cuts the parts of one element. The result is in the frame's coordinates. */
export function cutParts<Part extends PlacedShape>(parts: readonly Part[], frame: PlaneFrame): Cut<Part> {
  const regions: Cut<Part>['regions'] = [];
  const openLines: Line2[] = [];
  let openPart: Part | undefined;
  for (const part of parts) {
    const { loops, paths } = joinLines(slice(part, frame));
    for (const region of nestLoops(loops)) regions.push({ region, part });
    for (const path of paths) {
      openPart ??= part;
      for (let i = 1; i < path.length; i++) openLines.push([path[i - 1]!, path[i]!]);
    }
  }
  if (!openPart) return { regions, paths: [] };
  // A solid with faces of several colours arrives as several open parts, which close only together.
  const { loops, paths } = joinLines(openLines);
  for (const region of nestLoops(loops)) regions.push({ region, part: openPart });
  return { regions, paths };
}

function slice({ shape, axes }: PlacedShape, frame: PlaneFrame): Line2[] {
  const [positions, indices] = [shape.positions, shape.triangles()];
  const [right, up, [x, y, z]] = [
    vectorInto(axes, frame.right),
    vectorInto(axes, frame.up),
    vectorInto(axes, frame.normal),
  ];
  const base = heightAbove(frame, axes.origin) + CUT_DEPTH;
  const [left, bottom] = toPlane(frame, axes.origin);
  const heightOf = (vertex: number) =>
    base + positions[vertex * 3]! * x + positions[vertex * 3 + 1]! * y + positions[vertex * 3 + 2]! * z;
  const crossing = (a: number, b: number): Vec2 => {
    const point = lerp(
      pointAt(positions, a),
      pointAt(positions, b),
      heightOf(a) / (heightOf(a) - heightOf(b)),
    );
    return [left + dot(point, right), bottom + dot(point, up)];
  };
  const lines: Line2[] = [];
  for (let i = 0; i < indices.length; i += 3) {
    const a = indices[i]!;
    const b = indices[i + 1]!;
    const c = indices[i + 2]!;
    const aAbove = heightOf(a) > 0;
    const bAbove = heightOf(b) > 0;
    const cAbove = heightOf(c) > 0;
    if (aAbove === bAbove && bAbove === cAbove) continue;
    if (aAbove === bAbove) lines.push([crossing(c, a), crossing(c, b)]);
    else if (aAbove === cAbove) lines.push([crossing(b, a), crossing(b, c)]);
    else lines.push([crossing(a, b), crossing(a, c)]);
  }
  return lines;
}
