import { pointOutOf } from '../../geometry/axes';
import { boxAround, boxCorners, isEmptyBox, type Box } from '../../geometry/box';
import { frameOf, fromPlane, toPlane, type Plane } from '../../geometry/plane';
import type { Snap } from '../../geometry/snapping';
import { distance, lerp, pointAt, type Segment, type Vec2, type Vec3 } from '../../geometry/vector';
import type { Rectangle } from '../../interaction/selection/rectangle';
import { pixelAt } from '../../interaction/viewer';
import type { Element } from '../../model/element';
import { MODEL_COLORS } from '../../panels/theme';
import { rgba } from '../colors';
import type { Sketch } from './sketch';

const ACCENT = rgba(MODEL_COLORS.accent);
const HALO = rgba(MODEL_COLORS.halo, 0.9);
const HIGHLIGHT = rgba(MODEL_COLORS.highlight);
const INK = rgba(MODEL_COLORS.ink);

export function sketchGuides(sketch: Sketch, guides: readonly Segment[]): void {
  for (const guide of guides) sketch.line(...guide, 3, rgba(MODEL_COLORS.halo, 0.6));
  for (const guide of guides) sketch.line(...guide, 1.5, ACCENT);
}

/** As in CAD: solid and blue for what lies inside, dashed and green for what it crosses. */
export function sketchRectangle(sketch: Sketch, { corners, isCrossing }: Rectangle): void {
  const color = isCrossing ? MODEL_COLORS.y : MODEL_COLORS.accent;
  sketch.fill(corners, rgba(color, 0.13));
  corners.forEach((to, i) => {
    const from = corners.at(i - 1)!;
    const dashes = isCrossing
      ? Math.min(200, Math.ceil(distance(from, to) / (10 * pixelAt(sketch.viewer, to))))
      : 1;
    for (let dash = 0; dash < dashes; dash++) {
      const end = isCrossing ? (dash + 0.6) / dashes : 1;
      sketch.line(lerp(from, to, dash / dashes), lerp(from, to, end), 1.5, rgba(color));
    }
  });
}

/** A corner is a diamond, an edge lights up along its length, and a point on a face is a plain dot. */
export function sketchSnap(sketch: Sketch, snap: Snap): void {
  if (snap.kind === 'edge') sketch.line(...snap.edge, 2.5, HIGHLIGHT);
  if (snap.kind === 'corner') sketchMarker(sketch, snap.point, 7, HIGHLIGHT, 4);
  else sketchMarker(sketch, snap.point, 3.5, snap.kind === 'edge' ? HIGHLIGHT : HALO);
}

export function sketchMarker(
  sketch: Sketch,
  at: Vec3,
  radius: number,
  color: typeof INK,
  sides?: number,
): void {
  sketch.dot(at, radius + 1.5, INK, sides);
  sketch.dot(at, radius, color, sides);
}

/** A frame around the model, in a section's plane. */
export function sketchPlane(sketch: Sketch, plane: Plane, model: Box): void {
  if (isEmptyBox(model)) return;
  const frame = frameOf(plane);
  const { min, max } = boxAround(boxCorners(model).flatMap((corner) => [...toPlane(frame, corner), 0]));
  const margin = 0.03 * Math.max(max[0] - min[0], max[1] - min[1]);
  const [left, bottom, right, top] = [min[0] - margin, min[1] - margin, max[0] + margin, max[1] + margin];
  const corners: Vec2[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  sketch.path(
    corners.map((corner) => fromPlane(frame, corner)),
    1.5,
    ACCENT,
    true,
  );
}

/** A room's air, as a tinted volume. */
export function sketchRoom(sketch: Sketch, room: Element): void {
  for (const { shape, axes } of room.body?.fragments ?? []) {
    const [triangles, edges] = [shape.triangles(), shape.edges()];
    const points = (indices: Uint32Array, start: number, count: number) =>
      Array.from(indices.subarray(start, start + count), (vertex) =>
        pointOutOf(axes, pointAt(shape.positions, vertex)),
      );
    for (let i = 0; i < triangles.length; i += 3)
      sketch.fill(points(triangles, i, 3), rgba(MODEL_COLORS.accent, 0.1));
    for (let i = 0; i < edges.length; i += 2) sketch.path(points(edges, i, 2), 1.5, ACCENT);
  }
}
