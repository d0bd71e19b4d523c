import { readdirSync, readFileSync } from 'node:fs';

/** The manual's text by path. */
export const MANUAL = Object.fromEntries(
  ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))].map(
    (path) => [path, readFileSync(path, 'utf8')],
  ),
);

export const blocksIn = (text, language = '\\w+') =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);

/** The block of a page whose first line names that file. */
export function exampleIn(page, fileName) {
  const code = blocksIn(MANUAL[`docs/${page}.md`]).find((each) => each.split('\n')[0].includes(fileName));
  if (!code) throw new Error(`docs/${page}.md has no example ${fileName}.`);
  return code;
}
