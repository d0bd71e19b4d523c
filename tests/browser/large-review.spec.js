import { readFileSync } from 'node:fs';
import { expect, test } from '../support/fixtures.js';
import { A_VIEW } from '../support/markups.js';
import { noisyPicture } from '../support/release-1-room.js';

test('no picture is lost in a reload: each is read when it is shown, and saveReview() gives all at once', async ({
  app,
  page,
  server,
}) => {
  // An attachment can be a text file, whose byte order mark a browser would act on.
  const texts = ['utf8', 'utf16le'].map((encoding) => Buffer.from('\ufeffGröße', encoding));
  const files = [noisyPicture(5000), noisyPicture(5000), ...texts];
  const pictures = files.map((bytes) => ({ format: 'png', data: bytes.toString('base64') }));
  await app.openUnseen(server.url);
  for (const [index, snapshot] of pictures.entries()) {
    const command = { type: 'issue', title: `Issue ${index}`, view: { ...A_VIEW, snapshot } };
    await page.evaluate((json) => window.sitewalk.run(json), command);
  }
  await expect(page.locator('.save')).toContainText('Saved');
  await page.reload();
  await app.ready();
  expect(await app.read(({ workspace }) => workspace.review.document.blobs.held.size)).toBe(0);
  const saved = await page.evaluate(() => JSON.parse(window.sitewalk.saveReview()));
  expect(saved.records.flatMap(({ snapshot }) => snapshot ?? [])).toEqual(pictures);
  expect(JSON.parse(await page.evaluate(() => window.sitewalk.exportReview()))).toEqual(saved);
  await page.getByRole('tab', { name: 'Issues' }).click();
  await page.getByRole('treeitem', { name: 'Issue 1' }).click();
  const source = `data:image/png;base64,${pictures[1].data}`;
  await expect(page.getByRole('img', { name: 'Go to its view' })).toHaveAttribute('src', source);
});

test('an issue shows the value that lost, and a click brings it back', async ({ app, page, server }) => {
  await app.openUnseen(server.url);
  const update = [...readFileSync('tests/fixtures/review-format-3-merged.yjs')];
  await app.read(({ workspace }, bytes) => workspace.review.document.merge(Uint8Array.from(bytes)), update);
  await page.getByRole('tab', { name: 'Issues' }).click();
  await page.getByRole('treeitem', { name: 'Disputed' }).click();
  await expect(page.getByRole('tabpanel', { name: 'Issues' })).toContainText(
    'Architecture set Status to “Resolved”',
  );
  await app.button('Use this status').click();
  expect(await app.records('issue')).toContainEqual(
    expect.objectContaining({ title: 'Disputed', status: 'Resolved' }),
  );
});
