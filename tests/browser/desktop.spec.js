import { expect, test } from '../support/fixtures.js';

test.beforeEach(({ app, server }) => app.open(server.url));

test('orbit, pan and zoom keep the point under the cursor, and fit brings the building back', async ({
  app,
  page,
}) => {
  const corner = [15, 0, 5.9];
  const eye = () => page.evaluate(() => window.sitewalkProbe.viewport.pose.value.eye);
  const expectAt = async ({ x, y }) =>
    expect(await app.onScreen(corner)).toEqual({ x: expect.closeTo(x, -0.5), y: expect.closeTo(y, -0.5) });
  const drag = async (button, right, down) => {
    await app.hover(corner);
    const { x, y } = await app.onScreen(corner);
    await page.mouse.down({ button });
    await page.mouse.move(x + right, y + down, { steps: 2 });
    await page.mouse.up({ button });
  };
  const start = await app.onScreen(corner);
  const opening = await eye();

  await app.hover(corner);
  await page.mouse.wheel(0, -300);
  await expect.poll(eye).not.toEqual(opening);
  await expectAt(start);
  await drag('middle', -60, 30);
  await expectAt({ x: start.x - 60, y: start.y + 30 });
  await app.button('Fit').click();
  await expect.poll(eye).toEqual(opening.map((value) => expect.closeTo(value, 3)));

  await drag('left', 50, 20);
  expect(Math.hypot(...(await eye()).map((value, axis) => value - opening[axis]))).toBeGreaterThan(5);
  await expectAt(start);
  expect(await app.selectedNames()).toEqual([]);
});

test('the tree and the view stay in step, and hiding, isolating and cutting show on screen', async ({
  app,
  page,
}) => {
  const item = (name) =>
    page.getByRole('tree', { name: 'Spatial tree' }).getByRole('treeitem', { name, exact: true });
  const onWall = [11.2, 0, 4.6];
  const onRoof = [8, 2, 9.48];
  const isRed = async (point) => (([red, , blue]) => red > blue + 60)(await app.colorAt(point));
  const isBlue = async (point) => (([red, , blue]) => blue > red + 40)(await app.colorAt(point));

  await app.click(onWall);
  await expect(item('South wall, first floor')).toHaveAttribute('aria-selected', 'true');
  await expect(item('South wall, first floor')).toBeInViewport();
  expect([await isBlue(onWall), await isRed(onRoof)]).toEqual([true, true]);

  await item('North wall, first floor').click();
  await expect(page.getByRole('region', { name: 'Properties' })).toContainText('North wall, first floor');
  expect(await isBlue(onWall)).toBe(false);
  await app.button('Isolate').click();
  expect(await isRed(onRoof)).toBe(false);
  await app.button('Show all').click();

  await app.click(onRoof);
  await page.keyboard.press('h');
  await app.click(onRoof);
  expect(await app.selectedNames()).not.toContain('South roof slope');
  await page.keyboard.press('Shift+H');
  await page.mouse.move(0, 0);
  expect(await isRed(onRoof)).toBe(true);

  await page.evaluate(() => window.sitewalk.run({ type: 'section', origin: [0, 0, 3.1], normal: [0, 0, 1] }));
  const cap = await app.colorAt([8, 4, 3.1]);
  expect(Math.max(...cap) - Math.min(...cap), 'a grey cap, not the oak floor below it').toBeLessThan(15);
  expect(Math.max(...cap)).toBeLessThan(150);
});

test('a note’s text stays text, and can be reworded and removed', async ({ app, page }) => {
  const text = '<img src=x onerror=alert(1)> & "more"';
  await page.evaluate((words) => window.sitewalk.run({ type: 'note', at: [8, 0, 3], text: words }), text);
  await page.getByRole('tab', { name: 'Markup' }).click();
  await page.getByRole('treeitem', { name: text }).hover();
  await expect(page.locator('img')).toHaveCount(0);
  await app.button('Reword').click();
  await page.getByRole('textbox', { name: 'Note text' }).fill('Plain words');
  await app.button('Pin note').click();
  await page.getByRole('treeitem', { name: 'Plain words' }).hover();
  await app.button('Remove').click();
  expect(await app.records('note')).toEqual([]);
});
