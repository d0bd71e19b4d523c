import { readFileSync } from 'node:fs';
import { framingOfStorey, solidsIn } from '../../src/drawing/frames';
import { App } from '../support/page.js';
import { openBytes } from '../support/reviewer.js';
import { pathOf } from './models.js';
import { inFreshBrowser } from './opening.js';

export const PLANS = { DigitalHub_ARC: 'E00_OKRD', 'AC20-Institute-Var-2': 'Erdgeschoss' };

/** Milliseconds for one storey's plan, from the same elements, once each model is open. */
export async function timePlans(url, rivalUrl, name) {
  const { model, arrangement } = await openBytes(readFileSync(pathOf(name)));
  const framing = framingOfStorey(
    arrangement,
    model.storeys.find(({ element }) => element.name === PLANS[name]),
  );
  const guids = solidsIn(arrangement, framing).map(({ globalId }) => globalId);

  const ours = await inFreshBrowser(async (page) => {
    const app = await new App(page).open(url);
    await page.locator('input[type=file]').setInputFiles(pathOf(name));
    await page.waitForFunction((file) => document.title.startsWith(file), name);
    await app.ready();
    await page.evaluate(() => window.sitewalkProbe.session.storing);
    await page.getByRole('tab', { name: 'Drawings' }).click();
    await page.getByRole('tree', { name: 'New plan' }).waitFor();
    return app.read(async ({ desk }, frame) => {
      const start = performance.now();
      await desk.surveys.update({ id: '', name: '', ...frame });
      return performance.now() - start;
    }, framing);
  });
  const theirs = await inFreshBrowser(async (page) => {
    await page.goto(rivalUrl);
    await page.waitForFunction(() => window.isReady);
    await page.locator('input').setInputFiles(pathOf(name));
    await page.evaluate(() => window.shown);
    return page.evaluate((given) => window.timeProjection(given), guids);
  });
  return { elements: guids.length, ours, theirs };
}
