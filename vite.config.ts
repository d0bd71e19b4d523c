import { fileURLToPath } from 'node:url';
import { defineConfig, normalizePath, type UserConfig } from 'vite';
import { leanWebIfc, libraryTypes, offlineFiles } from './scripts/build-plugins.ts';
import { latinFontSubsets } from './scripts/font-subset-plugin.ts';
import { notices } from './scripts/notices-plugin.ts';

const { collect, emit } = notices();
const NOTHING = 'data:text/javascript,export default undefined';
/** Newer syntax, such as nested CSS, is rewritten for these. */
const OLDEST_BROWSERS = ['chrome111', 'firefox121', 'safari16.4', 'ios16.4'];
const checks = { bundlerTimings: false };

const SOURCE = normalizePath(fileURLToPath(new URL('src', import.meta.url)));

/**
 * Importing one of our modules does nothing but define its exports, except for the entry points. The bundler must be
 * told, or importing one name from a feature's index.ts would load all that the index exports.
 */
function moduleSideEffects(id: string): false | undefined {
  const path = normalizePath(id);
  const isEntry = path === `${SOURCE}/main.ts` || path.startsWith(`${SOURCE}/entries/`);
  return path.startsWith(`${SOURCE}/`) && path.endsWith('.ts') && !isEntry ? false : undefined;
}

// `vite build` makes the app with the browser's library entries, and `vite build --ssr` what runs in Node.
export default defineConfig(({ isSsrBuild }): UserConfig =>
  isSsrBuild
    ? {
        plugins: [libraryTypes],
        build: {
          outDir: 'dist',
          emptyOutDir: false,
          ssrEmitAssets: true,
          target: 'node20',
          rolldownOptions: {
            checks,
            input: {
              sitewalk: 'src/cli/main.ts',
              library: 'src/entries/node.ts',
              'mesher-thread': 'src/server/models/mesher-thread.ts',
              'model-thread': 'src/server/models/model-thread.ts',
            },
            // Every part finds the threads and the app beside itself.
            output: {
              banner: ({ name }) => (name === 'sitewalk' ? '#!/usr/bin/env node' : ''),
              chunkFileNames: 'part-[name].js',
            },
          },
        },
      }
    : {
        base: './',
        plugins: [latinFontSubsets(), collect(), emit, offlineFiles],
        // jsPDF loads these only to draw web pages and SVG, which it is never asked to.
        resolve: { alias: { html2canvas: NOTHING, canvg: NOTHING, dompurify: NOTHING } },
        worker: { format: 'es', plugins: () => [collect(), leanWebIfc()], rolldownOptions: { checks } },
        build: {
          outDir: 'dist/app',
          target: ['es2023', ...OLDEST_BROWSERS],
          cssTarget: OLDEST_BROWSERS,
          assetsInlineLimit: 0,
          rolldownOptions: {
            checks,
            treeshake: { moduleSideEffects },
            input: {
              index: 'index.html',
              library: 'src/entries/browser.ts',
              viewer: 'src/entries/viewer.ts',
            },
            preserveEntrySignatures: 'allow-extension',
            output: {
              entryFileNames: ({ name }) => (name === 'index' ? 'assets/[name]-[hash].js' : '[name].js'),
            },
          },
          chunkSizeWarningLimit: 4000,
          reportCompressedSize: false,
        },
      },
);
