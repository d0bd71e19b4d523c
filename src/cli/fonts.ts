import regularFontUrl from '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf?inline';
import type { Fonts } from '../formats/pdf/pdf-text';

// The build inlines the font as a data URL.
const font = Buffer.from(regularFontUrl.slice(regularFontUrl.indexOf(',') + 1), 'base64');

/** A plan has no bold text, so one font serves for both weights. */
export const FONTS: Fonts = { fonts: { normal: font, bold: font } };
