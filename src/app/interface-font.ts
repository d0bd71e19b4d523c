import regularLatin from '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf?latin';
import regular from '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf?url';
import mediumLatin from '@expo-google-fonts/inter/500Medium/Inter_500Medium.ttf?latin';
import semiBoldLatin from '@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf?latin';
import semiBold from '@expo-google-fonts/inter/600SemiBold/Inter_600SemiBold.ttf?url';
import { LATIN_RANGES } from '../ui/latin-ranges';
import { FONT_NAME } from '../ui/theme';

const LATIN = LATIN_RANGES.map(([first, last]) => `U+${first.toString(16)}-${last.toString(16)}`).join(',');
/** These ranges hold the other Latin letters, Greek and Cyrillic. */
const OTHER_ALPHABETS = 'U+180-52F,U+1E00-1FFF';

/** Only the two weights that a PDF embeds are shipped whole, so the medium weight borrows the regular one. */
const FACES = [
  { weight: '400', latin: regularLatin, whole: regular },
  { weight: '500', latin: mediumLatin, whole: regular },
  { weight: '600', latin: semiBoldLatin, whole: semiBold },
];

function addFace(url: string, weight: string, unicodeRange: string): FontFace {
  const face = new FontFace(FONT_NAME, `url("${url}")`, { weight, unicodeRange, display: 'swap' });
  document.fonts.add(face);
  return face;
}

/** Declares the interface's font. The browser fetches a whole file only when some text needs its letters. */
export function addInterfaceFont(): void {
  for (const { weight, latin, whole } of FACES) {
    addFace(whole, weight, OTHER_ALPHABETS);
    // Text on a canvas is not drawn again when its font arrives. If the font never does, the system's is used.
    addFace(latin, weight, LATIN)
      .load()
      .catch(() => undefined);
  }
}
