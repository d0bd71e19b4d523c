// Prints the tables of docs/performance.md. Name parts to run only those: opening, frames, headset, scaling, editing, drawings, rooms, syncing, reviews.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build, preview } from 'vite';
import { serve } from '../support/cli.js';
import { COMMAND_KINDS } from '../support/many-commands.js';
import { planInSitewalk, planInThatOpen, planOf, PLANS } from './drawings.js';
import { timeEditing } from './editing.js';
import { walkThrough } from './frames.js';
import { summaryOf, timeFrames } from './headset/frame-times.js';
import { release1Program } from './headset/release-1.js';
import { timeLargeRooms } from './large-rooms.js';
import { LARGE, TIMED } from './models.js';
import { openInSitewalk, openInThatOpen } from './opening.js';
import { timePicks } from './picking.js';
import { timeApply, timeLibrary, timeNote, timePage } from './reviews.js';
import { timeBareRelay, timeGuest, timeRoom } from './rooms.js';

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const ratio = (ours, theirs) => (ours / theirs).toFixed(2);
const seconds = (milliseconds) => (milliseconds / 1000).toFixed(1);
const percent = (shares) => `${(100 * Math.max(...shares)).toFixed(2)}%`;

const SMALL_ROUNDS = 3;

function table(...headings) {
  console.log();
  row(...headings);
  row(...headings.map(() => '---'));
}

/** Gives the median of each measure. */
function medianOf(results) {
  const median = (measure) =>
    results.map((result) => result[measure]).sort((a, b) => a - b)[results.length >> 1];
  return Object.fromEntries(Object.keys(results[0]).map((measure) => [measure, median(measure)]));
}

async function hostThatOpen() {
  const root = fileURLToPath(new URL('that-open', import.meta.url));
  if (!existsSync(`${root}/node_modules`))
    execSync('npm ci --ignore-scripts', { cwd: root, stdio: ['ignore', 2, 2] });
  await build({ root });
  return preview({ root, preview: { port: 0, host: '127.0.0.1' } });
}

async function opening(url) {
  const host = await hostThatOpen();
  table(
    'Model',
    'That Open, s',
    'Sitewalk, s',
    'Fully shown',
    'First triangles',
    'Peak memory',
    'Second opening',
    'Longest task, ms',
  );
  let product = 1;
  for (const name of TIMED) {
    const rounds = [];
    while (rounds.length < (LARGE.includes(name) ? 1 : SMALL_ROUNDS)) {
      const rival = await openInThatOpen(host.resolvedUrls.local[0], name);
      rounds.push([rival, ...(await openInSitewalk(url, name, LARGE.includes(name) ? 2 : 1))]);
    }
    const [theirs, ours, again] = rounds[0].map((_, who) => medianOf(rounds.map((round) => round[who])));
    const ratios = ['shown', 'first', 'memory'].map((measure) => ratio(ours[measure], theirs[measure]));
    row(
      name,
      seconds(theirs.shown),
      seconds(ours.shown),
      ...ratios,
      again ? ratio(again.shown, ours.shown) : '',
      Math.round(ours.longestTask),
    );
    product *= ours.shown / theirs.shown;
  }
  console.log(`\nFully shown, geometric mean: ${(product ** (1 / TIMED.length)).toFixed(2)}`);
  await host.close();
}

async function frames() {
  table('Model', 'Draw calls', 'Triangles', 'Lines', 'Wrong pixels inside', 'Wrong pixels outside');
  for (const name of LARGE) {
    const { drawCalls, triangles, lines, wrong } = await walkThrough(name);
    const counts = [drawCalls, triangles, lines].map((count) => count.toLocaleString('en'));
    row(name, ...counts, percent(wrong.inside), percent(wrong.outside));
  }
}

async function headset() {
  const release1 = release1Program();
  const columns = {
    median: 'Median',
    slow: '99th percentile',
    slowWithTasks: '99th with other tasks',
    longest: 'Longest frame',
    longestTask: 'Longest other task',
    processorMedian: 'Processor, median',
    processorSlow: 'Processor, 99th',
  };
  for (const name of LARGE) {
    const theirFrames = await timeFrames(name, release1);
    const ourFrames = await timeFrames(name);
    table(`${name}, ms: release 1 / this build`, 'Frames', ...Object.values(columns));
    for (const activity of [...new Set(ourFrames.map((frame) => frame.activity)), 'All']) {
      const framesOf = (frames) =>
        frames.filter((frame) => activity === 'All' || frame.activity === activity);
      const summaries = [theirFrames, ourFrames].map(framesOf).map(summaryOf);
      const pairOf = (measure) => summaries.map((summary) => summary[measure].toFixed(1)).join(' / ');
      row(activity, framesOf(ourFrames).length, ...Object.keys(columns).map(pairOf));
    }
    const [theirs, ours] = [theirFrames, ourFrames].map(summaryOf);
    table('Over release 1’s median', 'Median', '99th percentile', '99th with other tasks');
    row(
      'On the clock',
      ...[ours.median, ours.slow, ours.slowWithTasks].map((time) => ratio(time, theirs.median)),
    );
    row(
      'Processor time',
      ...[ours.processorMedian, ours.processorSlow].map((time) => ratio(time, theirs.processorMedian)),
      '',
    );
  }
}

async function scaling(url) {
  const [one] = await openInSitewalk(url, 'Office_A_20110811', 1);
  const [ten] = await openInSitewalk(url, 'office10', 1);
  table('Measure', 'Ratio');
  row('Ten offices against one: time', ratio(ten.shown, one.shown));
  row('Ten offices against one: memory added', ratio(ten.memoryAdded, one.memoryAdded));
  const small = await timePicks('Office_A_20110811');
  const large = await timePicks('office49');
  row(`Pick with snapping, office49 against one office (${small.toFixed(2)} ms)`, ratio(large, small));
}

async function editing() {
  const small = await timeEditing('Office_A_20110811');
  const large = await timeEditing('office49');
  table('Activity', 'One office, ms', 'office49, ms', 'Ratio');
  for (const what of Object.keys(small))
    row(what, small[what].toFixed(1), large[what].toFixed(1), ratio(large[what], small[what]));
}

async function drawings(url) {
  const host = await hostThatOpen();
  table('Plan', 'Elements', 'Run', 'EdgeProjector, ms', 'Sitewalk, ms', 'Ratio');
  for (const name of Object.keys(PLANS)) {
    const plan = await planOf(name);
    const theirRounds = [];
    const ourRounds = [];
    for (let round = 0; round < SMALL_ROUNDS; round++) {
      theirRounds.push(await planInThatOpen(host.resolvedUrls.local[0], plan));
      ourRounds.push(await planInSitewalk(url, plan));
    }
    const theirs = medianOf(theirRounds);
    const ours = medianOf(ourRounds);
    for (const [run, label] of Object.entries({ cold: 'Cold', warm: 'Warm' })) {
      const times = [Math.round(theirs[run]), Math.round(ours[run])];
      row(name, plan.guids.length, label, ...times, ratio(ours[run], theirs[run]));
    }
  }
  await host.close();
}

async function rooms() {
  const bare = await timeBareRelay();
  const ours = await timeRoom();
  table(
    '50 people',
    'Median delay, ms',
    '95th percentile, ms',
    'Poses a second from each',
    'Up, kB/s',
    'Down, kB/s',
  );
  for (const [name, { median, slow, rate, up, down }] of [
    ['Bare relay', bare],
    ['Sitewalk', ours],
  ])
    row(name, ...[median, slow, rate, up, down].map((value) => value.toFixed(1)));
  console.log(`\n95th percentile over the bare relay's: ${ratio(ours.slow, bare.slow)}`);
  const { cold, shown, app, bytes } = await timeGuest('hub12');
  table('Model', 'Opened cold, s', 'As a guest, s', 'Of that, starting the app', 'Ratio', 'Sent, MB');
  row('hub12', seconds(cold), seconds(shown), seconds(app), ratio(shown, cold), (bytes / 1e6).toFixed(1));
}

async function syncing() {
  const [empty, full] = (await timeLargeRooms(SMALL_ROUNDS)).map(medianOf);
  table('Measure', 'Empty review', '2,000 pictured issues', 'Ratio');
  for (const what of Object.keys(empty))
    row(what, empty[what].toFixed(2), full[what].toFixed(2), ratio(full[what], empty[what]));
}

async function reviews() {
  table('Commands', ...['Library', '`apply`', 'Page'].flatMap((way) => [`${way}: 2,000, ms`, 'Ratio']));
  for (const kind of Object.keys(COMMAND_KINDS)) {
    const cells = [];
    for (const time of [timeLibrary, timeApply, timePage]) {
      const few = await time(kind, 2000);
      const many = await time(kind, 20_000);
      cells.push(Math.round(few), (many / few).toFixed(1));
    }
    row(kind, ...cells);
  }
  const empty = await timeNote({ hasIssues: false });
  const full = await timeNote({ hasIssues: true });
  table('Measure', 'Empty review', '2,000 pictured issues', 'Ratio');
  row('A note in the page, ms', empty.toFixed(1), full.toFixed(1), ratio(full, empty));
}

const asked = process.argv.slice(2);
const server = await serve();
try {
  for (const part of [opening, frames, headset, scaling, editing, drawings, rooms, syncing, reviews])
    if (asked.length === 0 || asked.includes(part.name)) await part(server.url);
} finally {
  server.stop();
}
