import { defineConfig } from 'vite';
import { notices } from './scripts/notices-plugin.ts';

const { collect, emit } = notices();

// `vite build` makes the app, and `vite build --ssr` the command line program beside it.
export default defineConfig(({ isSsrBuild }) =>
  isSsrBuild
    ? {
        build: {
          outDir: 'dist',
          emptyOutDir: false,
          target: 'node20',
          rolldownOptions: {
            input: { sitewalk: 'src/cli/main.ts', 'mesher-thread': 'src/cli/mesher-thread.ts' },
            output: { banner: '#!/usr/bin/env node' },
          },
        },
      }
    : {
        base: './',
        plugins: [collect(), emit],
        worker: { format: 'es', plugins: () => [collect()] },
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
