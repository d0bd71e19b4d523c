import { defineConfig } from '@playwright/test';
import { launchOptions } from './tests/support/browser.js';

const { args, ...launch } = launchOptions();
/** Only WebGL needs the emulated GPU. Chromium paints the rest of the page far sooner on the processor itself. */
const PAINT_IN_SOFTWARE = [
  '--disable-gpu-compositing',
  '--disable-gpu-rasterization',
  '--disable-accelerated-2d-canvas',
];

export default defineConfig({
  testDir: 'tests/browser',
  // Software rendering takes most of two cores, and its time goes by the pixel.
  workers: 2,
  timeout: 240_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  reporter: 'list',
  use: {
    launchOptions: { ...launch, args: [...args, ...PAINT_IN_SOFTWARE] },
    viewport: { width: 1000, height: 560 },
    actionTimeout: 45_000,
    ignoreHTTPSErrors: true,
    // It would fetch the whole app for each test, and hide requests from those that watch them.
    serviceWorkers: 'block',
    reducedMotion: 'reduce',
  },
});
