import type { jsPDF } from 'jspdf';
import type { Vec2 } from '../../geometry/math/vector';
import { InputError } from '../../ifc/input-error';
import type { Page } from '../plot/page';
import { type PlotPrimitive, plotPrimitivesOf } from '../plot/plot-primitives';
import { type Fonts, PdfText, POINTS_PER_MILLIMETRE, startPdf, writeOperators } from './pdf-text';

/** PDF allows a page this many millimetres a side. */
const LARGEST_PAGE = 5080;

/** Writes the pages as vectors, true to scale. */
export function writePdf(pages: readonly Page[], fonts: Fonts): Uint8Array<ArrayBuffer> {
  if (pages.some(({ size }) => Math.max(...size) > LARGEST_PAGE))
    throw new InputError('at that scale it is larger than a PDF page can be, which is 5 m');
  const pdf = startPdf(fonts).deletePage(1);
  const textWriter = new PdfText(pdf, fonts.paint);
  for (const { size, items } of pages) {
    const [width, height] = size;
    pdf.addPage([width, height], width >= height ? 'landscape' : 'portrait');
    pdf.setLineCap('round').setLineJoin('round');
    for (const primitive of plotPrimitivesOf(items)) drawPrimitive(pdf, textWriter, primitive, height);
  }
  return new Uint8Array(pdf.output('arraybuffer'));
}

function drawPrimitive(pdf: jsPDF, textWriter: PdfText, primitive: PlotPrimitive, pageHeight: number): void {
  const { color } = primitive;
  switch (primitive.kind) {
    case 'lines':
      pdf.setDrawColor(color);
      pdf.setLineWidth(primitive.width);
      pdf.setLineDashPattern([...primitive.dashes], 0);
      writeOperators(pdf, `${pathOperators(primitive.paths)} S`);
      break;
    case 'fill':
      pdf.setFillColor(color);
      writeOperators(pdf, `${pathOperators(primitive.loops)} f*`);
      break;
    case 'text': {
      const { text, at, angle, align, size } = primitive;
      const style = { size: size * POINTS_PER_MILLIMETRE, isBold: false, color };
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      const rotation = [cos, sin, -sin, cos].map((entry) => entry.toFixed(6)).join(' ');
      writeOperators(pdf, `q ${rotation} ${formatPoint(at)} cm`);
      const left = align === 'left' ? 0 : -textWriter.measure(text, style) / 2;
      // jsPDF measures down from the top, so the page's height is the origin of that transform.
      textWriter.draw(text, [left, pageHeight], style);
      writeOperators(pdf, 'Q');
    }
  }
}

/** Paths are written as raw operators, since a plan has hundreds of thousands of corners. */
function pathOperators(paths: readonly (readonly Vec2[])[]): string {
  return paths
    .map((points) => points.map((point, i) => `${formatPoint(point)} ${i === 0 ? 'm' : 'l'}`).join(' '))
    .join('\n');
}

/** PDF measures in points from the lower left. */
function formatPoint(point: Vec2): string {
  return point.map((millimetres) => (millimetres * POINTS_PER_MILLIMETRE).toFixed(3)).join(' ');
}
