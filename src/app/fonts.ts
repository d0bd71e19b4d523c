import regular from '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf?url';
import semiBold from '@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf?url';
import type { Fonts } from '../formats/pdf/pdf-text';
import { fromBase64 } from '../ifc/bytes';
import { FONT_FAMILY } from '../ui/theme';

/** The font size at which letters are painted, in pixels. */
const EM = 96;

async function fetchFont(url: string): Promise<Uint8Array> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the font could not be loaded (${response.status})`);
  return new Uint8Array(await response.arrayBuffer());
}

/** Fetches the fonts that a PDF embeds. */
export async function fetchFonts(): Promise<Fonts> {
  const [normal, bold] = await Promise.all([fetchFont(regular), fetchFont(semiBold)]);
  return { fonts: { normal, bold }, paint };
}

/** Paints text that the embedded font lacks, such as Japanese, with the browser's own fonts. */
function paint(text: string, color: string): { png: Uint8Array; widthInEm: number } {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d');
  if (!context) throw new Error('the browser gave no canvas to paint text on');
  const font = `${EM}px ${FONT_FAMILY}`;
  context.font = font;
  canvas.width = Math.max(1, Math.ceil(context.measureText(text).width));
  canvas.height = 1.4 * EM;
  // Resizing a canvas resets its context.
  context.font = font;
  context.fillStyle = color;
  context.fillText(text, 0, 1.1 * EM);
  const base64 = canvas.toDataURL().replace(/^.*,/, '');
  return { png: fromBase64(base64), widthInEm: canvas.width / EM };
}
