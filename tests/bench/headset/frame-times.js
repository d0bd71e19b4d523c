import { serveWith } from '../../support/cli.js';
import { skipDrawing } from '../../support/gl-counts.js';
import { App } from '../../support/page.js';
import { pathOf } from '../models.js';
import { inFreshBrowser } from '../opening.js';
import { enterWithScript, playReview } from './drive.js';
import { traceTasks } from './tasks.js';

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/**
 * Plays the scripted review on a model, and gives its frames with the tasks that came before each.
 *
 * @param release1 the path of release 1's program, to time that in place of this build
 */
export async function timeFrames(name, release1) {
  const server = await serveWith({ bin: release1 }, pathOf(name));
  try {
    return await inFreshBrowser(async (page, context) => {
      await page.addInitScript(skipDrawing);
      await new App(page).open(`${server.url}?emulate=quest3`);
      await page.evaluate(() => window.sitewalkProbe.session.storing);
      await enterWithScript(page, release1 ? 'release1' : 'current');
      const stopTracing = await traceTasks(context, page);
      const { frames } = await playReview(page);
      const traced = await stopTracing();
      if (traced.length !== frames.length) throw new Error('The trace has lost some frames.');
      return frames.map((frame, index) => ({ ...frame, ...traced[index] }));
    });
  } finally {
    server.stop();
  }
}

/** All figures are in milliseconds. */
export function summaryOf(frames) {
  const times = frames.map(({ time }) => time);
  const processorTimes = frames.map(({ processorTime }) => processorTime);
  const timesWithTasks = frames.map(({ time, tasks }) => tasks.reduce((sum, task) => sum + task, time));
  return {
    median: quantile(times, 0.5),
    slow: quantile(times, 0.99),
    slowWithTasks: quantile(timesWithTasks, 0.99),
    processorMedian: quantile(processorTimes, 0.5),
    processorSlow: quantile(processorTimes, 0.99),
    longest: Math.max(...times),
    longestTask: Math.max(0, ...frames.flatMap(({ tasks }) => tasks)),
  };
}
