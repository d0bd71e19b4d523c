import { effect } from '@preact/signals-core';
import { expect, it } from 'vitest';
import { createReviewDocument } from '../../src/features';
import { readBcf } from '../../src/features/issues';
import { Autosave } from '../../src/review/storage/autosave';
import { manyCommands, targetIdsIn } from '../support/many-commands.js';
import { A_VIEW } from '../support/markups.js';
import { noisyPicture } from '../support/release-1-room.js';
import { openSample } from '../support/reviewer.js';
import { callsMadeBy } from '../support/work.js';

it('does as little for each of 20,000 commands as for each of the first 2,000', async () => {
  const { review, model } = await openSample();
  const [issue] = review.run({ type: 'issue', title: 'First' }).keys();
  const commands = manyCommands('all of these in turn', 20_000, { ids: targetIdsIn(model), issue });
  const run = (from, to) => commands.slice(from, to).forEach((command) => review.run(command));
  run(0, 1450);
  const early = await callsMadeBy(() => run(1450, 2000));
  run(2000, 19_450);
  const late = await callsMadeBy(() => run(19_450, 20_000));
  expect(early).toBeGreaterThan(550 * 100);
  expect(late / early).toBeLessThan(1.2);
  expect(review.revision.addedElements.length).toBeGreaterThan(1800);
}, 120_000);

async function withPicturedIssues(count) {
  const reviewer = await openSample();
  const pictures = Array.from({ length: count }, () => noisyPicture(20_000).toString('base64'));
  for (const [index, data] of pictures.entries()) {
    reviewer.run({
      type: 'issue',
      title: `Issue ${index}`,
      view: { ...A_VIEW, snapshot: { format: 'png', data } },
    });
  }
  return { reviewer, pictures };
}

it('does no more for a note among 200 pictured issues than in an empty review', async () => {
  async function costOfNote(issueCount) {
    const { reviewer } = await withPicturedIssues(issueCount);
    const appended = [];
    const store = { read: async () => [], append: async ({ update }) => appended.push(update.length) };
    const autosave = new Autosave(reviewer.review.document, store);
    await autosave.restore();
    const stop = effect(() => void ['issues', 'export'].map((panel) => reviewer.rows(panel)));
    const addNote = () => {
      reviewer.run({ type: 'note', at: [0, 0, 50], text: 'One more' });
      return autosave.flush();
    };
    await addNote();
    const calls = await callsMadeBy(addNote);
    stop();
    return { calls, bytes: appended.at(-1), whole: reviewer.review.document.encode().length };
  }
  const empty = await costOfNote(0);
  const full = await costOfNote(200);
  expect(full.calls).toBeLessThan(1.5 * empty.calls);
  expect(full.bytes).toBeLessThan(1.1 * empty.bytes);
  expect(full.whole).toBeLessThan(200 * 2000);
});

it('fetches a picture only when it is shown or exported, and says so if it cannot', async () => {
  const { reviewer: author, pictures } = await withPicturedIssues(5);
  const stored = new Map(author.review.document.blobs.held);
  const asked = [];
  const document = createReviewDocument();
  document.merge(author.review.document.encode());
  document.blobs.addSource(async (hash) => {
    asked.push(hash);
    return stored.get(hash);
  });
  const reader = await openSample(document);
  const shown = () => reader.rows('issues').find(({ kind }) => kind === 'picture')?.picture.data;
  const [firstHash, firstBytes] = [...stored][0];
  stored.delete(firstHash);

  reader.choose('issues', 'Issue 3');
  await expect.poll(shown).toBe(pictures[3]);
  expect(asked).toHaveLength(1);

  reader.choose('export', 'BCF 3.0');
  await expect
    .poll(() => reader.notices.at(-1), { timeout: 20_000 })
    .toMatch(/It lacks 1 picture or attachment/);
  const views = readBcf(reader.downloads[0].bytes, document.registry).filter(({ type }) => type === 'view');
  expect(views.map(({ snapshot }) => snapshot?.data).sort()).toEqual([
    ...pictures.slice(1).sort(),
    undefined,
  ]);

  reader.choose('issues', 'All issues').choose('issues', 'Issue 0');
  await expect.poll(() => JSON.stringify(reader.rows('issues'))).toMatch(/has not reached this device/);
  stored.set(firstHash, firstBytes);
  await expect.poll(shown, { timeout: 20_000 }).toBe(pictures[0]);
  reader.choose('export', 'Save review');
  await expect.poll(() => reader.downloads).toHaveLength(2);
  const { records } = JSON.parse(new TextDecoder().decode(reader.downloads[1].bytes));
  expect(records.flatMap(({ snapshot }) => snapshot ?? [])).toEqual(
    pictures.map((data) => ({ format: 'png', data })),
  );
});
