import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import subsetFont from 'subset-font';
import type { Plugin } from 'vite';
import { LATIN_RANGES } from '../src/ui/latin-ranges.ts';

const QUERY = '?latin';

const LATIN_TEXT = LATIN_RANGES.flatMap(([first, last]) =>
  Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i)),
).join('');

/**
 * Makes `import url from 'font.ttf?latin'` give a WOFF2 of just the Latin letters. A PDF needs the whole TrueType
 * file, which is far too large for the first view.
 */
export function latinFontSubsets(): Plugin {
  let isBuild = false;
  return {
    name: 'latin-font-subsets',
    enforce: 'pre',
    configResolved({ command }) {
      isBuild = command === 'build';
    },
    async load(id) {
      if (!id.endsWith(`.ttf${QUERY}`)) return undefined;
      const path = id.slice(0, -QUERY.length);
      // The development server emits no files, so it serves the whole font.
      if (!isBuild) return `export { default } from ${JSON.stringify(`${path}?url`)};`;
      const source = await subsetFont(await readFile(path), LATIN_TEXT, { targetFormat: 'woff2' });
      const name = basename(path).replace(/\.ttf$/, '-latin.woff2');
      const file = this.emitFile({ type: 'asset', name, source });
      return `export default import.meta.ROLLUP_FILE_URL_${file};`;
    },
  };
}
