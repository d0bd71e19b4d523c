import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, serve } from '../support/cli.js';
import { expect, test } from '../support/fixtures.js';
import { SAMPLE_PATH } from '../support/sample.js';
import { smallIfc } from '../support/small-ifc.js';
import { filesIn, staticHost } from '../support/static-host.js';

const SAMPLE_ELEMENTS = 141;

test('a picked file opens, and comes back with its review after a reload @main', async ({
  app,
  page,
  server,
}) => {
  await app.openUnseen(server.url);
  await app.pick({ 'Haus ä.ifc': smallIfc({ schema: 'IFC2X3' }) });
  await expect(page).toHaveTitle('Haus ä.ifc · Sitewalk');
  await app.ready();
  await page.evaluate(() => window.sitewalk.run({ type: 'note', at: [10, 20, 4], text: 'Kept' }));
  await expect(page.getByText('Saved in the data folder')).toBeVisible();
  await page.reload();
  await app.ready();
  await page.getByRole('tab', { name: 'Markup' }).click();
  await expect(page.getByRole('treeitem', { name: 'Kept' })).toBeVisible();
  expect(await app.stats()).toMatchObject({ elements: 4 });
});

test('sitewalk.ready waits for a file from the moment that it is picked', async ({ app, page, server }) => {
  await app.openUnseen(server.url);
  await page.evaluate(() =>
    addEventListener('change', () => {
      window.shown = window.sitewalk.ready.then(window.sitewalk.stats);
    }),
  );
  await app.pick({ 'house.ifc': smallIfc() });
  expect((await page.evaluate(() => window.shown)).elements).toBe(4);
});

test('a dropped file opens', async ({ app, page, server }) => {
  const path = join(scratchFolder(), 'dropped.ifc');
  writeFileSync(path, smallIfc({ schema: 'IFC4X3_ADD2' }));
  await app.openUnseen(server.url);
  const browser = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await browser.send('Input.dispatchDragEvent', {
      type,
      x: 500,
      y: 300,
      data: { items: [], files: [path], dragOperationsMask: 1 },
    });
  }
  await expect(page).toHaveTitle('dropped.ifc · Sitewalk');
});

test('a bad file is named with its cause, and what was open stays', async ({ app, page, server }) => {
  await app.openUnseen(server.url);
  await app.click([12, -3, -0.02]);
  const withoutBodies = smallIfc().replaceAll(',#18,$,$)', ',$,$,$)');
  for (const [name, content, cause] of [
    ['empty.ifc', '', 'the file is empty'],
    ['half.ifc', readFileSync(SAMPLE_PATH).subarray(0, 60_000), 'the file is cut off'],
    ['<b>photo.ifc', Buffer.from([0xff, 0xd8, 0xff, 0xe0, 1, 2, 3]), 'this is not an IFC file'],
    ['bare.ifc', withoutBodies, 'it holds no geometry'],
  ]) {
    await app.pick({ [name]: content });
    await expect(page.getByRole('alert')).toContainText(`${name}: ${cause}`);
  }
  await app.ready();
  expect(await app.stats()).toMatchObject({ elements: SAMPLE_ELEMENTS });
  expect(await app.selectedNames()).toEqual(['Terrace']);
});

test('a model appears as it is meshed, and cancelling brings back what was open', async ({
  app,
  page,
  server,
}) => {
  await app.open(server.url);
  const cubes = Array.from(
    { length: 30_000 },
    (_, i) =>
      `#${100 + i}=IFCBUILDINGELEMENTPROXY('1${String(i).padStart(21, '0')}',$,'Cube',$,$,#23,#18,$,$);\n`,
  );
  // The click is made in the page, because a round trip could outlast the loading.
  const seenWhileLoading = page.evaluate(
    () =>
      new Promise((resolve) => {
        new MutationObserver(() => {
          if (!(document.querySelector('progress')?.value > 0)) return;
          resolve({ title: document.title, ...window.sitewalk.stats() });
          document.querySelector('button[aria-label="Cancel"]').click();
        }).observe(document.body, { subtree: true, childList: true, attributes: true });
      }),
  );
  await app.pick({ 'many.ifc': smallIfc({ more: cubes.join('') }) });
  const seen = await seenWhileLoading;
  expect(seen.title).toContain('many.ifc');
  expect(seen.elements).toBeLessThan(cubes.length);
  await expect(page).toHaveTitle('sample.ifc · Sitewalk');
  await app.ready();
  expect(await app.stats()).toMatchObject({ elements: SAMPLE_ELEMENTS });
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('models named on the command line open together', async ({ app, page }) => {
  const path = join(scratchFolder(), 'annex #1.ifc');
  writeFileSync(path, smallIfc());
  const server = await serve(SAMPLE_PATH, path);
  try {
    await app.openUnseen(server.url);
    await expect(page).toHaveTitle('sample.ifc, annex #1.ifc · Sitewalk');
    const stats = await app.stats();
    expect(stats.elements).toBe(SAMPLE_ELEMENTS + 4);
    expect(Math.min(stats.drawCalls, stats.triangles)).toBeGreaterThan(0);
    const exported = await page.evaluate(async () =>
      new TextDecoder().decode(await window.sitewalk.exportIfc()),
    );
    expect(exported === readFileSync(SAMPLE_PATH, 'utf8')).toBe(true);
  } finally {
    server.stop();
  }
});

test('the build works from a folder of a static host, with ?model=', async ({ app, page }) => {
  const host = await staticHost(filesIn('dist/app', 'a/folder/'));
  try {
    const url = `${host.url}a/folder/`;
    await page.goto(`${url}?model=missing.ifc`);
    await expect(page.getByRole('alert')).toContainText('missing.ifc: the server answered 404');
    await expect(page.evaluate(() => window.sitewalk.ready)).rejects.toThrow('missing.ifc');

    await page.route('**/house.ifc', (route) => route.fulfill({ body: smallIfc() }));
    await app.openUnseen(`${url}?model=house.ifc`);
    await app.click([10, 20, 4]);
    await expect(page.getByRole('region', { name: 'Properties' })).toContainText('GlobalId0Loner');
  } finally {
    host.stop();
  }
});
