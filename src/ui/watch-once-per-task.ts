import { computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals-core';

/**
 * Calls back at once, and whenever one of the signals changes. After each call it stops reading them until the running
 * script has ended, so that what they derive is not worked out again for each of a script's thousands of commands.
 */
export function watchOncePerTask(
  inputs: readonly ReadonlySignal<unknown>[],
  listener: () => void,
): () => void {
  const values = computed(() => inputs.map((input) => input.value));
  const isPaused = signal(false);
  let latest: unknown;
  return effect(() => {
    if (isPaused.value || values.value === latest) return;
    latest = values.value;
    untracked(listener);
    isPaused.value = true;
    queueMicrotask(() => {
      isPaused.value = false;
    });
  });
}
