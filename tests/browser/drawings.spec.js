import { PaperSurface } from '../../src/formats/plot/paper-surface';
import { planeFrameOf, toPlane } from '../../src/geometry/math/plane';
import { dxfEntities } from '../support/dxf.js';
import { expect, test } from '../support/fixtures.js';
import { Quest } from '../support/headset.js';
import { readPdf } from '../support/pdf.js';

/** Where a point of the project is shown on the drawing that is being worked on. */
async function shownAt(app, [x, y, z = 0]) {
  const { drawing, surface } = await app.read(({ editor }) => editor.activeDrawing.value);
  return new PaperSurface(surface.frame, surface.size).toProject(toPlane(planeFrameOf(drawing), [x, y, z]));
}
const projected = (app) =>
  expect
    .poll(() =>
      app.read(({ editor }) =>
        editor.drawingsShown().map((drawing) => editor.projections.isCurrent(drawing)),
      ),
    )
    .toEqual([true]);
const numbersOn = (app) =>
  app.read(({ editor }) =>
    editor.pages.value[0].page.items.flatMap(({ dimension, primitives }) =>
      dimension ? primitives.at(-1).text : [],
    ),
  );

test('a plan is made, dimensioned, put on a sheet, annotated there and exported, with the mouse', async ({
  app,
  page,
  server,
}) => {
  await page.setViewportSize({ width: 1200, height: 700 });
  await app.open(server.url);
  const pose = () => page.evaluate(() => window.sitewalkProbe.viewport.pose.value);
  const paintings = async () => {
    await app.settled();
    return page.evaluate(() => window.sitewalkProbe.display.paper.paintCount);
  };
  const click = async (...points) => {
    for (const point of points) await app.click(await shownAt(app, point));
  };
  const inModel = await pose();
  await page.getByRole('tab', { name: 'Drawings' }).click();
  await page.getByRole('tree', { name: 'New plan' }).getByRole('treeitem', { name: 'Ground floor' }).click();
  await projected(app);
  expect(await app.colorAt(await shownAt(app, [6, 2]))).toEqual([255, 255, 255]);
  expect((await app.colorAt(await shownAt(app, [8, 9.85])))[0], 'a hatched wall').toBeLessThan(245);

  await page.getByLabel('Add', { exact: true }).selectOption('Dimension');
  const before = await paintings();
  await click([-0.03, 10.03], [16.03, 10.03]);
  await app.hover(await shownAt(app, [8, 11]));
  expect(await paintings(), 'hovering and previews paint nothing').toBe(before);
  await click([8, 11.5]);
  expect(await numbersOn(app)).toEqual(['16000']);

  await app.button('Put on a sheet').click();
  const middle = await app.read(({ editor }) =>
    editor.surface.value.toProject(editor.inputs.value.records.get(editor.chosenId.value).at),
  );
  const { x, y } = await app.onScreen(middle);
  await page.mouse.dblclick(x, y);
  await page.getByLabel('Add', { exact: true }).selectOption('Dimension');
  await click([-0.03, -0.03], [-0.03, 10.03], [-1.5, 5]);
  await page.keyboard.press('Escape');
  await click([5, 11.5]);
  await page.keyboard.press('Delete');
  expect(await numbersOn(app)).toEqual(['10000']);

  await app.run({ type: 'propose', shape: { kind: 'block', corner: [5, 2, 0], size: [1, 1, 2] } });
  await expect(page.getByRole('main')).toContainText('Out of date: Ground floor');
  await page.getByRole('tab', { name: 'Sheets' }).click();
  const pdf = await app.download(() =>
    page.getByRole('tabpanel', { name: 'Sheets' }).getByRole('button', { name: 'PDF', exact: true }).click(),
  );
  expect([pdf.name, await readPdf(pdf.bytes)]).toMatchObject([
    'sample-A-101.pdf',
    [{ size: [420, 297], text: expect.stringContaining('10000') }],
  ]);
  await expect(page.getByRole('main')).not.toContainText('Out of date');
  await app.button('Back to 3D').click();
  expect(await pose()).toEqual(inModel);
});

test('a projection can be cancelled, and started again', async ({ app, page, server }) => {
  await app.openUnseen(server.url);
  let letThrough;
  const held = new Promise((resolve) => {
    letThrough = resolve;
  });
  await page
    .context()
    .route('**/projection-worker*', (route) => held.then(() => route.continue()).catch(() => undefined));
  await page.getByRole('tab', { name: 'Drawings' }).click();
  await app.button('South').click();
  await expect(page.getByRole('main')).toContainText('Drawing South elevation: 0%');
  await page.getByRole('main').getByRole('button', { name: 'Cancel' }).click();
  letThrough();
  await page.getByRole('main').getByRole('button', { name: 'Update' }).click();
  await projected(app);
});

test('in the headset, a drawing is dimensioned on its easel and in place, and its frame is pushed', async ({
  app,
  page,
  server,
}) => {
  await page.setViewportSize({ width: 400, height: 300 });
  await app.openUnseen(`${server.url}?emulate=quest3`);
  const quest = await new Quest(app).enter();
  const choose = async (...labels) => {
    await quest.togglePanel();
    for (const label of labels) await quest.press(label);
    await quest.togglePanel();
  };
  const click = async (...points) => {
    for (const point of points) await quest.click(await shownAt(app, point));
  };
  await quest.standAt([9, 3, 1.9]);
  await choose('Menu', 'Drawings', 'Ground floor', 'Menu', 'Tools', 'Dimension', 'Larger');
  await projected(app);
  await click([-0.05, 10.05], [16.05, 10.05], [8, 12]);
  await choose('Menu', 'Drawings', 'In place');
  await click([10.99, 0.31], [10.99, 4.49], [10, 3]);
  expect(await numbersOn(app)).toEqual(['16000', '4200']);

  const [{ width }] = await app.records('drawing');
  await choose('Adjust in 3D');
  await quest.standAt([14, -9, 6]);
  await quest.dragArrow('face-x+', [1, 0, 0]);
  expect((await app.records('drawing'))[0].width).toBeCloseTo(width + 1, 3);
  await quest.togglePanel();
  const dxf = await app.download(() => quest.press('DXF'));
  expect(
    dxfEntities(dxf.bytes)
      .filter(({ type }) => type === 'DIMENSION')
      .map(({ codes }) => Number(codes[42])),
  ).toEqual([16, 4.2].map((value) => expect.closeTo(value, 3)));
});
