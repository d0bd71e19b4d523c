import { chromium } from '@playwright/test';
import { launchOptions } from '../tests/support/browser.js';
import { serve } from '../tests/support/cli.js';
import { Quest } from '../tests/support/headset.js';
import { App } from '../tests/support/page.js';

async function desktop(app, url) {
  const { page } = app;
  await page.setViewportSize({ width: 1500, height: 860 });
  await app.open(url);
  await page.evaluate(() => {
    window.sitewalk.run({ type: 'section', origin: [8, 5, 4.7], normal: [0, 0, 1] });
    window.sitewalk.run({ type: 'measure', from: [0, 0, 4.7], to: [11, 0, 4.7] });
    window.sitewalk.run({ type: 'note', at: [4, 5, 4.7], text: 'Can this column go?' });
    window.sitewalkProbe.viewport.setPose({ eye: [21.5, -16.5, 19.5], heading: 0.56, pitch: -0.6 });
  });
  await app.button('Move').click();
  await app.click([14.5, 6, 4.2]);
  await app.dragArrow('arrow-y', [0, -0.5, 0]);
  await page.mouse.move(0, 0);
  await page.getByText('Pset_WallCommon').waitFor();
  await app.settled();
}

async function headset(app, url) {
  await app.page.setViewportSize({ width: 1500, height: 860 });
  await app.open(`${url}?emulate=quest3`);
  await app.page.evaluate(() =>
    window.sitewalk.run({ type: 'measure', from: [7.27, 5.99, 0.9], to: [9.93, 5.99, 0.9] }),
  );
  const quest = await new Quest(app).enter();
  await quest.click([7.5, 5, 1]);
  await quest.lookAt([6.8, 5.4, 1.2]);
  await quest.togglePanel();
  await quest.press('Move');
  await quest.aim('right', await app.pointOnArrow('arrow-x'), 4);
}

const [server, browser] = [await serve(), await chromium.launch(await launchOptions())];
try {
  for (const stage of [desktop, headset]) {
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    await stage(new App(page), server.url);
    await page.screenshot({ path: `docs/images/${stage.name}.png` });
    await page.close();
  }
} finally {
  await browser.close();
  server.stop();
}
