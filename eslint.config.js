import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { ALLOWED_IMPORTS, layers, LAYERS_WITHOUT_DOM } from './scripts/lint/layers.js';
import { nonNullAssertions } from './scripts/lint/non-null-assertions.js';

/** The only folders that may use each package. */
const PACKAGE_HOMES = {
  '@babylonjs/': ['src/renderer', 'xr'],
  'preact($|/)|@preact/signals$': ['src/desktop'],
  yjs$: ['src/review', 'src/features/collaboration', 'src/server'],
  'node:': ['src/server', 'src/cli'],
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

const PACKED_STATEMENTS = [
  'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
  'VariableDeclarator[id.type="ArrayPattern"][init.expression.type="ArrayExpression"]',
  'AssignmentExpression[left.type="ArrayPattern"][right.type="ArrayExpression"]',
].map((selector) => ({ selector, message: 'Give each variable a statement of its own.' }));

/** One statement does one thing. */
const SENTENCE_RULES = {
  'one-var': ['error', 'never'],
  'no-sequences': ['error', { allowInParentheses: false }],
  'no-nested-ternary': 'error',
  'no-multi-assign': 'error',
  'no-return-assign': ['error', 'always'],
  'no-cond-assign': ['error', 'always'],
  'no-restricted-syntax': ['error', ...PACKED_STATEMENTS],
};

function rulesFor(folder, layer) {
  const banned = Object.entries(PACKAGE_HOMES)
    .filter(([, homes]) => !homes.includes(folder))
    .map(([name, homes]) => ({
      regex: `^(${name})`,
      message: `That package belongs in ${homes.join(' and ')}.`,
    }));
  const dynamicImports = banned.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
    message,
  }));
  return {
    files: [`${folder}/**/*.{ts,tsx}`],
    rules: {
      'no-restricted-imports': ['error', { patterns: banned }],
      'no-restricted-syntax': ['error', ...PACKED_STATEMENTS, ...dynamicImports],
      'no-restricted-globals': ['error', ...(LAYERS_WITHOUT_DOM.includes(layer) ? PAGE_GLOBALS : [])],
    },
  };
}

export default defineConfig(
  { ignores: ['**/dist', 'test-results'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error', ...SENTENCE_RULES } },
  { files: ['**/*.js'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { sitewalk: { rules: { layers, 'non-null-assertions': nonNullAssertions } } },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
      'sitewalk/layers': 'error',
      'sitewalk/non-null-assertions': 'error',
    },
  },
  Object.keys(ALLOWED_IMPORTS).map((layer) => rulesFor(layer === 'xr' ? 'xr' : `src/${layer}`, layer)),
  rulesFor('src/features/collaboration', 'features'),
);
