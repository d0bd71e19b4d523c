import { chromium } from '@playwright/test';
import { expect, it, onTestFinished } from 'vitest';
import { findBrowser } from '../support/browser.js';
import { serve } from '../support/cli.js';
import { App } from '../support/page.js';
import { startDeadEndProxy, startScreen } from './drivers.js';
import { colorsIn, describeSample, ON_ROOF, SHADED_GROUND, SUNLIT_GROUND } from './picture.js';

it('Chromium shows the sample and its shadow on Mesa’s llvmpipe', async () => {
  const server = await serve();
  onTestFinished(() => server.stop());
  const proxy = await startDeadEndProxy();
  const browser = await chromium.launch({
    executablePath: findBrowser(),
    headless: false,
    env: await startScreen(),
    args: ['--use-angle=gl', '--ignore-gpu-blocklist', `--proxy-server=${proxy.address}`],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1200, height: 680 }, serviceWorkers: 'block' });
  const app = await new App(page).open(server.url);

  const driverName = await page.evaluate(() => {
    const { gl } = window.sitewalkProbe.display.renderer.value.gpu;
    return gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL);
  });
  expect(driverName).toContain('llvmpipe');
  const places = await Promise.all(
    [ON_ROOF, SUNLIT_GROUND, SHADED_GROUND].map((point) => app.onScreen(point)),
  );
  const colors = colorsIn(await page.screenshot(), places);
  expect(describeSample(colors), JSON.stringify(colors)).toEqual({ hasRedRoof: true, hasShadow: true });
});
