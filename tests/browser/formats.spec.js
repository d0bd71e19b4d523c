import { readFileSync } from 'node:fs';
import { serve } from '../support/cli.js';
import { expect, test } from '../support/fixtures.js';
import { bytesOf, IDS, smallIfcx, tableGltf } from '../support/json-models.js';

const near = (values) => values.map((value) => expect.closeTo(value, 2));

async function exported(app, label) {
  await app.button('Export').click();
  const file = await app.download(() => app.button(label).click());
  await app.page.keyboard.press('Escape');
  return file;
}

test('an IFCX model is edited, and its layer opens over it. The view comes out as a PNG', async ({
  app,
  page,
  server,
}) => {
  await app.open(server.url);
  const base = { 'model.json': bytesOf(smallIfcx()) };
  await app.pick(base);
  await expect(page).toHaveTitle(/^model.json/);
  await app.ready();
  await app.lookFrom([18, 1, 5], [10, 2.5, 4]);
  await app.click([10, 0.5, 4]);
  await expect(page.getByRole('tabpanel', { name: 'Properties' })).toContainText('Brick');
  await app.run({ type: 'rename', ids: [IDS.wall], name: 'Gable' });
  await page.keyboard.press('Escape');

  const picture = await exported(app, 'PNG');
  const [red, green] = await app.middleOf({ data: picture.bytes.toString('base64') });
  expect([picture.name, picture.bytes.toString('latin1', 1, 4), picture.bytes.readUInt32BE(16)]).toEqual([
    'model-view.png',
    'PNG',
    2560,
  ]);
  expect(red, 'the wall is in the middle').toBeGreaterThan(1.5 * green);

  const layer = await exported(app, 'As IFCX layer');
  await app.pick({ [layer.name]: layer.bytes, ...base });
  await expect(page).toHaveTitle(`${layer.name} · Sitewalk`);
  await app.ready();
  expect([await app.boxOf('Gable'), await app.records('rename')]).toEqual([
    near([9.8, 0, 3, 10, 5, 5.5]),
    [],
  ]);
});

test('a glTF is placed with the gizmo, kept with the review, and shown to guests', async ({
  app,
  page,
  anotherPerson,
}) => {
  const server = await serve();
  try {
    await app.open(server.url);
    const small = { 'small.ifc': readFileSync('tests/fixtures/small.ifc') };
    await app.pick(small);
    await expect(page).toHaveTitle(/^small.ifc/);
    await app.pick({ 'far.gltf': tableGltf('https://elsewhere.test/table.bin').gltf });
    await expect(page.getByRole('alert')).toContainText('table.bin');

    const { gltf, buffer } = tableGltf();
    await app.pick({ 'table.gltf': gltf, 'table.bin': buffer });
    await expect.poll(() => app.selectedNames()).toEqual(['table']);
    await app.ready();
    expect(await app.boxOf('table')).toEqual(near([20, -5, 0, 22, -4, 0.8]));
    await app.lookFrom([22, -12, 5], [22, -4.5, 0]);
    await app.dragArrow('arrow-x', [1, 0, 0]);
    const placed = near([21, -5, 0, 23, -4, 0.8]);
    expect(await app.boxOf('table')).toEqual(placed);
    await page.keyboard.press('Escape');
    await page.keyboard.press('Escape');
    const [red, green] = await app.colorAt([22.5, -4.5, 0.8]);
    expect(green).toBeGreaterThan(2 * red);
    await expect(page.getByRole('contentinfo')).toContainText('Saved');
    await page.evaluate(() => window.sitewalkProbe.session.storing);

    await app.open(server.url);
    await app.pick(small);
    await expect(page).toHaveTitle(/^small.ifc, table.gltf/);
    await app.ready();
    expect(await app.boxOf('table')).toEqual(placed);

    await app.button('Start walkthrough').click();
    const guest = await anotherPerson({ width: 600, height: 400 });
    await guest.openUnseen(await page.getByRole('textbox', { name: 'Guest link' }).inputValue());
    expect(await guest.boxOf('table')).toEqual(placed);
  } finally {
    await server.stop();
  }
});
