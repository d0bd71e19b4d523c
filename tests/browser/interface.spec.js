import AxeBuilder from '@axe-core/playwright';
import { expect, test } from '../support/fixtures.js';
import { EVERY_MARKUP } from '../support/markups.js';

test.beforeEach(({ app, server }) => app.openUnseen(server.url));

test('side panels resize and fold, stay so, and no tool or tab is cut off', async ({ app, page }) => {
  const clipped = () =>
    page.evaluate(() =>
      [...document.querySelectorAll('.tools, .tabs, .toolbar, .status')]
        .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)
        .map(({ className }) => className),
    );
  await page.getByRole('tab', { name: 'Drawings' }).click();
  for (const [width, height] of [
    [768, 1024],
    [1024, 768],
    [1180, 820],
    [1920, 1080],
    [1366, 768],
    [1280, 620],
  ]) {
    await page.setViewportSize({ width, height });
    expect(await clipped(), `${width} by ${height}`).toEqual([]);
  }

  const [left, right] = ['Model and review', 'Selection and changes'].map((name) =>
    page.getByRole('complementary', { name }),
  );
  await page.getByRole('separator', { name: 'Width of the left panel' }).hover();
  await page.mouse.down();
  await page.mouse.move(400, 300);
  await page.mouse.up();
  await app.button('Hide the right panel').click();
  await page.reload();
  await app.ready();
  expect([(await left.boundingBox()).width, await right.count()]).toEqual([400, 0]);
  await app.button('Show the right panel').click();
  await expect(right).toContainText('Changes');
});

test('an element is found, moved and exported by keyboard alone', async ({ app, page }) => {
  async function tabTo(target, key = 'Tab') {
    for (
      let presses = 0;
      presses < 90 && !(await target.evaluate((each) => each.matches(':focus')));
      presses++
    )
      await page.keyboard.press(key);
    await expect(target).toBeFocused();
  }
  await tabTo(app.button('Search'));
  await page.keyboard.press('Enter');
  await tabTo(page.getByRole('searchbox', { name: 'Filter' }));
  await page.keyboard.type('Entrance canopy');
  await tabTo(page.getByRole('grid', { name: 'Elements' }));
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
  expect(await app.selectedNames()).toEqual(['Entrance canopy']);
  const before = await app.boxOf('Entrance canopy');
  await tabTo(page.getByRole('tab', { name: 'Properties' }));
  await page.keyboard.press('ArrowRight');
  await tabTo(app.button('Move by'));
  await page.keyboard.press('Enter');
  for (const [axis, text] of Object.entries({ X: '0.5', Y: '', Z: '-20 cm' })) {
    await expect(page.getByRole('textbox', { name: `Move along ${axis}` })).toBeFocused();
    await page.keyboard.type(`${text}\n`);
  }
  expect(await app.boxOf('Entrance canopy')).toEqual(
    before.map((value, i) => expect.closeTo(value + [0.5, 0, -0.2][i % 3], 3)),
  );
  await tabTo(app.button('Export'), 'Shift+Tab');
  await page.keyboard.press('Enter');
  await tabTo(app.button('Export IFC'));
  expect((await app.download(() => page.keyboard.press('Enter'))).name).toBe('sample-reviewed.ifc');
});

test('no panel has a serious axe finding, in either theme', async ({ app, page }) => {
  const findings = new Set();
  async function check(part) {
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().include(part).analyze();
    for (const { id, nodes } of violations.filter(({ impact }) => ['serious', 'critical'].includes(impact)))
      for (const { html } of nodes) findings.add(`${id}: ${html}`);
  }
  await page.setViewportSize({ width: 1400, height: 800 });
  for (const command of [...EVERY_MARKUP, { type: 'issue', title: 'Too narrow' }]) await app.run(command);
  await app.click([8, 2, 9.48]);
  await app.button('Search').click();
  await app.button('Start walkthrough').click();
  await page.getByRole('textbox', { name: 'Guest link' }).waitFor();
  await check('html');
  await app.button('Use the dark theme').click();
  await check('html');
  for (const tabs of [
    ['Views', 'Markup', 'Edit'],
    ['Tours', 'Sections', 'Selection'],
    ['Visibility', 'Colour'],
    ['Issues'],
    ['Drawings'],
    ['Sheets'],
  ]) {
    for (const name of tabs) await page.getByRole('tab', { name, exact: true }).click();
    await check('.side');
  }
  for (const name of ['Recent', 'Settings', 'Export', 'Invite', 'Load report', 'Keys']) {
    await app.button(name).click();
    await check(':popover-open');
    await page.keyboard.press('Escape');
  }
  expect([...findings]).toEqual([]);
});
