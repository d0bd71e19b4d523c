import { readFileSync, rmSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { createReviewDocument } from '../../src/features';
import { ReviewSync } from '../../src/features/collaboration/client/sync/review-sync';
import { serve } from '../support/cli.js';
import { RawWriter } from '../support/raw-client.js';
import { noisyPicture, release1Issue } from '../support/release-1-room.js';
import { SAMPLE_PATH } from '../support/sample.js';
import { slowLinkTo } from '../support/slow-link.js';
import { IDLE, inFreshBrowser } from './opening.js';
import { roomOn } from './rooms.js';

const ISSUES = 2000;
const PICTURE_BYTES = 20_000;
/** These are enough to include several merges of the review's files. */
const NOTES = 500;
const LINK_BYTES_PER_SECOND = 1e6;
const MILLISECONDS_PER_TICK = 10;

/** A server with one room, which a host's client has filled. No two issues have the same view or picture. */
async function serverWithIssues(count) {
  const server = await serve();
  const { api, host, token } = await roomOn(server, SAMPLE_PATH);
  const document = createReviewDocument();
  const somewhere = () => [20 * Math.random(), 10 * Math.random(), 1.6];
  for (let i = 0; i < count; i++) {
    const [issue, view] = release1Issue(`Issue ${i}`, noisyPicture(PICTURE_BYTES));
    const records = [issue, { ...view, camera: { ...view.camera, eye: somewhere() } }];
    document.write(new Map(records.map((record) => [record.id, record])));
  }
  const sync = new ReviewSync(host, document);
  while (sync.state.value.kind !== 'saved') await pause(100);
  sync.close();
  return Object.assign(server, { api, token, issueCount: count });
}

/** The processor time of all of a process's threads, in the program and in the kernel. */
function processorTimeOf({ pid }) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) * MILLISECONDS_PER_TICK;
}

/** An editor sends one note after another. The updates are made first, so that only the server is timed. */
async function timeNotes(server) {
  const seat = await server.api.join({ token: server.token }, '');
  const document = createReviewDocument();
  const updates = [];
  document.takeSeat({ id: seat.id, name: '', role: 'editor' });
  document.shared.on('update', (update) => updates.push(update));
  for (let i = 0; i <= NOTES; i++) {
    const note = {
      type: 'note',
      id: `${seat.id} ${i}`,
      created: Date.now(),
      at: [1, 2, 1],
      text: `Note ${i}`,
    };
    document.write(new Map([[note.id, note]]));
  }
  const writer = await RawWriter.open(server, seat);
  async function send(update) {
    const refusal = await writer.sendUpdate(update);
    if (refusal) throw new Error(refusal);
  }

  // A room is read and checked once, with its first change.
  await send(updates.shift());
  await pause(500);
  const start = { time: performance.now(), processor: processorTimeOf(server) };
  for (const update of updates) await send(update);
  const time = performance.now() - start.time;
  await pause(500);
  const processor = processorTimeOf(server) - start.processor;
  writer.socket.close();
  return {
    'A note, until it is on disk, ms': time / NOTES,
    'A note, server’s processor, ms': processor / NOTES,
  };
}

/** The time runs from opening the link in a new profile until the whole model is there and the guest has taken a step. */
async function timeSlowGuest(server) {
  const link = await slowLinkTo(server, LINK_BYTES_PER_SECOND);
  const times = await inFreshBrowser(
    async (page, context) => {
      // Without this, a visitor over loopback would be the server's owner.
      await context.setExtraHTTPHeaders({ 'x-forwarded-for': '127.0.0.1' });
      page.setDefaultTimeout(60_000);
      await page.waitForTimeout(IDLE);
      const now = () => page.evaluate(() => performance.now() / 1000);
      await page.goto(`${link.url}?probe#join=${server.token}`);
      await page.waitForFunction(
        () => window.sitewalkProbe?.session.current.value?.workspace.scene.isLoaded.value,
      );
      await page.getByRole('button', { name: 'Walk', exact: true }).click();
      const eye = await page.evaluate(() => window.sitewalkProbe.viewport.pose.value.eye.join());
      await page.keyboard.down('w');
      await page.waitForFunction(
        (before) => window.sitewalkProbe.viewport.pose.value.eye.join() !== before,
        eye,
      );
      const walking = await now();
      await page.keyboard.up('w');
      await page.waitForFunction((count) => {
        const records = window.sitewalkProbe.session.current.value.workspace.review.records.value;
        return records.size >= 2 * count;
      }, server.issueCount);
      return { 'A guest at 1 MB/s is walking, s': walking, 'That guest has every issue, s': await now() };
    },
    { width: 890, height: 564 },
  );
  link.close();
  return { ...times, 'Sent to that guest, MB': link.bytes.down / 1e6 };
}

/** Gives each round's figures for an empty review, and for a large one. The two take turns. */
export async function timeLargeRooms(rounds) {
  const servers = [await serverWithIssues(0), await serverWithIssues(ISSUES)];
  const results = servers.map(() => Array.from({ length: rounds }, () => ({})));
  try {
    // The guests come first, since the notes stay in the review.
    for (const measure of [timeSlowGuest, timeNotes]) {
      for (let round = 0; round < rounds; round++) {
        for (const [i, server] of servers.entries()) Object.assign(results[i][round], await measure(server));
      }
    }
    return results;
  } finally {
    for (const server of servers) {
      await server.stop();
      rmSync(server.data, { recursive: true });
    }
  }
}
