import { pointFromLocal } from '../../geometry/math/axes';
import { type Box, boxCorners, isEmptyBox } from '../../geometry/math/box';
import { itemAt } from '../../geometry/math/lists';
import { meanPoint } from '../../geometry/math/measures';
import { fromPlane, type Plane, planeFrameOf, toPlane } from '../../geometry/math/plane';
import { expandRect, rectAround, rectCorners, rectSize } from '../../geometry/math/rect';
import {
  addScaled,
  distance,
  lerp,
  negate,
  pointAt,
  type Segment,
  UP,
  type Vec3,
} from '../../geometry/math/vector';
import type { Snap } from '../../geometry/mesh/snapping';
import { rgba, type Rgba } from '../../ifc/body';
import { facingFrame, pixelSizeAt, type Viewpoint } from '../../interaction/navigation/viewpoint';
import type { SelectionRectangle } from '../../interaction/tool';
import type { Element } from '../../model/element';
import { capitalised } from '../../model/text/words';
import { MODEL_COLORS } from '../../ui/theme';
import type { Label } from './label-batch';
import type { OverlayBuilder } from './overlay-builder';

const ACCENT = rgba(MODEL_COLORS.accent);
const HALO = rgba(MODEL_COLORS.halo, 0.9);
const HIGHLIGHT = rgba(MODEL_COLORS.highlight);
const DARK = rgba(MODEL_COLORS.text);
/** A dash and its gap are this many pixels long together. */
const DASH_PITCH = 10;
const MOST_DASHES = 200;

export function drawGuides(builder: OverlayBuilder, guides: readonly Segment[]): void {
  for (const guide of guides) builder.line(...guide, 3, rgba(MODEL_COLORS.halo, 0.6));
  for (const guide of guides) builder.line(...guide, 1.5, ACCENT);
}

/** As in CAD, a window selection is solid and blue, and a crossing selection is dashed and green. */
export function drawSelectionRectangle(
  builder: OverlayBuilder,
  { corners, isCrossing }: SelectionRectangle,
): void {
  const color = isCrossing ? MODEL_COLORS.y : MODEL_COLORS.accent;
  builder.fill(corners, rgba(color, 0.13));
  if (isCrossing)
    corners.forEach((to, i) => drawDashedLine(builder, itemAt(corners, i - 1), to, rgba(color)));
  else builder.path(corners, 1.5, rgba(color), true);
}

function drawDashedLine(builder: OverlayBuilder, from: Vec3, to: Vec3, color: Rgba): void {
  const pitch = DASH_PITCH * pixelSizeAt(builder.viewer, to);
  const dashes = Math.min(MOST_DASHES, Math.ceil(distance(from, to) / pitch));
  for (let dash = 0; dash < dashes; dash++)
    builder.line(lerp(from, to, dash / dashes), lerp(from, to, (dash + 0.6) / dashes), 1.5, color);
}

/** A corner is a diamond, a midpoint a triangle, and a point on a face a plain dot. An edge lights up along its length. */
export function drawSnap(builder: OverlayBuilder, snap: Snap): void {
  if ('edge' in snap) builder.line(...snap.edge, 2.5, HIGHLIGHT);
  if (snap.kind === 'corner') drawMarker(builder, snap.point, 7, HIGHLIGHT, 4);
  else if (snap.kind === 'midpoint') drawMarker(builder, snap.point, 7, HIGHLIGHT, 3);
  else drawMarker(builder, snap.point, 3.5, snap.kind === 'face' ? HALO : HIGHLIGHT);
}

export function snapLabel(viewer: Viewpoint, { kind, point }: Snap): Label {
  const { up } = facingFrame(viewer, point);
  return {
    text: capitalised(kind),
    style: 'note',
    at: addScaled(point, up, -20 * pixelSizeAt(viewer, point)),
    towards: negate(up),
    opacity: 0.92,
  };
}

/** Draws a ring where a person would stand, never too small to see, or a red dot where nobody can. */
export function drawFloorTarget(builder: OverlayBuilder, point: Vec3, isWalkable: boolean): void {
  if (!isWalkable) {
    builder.dot(point, 6, rgba(MODEL_COLORS.x));
    return;
  }
  const floor = planeFrameOf({ origin: point, normal: UP });
  const radius = Math.max(0.26, 9 * pixelSizeAt(builder.viewer, point));
  builder.ring(floor, 0, radius, rgba(MODEL_COLORS.accent, 0.25));
  builder.ring(floor, radius, 1.2 * radius, ACCENT);
  builder.ring(floor, 1.2 * radius, 1.26 * radius, HALO);
}

/** Draws a dark border around what a snapshot would show, with a mark in its middle. */
export function drawViewfinder(builder: OverlayBuilder, corners: readonly Vec3[]): void {
  const middle = meanPoint(corners);
  const outer = corners.map((corner) => lerp(middle, corner, 1.1));
  builder.fillBetween(corners, outer, rgba(MODEL_COLORS.text, 0.9));
  builder.path(corners, 2, HALO, true);
  drawMarker(builder, middle, 2, HALO);
}

/** Draws a dot with a dark rim. */
export function drawMarker(
  builder: OverlayBuilder,
  at: Vec3,
  radius: number,
  color: Rgba,
  sides?: number,
): void {
  builder.dot(at, radius + 1.5, DARK, sides);
  builder.dot(at, radius, color, sides);
}

/** Draws a rectangle in a plane, around the model. */
export function drawPlaneOutline(builder: OverlayBuilder, plane: Plane, modelBounds: Box): void {
  if (isEmptyBox(modelBounds)) return;
  const frame = planeFrameOf(plane);
  const extent = rectAround(boxCorners(modelBounds).map((corner) => toPlane(frame, corner)));
  const margin = 0.03 * Math.max(...rectSize(extent));
  const corners = rectCorners(expandRect(extent, margin)).map((corner) => fromPlane(frame, corner));
  builder.path(corners, 1.5, ACCENT, true);
}

/** Draws a space as a tinted volume with its edges. */
export function drawSpace(builder: OverlayBuilder, space: Element): void {
  const fillColor = rgba(MODEL_COLORS.accent, 0.1);
  for (const { shape, axes } of space.body?.fragments ?? []) {
    const vertexAt = (index: number) => pointFromLocal(axes, pointAt(shape.positions, index));
    const triangles = shape.triangles();
    for (let i = 0; i < triangles.length; i += 3)
      builder.fill(
        [vertexAt(triangles[i]!), vertexAt(triangles[i + 1]!), vertexAt(triangles[i + 2]!)],
        fillColor,
      );
    const edges = shape.edges();
    for (let i = 0; i < edges.length; i += 2)
      builder.line(vertexAt(edges[i]!), vertexAt(edges[i + 1]!), 1.5, ACCENT);
  }
}
