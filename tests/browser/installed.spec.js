import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { serve } from '../support/cli.js';
import { expect, test } from '../support/fixtures.js';
import { Quest } from '../support/headset.js';
import { filesIn } from '../support/static-host.js';

test('the first view needs at most 700 kB of script, and none for VR, drawings or rooms @main', async ({
  app,
  context,
  server,
}) => {
  const paths = new Set();
  context.on('request', (request) => paths.add(new URL(request.url()).pathname));
  await app.openUnseen(server.url);
  const report = await app.read(({ workspace }) => workspace.models[0].report);
  expect([report.failures, report.meshedBy['ifc-lite']], 'the trimmed web-ifc does the meshing').toEqual([
    0, 0,
  ]);
  const scripts = [...paths]
    .filter((path) => path.endsWith('.js'))
    .map((path) => readFileSync(`dist/app${path}`));
  const size = scripts.reduce((sum, script) => sum + gzipSync(script).length, 0);
  console.log(`The first view has ${Math.round(size / 1000)} kB of compressed script.`);
  expect(size).toBeLessThanOrEqual(700_000);
  const everything = [...Object.values(filesIn('dist/app/assets'))].map(String);
  for (const mark of ['thumbstick', 'maxInlineBytes', 'New sheet']) {
    expect(
      everything.some((text) => text.includes(mark)),
      `the app has ${mark}`,
    ).toBe(true);
    expect(
      scripts.some((script) => script.includes(mark)),
      `the first view has ${mark}`,
    ).toBe(false);
  }
});

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('after one visit the app can be installed, and works with its server gone', async ({ app, page }) => {
    const server = await serve();
    await app.openUnseen(server.url);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const devtools = await page.context().newCDPSession(page);
    const { errors, data } = await devtools.send('Page.getAppManifest');
    const { installabilityErrors } = await devtools.send('Page.getInstallabilityErrors');
    // A test's profile is a private one, in which nothing can be installed.
    const obstacles = installabilityErrors.filter(({ errorId }) => errorId !== 'in-incognito');
    expect([errors, obstacles, JSON.parse(data).display]).toEqual([[], [], 'standalone']);
    await server.stop();

    await app.openUnseen(`${server.url}?emulate=quest3`);
    expect((await app.stats()).elements).toBeGreaterThan(100);
    await app.pick({ 'small.ifc': readFileSync('tests/fixtures/small.ifc') });
    await expect(page).toHaveTitle(/^small.ifc/);
    await app.ready();
    await app.run({ type: 'note', at: [0, 0, 1], text: 'Offline' });
    const quest = await new Quest(app).enter();
    await quest.togglePanel();
    expect(String((await app.download(() => quest.open('Export', 'Export IFC'))).bytes)).toContain('Offline');
  });
});
