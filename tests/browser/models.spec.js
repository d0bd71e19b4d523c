import { expect, test } from '../support/fixtures.js';
import { Quest } from '../support/headset.js';
import { smallIfc } from '../support/small-ifc.js';

const ON_ANNEX = [14, -3, 1];
const annex = smallIfc({ unit: 'foot', origin: [14, -3, 0] });
const stored = (page) => page.evaluate(() => window.sitewalkProbe.session.storing.then(() => undefined));

test('a model is added, tinted, hidden and closed, and the review goes on', async ({ app, page, server }) => {
  await app.open(server.url);
  await page.evaluate(() => window.sitewalk.run({ type: 'note', at: [0, 0, 0], text: 'Before' }));
  await app.pick({ 'annex.IFC': annex }, 'Add models');
  await expect(page).toHaveTitle('sample.ifc, annex.IFC · Sitewalk');
  await app.ready();
  const press = async (name) => {
    const row = page.getByRole('tree', { name: 'Open models' }).getByRole('treeitem', { name: 'annex.IFC' });
    await row.hover();
    await row.getByRole('button', { name }).click();
  };

  await press('Tint');
  const [red, green] = await app.colorAt(ON_ANNEX);
  expect(green).toBeGreaterThan(red + 30);
  await press('Hide');
  await app.click(ON_ANNEX);
  expect(await app.selectedNames()).not.toContain('Loner');
  await press('Show');
  await app.click(ON_ANNEX);
  expect(await app.selectedNames()).toEqual(['Loner']);

  await stored(page);
  await page.reload();
  await app.ready();
  expect(await app.stats()).toMatchObject({ elements: 145 });
  await page.evaluate(() => window.sitewalk.run({ type: 'note', at: [0, 0, 0], text: 'After' }));
  await press('Close');
  await expect(page).toHaveTitle('sample.ifc · Sitewalk');
  await app.button('Undo').click();
  expect(await app.records('note')).toMatchObject([{ text: 'Before' }]);
});

test('with controllers, a model is tinted, hidden, closed, and opened from the recent ones', async ({
  app,
  page,
  server,
}) => {
  await app.openUnseen(`${server.url}?emulate=quest3`);
  await app.pick({ 'annex.ifc': annex }, 'Add models');
  await expect(page).toHaveTitle('sample.ifc, annex.ifc · Sitewalk');
  await app.ready();
  await stored(page);
  await page.setViewportSize({ width: 400, height: 300 });
  const quest = await new Quest(app).enter();
  await quest.togglePanel();
  await quest.open('Files');

  await quest.press('Tint', { nth: 1 });
  expect(await app.records('tint')).toHaveLength(1);
  await quest.press('Hide', { nth: 1 });
  expect(await app.records('visibility')).toHaveLength(1);
  await quest.press('Close', { nth: 1 });
  await expect(page).toHaveTitle('sample.ifc · Sitewalk');
  await app.ready();

  await quest.togglePanel();
  await quest.open('Files');
  await quest.press('annex.ifc');
  await expect(page).toHaveTitle('annex.ifc · Sitewalk');
  await app.ready();
  expect(await app.stats()).toMatchObject({ elements: 4 });
  expect(await page.evaluate(() => Boolean(window.sitewalkProbe.emulator.activeSession))).toBe(true);
});

test('a recent model reopens without meshing, and a damaged cache entry is rebuilt', async ({
  app,
  page,
  server,
}) => {
  const reopen = async () => {
    await app.openUnseen(server.url);
    await app.button('Recent').click();
    await page.getByRole('treeitem', { name: 'annex.ifc' }).click();
    await expect(page).toHaveTitle('annex.ifc · Sitewalk');
    await app.ready();
    expect(await app.stats()).toMatchObject({ elements: 4 });
    await stored(page);
  };
  const withoutMeshers = async (work) => {
    await page.context().route('**/*.wasm', (route) => route.abort());
    await work();
    await page.context().unroute('**/*.wasm');
  };
  await app.open(server.url);
  await app.pick({ 'annex.ifc': annex });
  await expect(page).toHaveTitle('annex.ifc · Sitewalk');
  await app.ready();
  await stored(page);
  await withoutMeshers(reopen);

  await page.evaluate(async () => {
    const database = await new Promise((resolve) => {
      indexedDB.open('sitewalk-prepared').onsuccess = ({ target }) => resolve(target.result);
    });
    const transaction = database.transaction('blobs', 'readwrite');
    transaction.objectStore('blobs').openCursor().onsuccess = ({ target: { result: cursor } }) => {
      cursor?.update(cursor.value.slice(0, -10));
      cursor?.continue();
    };
    await new Promise((resolve) => {
      transaction.oncomplete = resolve;
    });
  });
  await reopen();
  await withoutMeshers(reopen);
});

test('when the leading mesher’s worker dies, the other takes over, and the report says what is missing', async ({
  app,
  page,
  server,
}) => {
  await page
    .context()
    .route('**/web-ifc-mesher-*.js', (route) =>
      route.fulfill({ contentType: 'text/javascript', body: 'throw new Error("dead")' }),
    );
  await app.openUnseen(server.url);
  await app.pick({
    'faulty.ifc': smallIfc().replace('#23=IFCLOCALPLACEMENT(#11', '#23=IFCLOCALPLACEMENT(#23'),
  });
  await expect(page.getByText('Elements that could not be shown: 1')).toBeVisible();
  await app.button('Load report').click();
  await expect(page.getByRole('dialog')).toContainText(
    /3 by ifc-lite.*Loner.*placement is relative to itself/,
  );
});

test('when a reader’s worker cannot start, the page says so and keeps the review', async ({
  app,
  page,
  server,
}) => {
  await app.openUnseen(server.url);
  await page.evaluate(() => window.sitewalk.run({ type: 'note', at: [0, 0, 0], text: 'Kept' }));
  await page.context().route('**/source-worker-*.js', (route) => route.abort());
  await app.button('Export').click();
  await app.button('Export IFC').click();
  await expect(page.getByRole('alert')).toContainText('the reader stopped unexpectedly');
  await page.context().unroute('**/source-worker-*.js');
  expect(String((await app.download(() => app.button('Export IFC').click())).bytes)).toContain("'Kept'");
});
