import type { Fonts } from '../../formats/pdf/pdf-text';
import { pageOfItems } from '../../formats/plot/page';
import { placeItem } from '../../formats/plot/placement';
import type { Placement2D } from '../../formats/plot/primitives';
import { type DrawingFormat, writePages } from '../../formats/write-pages';
import { type Axes, pointFromLocal, vectorFromLocal, WORLD_AXES } from '../../geometry/math/axes';
import { isHorizontalPlane } from '../../geometry/math/plane';
import { dot } from '../../geometry/math/vector';
import type { DrawingInputs } from './drawing-inputs';
import { drawingItems } from './drawing-items';
import type { ProjectedView } from './projection/projected-view';
import type { Drawing, Viewport } from './records';
import { frameOfDrawing, rectOfDrawing } from './view-volume';
import { cropOf, viewportItems } from './viewports';

export interface DrawingExport {
  readonly drawing: Drawing;
  readonly projectedView: ProjectedView;
  /** With a viewport, only that part of the drawing is written. */
  readonly viewport?: Viewport | undefined;
  /** With these axes, a plan is written in map coordinates. */
  readonly mapAxes?: Axes | undefined;
}

/** In DXF a plan keeps project X and Y, and any other drawing keeps project heights. */
function dxfPlacement(drawing: Drawing, mapAxes: Axes): Placement2D {
  const frame = frameOfDrawing(drawing);
  const { origin, right, up } = frame;
  if (!isHorizontalPlane(frame)) return { factor: 1, angle: 0, shift: [dot(origin, right), dot(origin, up)] };
  const [east, north] = pointFromLocal(mapAxes, origin);
  const [x, y] = vectorFromLocal(mapAxes, right);
  return { factor: 1, angle: Math.atan2(y, x), shift: [east, north] };
}

export async function writeDrawing(
  format: DrawingFormat,
  { drawing, projectedView, viewport, mapAxes = WORLD_AXES }: DrawingExport,
  inputs: DrawingInputs,
  loadFonts: () => Promise<Fonts>,
): Promise<Uint8Array<ArrayBuffer>> {
  const inputsForFormat = { ...inputs, withLayersOff: format === 'dxf' };
  const { scale, name } = viewport ?? drawing;
  const items = viewport
    ? viewportItems(viewport, drawing, projectedView, inputsForFormat)
    : drawingItems(drawing, projectedView, inputsForFormat);
  if (format === 'dxf') {
    const { writeDxf } = await import('../../formats/dxf/write-dxf');
    const placement = dxfPlacement(drawing, mapAxes);
    const placedItems = items.map((item) => placeItem(item, placement));
    return writeDxf(placedItems, scale);
  }
  const rect = viewport ? cropOf(viewport, drawing) : rectOfDrawing(drawing);
  return writePages(format, [pageOfItems(items, rect, scale)], name, loadFonts);
}
