/** Gives a function to await between steps of long work. It lets other tasks run when a time slice is used up. */
export function yieldEvery(milliseconds: number): () => Promise<void> {
  let sliceEnd = performance.now() + milliseconds;
  return async () => {
    if (performance.now() < sliceEnd) return;
    await nextTask();
    sliceEnd = performance.now() + milliseconds;
  };
}

/** It waits for a message, since a hidden tab lets timers wait for a second each. */
async function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(undefined);
  });
  port1.close();
}

/** Runs all the steps of a generator without yielding, and gives its result. */
export function runToEnd<Result>(steps: Generator<void, Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}
