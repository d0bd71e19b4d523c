const NAMES = ['RunTask', 'frame start', 'frame'];

/**
 * Traces the page's main thread. The function that it returns stops that. It gives, for each `frame` mark, the
 * milliseconds of every other task since the frame before, and the processor time that the thread spent in the frame.
 */
export async function traceTasks(context, page) {
  const devtools = await context.newCDPSession(page);
  const events = [];
  devtools.on('Tracing.dataCollected', ({ value }) => {
    for (const event of value) if (NAMES.includes(event.name)) events.push(event);
  });
  const includedCategories = ['disabled-by-default-devtools.timeline', 'blink.user_timing'];
  await devtools.send('Tracing.start', { traceConfig: { includedCategories, excludedCategories: ['*'] } });
  return async () => {
    const completed = new Promise((resolve) => devtools.once('Tracing.tracingComplete', resolve));
    await devtools.send('Tracing.end');
    await completed;
    events.sort((a, b) => a.ts - b.ts);
    const processorTimes = processorTimesOf(events);
    return tasksBeforeFrames(events).map((tasks, index) => ({ tasks, processorTime: processorTimes[index] }));
  };
}

/** Unlike the time on the clock, it leaves out what other processes take, and any wait for the GPU. */
function processorTimesOf(events) {
  const times = [];
  let start;
  for (const { name, tts } of events) {
    if (name === 'frame start') start = tts;
    if (name === 'frame') times.push((tts - start) / 1000);
  }
  return times;
}

function tasksBeforeFrames(events) {
  const marks = events.filter(({ name }) => name === 'frame');
  const [{ pid, tid, ts: start }] = marks;
  const tasks = events.filter((event) => event.pid === pid && event.tid === tid && event.dur !== undefined);
  const before = marks.map(() => []);
  let next = 0;
  for (const { ts, dur } of tasks) {
    while (next < marks.length && marks[next].ts < ts) next++;
    if (next === marks.length) break;
    const isFrame = marks[next].ts <= ts + dur;
    if (!isFrame && ts > start) before[next].push(dur / 1000);
  }
  return before;
}
