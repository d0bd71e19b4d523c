import { jsPDF } from 'jspdf';
import type { Vec2 } from '../../geometry/math/vector';
import { toBase64 } from '../../ifc/bytes';
import { wrapText } from '../plot/text-layout';

/** A PNG of some text. It is 1.4 em high, with its baseline 1.1 em from the top. */
interface TextImage {
  png: Uint8Array;
  widthInEm: number;
}

export interface Fonts {
  /** These are TrueType files. */
  readonly fonts: Readonly<Record<'normal' | 'bold', Uint8Array>>;
  /** Paints letters that those fonts lack, with the system's own fonts. */
  readonly paint?: ((text: string, color: string) => TextImage) | undefined;
}

interface TextStyle {
  /** In points. */
  readonly size: number;
  readonly isBold: boolean;
  readonly color: string;
}

/** A stretch of a line whose letters the font either all has or all lacks. */
interface TextRun {
  text: string;
  readonly isInFont: boolean;
}

export const POINTS_PER_MILLIMETRE = 72 / 25.4;
const FONT_NAME = 'Inter';

/** Makes a PDF with the fonts and one page of A4. */
export function startPdf({ fonts }: Fonts): jsPDF {
  const pdf = new jsPDF({ unit: 'mm', format: 'a4', compress: true, putOnlyUsedFonts: true });
  for (const [style, font] of Object.entries(fonts)) {
    pdf.addFileToVFS(`${style}.ttf`, toBase64(font));
    pdf.addFont(`${style}.ttf`, FONT_NAME, style);
  }
  return pdf.setProperties({ creator: 'Sitewalk' });
}

/** Adds raw operators to the content stream of the current page. */
export function writeOperators(pdf: jsPDF, operators: string): void {
  (pdf.internal as unknown as { write(text: string): void }).write(operators);
}

/** Writes any text into a PDF whose unit is the millimetre. What the font cannot show is still found and copied as it was. */
export class PdfText {
  private readonly images = new Map<string, TextImage>();

  constructor(
    private readonly pdf: jsPDF,
    private readonly paint: Fonts['paint'],
  ) {}

  wrap(text: string, width: number, size: number, isBold: boolean): string[] {
    const withoutControls = text.replaceAll('\t', ' ').replace(/[^\P{Cc}\n]/gu, '');
    return wrapText(withoutControls, width, Infinity, (line) => this.measure(line, { size, isBold }));
  }

  measure(line: string, { size, isBold }: Pick<TextStyle, 'size' | 'isBold'>): number {
    this.setFont(size, isBold);
    let width = 0;
    for (const letter of line)
      width += this.isInFont(letter) ? this.pdf.getTextWidth(letter) : this.fallbackWidthOf(letter, size);
    return width;
  }

  draw(line: string, [left, baseline]: Vec2, style: TextStyle): void {
    const { pdf } = this;
    this.setFont(style.size, style.isBold);
    pdf.setTextColor(style.color);
    let x = left;
    for (const { text, isInFont } of this.runsIn(line)) {
      if (isInFont) {
        pdf.text(text, x, baseline);
        x += pdf.getTextWidth(text);
      } else {
        x += this.drawFallback(text, [x, baseline], style);
      }
    }
  }

  private setFont(size: number, isBold: boolean): void {
    this.pdf.setFont(FONT_NAME, isBold ? 'bold' : 'normal').setFontSize(size);
  }

  /**
   * Draws text that the font lacks, and returns its width. A stretched question mark carries the true text
   * for searching and copying. It is invisible if there is an image to show in its place.
   */
  private drawFallback(text: string, [x, baseline]: Vec2, { size, color }: TextStyle): number {
    const { pdf } = this;
    const image = this.imageOf(text, color);
    const width = this.fallbackWidthOf(text, size);
    writeOperators(pdf, `/Span <</ActualText <feff${toUtf16Hex(text)}>>> BDC`);
    const horizontalScale = width / pdf.getTextWidth('?');
    pdf.text('?', x, baseline, { renderingMode: image ? 'invisible' : 'fill', horizontalScale });
    // This ends the span, and resets the rendering mode and the horizontal scale.
    writeOperators(pdf, 'EMC 0 Tr 100 Tz');
    const em = size / POINTS_PER_MILLIMETRE;
    if (image) pdf.addImage(image.png, 'PNG', x, baseline - 1.1 * em, width, 1.4 * em, undefined, 'FAST');
    return width;
  }

  private runsIn(line: string): TextRun[] {
    const runs: TextRun[] = [];
    for (const letter of line) {
      const isInFont = this.isInFont(letter);
      const lastRun = runs.at(-1);
      if (lastRun?.isInFont === isInFont) lastRun.text += letter;
      else runs.push({ text: letter, isInFont });
    }
    return runs;
  }

  private isInFont(letter: string): boolean {
    const font = this.pdf.getFont().metadata as { characterToGlyph(code: number): number };
    return letter.length === 1 && font.characterToGlyph(letter.charCodeAt(0)) > 0;
  }

  private imageOf(text: string, color: string): TextImage | undefined {
    const key = color + text;
    if (this.paint && !this.images.has(key)) this.images.set(key, this.paint(text, color));
    return this.images.get(key);
  }

  /** Without an image, each letter is taken to be one em wide. */
  private fallbackWidthOf(text: string, size: number): number {
    const widthInEm = this.imageOf(text, '#000000')?.widthInEm || Array.from(text).length;
    return (widthInEm * size) / POINTS_PER_MILLIMETRE;
  }
}

function toUtf16Hex(text: string): string {
  return text
    .split('')
    .map((codeUnit) => codeUnit.charCodeAt(0).toString(16).padStart(4, '0'))
    .join('');
}
