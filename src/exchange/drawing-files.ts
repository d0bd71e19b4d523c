import { itemsOf, type Sources } from '../drawing/drawing-items';
import { frameOfDrawing, rectOfDrawing } from '../drawing/frames';
import { placeItem } from '../drawing/placing';
import { cropOf, pageOfItems, viewportItems, type Page } from '../drawing/sheets';
import type { Survey } from '../drawing/survey';
import { pointOutOf, vectorOutOf, WORLD_AXES, type Axes } from '../geometry/axes';
import { isLevel } from '../geometry/plane';
import { dot } from '../geometry/vector';
import type { Drawing, Viewport } from '../review/drafting';
import type { Lettering } from './pdf-text';

export const DRAWING_FORMATS = ['dxf', 'pdf', 'svg'] as const;
export type DrawingFormat = (typeof DRAWING_FORMATS)[number];

export interface DrawingExport {
  readonly drawing: Drawing;
  readonly survey: Survey;
  /** Given for only that part of it. */
  readonly viewport?: Viewport | undefined;
  /** Given for a plan in map coordinates. */
  readonly mapAxes?: Axes | undefined;
}

/** In DXF a plan keeps project X and Y, and any other drawing keeps project heights. */
export async function writeDrawing(
  format: DrawingFormat,
  { drawing, survey, viewport, mapAxes = WORLD_AXES }: DrawingExport,
  given: Sources,
  lettering: () => Promise<Lettering>,
): Promise<Uint8Array<ArrayBuffer>> {
  const sources = { ...given, withLayersOff: format === 'dxf' };
  const { scale, name } = viewport ?? drawing;
  const items = viewport
    ? viewportItems(viewport, drawing, survey, sources)
    : itemsOf(drawing, survey, sources);
  if (format !== 'dxf')
    return writePages(
      format,
      [pageOfItems(items, viewport ? cropOf(viewport, drawing) : rectOfDrawing(drawing), scale)],
      name,
      lettering,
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
  return (await import('./dxf/write-dxf')).writeDxf(
    items.map((item) => placeItem(item, placing)),
    scale,
  );
}

/** Only a PDF holds more than the first page. */
export async function writePages(
  format: DrawingFormat,
  pages: readonly Page[],
  title: string,
  lettering: () => Promise<Lettering>,
): Promise<Uint8Array<ArrayBuffer>> {
  if (format === 'dxf') return (await import('./dxf/write-dxf')).writeDxf(pages[0]!.items);
  if (format === 'svg') return (await import('./write-svg')).writeSvg(pages[0]!, title);
  return (await import('./write-pdf')).writePdf(pages, await lettering());
}
