import regular from '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf?url';
import semiBold from '@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf?url';
import type { Fonts } from '../formats/pdf/pdf-text';
import { fromBase64 } from '../ifc/bytes';
import { FONT_FAMILY } from '../ui/theme';

const EM = 96;

export async function fetchFonts(): Promise<Fonts> {
  const load = async (url: string) => {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`the font could not be loaded (${response.status})`);
    return new Uint8Array(await response.arrayBuffer());
  };
  const [normal, bold] = await Promise.all([load(regular), load(semiBold)]);
  return { fonts: { normal, bold }, paint };
}

function paint(text: string, color: string): { png: Uint8Array; widthInEm: number } {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d')!;
  const font = `${EM}px ${FONT_FAMILY}`;
  context.font = font;
  canvas.width = Math.max(1, Math.ceil(context.measureText(text).width));
  canvas.height = 1.4 * EM;
  Object.assign(context, { font, fillStyle: color }).fillText(text, 0, 1.1 * EM);
  return { png: fromBase64(canvas.toDataURL().split(',')[1]!), widthInEm: canvas.width / EM };
}
