import { itemAt } from '../geometry/math/lists';
import type { Fonts } from './pdf/pdf-text';
import type { Page } from './plot/page';

export const DRAWING_FORMATS = ['dxf', 'pdf', 'svg'] as const;

export type DrawingFormat = (typeof DRAWING_FORMATS)[number];

/** Only a PDF holds more than the first page. Each writer is loaded when it is first needed. */
export async function writePages(
  format: DrawingFormat,
  pages: readonly Page[],
  title: string,
  loadFonts: () => Promise<Fonts>,
): Promise<Uint8Array<ArrayBuffer>> {
  if (format === 'dxf') {
    const { writeDxf } = await import('./dxf/write-dxf');
    return writeDxf(itemAt(pages, 0).items);
  }
  if (format === 'svg') {
    const { writeSvg } = await import('./svg/write-svg');
    return writeSvg(itemAt(pages, 0), title);
  }
  const { writePdf } = await import('./pdf/write-pdf');
  return writePdf(pages, await loadFonts());
}
