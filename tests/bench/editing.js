import { serve } from '../support/cli.js';
import { pathFor } from '../support/gestures.js';
import { skipDrawing } from '../support/gl-counts.js';
import { App } from '../support/page.js';
import { pathOf } from './models.js';
import { inFreshBrowser } from './opening.js';

const STEPS = 20;

/** Milliseconds of the page's main thread for one step of each activity, with the draws counted but not rendered. */
export async function timeEditing(name) {
  const server = await serve(pathOf(name));
  try {
    return await inFreshBrowser((page, context) => measure(page, context, server.url), {
      width: 1280,
      height: 720,
    });
  } finally {
    server.stop();
  }
}

async function measure(page, context, url) {
  await page.addInitScript(skipDrawing);
  const app = await new App(page).open(url);
  await page.evaluate(() => window.sitewalkProbe.session.storing);
  const devtools = await context.newCDPSession(page);
  await devtools.send('Performance.enable');
  const busy = async () =>
    (await devtools.send('Performance.getMetrics')).metrics.find((metric) => metric.name === 'TaskDuration')
      .value;
  const times = {};
  const time = async (what, inputs, step) => {
    const each = [];
    for (const input of inputs) {
      const start = await busy();
      await step(input);
      await page.evaluate(
        () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
      );
      each.push(1000 * ((await busy()) - start));
    }
    times[what] = each.sort((a, b) => a - b)[each.length >> 1];
  };

  await app.button('Search').click();
  await page.getByRole('grid').getByRole('row').nth(2).hover();
  await time('Search: scrolling one step', Array(STEPS).fill(400), (down) => page.mouse.wheel(0, down));
  await page.getByRole('searchbox').focus();
  await time('Search: typing a letter', 'basic wall interior', (letter) => page.keyboard.type(letter));
  await page.getByRole('searchbox').fill('Type="IfcWall" & Storey~');
  await time('Search: typing in a query', 'level', (letter) => page.keyboard.type(letter));
  await page.getByRole('searchbox').fill('');
  const sortButton = await app.button('Sort by Type').boundingBox();
  await time('Search: sorting', [1, 2, 3], () => page.mouse.click(sortButton.x + 5, sortButton.y + 5));
  await app.button('Search').click();

  await app.read(({ workspace }) => {
    const walls = workspace.models[0].solids.filter(
      ({ className, dependents }) => className.includes('Wall') && dependents.length > 0,
    );
    workspace.selection.change([walls[20]], 'script');
  });
  await page.keyboard.press('w');
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.keyboard.press('f');
  const handle = await app.handle('plane-xy');
  const along = (step) => pathFor(handle, { by: [0.1 * step, 0.1 * step, 0] }).at(-1);
  const path = await Promise.all(Array.from({ length: STEPS }, (_, step) => app.onScreen(along(step + 1))));
  await app.hover(handle.spot);
  await page.mouse.down();
  await time('A step of dragging a wall, with clashes', path, ({ x, y }) => page.mouse.move(x, y));
  await page.mouse.up();
  if ((await app.records('move')).length !== 1) throw new Error('The wall was not dragged.');
  return times;
}
