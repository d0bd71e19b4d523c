import type { Fonts } from '../../formats/pdf/pdf-text';
import { pageOfItems } from '../../formats/plot/page';
import { placeItem } from '../../formats/plot/placement';
import { type DrawingFormat, writePages } from '../../formats/write-pages';
import { type Axes, pointOutOf, vectorOutOf, WORLD_AXES } from '../../geometry/math/axes';
import { isLevel } from '../../geometry/math/plane';
import { dot } from '../../geometry/math/vector';
import { type DrawingSources, itemsOf } from './drawing-items';
import { frameOfDrawing, rectOfDrawing } from './framing';
import type { ProjectedView } from './projection/projected-view';
import type { Drawing, Viewport } from './records';
import { cropOf, viewportItems } from './viewports';

export interface DrawingExport {
  readonly drawing: Drawing;
  readonly projectedView: ProjectedView;
  /** Given for only that part of it. */
  readonly viewport?: Viewport | undefined;
  /** Given for a plan in map coordinates. */
  readonly mapAxes?: Axes | undefined;
}

/** In DXF a plan keeps project X and Y, and any other drawing keeps project heights. */
export async function writeDrawing(
  format: DrawingFormat,
  { drawing, projectedView, viewport, mapAxes = WORLD_AXES }: DrawingExport,
  given: DrawingSources,
  loadFonts: () => Promise<Fonts>,
): Promise<Uint8Array<ArrayBuffer>> {
  const sources = { ...given, withLayersOff: format === 'dxf' };
  const { scale, name } = viewport ?? drawing;
  const items = viewport
    ? viewportItems(viewport, drawing, projectedView, sources)
    : itemsOf(drawing, projectedView, sources);
  if (format !== 'dxf')
    return writePages(
      format,
      [pageOfItems(items, viewport ? cropOf(viewport, drawing) : rectOfDrawing(drawing), scale)],
      name,
      loadFonts,
    );
  const frame = frameOfDrawing(drawing);
  const [east, north] = pointOutOf(mapAxes, frame.origin);
  const [x, y] = vectorOutOf(mapAxes, frame.right);
  const placing = isLevel(frame)
    ? ({ factor: 1, angle: Math.atan2(y, x), shift: [east, north] } as const)
    : ({
        factor: 1,
        angle: 0,
        shift: [dot(frame.origin, frame.right), dot(frame.origin, frame.up)],
      } as const);
  return (await import('../../formats/dxf/write-dxf')).writeDxf(
    items.map((item) => placeItem(item, placing)),
    scale,
  );
}
