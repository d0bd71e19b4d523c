import { computed, type ReadonlySignal, signal, untracked } from '@preact/signals-core';

/** In milliseconds. */
const SLICE_TIME = 1;
/** In milliseconds. It lets about one slice come between two frames. */
const PAUSE = 10;

/**
 * A computed signal whose work can be spread over time. It keeps its previous value until the work is done, and is
 * undefined before the first. Work that is outdated is dropped.
 *
 * @param start reads the signals that the value depends on, and returns the steps that work it out
 * @param isSpread whether to spread the work now. If not, it is all done at once
 */
export function slicedComputed<Value>(
  start: () => Generator<void, Value>,
  isSpread: () => boolean,
): ReadonlySignal<Value | undefined> {
  const wanted = computed(start);
  const finishedCount = signal(0);
  let running: Generator<void, Value> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let value: Value | undefined;

  /** Returns true when the work is done. */
  function runSlice(steps: Generator<void, Value>): boolean {
    const deadline = isSpread() ? performance.now() + SLICE_TIME : Infinity;
    let step = steps.next();
    while (!step.done && performance.now() < deadline) step = steps.next();
    if (step.done) value = step.value;
    else timer = setTimeout(() => runLaterSlice(steps), PAUSE);
    return step.done === true;
  }

  function runLaterSlice(steps: Generator<void, Value>): void {
    if (runSlice(steps)) finishedCount.value++;
  }

  return computed(() => {
    // Reading the count brings the value here once a later slice has finished it.
    void finishedCount.value;
    const steps = wanted.value;
    if (steps !== running) {
      running = steps;
      clearTimeout(timer);
      // The frame that changed the inputs has enough to do, and the previous value will serve it.
      if (value !== undefined && isSpread()) timer = setTimeout(() => runLaterSlice(steps), PAUSE);
      else untracked(() => runSlice(steps));
    }
    return value;
  });
}
