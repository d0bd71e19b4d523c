import { writeBcf } from '../../src/features/issues/bcf/write-bcf';
import { expect, test } from '../support/fixtures.js';
import { A_VIEW, AWKWARD } from '../support/markups.js';

const closeTo = (point, digits) => point.map((value) => expect.closeTo(value, digits));

test('on foot, stairs carry and walls hold; a floor, the plan and a room can be jumped to', async ({
  app,
  page,
  server,
}) => {
  await app.openUnseen(server.url);
  const eye = () => page.evaluate(() => window.sitewalkProbe.viewport.pose.value.eye);
  await app.lookFrom([3.2, 9.1, 2], [9, 9.1, 2]);
  await app.button('Walk').click();
  expect(await eye()).toEqual(closeTo([3.2, 9.1, 1.65], 3));
  await page.keyboard.down('Shift');
  await page.keyboard.down('w');
  await expect.poll(eye).toEqual(closeTo([10.78, 9.1, 4.85], 2));
  await page.keyboard.up('w');
  await page.keyboard.up('Shift');
  await expect(app.button('Select')).toHaveAttribute('aria-pressed', 'true');

  await page.getByRole('tab', { name: 'Views' }).click();
  await page.getByRole('img', { name: 'Plan of First floor' }).click();
  expect(await eye()).toEqual(closeTo([8, 5, 4.85], 0));
  await app.button('Settings').click();
  await page.getByLabel('Eyes').selectOption('Child');
  expect((await eye())[2]).toBeCloseTo(4.25, 3);
  await page.keyboard.press('Escape');

  await app.button('Home view').click();
  await expect(app.button('Walk')).toHaveAttribute('aria-pressed', 'false');
  await app.button('Stand').click();
  await app.click([12, -3, -0.02]);
  expect(await eye()).toEqual(closeTo([12, -3, 1.03], 1));
});

test('an issue gets the picture that is on screen, and BCF comes in whole or not at all', async ({
  app,
  page,
  server,
}) => {
  await app.open(server.url);
  await app.lookFrom([8, -9, 16], [8, 2, 9.48]);
  await app.button('Issue').click();
  await app.click([8, 2, 9.48]);
  await page.getByRole('textbox', { name: 'Issue title' }).fill(AWKWARD);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('tabpanel', { name: 'Issues' })).toContainText(AWKWARD);
  await page.keyboard.press('q');
  await page.mouse.move(0, 0);
  const [{ snapshot }] = await app.records('view');
  expect(await app.middleOf(snapshot)).toEqual(closeTo(await app.colorAt([8, 2, 9.48]), -1.5));

  const [terrace] = await app.read(({ workspace }) =>
    workspace.models[0].solids.filter(({ name }) => name === 'Terrace').map(({ globalId }) => globalId),
  );
  const id = '11111111-2222-3333-4444-555555555555';
  const camera = { eye: [8, -3, 20], forward: [0, 0, -1], up: [0, 1, 0], height: 12 };
  const records = [
    { type: 'issue', id, title: 'From elsewhere', labels: [], date: '2026-01-01T00:00:00Z', created: 1 },
    {
      ...A_VIEW,
      type: 'view',
      id: 'view',
      guid: id,
      issue: id,
      camera,
      colours: [{ color: 'FF0000', components: [{ globalId: terrace }] }],
      created: 2,
    },
  ];
  const bytes = writeBcf(new Map(records.map((record) => [record.id, record])), '2.1');
  await app.pick({ 'broken.bcf': bytes.subarray(0, 300) });
  await expect(page.getByRole('alert')).toContainText('broken.bcf');
  await app.pick({ 'issues.zip': bytes });
  await page.getByRole('treeitem', { name: 'From elsewhere' }).click();
  expect(await app.records('section')).toMatchObject(A_VIEW.planes);
  const [red, green] = await app.colorAt([10, -3, 0]);
  expect(red).toBeGreaterThan(green + 80);
  const near = await app.onScreen([8, -3, 0]);
  const far = await app.onScreen([8, 3, 9]);
  const { height } = await page.locator('.viewport').boundingBox();
  expect(near.y - far.y).toBeCloseTo(height / 2, 0);
});
