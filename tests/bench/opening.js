import { chromium } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { launchOptions } from '../support/browser.js';
import { scratchFolder } from '../support/cli.js';
import { countGlCalls } from '../support/gl-counts.js';
import { pathOf } from './models.js';

/** Gives Sitewalk a view of 640 by 480, the same as That Open's. */
const VIEWPORT = { width: 1106, height: 564 };
export const IDLE = 2500;

/** In the page: the clock starts when the file is chosen, and stops when the GPU has finished. */
function installClock() {
  const clock = { longestTask: 0 };
  window.clock = clock;
  addEventListener(
    'change',
    () => Object.assign(clock, { start: performance.now(), first: undefined, longestTask: 0 }),
    true,
  );
  new PerformanceObserver((list) => {
    for (const task of list.getEntries())
      if (task.startTime >= clock.start) clock.longestTask = Math.max(clock.longestTask, task.duration);
  }).observe({ entryTypes: ['longtask'] });
  window.onGlDraw = (context, mode, vertices) => {
    if (mode === context.TRIANGLES && vertices > 6 && (window.showsChosenFile?.() ?? true))
      clock.first ??= performance.now() - clock.start;
  };
  clock.stop = async () => {
    const gl = window.glCounts.context;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED)
      await new Promise((resolve) => setTimeout(resolve, 4));
    const shown = performance.now() - clock.start;
    await new Promise((resolve) => setTimeout(resolve, 100));
    return { shown, first: clock.first, longestTask: clock.longestTask };
  };
}

/** Samples the resident memory of all the browser's processes, and returns how far it rose, in megabytes. */
async function watchMemory(context) {
  const session = await context.browser().newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const residentOf = ({ id }) => {
    try {
      return (Number(readFileSync(`/proc/${id}/statm`, 'utf8').split(' ')[1]) * 4096) / 1e6;
    } catch {
      return 0;
    }
  };
  const total = () => processInfo.reduce((sum, process) => sum + residentOf(process), 0);
  const before = total();
  let peak = before;
  const timer = setInterval(() => {
    peak = Math.max(peak, total());
  }, 50);
  return () => {
    clearInterval(timer);
    return { memory: peak, memoryAdded: peak - before };
  };
}

/** Runs something in a browser with a new, empty profile on disk. */
export async function inFreshBrowser(work, viewport = VIEWPORT) {
  const context = await chromium.launchPersistentContext(scratchFolder(), {
    ...launchOptions(),
    viewport,
    serviceWorkers: 'block',
  });
  try {
    await context.addInitScript(countGlCalls);
    await context.addInitScript(installClock);
    const [page] = context.pages();
    page.setDefaultTimeout(600_000);
    page.on('pageerror', (error) => console.error(error.message));
    return await work(page, context);
  } finally {
    await context.close();
  }
}

async function timed(page, context, name, whenShown) {
  await page.waitForTimeout(IDLE);
  const stopWatching = await watchMemory(context);
  await page.setInputFiles('input[type=file]', pathOf(name));
  return { ...(await page.evaluate(whenShown)), ...stopWatching() };
}

export const openInThatOpen = (url, name) =>
  inFreshBrowser(async (page, context) => {
    await page.goto(url);
    await page.waitForFunction(() => window.isReady);
    return timed(page, context, name, async () => ({
      ...(await window.shown),
      ...(await window.clock.stop()),
    }));
  });

/** Opens the model, and then, after a new page load, once more. */
export const openInSitewalk = (url, name, times = 2) =>
  inFreshBrowser(async (page, context) => {
    const openings = [];
    while (openings.length < times) {
      await page.goto(`${url}?probe`);
      await page.waitForFunction(() => window.sitewalkProbe);
      await page.evaluate(async () => {
        await window.sitewalk.ready;
        const { session } = window.sitewalkProbe;
        const sample = session.current.value;
        window.showsChosenFile = () => session.current.value !== sample;
      });
      const opening = await timed(page, context, name, async () => {
        await window.sitewalk.ready;
        if (!window.showsChosenFile()) throw new Error('The page was ready before the file was open.');
        // Being pickable is part of the time: the first pick builds the tree over the elements.
        window.sitewalkProbe.viewport.pointUnder([0, 0]);
        return { ...window.sitewalk.stats(), ...(await window.clock.stop()) };
      });
      await page.evaluate(() => window.sitewalkProbe.session.storing);
      openings.push(opening);
    }
    return openings;
  });
