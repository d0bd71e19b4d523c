import { defineConfig } from 'vite';
import { fileList } from './scripts/file-list-plugin.ts';
import { notices } from './scripts/notices-plugin.ts';

const { collect, emit } = notices();
const NOTHING = 'data:text/javascript,export default undefined';

// `vite build` makes the app, and `vite build --ssr` the command line program beside it.
export default defineConfig(({ isSsrBuild }) =>
  isSsrBuild
    ? {
        build: {
          outDir: 'dist',
          emptyOutDir: false,
          target: 'node20',
          rolldownOptions: {
            input: {
              sitewalk: 'src/cli/main.ts',
              'mesher-thread': 'src/server/mesher-thread.ts',
              'model-thread': 'src/server/model-thread.ts',
            },
            // Every part finds the threads and the app beside itself.
            output: { banner: '#!/usr/bin/env node', chunkFileNames: 'part-[name].js' },
          },
        },
      }
    : {
        base: './',
        plugins: [collect(), emit, fileList],
        // jsPDF loads these only to draw web pages and SVG, which it is never asked to.
        resolve: { alias: { html2canvas: NOTHING, canvg: NOTHING, dompurify: NOTHING } },
        worker: {
          format: 'es',
          plugins: () => [collect()],
          rolldownOptions: { checks: { bundlerTimings: false } },
        },
        build: {
          outDir: 'dist/app',
          target: 'es2023',
          assetsInlineLimit: 0,
          rolldownOptions: { checks: { bundlerTimings: false } },
          chunkSizeWarningLimit: 4000,
          reportCompressedSize: false,
        },
      },
);
