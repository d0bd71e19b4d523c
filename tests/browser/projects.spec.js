import { randomBytes } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readStorage, writeProjectFiles, writeStorage } from '../compatibility/browser-storage.js';
import { scratchFolder, serveWith } from '../support/cli.js';
import { test as base, expect } from '../support/fixtures.js';
import { Quest } from '../support/headset.js';
import { smallIfc } from '../support/small-ifc.js';
import { filesIn, staticHost } from '../support/static-host.js';
import { LONER, nextVersion, picturedIssue, REVIEW_COMMANDS, unrelatedModel } from '../support/versions.js';

const test = base.extend({
  /** A model's file and a data folder, with a function that starts `sitewalk` on them. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async site({}, use) {
    const path = join(scratchFolder(), 'house.ifc');
    const data = scratchFolder();
    const servers = [];
    writeFileSync(path, smallIfc());
    async function start({ port, flags = [path] } = {}) {
      const server = await serveWith({ data, port }, ...flags);
      servers.push(server);
      return server;
    }
    await use({ path, data, start });
    await Promise.all(servers.map((server) => server.stop()));
  },
});

const note = (app, text) => app.run({ type: 'note', at: [10, 20, 4], text });
const notesOf = async (app) => (await app.records('note')).map(({ text }) => text).sort();
const savedFile = async ({ page }) => JSON.parse(await page.evaluate(() => window.sitewalk.saveReview()));
const offerIn = ({ page }) => page.getByRole('region', { name: 'Versions' });
const listIn = ({ page }) => page.getByRole('dialog', { name: 'Projects options' });

async function saved({ page }, place = 'in the data folder') {
  await expect(page.getByRole('contentinfo')).toContainText(`Saved ${place}`);
  await page.evaluate(() => window.sitewalkProbe.session.storing);
}

async function reload(app) {
  await app.page.reload();
  await app.ready();
}

async function drop(app, files, button) {
  await app.pick(files, button);
  await expect(app.page).toHaveTitle(new RegExp(Object.keys(files)[0]));
  await app.ready();
}

async function showProject(app, name) {
  await app.button('Projects').click();
  await listIn(app)
    .getByRole('treeitem', { name })
    .click({ position: { x: 40, y: 10 } });
  return (label) => listIn(app).getByRole('button', { name: label }).first().click();
}

test('exporting the model again over the same file keeps the review, and says what changed @main', async ({
  app,
  page,
  site,
}) => {
  await app.openUnseen((await site.start()).url);
  for (const command of REVIEW_COMMANDS) await app.run(command);
  await saved(app);
  const before = await savedFile(app);

  writeFileSync(site.path, nextVersion());
  await reload(app);
  expect((await savedFile(app)).records).toEqual(before.records);
  expect((await app.stats()).elements).toBe(3);
  expect((await app.boxOf('Loner'))[2]).toBeCloseTo(4);
  const report = page.getByRole('region', { name: 'New version' });
  await expect(report).toContainText('3 of 6 items still fit');
  await expect(report.getByRole('treeitem')).toHaveText([
    /Loner has been moved as proposed/,
    /Rider floats.*Rider is no longer in the model/,
    /Rider is no longer in the model/,
  ]);
  await expect(offerIn(app)).toHaveCount(0);

  await report
    .getByRole('treeitem')
    .first()
    .click({ position: { x: 40, y: 10 } });
  expect(await app.selectedNames()).toEqual(['Loner']);
  await report.getByRole('button', { name: 'Revert' }).click();
  expect((await app.boxOf('Loner'))[2]).toBeCloseTo(3.5);
  await app.button('Mark as checked').click();
  await expect(report).toHaveCount(0);
});

test('a changed file is offered, to the host’s guests too, and one with nothing in common is asked about', async ({
  app,
  page,
  site,
  anotherPerson,
}) => {
  await app.openUnseen((await site.start()).url);
  await app.run({ type: 'move', ids: [LONER], by: [1, 0, 0] });
  await app.button('Start walkthrough').click();
  const guest = await anotherPerson({ width: 400, height: 300 });
  await guest.openUnseen(await page.getByRole('textbox', { name: 'Guest link' }).first().inputValue());

  writeFileSync(`${site.path}.tmp`, nextVersion());
  renameSync(`${site.path}.tmp`, site.path);
  await expect(offerIn(app)).toContainText('house.ifc has changed on disk');
  await app.button('Reload').click();
  await expect.poll(async () => (await guest.stats()).elements).toBe(3);
  await guest.ready();
  const [x, , z] = await guest.boxOf('Loner');
  expect([x, z]).toEqual([expect.closeTo(10.5), expect.closeTo(3.5)]);
  await note(guest, 'From the guest');
  await expect.poll(() => notesOf(app)).toEqual(['From the guest']);
  await guest.page.close();

  writeFileSync(site.path, unrelatedModel());
  await page.goto('about:blank');
  const owner = await anotherPerson();
  await owner.openUnseen((await site.start()).url);
  await expect(offerIn(owner)).toContainText('Continue the review of “house”?');
  expect(await notesOf(owner)).toEqual([]);
  await owner.button('Keep separate').click();
  await expect(offerIn(owner)).toHaveCount(0);
  await saved(owner);
  await reload(owner);
  await expect(offerIn(owner)).toHaveCount(0);
});

test('restarting with --lan, on another port and in another browser keeps the review', async ({
  app,
  site,
  anotherPerson,
}) => {
  const first = await site.start();
  await app.openUnseen(first.url);
  await app.run(picturedIssue('Pictured'));
  await saved(app);
  const before = await savedFile(app);
  await drop(app, { 'annex.ifc': unrelatedModel() });
  await note(app, 'In the annex');
  await saved(app);
  await first.stop();

  const second = await site.start({ flags: [site.path, '--lan'] });
  expect(second.url).toMatch(/^https:\/\/localhost:/);
  const later = await anotherPerson();
  await later.openUnseen(second.url);
  expect(await savedFile(later)).toEqual(before);
  // The file that was dropped in the other browser opens from the data folder.
  const press = await showProject(later, 'annex');
  await press('Open');
  await expect(later.page).toHaveTitle('annex.ifc · Sitewalk');
  await later.ready();
  expect(await notesOf(later)).toEqual(['In the annex']);
});

test('two tabs see each other, and work done while the server is gone reaches the data folder', async ({
  app,
  page,
  site,
  anotherPerson,
}) => {
  const server = await site.start();
  await app.openUnseen(server.url);
  const tab = await new app.constructor(await page.context().newPage()).openUnseen(server.url);
  await note(app, 'First tab');
  await note(tab, 'Second tab');
  for (const each of [app, tab]) await expect.poll(() => notesOf(each)).toEqual(['First tab', 'Second tab']);
  await saved(tab);
  await tab.page.close();

  await server.stop('SIGKILL');
  await app.run(picturedIssue('Offline'));
  await expect(page.getByRole('contentinfo')).toContainText('Saved in this browser only');
  const before = await savedFile(app);
  await page.goto('about:blank');

  // The next visit opens another model, and sends the work all the same.
  await app.openUnseen((await site.start({ port: server.port, flags: [] })).url);
  await saved(app);
  const elsewhere = await anotherPerson();
  await elsewhere.openUnseen((await site.start()).url);
  expect(await savedFile(elsewhere)).toEqual(before);
});

test('a dropped version is asked about, and what was added meanwhile goes along', async ({
  app,
  page,
  server,
}) => {
  await app.openUnseen(server.url);
  const pipes = unrelatedModel('P', { origin: [30, 20, 3] });
  await drop(app, { 'house.ifc': smallIfc(), 'pipes.ifc': pipes });
  await note(app, 'Earlier');
  await saved(app);
  await drop(app, { 'a-pipes.ifc': pipes });
  expect(await notesOf(app)).toEqual(['Earlier']);

  await drop(app, { 'export.ifc': nextVersion() });
  await expect(offerIn(app)).toContainText('export.ifc may be a new version of house.ifc');
  await app.run({ type: 'move', ids: [LONER], by: [1, 0, 0] });
  await app.button('Continue that review').click();
  await expect.poll(() => notesOf(app)).toEqual(['Earlier']);
  await expect.poll(async () => (await app.boxOf('Loner'))[0]).toBeCloseTo(10.5);
  await app.button('Projects').click();
  await expect(listIn(app).getByRole('treeitem')).toHaveCount(1);
  await saved(app);
  await page.keyboard.press('Escape');
  await reload(app);
  expect(await notesOf(app)).toEqual(['Earlier']);
  expect((await app.boxOf('Loner'))[0]).toBeCloseTo(10.5);
  await expect(offerIn(app)).toHaveCount(0);
});

test('a project is listed, renamed, exported, deleted and brought back, on a phone', async ({
  app,
  page,
  site,
}) => {
  await page.setViewportSize({ width: 390, height: 760 });
  await app.openUnseen((await site.start()).url);
  await app.run(picturedIssue('Open one'));
  await app.run({ type: 'issue', title: 'Finished one', status: 'Closed' });
  await saved(app);
  const before = await savedFile(app);

  const press = await showProject(app, 'house');
  await expect(listIn(app)).toContainText(/1 open issue · changed today/);
  await expect(listIn(app)).toBeInViewport({ ratio: 1 });
  await press('Rename');
  await page.keyboard.type('<b>Haus/ä');
  await page.keyboard.press('Enter');
  await press('Delete');
  await expect(listIn(app)).toContainText('<b>Haus/ä30 days left');
  await expect.poll(() => app.records('issue')).toEqual([]);
  await expect(page.getByRole('status')).toContainText('Deleted');
  await press('Undo deleting');
  await expect.poll(() => app.records('issue')).toHaveLength(2);

  await page.keyboard.press('Escape');
  await drop(app, { 'annex.ifc': unrelatedModel() });
  await showProject(app, '<b>Haus/ä');
  const { name, bytes } = await app.download(() => press('Export'));
  expect(name).toBe('_b_Haus_ä.sitewalk');
  expect(JSON.parse(bytes)).toEqual(before);
});

test('yesterday’s review is restored in the headset, and so is today’s after that', async ({
  app,
  page,
  site,
}) => {
  await page.setViewportSize({ width: 400, height: 300 });
  await app.openUnseen(`${(await site.start()).url}?emulate=quest3`);
  await note(app, 'Yesterday');
  await saved(app);
  const folder = join(site.data, 'projects', readdirSync(join(site.data, 'projects'))[0], 'updates');
  const noon = new Date(2020, 0, 2, 12).getTime();
  for (const name of readdirSync(folder))
    renameSync(join(folder, name), join(folder, name.replace(/^\d+/, noon)));
  await note(app, 'Today');
  await saved(app);

  const quest = await new Quest(app).enter();
  await quest.togglePanel();
  await quest.open('Projects');
  await expect.poll(() => quest.panelText()).toContain('No open issues');
  await quest.press('house');
  await expect.poll(() => quest.panelText()).toContain('2 Jan 2020, 12:00');
  await quest.press('Restore 2 Jan 2020, 12:00');
  await expect.poll(() => notesOf(app)).toEqual(['Yesterday']);
  const newestPoint = () => app.read(({ host }) => host.projects.restorePoints.value[1]);
  await expect.poll(newestPoint).toBeDefined();
  const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'short' }).format(await newestPoint());
  await quest.press(`Restore today, ${clock}`);
  await expect.poll(() => notesOf(app)).toEqual(['Today', 'Yesterday']);
});

test('low on disk at a static host, cached models give way, and a failed save is warned of and retried', async ({
  app,
  page,
}) => {
  const padded = smallIfc({ more: `/* ${randomBytes(1.5e6).toString('hex')} */\n` });
  const host = await staticHost({ ...filesIn('dist/app', 'app/'), 'app/house.ifc': Buffer.from(padded) });
  const devtools = await page.context().newCDPSession(page);
  const limitTo = (quotaSize) =>
    devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(host.url).origin, quotaSize });
  const cachedModels = () => app.read(({ host: session }) => session.recentFiles.list());
  const noise = (bytes) => randomBytes(bytes).toString('base64');
  try {
    await limitTo(4e6);
    await page.addInitScript(() => {
      navigator.storage.persist = async () => {
        window.hasAskedToPersist = true;
        return true;
      };
    });
    await app.openUnseen(`${host.url}app/?model=house.ifc`);
    await note(app, 'Small');
    await saved(app, 'in this browser');
    expect(await page.evaluate(() => window.hasAskedToPersist)).toBe(true);
    expect(await cachedModels()).toHaveLength(1);

    await app.run(picturedIssue('Fits without the model', noise(1.5e6)));
    await saved(app, 'in this browser');
    expect(await cachedModels()).toEqual([]);

    await app.run(picturedIssue('Too large', noise(4.2e6)));
    await expect(page.getByRole('contentinfo')).toContainText('Not saved: this browser’s storage is full');
    await app.click([10, 20, 4]);
    const [warning] = await Promise.all([page.waitForEvent('dialog'), page.close({ runBeforeUnload: true })]);
    expect(warning.type()).toBe('beforeunload');
    await warning.dismiss();

    await limitTo(1e9);
    await saved(app, 'in this browser');
    const before = await savedFile(app);
    await reload(app);
    expect(await savedFile(app)).toEqual(before);
  } finally {
    host.stop();
  }
});

test('the browser merges its saves in the background', async ({ app, page, server }) => {
  await app.openUnseen(server.url);
  await app.read(async ({ workspace, persistence }) => {
    for (let i = 0; i < 201; i++) {
      workspace.review.run({ type: 'rename', ids: [workspace.models[0].solids[0].id], name: `Name ${i}` });
      await persistence.autosave.flush();
    }
  });
  const fileCount = () =>
    app.read(
      async ({ host, persistence }) =>
        (await host.projects.catalog.browser.logOf(persistence.slot).names()).length,
    );
  await expect.poll(fileCount).toBeLessThan(10);
  // With the data folder out of reach, the review comes from the browser alone.
  await page.route('**/api/projects/**', (route) => route.abort());
  await reload(app);
  expect(await app.records('rename')).toHaveLength(201);
});

test('a review that release 1 left under an old hash is listed, goes on in a later version, and stays as it was', async ({
  app,
  page,
  site,
}) => {
  const fixture = (name) => readFileSync(`tests/fixtures/release-1/${name}`, 'utf8');
  const autosave = JSON.parse(fixture('autosave.json'));
  const byId = ({ records }) => Object.fromEntries(records.map((record) => [record.id, record]));
  writeFileSync(site.path, `${fixture('model.ifc')}\n`);
  const { url } = await site.start();
  await page.goto(`${url}api/health`);
  await page.evaluate(writeStorage, autosave);
  await app.openUnseen(url);
  await app.button('Projects').click();
  await expect(listIn(app).getByRole('treeitem')).toHaveText(/sample.*open issue/);
  await page.keyboard.press('Escape');

  await app.button('Continue that review').click();
  await expect
    .poll(async () => byId(await savedFile(app)))
    .toEqual(byId(JSON.parse(fixture('review.sitewalk'))));
  await note(app, 'Later');
  await saved(app);
  expect((await page.evaluate(readStorage)).reviews).toEqual(autosave.reviews);
});

test.describe('a project of format 1', () => {
  const FIXTURE = 'tests/fixtures/project-format-1';
  const review = () => JSON.parse(readFileSync(`${FIXTURE}/review.sitewalk`));

  test('opens whole from the data folder, with its model and its restore point', async ({
    app,
    page,
    site,
  }) => {
    cpSync(`${FIXTURE}/data`, site.data, { recursive: true });
    await app.openUnseen((await site.start({ flags: [] })).url);
    const press = await showProject(app, 'house');
    await press('Open');
    await expect(page).toHaveTitle('house.ifc · Sitewalk');
    await app.ready();
    expect((await savedFile(app)).records).toEqual(review().records);
    await listIn(app).getByRole('button', { name: 'Restore' }).last().click();
    await expect.poll(() => app.records('issue')).toHaveLength(2);
  });

  test('opens whole from the browser, and is compared with the next version', async ({ app, page }) => {
    const host = await staticHost({
      ...filesIn('dist/app', 'app/'),
      'app/house.ifc': Buffer.from(nextVersion()),
      'empty/index.html': '<p>',
    });
    const files = Object.entries(filesIn(`${FIXTURE}/data/projects`, 'projects/'));
    try {
      await page.goto(`${host.url}empty/`);
      await page.evaluate(
        writeProjectFiles,
        files.map(([path, bytes]) => [path, [...bytes]]),
      );
      await app.openUnseen(`${host.url}app/?model=house.ifc`);
      await app.button('Continue that review').click();
      await expect(page.getByRole('region', { name: 'New version' })).toContainText('4 of 7 items still fit');
      expect((await savedFile(app)).records).toEqual(review().records);
    } finally {
      host.stop();
    }
  });
});
