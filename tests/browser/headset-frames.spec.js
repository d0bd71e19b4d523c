import { enterWithScript, playReview } from '../bench/headset/drive.js';
import { expect, test } from '../support/fixtures.js';

const PANEL_TEXELS = 1000 * 1340;

test('a key or a scroll step uploads a line of text, and never a whole panel', async ({
  app,
  page,
  server,
}) => {
  await app.openUnseen(`${server.url}?emulate=quest3`);
  await enterWithScript(page, 'current');
  const { frames, effects } = await playReview(page, 1);
  const texelsOf = (wanted) =>
    frames.reduce((sum, { activity, texels }) => sum + (activity === wanted ? texels : 0), 0);
  // Typing shows the keyboard, takes 14 keys, and brings the tools back.
  expect(texelsOf('Typing')).toBeLessThan(PANEL_TEXELS);
  expect(texelsOf('Scrolling') / effects.Scrolling).toBeLessThan(PANEL_TEXELS / 20);
});

test('one more note among fifty uploads only its own label and lines', async ({ app, page, server }) => {
  await app.openUnseen(server.url);
  async function uploadsFor(numbers) {
    const counts = () => page.evaluate(() => [window.glCounts.texels, window.glCounts.uploaded]);
    const before = await counts();
    await page.evaluate((all) => {
      for (const number of all)
        window.sitewalk.run({ type: 'note', at: [number / 5, 3, 12], text: `Note ${number}` });
    }, numbers);
    await app.settled();
    return (await counts()).map((count, index) => count - before[index]);
  }
  const [allTexels, allBytes] = await uploadsFor(Array.from({ length: 50 }, (_, number) => number));
  const [texels, bytes] = await uploadsFor([50]);
  expect(texels).toBeGreaterThan(0);
  expect(texels).toBeLessThan(allTexels / 40);
  // Each label's four corners are sent again, since labels are sorted by depth.
  expect(bytes).toBeLessThan(allBytes / 8);
});

test('a move of the floating origin sends no element’s state again', async ({ app, page, server }) => {
  await app.openUnseen(server.url);
  await app.run({ type: 'note', at: [5, 3, 12], text: 'Seen from afar' });
  await app.settled();
  const texels = () => page.evaluate(() => window.glCounts.texels);
  const origin = () =>
    page.evaluate(() => window.sitewalkProbe.display.renderer.value.floatingOrigin.position.value);
  const before = await texels();
  await app.lookFrom([400, 0, 100], [5, 3, 3]);
  await app.settled();
  expect(await origin()).toEqual([400, 0, 100]);
  expect(await texels()).toBe(before);
});
