import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A layer may import only the layers before it.
const CORE = [
  'geometry',
  'ifc',
  'model',
  'review',
  'interaction',
  'drawing',
  'exchange',
  'panels',
  'rooms',
  'library',
];
const PAGE = [...CORE, 'scene', 'browser'];
const ALLOWED = {
  ...Object.fromEntries(PAGE.map((layer, index) => [layer, PAGE.slice(0, index)])),
  desktop: PAGE,
  xr: PAGE,
  server: CORE,
  cli: [...CORE, 'server'],
};

/** The only layers that may use each package. */
const HOMES = {
  '@babylonjs/': ['scene', 'xr'],
  'preact($|/)|@preact/signals$': ['desktop'],
  'yjs$|@hocuspocus/': ['review', 'rooms', 'server'],
  'node:': ['server', 'cli'],
};

const PAGE_GLOBALS = [
  'window',
  'document',
  'navigator',
  'location',
  'localStorage',
  'indexedDB',
  'requestAnimationFrame',
];

function rulesFor(layer) {
  const others = Object.keys(ALLOWED).filter((other) => other !== layer && !ALLOWED[layer].includes(other));
  const banned = [
    {
      regex: `^(\\.\\./)+(src/)?((${others.join('|')})/|(main|probe)$)`,
      message: `${layer} may not import that layer.`,
    },
    ...Object.entries(HOMES)
      .filter(([, homes]) => !homes.includes(layer))
      .map(([name, homes]) => ({
        regex: `^(${name})`,
        message: `That package belongs in ${homes.join(' and ')}.`,
      })),
  ];
  const dynamicImports = banned.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
    message,
  }));
  const runsWithoutPage = [...CORE, 'server', 'cli'].includes(layer);
  return {
    files: [layer === 'xr' ? 'xr/**' : `src/${layer}/**`].map((folder) => `${folder}/*.{ts,tsx}`),
    rules: {
      'no-restricted-imports': ['error', { patterns: banned }],
      'no-restricted-syntax': ['error', ...dynamicImports],
      'no-restricted-globals': ['error', ...(runsWithoutPage ? PAGE_GLOBALS : [])],
    },
  };
}

export default defineConfig(
  { ignores: ['**/dist', 'test-results'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['**/*.js'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/switch-exhaustiveness-check': 'error' },
  },
  Object.keys(ALLOWED).map(rulesFor),
);
