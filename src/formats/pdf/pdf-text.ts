import { jsPDF } from 'jspdf';
import type { Vec2 } from '../../geometry/math/vector';
import { toBase64 } from '../../ifc/bytes';
import { wrapText } from '../plot/text-layout';

export interface Fonts {
  /** TrueType files. */
  readonly fonts: Readonly<Record<'normal' | 'bold', Uint8Array>>;
  /** Paints letters that those fonts lack with the system's own, as a PNG that is 1.4 em high, with its baseline at 1.1. */
  readonly paint?: ((text: string, color: string) => { png: Uint8Array; widthInEm: number }) | undefined;
}

interface Style {
  /** In points. */
  readonly size: number;
  readonly isBold: boolean;
  readonly color: string;
}

export const POINTS_PER_MILLIMETRE = 72 / 25.4;

/** With one page of A4. */
export function startPdf({ fonts }: Fonts): jsPDF {
  const pdf = new jsPDF({ unit: 'mm', format: 'a4', compress: true, putOnlyUsedFonts: true });
  for (const [style, font] of Object.entries(fonts)) {
    pdf.addFileToVFS(`${style}.ttf`, toBase64(font));
    pdf.addFont(`${style}.ttf`, 'Inter', style);
  }
  return pdf.setProperties({ creator: 'Sitewalk' });
}

/** Writes any text into a PDF whose unit is the millimetre. What the font cannot show is still found and copied as it was. */
export class PdfText {
  private readonly painted = new Map<string, ReturnType<NonNullable<Fonts['paint']>>>();

  constructor(
    private readonly pdf: jsPDF,
    private readonly paint: Fonts['paint'],
  ) {}

  wrap(text: string, width: number, size: number, isBold: boolean): string[] {
    const measure = (part: string) => this.measure(part, { size, isBold });
    return wrapText(text.replaceAll('\t', ' ').replace(/[^\P{Cc}\n]/gu, ''), width, Infinity, measure);
  }

  measure(line: string, { size, isBold }: Pick<Style, 'size' | 'isBold'>): number {
    this.pdf.setFont('Inter', isBold ? 'bold' : 'normal').setFontSize(size);
    return Array.from(line).reduce(
      (sum, letter) => sum + (this.has(letter) ? this.pdf.getTextWidth(letter) : this.widthOf(letter, size)),
      0,
    );
  }

  draw(line: string, [left, baseline]: Vec2, { size, isBold, color }: Style): void {
    const { pdf } = this;
    pdf
      .setFont('Inter', isBold ? 'bold' : 'normal')
      .setFontSize(size)
      .setTextColor(color);
    const em = size / POINTS_PER_MILLIMETRE;
    let x = left;
    for (const run of this.runsIn(line)) {
      if (this.has(Array.from(run)[0]!)) {
        pdf.text(run, x, baseline);
        x += pdf.getTextWidth(run);
        continue;
      }
      const picture = this.pictureOf(run, color);
      const width = this.widthOf(run, size);
      const units = Array.from({ length: run.length }, (_, i) =>
        run.charCodeAt(i).toString(16).padStart(4, '0'),
      );
      this.write(`/Span <</ActualText <feff${units.join('')}>>> BDC`);
      const horizontalScale = width / pdf.getTextWidth('?');
      pdf.text('?', x, baseline, { renderingMode: picture ? 'invisible' : 'fill', horizontalScale });
      this.write('EMC 0 Tr 100 Tz');
      if (picture)
        pdf.addImage(picture.png, 'PNG', x, baseline - 1.1 * em, width, 1.4 * em, undefined, 'FAST');
      x += width;
    }
  }

  /** Stretches that the font has whole, and stretches that it lacks. */
  private runsIn(line: string): string[] {
    const runs: string[] = [];
    let last: boolean | undefined;
    for (const letter of line) {
      runs.push(this.has(letter) === last ? runs.pop() + letter : letter);
      last = this.has(letter);
    }
    return runs;
  }

  private has(letter: string): boolean {
    const font = this.pdf.getFont().metadata as { characterToGlyph(code: number): number };
    return letter.length === 1 && font.characterToGlyph(letter.charCodeAt(0)) > 0;
  }

  private pictureOf(text: string, color: string) {
    if (this.paint && !this.painted.has(color + text))
      this.painted.set(color + text, this.paint(text, color));
    return this.painted.get(color + text);
  }

  private widthOf(text: string, size: number): number {
    return (
      ((this.pictureOf(text, '#000000')?.widthInEm || Array.from(text).length) * size) / POINTS_PER_MILLIMETRE
    );
  }

  write(operators: string): void {
    (this.pdf.internal as unknown as { write(text: string): void }).write(operators);
  }
}
