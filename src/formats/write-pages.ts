import type { Fonts } from './pdf/pdf-text';
import type { Page } from './plot/page';

export const DRAWING_FORMATS = ['dxf', 'pdf', 'svg'] as const;

export type DrawingFormat = (typeof DRAWING_FORMATS)[number];

/** Only a PDF holds more than the first page. */
export async function writePages(
  format: DrawingFormat,
  pages: readonly Page[],
  title: string,
  loadFonts: () => Promise<Fonts>,
): Promise<Uint8Array<ArrayBuffer>> {
  if (format === 'dxf') return (await import('./dxf/write-dxf')).writeDxf(pages[0]!.items);
  if (format === 'svg') return (await import('./svg/write-svg')).writeSvg(pages[0]!, title);
  return (await import('./pdf/write-pdf')).writePdf(pages, await loadFonts());
}
