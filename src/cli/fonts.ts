import regular from '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf?inline';
import type { Fonts } from '../formats/pdf/pdf-text';

const font = Buffer.from(regular.slice(regular.indexOf(',') + 1), 'base64');

/** A plan has no bold text. */
export const FONTS: Fonts = { fonts: { normal: font, bold: font } };
