import { pointOutOf } from '../../geometry/math/axes';
import { type Box, boxAround, boxCorners, isEmptyBox } from '../../geometry/math/box';
import { middleOf } from '../../geometry/math/measures';
import { frameOf, fromPlane, type Plane, toPlane } from '../../geometry/math/plane';
import {
  addScaled,
  distance,
  lerp,
  negate,
  pointAt,
  type Segment,
  UP,
  type Vec2,
  type Vec3,
} from '../../geometry/math/vector';
import type { Snap } from '../../geometry/mesh/snapping';
import { facingFrame, pixelAt, type Viewpoint } from '../../interaction/navigation/viewpoint';
import type { Rectangle } from '../../interaction/tool';
import type { Element } from '../../model/element';
import { capitalised } from '../../model/text/words';
import { MODEL_COLORS } from '../../ui/theme';
import { rgba } from '../colors';
import type { Label } from './labels';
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

/** A corner is a diamond, a midpoint a triangle, and a point on a face a plain dot. An edge lights up along its length. */
export function sketchSnap(sketch: Sketch, snap: Snap): void {
  if ('edge' in snap) sketch.line(...snap.edge, 2.5, HIGHLIGHT);
  if (snap.kind === 'corner' || snap.kind === 'midpoint')
    sketchMarker(sketch, snap.point, 7, HIGHLIGHT, snap.kind === 'corner' ? 4 : 3);
  else sketchMarker(sketch, snap.point, 3.5, snap.kind === 'face' ? HALO : HIGHLIGHT);
}

export function snapLabel(viewer: Viewpoint, { kind, point }: Snap): Label {
  const { up } = facingFrame(viewer, point);
  return {
    text: capitalised(kind),
    style: 'note',
    at: addScaled(point, up, -20 * pixelAt(viewer, point)),
    towards: negate(up),
    opacity: 0.92,
  };
}

/** A ring where a person would stand, never too small to see, or a red dot where nobody can. */
export function sketchFooting(sketch: Sketch, point: Vec3, isWalkable: boolean): void {
  if (!isWalkable) return sketch.dot(point, 6, rgba(MODEL_COLORS.x));
  const floor = frameOf({ origin: point, normal: UP });
  const radius = Math.max(0.26, 9 * pixelAt(sketch.viewer, point));
  sketch.ring(floor, 0, radius, rgba(MODEL_COLORS.accent, 0.25));
  sketch.ring(floor, radius, 1.2 * radius, ACCENT);
  sketch.ring(floor, 1.2 * radius, 1.26 * radius, HALO);
}

/** A dark mount around the picture, with a mark in its middle. */
export function sketchViewfinder(sketch: Sketch, corners: readonly Vec3[]): void {
  const middle = middleOf(corners);
  const outer = corners.map((corner) => lerp(middle, corner, 1.1));
  corners.forEach((corner, i) =>
    sketch.fill([corners.at(i - 1)!, outer.at(i - 1)!, outer[i]!, corner], rgba(MODEL_COLORS.ink, 0.9)),
  );
  sketch.path(corners, 2, HALO, true);
  sketchMarker(sketch, middle, 2, HALO);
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
  const left = min[0] - margin;
  const bottom = min[1] - margin;
  const right = max[0] + margin;
  const top = max[1] + margin;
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
    const triangles = shape.triangles();
    const edges = shape.edges();
    const points = (indices: Uint32Array, start: number, count: number) =>
      Array.from(indices.subarray(start, start + count), (vertex) =>
        pointOutOf(axes, pointAt(shape.positions, vertex)),
      );
    for (let i = 0; i < triangles.length; i += 3)
      sketch.fill(points(triangles, i, 3), rgba(MODEL_COLORS.accent, 0.1));
    for (let i = 0; i < edges.length; i += 2) sketch.path(points(edges, i, 2), 1.5, ACCENT);
  }
}
