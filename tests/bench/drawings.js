import { readFileSync } from 'node:fs';
import { fitVolumeToStorey } from '../../src/features/drawings/fit-volume';
import { solidsIn } from '../../src/features/drawings/view-volume';
import { App } from '../support/page.js';
import { openBytes } from '../support/reviewer.js';
import { pathOf } from './models.js';
import { IDLE, inFreshBrowser } from './opening.js';

export const PLANS = { DigitalHub_ARC: 'E00_OKRD', 'AC20-Institute-Var-2': 'Erdgeschoss' };

/** Gives one storey's frame, and the elements that both viewers are to project. */
export async function planOf(name) {
  const { model, sceneState } = await openBytes(readFileSync(pathOf(name)));
  const framing = fitVolumeToStorey(
    sceneState,
    model.storeys.find(({ element }) => element.name === PLANS[name]),
  );
  return { name, framing, guids: solidsIn(sceneState, framing).map(({ globalId }) => globalId) };
}

/**
 * Times one plan twice in a fresh browser, in milliseconds: cold, when the projection code has never run, and then warm.
 * Both viewers go through these same steps, and rest equally long before each plan.
 *
 * @param open brings the page to where `time` can make a plan
 */
function timeColdAndWarm(open, time) {
  return inFreshBrowser(async (page) => {
    await open(page);
    await page.waitForTimeout(IDLE);
    const cold = await time(page);
    await page.waitForTimeout(IDLE);
    const warm = await time(page);
    return { cold, warm };
  });
}

export function planInSitewalk(url, { name, framing }) {
  const open = async (page) => {
    const app = await new App(page).open(url);
    await page.locator('input[type=file]').setInputFiles(pathOf(name));
    await page.waitForFunction((file) => document.title.startsWith(file), name);
    await app.ready();
    await page.evaluate(() => window.sitewalkProbe.session.storing);
    await page.getByRole('tab', { name: 'Drawings' }).click();
    await page.getByRole('tree', { name: 'New plan' }).waitFor();
  };
  return timeColdAndWarm(open, (page) =>
    new App(page).read(async ({ editor }, frame) => {
      const start = performance.now();
      // Each plan has a new id, since the lines of a known one would come from the cache.
      await editor.projections.update({ id: String(start), name: '', ...frame });
      return performance.now() - start;
    }, framing),
  );
}

export function planInThatOpen(url, { name, guids }) {
  const open = async (page) => {
    await page.goto(url);
    await page.waitForFunction(() => window.isReady);
    await page.locator('input').setInputFiles(pathOf(name));
    await page.evaluate(() => window.shown);
  };
  return timeColdAndWarm(open, (page) => page.evaluate((given) => window.timeProjection(given), guids));
}
