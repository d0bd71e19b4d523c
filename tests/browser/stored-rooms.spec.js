import { toBase64 } from 'lib0/buffer';
import * as Y from 'yjs';
import { writeStorage } from '../compatibility/browser-storage.js';
import { serveWith } from '../support/cli.js';
import { expect, test } from '../support/fixtures.js';
import { call } from '../support/raw-client.js';
import {
  noisyPicture,
  RELEASE_1_RECORDS,
  RELEASE_1_TOKEN,
  release1Document,
  release1Issue,
  release1Room,
} from '../support/release-1-room.js';

const savedBy = async ({ page }) => {
  const { records } = JSON.parse(await page.evaluate(() => window.sitewalk.saveReview()));
  return Object.fromEntries(records.map((record) => [record.id, record]));
};

/** What a browser holds after its page of release 1 has been told to reload. */
function storageOfRelease1(seat, document) {
  const slot = `seat ${seat.id}`;
  const [update, personal] = [document, new Y.Doc()].map((doc) => toBase64(Y.encodeStateAsUpdate(doc)));
  return {
    reviews: [{ key: slot, format: 2, update, personal }],
    localStorage: {
      [`sitewalk-seat-${seat.id}`]: JSON.stringify({ ...seat, slot }),
      [`sitewalk-link-${RELEASE_1_TOKEN}`]: seat.id,
    },
  };
}

test('what a page of release 1 had not sent reaches the room after its reload, pictures included', async ({
  app,
  page,
  anotherPerson,
}) => {
  const room = release1Room();
  const document = release1Document(room);
  const records = document.getMap('records');
  const removed = RELEASE_1_RECORDS.find(({ type }) => type === 'note');
  const resolved = { ...RELEASE_1_RECORDS.find(({ type }) => type === 'issue'), status: 'Resolved' };
  const unsent = [resolved, ...release1Issue('Unsent', noisyPicture(50_000))];
  for (const record of unsent) records.set(record.id, record);
  records.delete(removed.id);
  const expected = [...RELEASE_1_RECORDS.filter((record) => record !== removed), ...unsent];

  const server = await serveWith(room, '--keep-days', '0');
  try {
    const link = `${server.url}#join=${RELEASE_1_TOKEN}`;
    const body = { token: RELEASE_1_TOKEN, name: 'Old page' };
    const seat = JSON.parse((await call(server, '/api/join', { method: 'POST', body })).text);
    await page.goto(`${server.url}api/health`);
    await page.evaluate(writeStorage, storageOfRelease1(seat, document));
    await app.openUnseen(link);
    await expect(page.getByText('Saved on the host’s disk')).toBeVisible();

    const other = await anotherPerson({ width: 400, height: 300 });
    await other.openUnseen(link);
    expect(await savedBy(other)).toEqual(Object.fromEntries(expected.map((record) => [record.id, record])));
  } finally {
    await server.stop();
  }
});
