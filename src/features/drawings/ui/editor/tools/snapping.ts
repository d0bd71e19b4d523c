import type { PaperSurface } from '../../../../../formats/plot/paper-surface';
import { itemAt } from '../../../../../geometry/math/lists';
import { fromPlane } from '../../../../../geometry/math/plane';
import { toleranceAt } from '../../../../../geometry/math/ray';
import { expandRect, type Rect, rectContains } from '../../../../../geometry/math/rect';
import { roundToNanometre, type Segment, type Vec2, type Vec3 } from '../../../../../geometry/math/vector';
import { type Snap, snapToEdges } from '../../../../../geometry/mesh/snapping';
import type { Pointer } from '../../../../../interaction/pointer';
import type { DrawingPoint } from '../../../annotations/annotation-kind';
import { type LayerName, layerOf } from '../../../layers';
import type { ProjectedView } from '../../../projection/projected-view';
import type { Drawing } from '../../../records';
import { frameOfDrawing, rectOfDrawing } from '../../../view-volume';
import type { PlacedDrawing } from '../drawing-editor';

/** The point on a drawing that a pointer picks. */
export interface DrawingPick extends DrawingPoint {
  /** The same point where the drawing is shown. Its kind is `face` if it snapped to nothing. */
  readonly snap: Snap;
}

/** Snaps to the lines of the projected view, if one is given. Returns undefined outside the drawing. */
export function pickOnDrawing(
  { drawing, surface }: PlacedDrawing,
  projectedView: ProjectedView | undefined,
  { ray, tolerance }: Pointer,
): DrawingPick | undefined {
  const hit = surface.intersectRay(ray);
  if (!hit || !rectContains(rectOfDrawing(drawing), hit.at)) return undefined;
  // Seen at a slant, the tolerance reaches further along the paper.
  const reach = (4 * toleranceAt(tolerance, hit.along)) / surface.size;
  const searchArea = expandRect({ min: hit.at, max: hit.at }, reach);
  const polylines = projectedView ? snappablePolylines(drawing, projectedView) : [];
  const edges = segmentsNear(polylines, searchArea, surface);
  const snap: Snap = snapToEdges(ray, tolerance, edges, () => true) ?? {
    kind: 'face',
    point: surface.toProject(hit.at),
  };
  const frame = frameOfDrawing(drawing);
  const onPlane = (shown: Vec3) => roundToNanometre(fromPlane(frame, surface.fromProject(shown)));
  return {
    point: onPlane(snap.point),
    snap,
    line: 'edge' in snap ? [onPlane(snap.edge[0]), onPlane(snap.edge[1])] : undefined,
  };
}

/** The segments whose bounds meet an area of the drawing, where they are shown. */
function segmentsNear(polylines: readonly (readonly Vec2[])[], area: Rect, surface: PaperSurface): Segment[] {
  const segments: Segment[] = [];
  for (const points of polylines) {
    let from: Vec2 | undefined;
    for (const to of points) {
      if (from && boundsMeet(from, to, area)) segments.push([surface.toProject(from), surface.toProject(to)]);
      from = to;
    }
  }
  return segments;
}

function boundsMeet(a: Vec2, b: Vec2, { min, max }: Rect): boolean {
  return (
    Math.min(a[0], b[0]) <= max[0] &&
    Math.max(a[0], b[0]) >= min[0] &&
    Math.min(a[1], b[1]) <= max[1] &&
    Math.max(a[1], b[1]) >= min[1]
  );
}

/** The outlines of all cuts, and the other lines whose layers are on. */
function snappablePolylines(
  drawing: Drawing,
  { cuts, visible, minor, hidden, gridLines }: ProjectedView,
): (readonly Vec2[])[] {
  const cutOutlines = cuts.flatMap(({ regions, paths }) => {
    const loops = regions.flatMap(({ outer, holes }) => [outer, ...holes]);
    return [...loops.map((loop) => [...loop, itemAt(loop, 0)]), ...paths];
  });
  const ifLayerIsOn = (name: LayerName, polylines: readonly (readonly Vec2[])[]) =>
    layerOf(drawing, name).isOff ? [] : polylines;
  const grid = gridLines.map(({ points }) => points);
  return [
    ...cutOutlines,
    ...ifLayerIsOn('VISIBLE', visible),
    ...ifLayerIsOn('FURNITURE', minor),
    ...ifLayerIsOn('HIDDEN', hidden),
    ...ifLayerIsOn('GRID', grid),
  ];
}
