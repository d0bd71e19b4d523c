import { formatOffset, formatLength } from '../../drawing/format';
import { pointOutOf } from '../../geometry/axes';
import { boxAround, boxCorners, isEmptyBox, type Box } from '../../geometry/box';
import { frameOf, fromPlane, toPlane, type Plane } from '../../geometry/plane';
import type { Snap } from '../../geometry/snapping';
import { add, addScaled, length, lerp, negate, pointAt, type Vec2, type Vec3 } from '../../geometry/vector';
import type { Drag } from '../../interaction/drag';
import { shapeOf, type Handle } from '../../interaction/handle';
import { facingFrame, pixelAt } from '../../interaction/viewer';
import type { Element } from '../../model/element';
import { MODEL_COLORS } from '../../panels/theme';
import { rgba } from '../colors';
import type { Label } from './labels';
import type { Sketch } from './sketch';

const ACCENT = rgba(MODEL_COLORS.accent);
const HALO = rgba(MODEL_COLORS.halo, 0.9);
const HIGHLIGHT = rgba(MODEL_COLORS.highlight);
const INK = rgba(MODEL_COLORS.ink);

export function sketchHandles(
  sketch: Sketch,
  handles: readonly Handle[],
  activeId: string | undefined,
): void {
  // Squares go first, so that no arrow disappears under one.
  for (const handle of handles.toSorted((a, b) => b.axes.length - a.axes.length)) {
    const shape = shapeOf(handle, sketch.viewer);
    const tint = MODEL_COLORS[handle.id === activeId ? 'highlight' : handle.tint];
    if (shape?.kind === 'square') {
      const { corner, axes, size } = shape;
      const points = [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
      ].map(([u, v]) => addScaled(addScaled(corner, axes[0], u! * size), axes[1], v! * size));
      sketch.fill(points, rgba(tint, 0.45));
      sketch.path(points, 1.5, rgba(tint), true);
    } else if (shape) {
      const [from, tip] = shape.shaft;
      const neck = lerp(from, tip, 0.75);
      sketch.line(from, neck, 5.5, HALO);
      sketch.line(from, neck, 3.5, rgba(tint));
      sketch.cone(neck, tip, 7.5 * shape.pixel, rgba(tint));
    }
  }
  for (const { origin } of handles.slice(0, 1)) sketchMarker(sketch, origin, 3.5, HALO);
}

/** The way that a drag has come, with its length. */
export function sketchDrag(sketch: Sketch, { handle, offset }: Drag): Label[] {
  const at = add(handle.origin, offset);
  sketch.line(handle.origin, at, 1.5, INK);
  sketchMarker(sketch, handle.origin, 2.5, HALO);
  const text = handle.tint === 'accent' ? formatLength(length(offset)) : formatOffset(offset);
  const { up } = facingFrame(sketch.viewer, at);
  const below = addScaled(at, up, -14 * pixelAt(sketch.viewer, at));
  return [{ text, style: 'value', at: below, towards: negate(up), opacity: 1 }];
}

/** A corner is a diamond, an edge lights up along its length, and a point on a face is a plain dot. */
export function sketchSnap(sketch: Sketch, snap: Snap): void {
  if (snap.kind === 'edge') sketch.line(...snap.edge, 2.5, HIGHLIGHT);
  if (snap.kind === 'corner') sketchMarker(sketch, snap.point, 7, HIGHLIGHT, 4);
  else sketchMarker(sketch, snap.point, 3.5, snap.kind === 'edge' ? HIGHLIGHT : HALO);
}

function sketchMarker(sketch: Sketch, at: Vec3, radius: number, color: typeof INK, sides?: number): void {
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
