import { cpSync, readFileSync } from 'node:fs';
import { writeStorage } from '../compatibility/browser-storage.js';
import { hostPrograms, usePage } from '../compatibility/programs/page.js';
import { scratchFolder, serveWith } from '../support/cli.js';
import { expect, test } from '../support/fixtures.js';

const FIXTURES = 'tests/fixtures/release-1';
const fixture = (name) => JSON.parse(readFileSync(`${FIXTURES}/${name}`));
const byId = ({ records }) => Object.fromEntries(records.map((record) => [record.id, record]));
const savedBy = async (page) => JSON.parse(await page.evaluate(() => window.sitewalk.saveReview()));

async function withServer(options, flags, work) {
  const server = await serveWith(options, ...flags);
  try {
    await work(server);
  } finally {
    await server.stop();
  }
}

test('a review file of release 1 opens whole', ({ app, page }) =>
  withServer({}, [`${FIXTURES}/model.ifc`], async ({ url }) => {
    await app.openUnseen(url);
    await app.pick({ 'review.sitewalk': readFileSync(`${FIXTURES}/review.sitewalk`) });
    await expect(page.getByText('Opened review.sitewalk.', { exact: true })).toBeVisible();
    expect(byId(await savedBy(page))).toEqual(byId(fixture('review.sitewalk')));
  }));

test('an autosave of release 1 opens whole, with the person’s name', ({ app, page }) =>
  withServer({}, [`${FIXTURES}/model.ifc`], async ({ url }) => {
    await page.goto(`${url}api/health`);
    await page.evaluate(writeStorage, fixture('autosave.json'));
    // The pictures must come from the browser, since they may not have reached the data folder yet.
    await page.route('**/files/blobs/*', (route) => route.abort());
    await app.openUnseen(url);
    expect(byId(await savedBy(page))).toEqual(byId(fixture('review.sitewalk')));
    await app.run({ type: 'note', at: [0, 0, 0], text: 'Later' });
    expect((await savedBy(page)).records.at(-1).author).toBe('Host');
  }));

test('a data folder of release 1 opens whole, by its old guest link', async ({ app, page }) => {
  const data = scratchFolder();
  cpSync(`${FIXTURES}/data`, data, { recursive: true });
  await withServer({ data }, ['--keep-days', '0'], async ({ url }) => {
    await app.openUnseen(url + fixture('guest-link.json').hash);
    await expect.poll(async () => byId(await savedBy(page))).toEqual(byId(fixture('room.sitewalk')));
    expect((await app.stats()).elements).toBe(141);
  });
});

test('an export of release 1 gives back its markups, drawings and proposals', ({ app, page }) =>
  withServer({}, [`${FIXTURES}/exported.ifc`], async ({ url }) => {
    await app.openUnseen(url);
    expect(byId(await savedBy(page))).toEqual(byId(fixture('exported.sitewalk')));
    // The sample has 141 elements. The review deleted one, copied one and proposed seven.
    expect((await app.stats()).elements).toBe(148);
  }));

test('a page that was scripted against release 1 gets the same', async ({ page }) => {
  const host = await hostPrograms('dist/app', FIXTURES);
  try {
    expect(await usePage(page, host.url)).toMatchObject(fixture('programs.json').page);
  } finally {
    host.stop();
  }
});
