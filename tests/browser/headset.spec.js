import { expectOneOfEach, expectReviewInExports } from '../support/exports.js';
import { expect, test } from '../support/fixtures.js';
import { Quest } from '../support/headset.js';
import { MOVED_COLUMN } from '../support/sample.js';

test.use({ viewport: { width: 400, height: 300 } });

const closeTo = (point, digits) => point.map((value) => expect.closeTo(value, digits));
const headingOf = ({ direction: [x, y] }) => (Math.atan2(-x, y) * 180) / Math.PI;

test('a whole review with emulated Quest 3 controllers alone, through to the downloaded files @main', async ({
  app,
  page,
  server,
}) => {
  await app.openUnseen(`${server.url}?emulate=quest3`);
  const quest = await new Quest(app).enter();

  await test.step('arrive on the ground floor at full size, teleport and turn', async () => {
    expect((await quest.head()).origin[2]).toBeCloseTo(1.6, 3);
    expect(await page.evaluate(() => window.sitewalkProbe.emulator.activeSession.frameRate)).toBe(72);
    await quest.teleport([7.2, 2.6, 0]);
    const landed = await quest.head();
    expect(landed.origin).toEqual(closeTo([7.2, 2.6, 1.6], 1));
    await quest.stick('left', 1, 0);
    await quest.stick('left', 0, 0);
    const turned = await quest.head();
    expect(turned.origin).toEqual(closeTo(landed.origin, 6));
    expect((headingOf(landed) - headingOf(turned) + 360) % 360).toBeCloseTo(45, 3);
  });

  await test.step('select with the left ray, and read the properties on the panel', async () => {
    await quest.lookAt([7.5, 5, 1.4]);
    await quest.click([7.5, 5, 1], 'left');
    await quest.togglePanel();
    await quest.open('Properties');
    await expect.poll(() => quest.panelText()).toContain('Round column 300');
    expect(await quest.panelText()).toContain(MOVED_COLUMN.name);
    expect(await quest.panelText()).toContain('R 90');
  });

  await test.step('move it, undo and redo', async () => {
    await quest.open('Tools');
    await quest.press('Move');
    await quest.dragArrow('arrow-x', [0.51, 0, 0]);
    expect(await app.records('move')).toMatchObject([{ by: MOVED_COLUMN.by }]);
    await quest.press('Undo');
    expect(await app.records('move')).toEqual([]);
    await quest.press('Redo');
  });

  await test.step('place a section and drag it', async () => {
    await quest.press('Section');
    await quest.click([8.5, 4, 0]);
    await quest.dragArrow('arrow-section', [0, 0, -0.2]);
    expect(await quest.panelText()).toContain('+1.000 m, Ground floor');
  });

  await test.step('measure between corners that are only pointed near', async () => {
    await quest.press('Measure');
    await quest.togglePanel();
    await quest.click([7.29, 5.99, 0.91]);
    await quest.click([9.91, 5.99, 0.91]);
    expect(await app.records('measurement')).toMatchObject([
      { points: [closeTo([7.27, 5.99, 0.9], 3), closeTo([9.93, 5.99, 0.9], 3)] },
    ]);
  });

  await test.step('pin a note with the keyboard', async () => {
    await quest.togglePanel();
    await quest.press('Note');
    await quest.click([8.5, 4, 0]);
    await quest.type('Too nearx');
    await quest.press('Backspace');
    await quest.press('Pin note');
  });

  await quest.open('Export');
  const ifc = await app.download(() => quest.press('Export IFC'));
  const dxf = await app.download(() => quest.press('Export DXF'));
  await expectReviewInExports(ifc, dxf, { length: '2.660 m', note: 'Too near' });

  await test.step('leave for a desktop that works, and find it all after a reload', async () => {
    const models = () =>
      page.evaluate(() =>
        [...window.sitewalkProbe.headset.value.view.models.values()].map((model) => model.isLoaded),
      );
    await expect.poll(models).toEqual([true, true]);
    await quest.open('Leave VR');
    await page.setViewportSize({ width: 1000, height: 560 });
    await app.button('Select').click();
    await app.settled();
    await app.click([12, -3, -0.02]);
    expect(await app.selectedNames()).toEqual(['Terrace']);
    await page.reload();
    await app.ready();
    await expectOneOfEach(page);
    await expect(page.getByRole('tree', { name: 'Changes' })).toContainText('Moved X +0.500 m');
  });
});

test('the emulated headset can be worked with a mouse and keys, and entered twice', async ({
  app,
  page,
  server,
}) => {
  await app.openUnseen(`${server.url}?emulate=quest3`);
  // The emulator has no foveation, so it is given the property by which a headset offers it.
  await page.waitForFunction(() => window.sitewalkProbe.emulator);
  await page.evaluate(() => {
    XRWebGLLayer.prototype.fixedFoveation = 0;
  });
  const quest = await new Quest(app).enter();
  expect(
    await page.evaluate(
      () => window.sitewalkProbe.emulator.activeSession.renderState.baseLayer.fixedFoveation,
    ),
  ).toBe(0.5);
  await page.mouse.click(200, 100);
  await expect.poll(() => app.selectedNames()).toHaveLength(1);
  await page.keyboard.press('x');
  await expect
    .poll(() => page.evaluate(() => window.sitewalkProbe.headset.value.windows.holder?.id))
    .toBe('controller-left');

  await app.button('Leave VR').click();
  await quest.enter();
  const before = await quest.head();
  await page.keyboard.press('q');
  await expect
    .poll(async () => Math.round(headingOf(await quest.head()) - headingOf(before) + 360) % 360)
    .toBe(45);
});

test('without a headset, the button says why and offers the emulator', async ({ app, page, server }) => {
  await app.openUnseen(server.url);
  await app.button('Enter VR').click();
  await expect(page.getByRole('dialog')).toContainText(/No headset was found|has no WebXR/);
  await app.button('Try an emulated headset').click();
  await expect(page).toHaveURL(/emulate=quest3/);
});
