import { signal } from '@preact/signals-core';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { slicedComputed } from '../../../src/interaction/sliced-computed';

let now = 0;
beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  vi.spyOn(performance, 'now').mockImplementation(() => now);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** Doubles a number in ten steps, each of which uses up a slice. */
function doubling(isSpread) {
  const input = signal(1);
  const steps = [];
  function* double(number) {
    for (let step = 0; step < 10; step++) {
      steps.push(number);
      now += 5;
      yield;
    }
    return 2 * number;
  }
  const doubled = slicedComputed(
    () => double(input.value),
    () => isSpread,
  );
  return { input, steps, doubled };
}

it('works at once where it need not be spread', () => {
  expect(doubling(false).doubled.value).toBe(2);
});

it('keeps its value while it works on the next, and drops work that is outdated', () => {
  const { input, steps, doubled } = doubling(true);
  const seen = [];
  doubled.subscribe((value) => seen.push(value));
  expect(steps).toEqual([1]);
  vi.runAllTimers();
  input.value = 2;
  vi.advanceTimersToNextTimer();
  input.value = 3;
  expect(doubled.value).toBe(2);
  vi.runAllTimers();
  expect(seen).toEqual([undefined, 2, 6]);
  expect(steps.filter((number) => number === 2)).toEqual([2]);
});
