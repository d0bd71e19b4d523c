import type { Vec2 } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import type { Page } from '../plot/page';
import { plotPrimitivesOf } from '../plot/plot-primitives';
import { type Fonts, PdfText, POINTS_PER_MILLIMETRE, startPdf } from './pdf-text';

/** What PDF allows a page, in millimetres. */
const LARGEST_PAGE = 5080;

/** Vectors, true to scale, with a page for each. */
export function writePdf(pages: readonly Page[], loadFonts: Fonts): Uint8Array<ArrayBuffer> {
  if (pages.some(({ size }) => Math.max(...size) > LARGEST_PAGE))
    throw new InputError('at that scale it is larger than a PDF page can be, which is 5 m');
  const pdf = startPdf(loadFonts).deletePage(1);
  const text = new PdfText(pdf, loadFonts.paint);
  // Paths are written directly, in points from the lower left, since a plan has hundreds of thousands of corners.
  const inPoints = (point: Vec2) => point.map((part) => (part * POINTS_PER_MILLIMETRE).toFixed(3)).join(' ');
  const outline = (paths: readonly (readonly Vec2[])[]) =>
    paths
      .map((points) => points.map((point, i) => `${inPoints(point)} ${i === 0 ? 'm' : 'l'}`).join(' '))
      .join('\n');
  for (const { size, items } of pages) {
    pdf
      .addPage([...size], size[0] >= size[1] ? 'landscape' : 'portrait')
      .setLineCap('round')
      .setLineJoin('round');
    for (const ink of plotPrimitivesOf(items)) {
      if (ink.kind === 'lines') {
        pdf
          .setDrawColor(ink.color)
          .setLineWidth(ink.width)
          .setLineDashPattern([...ink.dashes], 0);
        text.write(`${outline(ink.paths)} S`);
      } else if (ink.kind === 'fill') {
        pdf.setFillColor(ink.color);
        text.write(`${outline(ink.loops)} f*`);
      } else {
        const cos = Math.cos(ink.angle).toFixed(6);
        const sin = Math.sin(ink.angle);
        const style = { size: ink.size * POINTS_PER_MILLIMETRE, isBold: false, color: ink.color };
        text.write(`q ${cos} ${sin.toFixed(6)} ${(-sin).toFixed(6)} ${cos} ${inPoints(ink.at)} cm`);
        text.draw(ink.text, [ink.align === 'left' ? 0 : -text.measure(ink.text, style) / 2, size[1]], style);
        text.write('Q');
      }
    }
  }
  return new Uint8Array(pdf.output('arraybuffer'));
}
