import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn, staticHost } from '../../support/static-host.js';

/** Serves the app as `sitewalk/`, beside these programs and the model. */
export const hostPrograms = (appFolder, fixtures) =>
  staticHost({
    ...filesIn(appFolder, 'sitewalk/'),
    ...filesIn(import.meta.dirname, 'programs/'),
    'model.ifc': readFileSync(join(fixtures, 'model.ifc')),
    'host.html': '<!doctype html><title>Host</title><div id="review" style="height: 300px"></div>',
  });

async function useWindowSitewalk() {
  const { sitewalk } = window;
  const { COLUMN, TABLE, WALL } = await import('/programs/commands.js');
  const { fullPlugin } = await import('/programs/library.js');
  window.heard = {};
  window.drags = new Set();
  sitewalk.use(fullPlugin(window.heard));
  await sitewalk.open(['/model.ifc']);
  sitewalk.onDrag(({ type, ...rest }) => window.drags.add(`${type}: ${Object.keys(rest).sort()}`));
  const changes = [];
  const stopListening = sitewalk.selection.onChange((change) => changes.push(change));
  const stopGuarding = sitewalk.selection.guard(({ added }) => !added.includes(WALL));
  sitewalk.selection.set([COLUMN]);
  sitewalk.selection.set([WALL], 'add');
  stopGuarding();
  sitewalk.selection.set([TABLE], 'toggle');
  stopListening();
  sitewalk.highlights.define('Mine', { color: '#00ff00' });
  sitewalk.highlights.set('Mine', [WALL]);
  sitewalk.viewer.highlight('Marked', [TABLE]);
  sitewalk.run({ type: 'note', at: [1, 2, 1.5], text: 'From a script' });
  const saved = sitewalk.saveReview();
  sitewalk.openReview(saved);
  return {
    changes,
    selection: [sitewalk.selection.get(), sitewalk.viewer.selection()],
    highlights: [sitewalk.highlights.get('Mine'), sitewalk.highlights.get('Marked')],
    models: sitewalk.models.map(({ fileName }) => fileName),
    saved: JSON.parse(saved).records.map(({ type }) => type),
    exported: new TextDecoder().decode(await sitewalk.exportIfc()).includes('From a script'),
    stats: [Object.keys(sitewalk.stats()).sort(), sitewalk.stats().elements],
  };
}

/** Uses the plugin's panel and tool with the mouse, and moves the selection with the keyboard. */
async function usePluginByHand(page) {
  await page.getByRole('tab', { name: 'Everything' }).click();
  await page.getByRole('button', { name: 'Press me' }).click();
  await page.getByText('A thing').click();
  await page.getByRole('button', { name: 'Change limit' }).click();
  await page.getByRole('textbox', { name: 'Limit' }).fill('1.2');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Lift' }).click();
  const { x, y, width, height } = await page.locator('canvas').first().boundingBox();
  await page.mouse.click(x + width / 2, y + 0.7 * height);
  await page.waitForFunction(() => window.heard.clicked);
  await page.evaluate(() => window.sitewalk.selection.set(['1G75q$Mik75eKIMO2r23G2']));
  await page.keyboard.press('w');
  await page.keyboard.press('f');
  await page.evaluate(() => window.sitewalk.ready);
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 60, y + height / 2);
  await page.mouse.up();
  return page.evaluate(() => ({ heard: window.heard, drags: [...window.drags] }));
}

async function useBothEntries() {
  const { COLUMN } = await import('/programs/commands.js');
  const { useLibrary } = await import('/programs/library.js');
  const { openModel } = await import('/sitewalk/library.js');
  const { mountViewer } = await import('/sitewalk/viewer.js');
  const library = await useLibrary(openModel, '/model.ifc');
  const element = document.getElementById('review');
  const viewer = await mountViewer(element, { models: ['/model.ifc'], plugins: [], appUrl: '/sitewalk' });
  viewer.select([COLUMN]);
  viewer.highlight('Green', [COLUMN]);
  viewer.goTo([COLUMN]);
  const mounted = [viewer.selection(), viewer.models[0].schema];
  viewer.dispose();
  return { library, mounted, leftBehind: element.childElementCount };
}

/** Uses the URL parameters, `window.sitewalk`, a plugin and both browser entries, and gives what it saw. */
export async function usePage(page, url) {
  const openFileNames = async (query) => {
    await page.goto(`${url}sitewalk/?${query}`);
    await page.waitForFunction(() => window.sitewalk);
    await page.evaluate(() => window.sitewalk.ready);
    return page.evaluate(() => window.sitewalk.models.map(({ fileName }) => fileName));
  };
  const seen = { model: await openFileNames('model=/model.ifc&emulate=quest3') };
  await page.waitForFunction(() => navigator.xr.isSessionSupported('immersive-vr'));
  seen.embedded = await openFileNames('embedded');
  seen.script = await page.evaluate(useWindowSitewalk);
  seen.plugin = await usePluginByHand(page);
  await page.goto(`${url}host.html`);
  return { ...seen, ...(await page.evaluate(useBothEntries)) };
}
