import { expectOneOfEach, expectReviewInExports } from '../support/exports.js';
import { expect, test } from '../support/fixtures.js';
import { MOVED_COLUMN } from '../support/sample.js';

test('a whole review with the mouse, through to the downloaded files @main', async ({
  app,
  page,
  server,
}) => {
  await app.openUnseen(server.url);

  await test.step('place a section and drag it', async () => {
    await app.button('Section').click();
    await app.click([12, -3, -0.02]);
    expect((await app.records('section'))[0].origin[2]).toBeCloseTo(1.18, 3);
    await app.dragArrow('arrow-section', [0, 0, 0.32]);
    await expect(page.getByRole('main').getByText('+1.500 m, Ground floor')).toBeVisible();
  });

  await test.step('select by a cap, and read the properties', async () => {
    await app.zoomTo([7.5, 5, 1.5]);
    await app.button('Select').click();
    await app.click([7.5, 5, 1.5]);
    const properties = page.getByRole('region', { name: 'Properties' });
    await expect(properties).toContainText(MOVED_COLUMN.name);
    await expect(properties).toContainText(/Pset_ColumnCommon from type.*FireRatingR 90/);
  });

  await test.step('move it, undo and redo', async () => {
    await app.button('Move').click();
    await app.dragArrow('arrow-x', [0.51, 0, 0]);
    expect(await app.records('move')).toMatchObject([{ by: MOVED_COLUMN.by }]);
    await page.keyboard.press('Control+z');
    expect(await app.records('move')).toEqual([]);
    await app.button('Redo').click();
  });

  await test.step('measure between corners that are only pointed near', async () => {
    await app.button('Measure').click();
    await app.click([11, 9.7, 1.5], [-4, 1]);
    await app.click([11, 0.3, 1.5], [-4, -1]);
    await expect(page.getByRole('treeitem', { name: '9.400 m' })).toBeVisible();
  });

  await test.step('pin a note', async () => {
    await app.button('Note').click();
    await app.click([6, 4, 0]);
    await page.keyboard.type('Too near');
    await page.keyboard.press('Enter');
  });

  await test.step('find it all after a reload', async () => {
    await expect(page.getByText('Saved in the data folder')).toBeVisible();
    await page.reload();
    await app.ready();
    await expectOneOfEach(page);
    await expect(page.getByRole('tree', { name: 'Changes' })).toContainText('Moved X +0.500 m');
  });

  await app.button('Export').click();
  const ifc = await app.download(() => app.button('Export IFC').click());
  const dxf = await app.download(() => app.button('Export DXF').click());
  await expectReviewInExports(ifc, dxf, { length: '9.400 m', note: 'Too near' });
});
