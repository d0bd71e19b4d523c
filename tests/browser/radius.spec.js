import { expect, test } from '../support/fixtures.js';
import { Quest } from '../support/headset.js';

/** The sample's café table has a top of 450 mm radius, on a stem of 35 mm. */
const STEM = [9, 2.1, 0.4];
const RIM = [
  [9.45, 2.1, 0.74],
  [9, 2.55, 0.74],
  [8.55, 2.1, 0.74],
];
const READINGS = ['R 0.035 m', expect.stringMatching(/^R 0\.4(49|50) m$/)];

const readingsIn = (app) =>
  app.read(({ ui }) =>
    ui
      .panel('measurements')
      .rows()[0]
      .items.map(({ label }) => label),
  );

test('the mouse measures a radius by one click or by three, and it is exported', async ({
  app,
  page,
  server,
}) => {
  await app.openUnseen(server.url);
  await app.button('Measure').click();
  await page.getByLabel('Kind').selectOption('Radius');
  await app.lookFrom([9.4, 1.7, 0.5], STEM);
  await app.click(STEM);
  await app.lookFrom([9, 1.6, 2.6], STEM);
  for (const point of RIM) await app.click(point);
  expect(await readingsIn(app)).toEqual(READINGS);
  await expect(page.getByRole('treeitem', { name: 'R 0.035 m' })).toBeVisible();

  // The DXF is the plan at a section.
  await app.button('Section').click();
  await app.click([9.9, 2.1, 0]);
  await app.button('Export').click();
  for (const label of ['Export IFC', 'Export DXF']) {
    const { bytes } = await app.download(() => app.button(label).click());
    expect(String(bytes), label).toContain('R 0.035 m');
  }
});

test('a controller measures a radius by one press or by three', async ({ app, page, server }) => {
  await page.setViewportSize({ width: 400, height: 300 });
  await app.openUnseen(`${server.url}?emulate=quest3`);
  const quest = await new Quest(app).enter();
  await quest.togglePanel();
  for (const label of ['Measure', 'Radius']) await quest.press(label);
  await quest.togglePanel();
  await quest.standAt([9.5, 1.5, 0.7]);
  await quest.lookAt(STEM);
  await quest.click(STEM);
  await quest.standAt([9, 1.4, 2]);
  await quest.lookAt(STEM);
  for (const point of RIM) await quest.click(point);
  expect(await readingsIn(app)).toEqual(READINGS);
});
