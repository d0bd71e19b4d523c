import { serve } from '../support/cli.js';
import { expect, test } from '../support/fixtures.js';
import { skipDrawing } from '../support/gl-counts.js';
import { Quest } from '../support/headset.js';
import { exampleIn } from '../support/manual.js';
import { filesIn, staticHost } from '../support/static-host.js';

const narrowDoors = (app) => app.page.evaluate(() => window.sitewalk.highlights.get('Narrow door').length);

test('the clear-width example colours narrow doors, on the desktop and in the headset', async ({
  app,
  page,
}) => {
  const server = await serve('--plugin', 'clear-width');
  try {
    await app.open(`${server.url}?emulate=quest3`);
    await page.getByRole('tab', { name: 'Clear width' }).click();
    const panel = page.getByRole('tabpanel', { name: 'Clear width' });
    await expect(panel).toContainText('Too narrow: 0 of');
    await app.button('Change least width').click();
    await page.keyboard.type('1200\n');
    await expect(panel).toContainText(/Too narrow: [1-9]/);
    const [, some, all] = /(\d+) of (\d+)/.exec(await panel.innerText()).map(Number);
    expect([await narrowDoors(app), some > 0, some < all]).toEqual([some, true, true]);

    const [left] = await app.boxOf('Glazed door 2000 × 2500');
    const onDoor = [left + 0.5, 0, 1.2];
    await app.lookFrom([left + 1, -4, 1.2], onDoor);
    const redness = async () => (([red, green]) => red - green)(await app.colorAt(onDoor));
    const before = await redness();
    await app.button('Change least width').click();
    await page.keyboard.type('3 m\n');
    await expect(panel).toContainText(`${all} of ${all}`);
    expect((await redness()) - before).toBeGreaterThan(40);
    await panel.getByRole('treeitem').first().click();
    expect(await app.selectedNames()).toHaveLength(1);

    await page.evaluate(skipDrawing);
    await page.setViewportSize({ width: 400, height: 300 });
    const quest = await new Quest(app).enter();
    await quest.togglePanel();
    await quest.open('Clear width', 'Change least width', '0', '.', '5', 'Apply');
    await expect.poll(() => quest.panelText()).toContain(`Too narrow: 0 of ${all}`);
    expect(await narrowDoors(app)).toBe(0);
  } finally {
    await server.stop();
  }
});

test('the manual’s pages read a model without Babylon, and mount the viewer', async ({ app, page }) => {
  const files = {
    ...filesIn('dist/app', 'sitewalk/'),
    ...filesIn('examples', 'examples/'),
    'model.ifc': filesIn('assets')['sample.ifc'],
    'read.html': exampleIn('scripting', 'read.html'),
    'view.html': exampleIn('scripting', 'view.html'),
  };
  const host = await staticHost(files);
  try {
    const fetched = [];
    page.context().on('request', (request) => fetched.push(request.url().replace(host.url, '')));
    await page.goto(`${host.url}read.html`);
    await expect(page.locator('body')).toHaveText(/^\d\d walls$/);
    const hasBabylon = (name) => name.endsWith('.js') && files[name].includes('Babylon.js');
    expect([Object.keys(files).some(hasBabylon), fetched.filter(hasBabylon)]).toEqual([true, []]);

    await page.goto(`${host.url}view.html`);
    const viewer = page.frameLocator('iframe');
    await expect(viewer.getByRole('tab', { name: 'Clear width' })).toBeVisible();
    await expect(viewer.getByRole('tabpanel', { name: 'Properties' })).toContainText('IfcStair');
    await page.keyboard.press('Delete');
    await expect(
      viewer.getByRole('tabpanel', { name: 'Properties' }),
      'keys stay in their page',
    ).toContainText('IfcStair');
    expect(app.page.url()).toBe(`${host.url}view.html`);
  } finally {
    host.stop();
  }
});
