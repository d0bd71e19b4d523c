// Makes a release's fixtures with a build of that release:
//   node tests/compatibility/make-fixtures.js BUILT_CHECKOUT tests/fixtures/release-N
import { chromium } from '@playwright/test';
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchOptions } from '../support/browser.js';
import { serveWith } from '../support/cli.js';
import { readStorage } from './browser-storage.js';
import { useCommandLine } from './programs/command-line.js';
import { useLibrary } from './programs/library.js';
import { hostPrograms, usePage } from './programs/page.js';
import { useServer } from './programs/server.js';

const [checkout, fixtures] = process.argv.slice(2).map((path) => resolve(path));
const bin = join(checkout, 'dist/sitewalk.js');
const model = join(fixtures, 'model.ifc');
const keep = (name, content) => writeFileSync(join(fixtures, name), content);
const keepJson = (name, value) => keep(name, `${JSON.stringify(value, null, 1)}\n`);

const browser = await chromium.launch(launchOptions());
const newPage = () =>
  browser.newPage({
    viewport: { width: 1000, height: 560 },
    serviceWorkers: 'block',
    reducedMotion: 'reduce',
  });

async function openPage(url) {
  const page = await newPage();
  await page.goto(url);
  await page.waitForFunction(() => window.sitewalk);
  await page.evaluate(() => window.sitewalk.ready);
  return page;
}

async function storeReviewAndRoom() {
  const server = await serveWith({ bin }, model);
  const page = await openPage(server.url);
  await page.getByRole('button', { name: 'Change your name' }).first().click();
  await page.getByRole('textbox', { name: 'Your name' }).fill('Host');
  await page.keyboard.press('Enter');
  const commands = readFileSync(join(import.meta.dirname, 'programs/commands.js'), 'utf8');
  await page.evaluate(
    `(() => { ${commands.replaceAll('export ', '')}; runEveryCommand(sitewalk.models[0]); })()`,
  );
  await page.getByText(/^Saved in/).waitFor();
  keep('review.sitewalk', await page.evaluate(() => window.sitewalk.saveReview()));
  keep(
    'exported.ifc',
    Buffer.from(await page.evaluate(async () => [...(await window.sitewalk.exportIfc())])),
  );
  keepJson('autosave.json', await page.evaluate(readStorage));

  await page.getByRole('button', { name: 'Start walkthrough' }).click();
  const link = await page.getByRole('textbox', { name: 'Guest link' }).inputValue();
  const guest = await openPage(link.replace(/^.*#/, `${server.url}#`));
  await guest.evaluate(() => window.sitewalk.run({ type: 'note', at: [2, 2, 1], text: 'From the guest' }));
  await page.waitForFunction(() => window.sitewalk.saveReview().includes('From the guest'));
  keep('room.sitewalk', await page.evaluate(() => window.sitewalk.saveReview()));
  keepJson('guest-link.json', { hash: new URL(link).hash });
  await server.stop();
  // Prepared geometry is a cache, which the server makes again.
  cpSync(server.data, join(fixtures, 'data'), {
    recursive: true,
    filter: (path) => !path.includes('prepared'),
  });
  for (const each of [page, guest]) await each.close();
}

/** Notes which records the release itself finds in its export. */
async function readExportAgain() {
  const server = await serveWith({ bin }, join(fixtures, 'exported.ifc'));
  const page = await openPage(server.url);
  keep('exported.sitewalk', await page.evaluate(() => window.sitewalk.saveReview()));
  await page.close();
  await server.stop();
}

async function recordPrograms() {
  const { openModel } = await import(pathToFileURL(join(checkout, 'dist/library.js')));
  const host = await hostPrograms(join(checkout, 'dist/app'), fixtures);
  keepJson('programs.json', {
    library: await useLibrary(openModel, model),
    commandLine: useCommandLine(bin, fixtures),
    server: await useServer(bin, fixtures),
    page: await usePage(await newPage(), host.url),
  });
  host.stop();
}

rmSync(fixtures, { recursive: true, force: true });
mkdirSync(fixtures, { recursive: true });
copyFileSync(join(checkout, 'assets/sample.ifc'), model);
await storeReviewAndRoom();
await readExportAgain();
await recordPrograms();
await browser.close();
