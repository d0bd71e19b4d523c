import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { derivedGlobalId, derivedUuid } from '../../src/ifc/global-id';
import { loadModel } from '../../src/model/load-model';
import { scratchFolder, serve, sitewalk } from '../support/cli.js';
import { skipDrawing } from '../support/gl-counts.js';
import { manyCommands, targetIdsIn } from '../support/many-commands.js';
import { A_VIEW } from '../support/markups.js';
import { App } from '../support/page.js';
import { noisyPicture } from '../support/release-1-room.js';
import { SAMPLE_PATH } from '../support/sample.js';
import { IDLE, inFreshBrowser } from './opening.js';

const FIRST_ISSUE = { type: 'issue', title: 'First' };
const ISSUES = 2000;
const ISSUES_PER_CALL = 50;
const PICTURE_BYTES = 100_000;
const NOTES = 41;

let sample;

async function sampleModel() {
  sample ??= await loadModel('sample.ifc', readFileSync(SAMPLE_PATH));
  return sample.model;
}

/** Milliseconds for the commands alone, in a model that has just been opened. */
export async function timeLibrary(kind, count) {
  const { openModel } = await import('../../dist/library.js');
  const model = await openModel(SAMPLE_PATH);
  const [issue] = model.run(FIRST_ISSUE);
  const commands = manyCommands(kind, count, { ids: targetIdsIn(await sampleModel()), issue });
  const start = performance.now();
  for (const command of commands) model.run(command);
  const time = performance.now() - start;
  model.dispose();
  return time;
}

/** Milliseconds for the whole of `sitewalk apply`, from its start to the written file. */
export async function timeApply(kind, count) {
  const model = await sampleModel();
  const issue = derivedUuid(derivedGlobalId(`${model.sha256} 0 ${JSON.stringify(FIRST_ISSUE)}`));
  const folder = scratchFolder();
  const commands = [FIRST_ISSUE, ...manyCommands(kind, count, { ids: targetIdsIn(model), issue })];
  writeFileSync(join(folder, 'commands.json'), JSON.stringify(commands));
  const start = performance.now();
  const { status, stderr } = sitewalk(
    'apply',
    SAMPLE_PATH,
    join(folder, 'commands.json'),
    '-o',
    join(folder, 'out.ifc'),
  );
  const time = performance.now() - start;
  rmSync(folder, { recursive: true });
  if (status !== 0) throw new Error(stderr);
  return time;
}

/** Gives a page with an empty review of the sample, its own server and its real autosave. Draws are not rendered. */
async function inEmptyReview(work) {
  const server = await serve();
  try {
    return await inFreshBrowser(async (page, context) => {
      await page.addInitScript(skipDrawing);
      const app = await new App(page).open(server.url);
      await page.evaluate(() => window.sitewalkProbe.session.storing);
      return work(app, context);
    });
  } finally {
    await server.stop();
    rmSync(server.data, { recursive: true });
  }
}

const untilSaved = ({ page }) => page.getByText(/^Saved in/).waitFor();

const twoFrames = ({ page }) =>
  page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));

/** Milliseconds for a loop over `sitewalk.run`, with the page's reaction to it up to the end of that task. */
export function timePage(kind, count) {
  return inEmptyReview(async (app) => {
    await app.page.evaluate((command) => window.sitewalk.run(command), FIRST_ISSUE);
    const [{ id: issue }] = await app.records('issue');
    const commands = manyCommands(kind, count, { ids: targetIdsIn(await sampleModel()), issue });
    return app.page.evaluate(async (json) => {
      const parsed = JSON.parse(json);
      const start = performance.now();
      for (const command of parsed) window.sitewalk.run(command);
      for (let microtask = 0; microtask < 10; microtask++) await Promise.resolve();
      return performance.now() - start;
    }, JSON.stringify(commands));
  });
}

/** The median milliseconds of the page's main thread for one note, until it is drawn and saved, with Issues open. */
export function timeNote({ hasIssues }) {
  return inEmptyReview(async (app, context) => {
    const { page } = app;
    for (let first = 0; hasIssues && first < ISSUES; first += ISSUES_PER_CALL) {
      const commands = Array.from({ length: ISSUES_PER_CALL }, (_, i) => ({
        type: 'issue',
        title: `Issue ${first + i}`,
        view: {
          ...A_VIEW,
          snapshot: { format: 'png', data: noisyPicture(PICTURE_BYTES).toString('base64') },
        },
      }));
      await page.evaluate((json) => JSON.parse(json).forEach(window.sitewalk.run), JSON.stringify(commands));
      await untilSaved(app);
    }
    await page.getByRole('tab', { name: 'Issues' }).click();
    await page.waitForTimeout(IDLE);
    const devtools = await context.newCDPSession(page);
    await devtools.send('Performance.enable');
    const busy = async () =>
      (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')
        .value;
    const times = [];
    for (const note of manyCommands('note', NOTES)) {
      const start = await busy();
      await page.evaluate((command) => window.sitewalk.run(command), note);
      await twoFrames(app);
      await untilSaved(app);
      times.push(1000 * ((await busy()) - start));
    }
    return times.sort((a, b) => a - b)[NOTES >> 1];
  });
}
