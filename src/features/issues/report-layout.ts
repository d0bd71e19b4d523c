import { type Fonts, PdfText, startPdf } from '../../formats/pdf/pdf-text';
import { fromBase64 } from '../../ifc/bytes';
import type { Picture } from '../../interaction/picture';

// All lengths are in millimetres, on A4.
const LEFT = 20;
const TOP = 22;
const BOTTOM = 275;
export const TEXT_WIDTH = 170;
const TALLEST_PICTURE = 100;
const GAP_ABOVE_PICTURE = 4;
const LINE_HEIGHT_PER_POINT = 0.5;

const TEXT_COLOUR = '#1c2127';
export const MUTED_COLOUR = '#5b6470';
const RULE_COLOUR = '#c9ced4';

interface Cell {
  readonly text: string;
  /** The distance from the left margin. */
  readonly x: number;
  readonly width: number;
  readonly color?: string;
}

interface TextStyle {
  /** In points. */
  readonly size?: number;
  readonly isBold?: boolean;
  readonly color?: string;
}

/** Places text and pictures one below the other in a PDF, and starts a new page when one is full. */
export class ReportLayout {
  private readonly pdf: ReturnType<typeof startPdf>;
  private readonly text: PdfText;
  /** How far down the current page is filled. */
  private y = TOP;

  constructor(fonts: Fonts) {
    this.pdf = startPdf(fonts);
    this.text = new PdfText(this.pdf, fonts.paint);
  }

  newPage(): void {
    this.pdf.addPage();
    this.y = TOP;
  }

  /** Starts a new page unless this much fits on the current one. */
  reserve(height: number): void {
    if (this.y + height > BOTTOM) this.newPage();
  }

  skip(height: number): void {
    this.y += height;
  }

  /** Writes texts side by side, each wrapped to its own width. */
  row(cells: readonly Cell[], { size = 10, isBold = false, color = TEXT_COLOUR }: TextStyle = {}): void {
    const columns = cells.map((cell) => ({
      cell,
      lines: this.text.wrap(cell.text, cell.width, size, isBold),
    }));
    const lineCount = Math.max(...columns.map(({ lines }) => lines.length));
    const lineHeight = size * LINE_HEIGHT_PER_POINT;
    for (let line = 0; line < lineCount; line++) {
      this.reserve(lineHeight);
      this.skip(lineHeight);
      for (const { cell, lines } of columns) {
        const style = { size, isBold, color: cell.color ?? color };
        this.text.draw(lines[line] ?? '', [LEFT + cell.x, this.y], style);
      }
    }
  }

  paragraph(text: string, style?: TextStyle): void {
    this.row([{ text, x: 0, width: TEXT_WIDTH }], style);
  }

  rule(): void {
    const y = this.y + 2;
    this.pdf.setDrawColor(RULE_COLOUR);
    this.pdf.setLineWidth(0.15);
    this.pdf.line(LEFT, y, LEFT + TEXT_WIDTH, y);
    this.skip(2.5);
  }

  picture({ data, format }: Picture): void {
    const bytes = fromBase64(data);
    try {
      const pixels = this.pdf.getImageProperties(bytes);
      const scale = Math.min(TEXT_WIDTH / pixels.width, TALLEST_PICTURE / pixels.height);
      const width = pixels.width * scale;
      const height = pixels.height * scale;
      this.reserve(height + GAP_ABOVE_PICTURE);
      const top = this.y + GAP_ABOVE_PICTURE;
      this.pdf.addImage(
        bytes,
        format === 'png' ? 'PNG' : 'JPEG',
        LEFT,
        top,
        width,
        height,
        undefined,
        'FAST',
      );
      this.skip(height + GAP_ABOVE_PICTURE);
    } catch {
      this.paragraph('Its picture could not be read.', { color: MUTED_COLOUR });
    }
  }

  /** Numbers the pages, and gives the file. */
  finish(): Uint8Array<ArrayBuffer> {
    const pageCount = this.pdf.getNumberOfPages();
    for (let page = 1; page <= pageCount; page++) {
      this.pdf.setPage(page);
      this.text.draw(`Page ${page} of ${pageCount}`, [LEFT, BOTTOM + 10], {
        size: 8,
        isBold: false,
        color: MUTED_COLOUR,
      });
    }
    return new Uint8Array(this.pdf.output('arraybuffer'));
  }
}
