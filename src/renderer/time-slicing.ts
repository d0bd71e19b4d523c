/** Gives a function to await between steps of long work. It lets other tasks run when the work has had its turn. */
export function pauseEvery(milliseconds: number): () => Promise<void> {
  let turnEnds = performance.now() + milliseconds;
  return async () => {
    if (performance.now() < turnEnds) return;
    // A message, since a hidden tab lets timers wait for a second each.
    const { port1, port2 } = new MessageChannel();
    await new Promise((resolve) => {
      port1.onmessage = resolve;
      port2.postMessage(undefined);
    });
    port1.close();
    turnEnds = performance.now() + milliseconds;
  };
}

/** Runs stepwise work to its end without a pause. */
export function allAtOnce<Result>(steps: Generator<void, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
