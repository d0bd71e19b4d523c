import fc from 'fast-check';
import { expect } from 'vitest';

fc.configureGlobal({ seed: 20261220 });

// ifc-lite prints pages of diagnostics.
for (const level of ['log', 'info', 'debug', 'warn']) {
  const print = console[level];
  console[level] = (...parts) => /^\s*(\[ifc-lite|Ifc\w+: hosts)/i.test(parts[0]) || print(...parts);
}

/** A review's records are a map of another class, whose order and indexes say nothing. */
const isRecords = (value) => value?.constructor?.name === 'IndexedRecords';

expect.addEqualityTesters([
  function (a, b, testers) {
    if (!isRecords(a) && !isRecords(b)) return undefined;
    const [first, second] = [a, b].map((value) => (isRecords(value) ? new Map(value) : value));
    return this.equals(first, second, testers);
  },
]);

expect.extend({
  /** Compares numbers, or nested arrays of them, within a tolerance. */
  toBeNear(received, expected, tolerance = 1e-4) {
    const [got, wanted] = [received, expected].map((value) => [value].flat(Infinity));
    const pass =
      got.length === wanted.length && got.every((value, i) => Math.abs(value - wanted[i]) <= tolerance);
    return {
      pass,
      message: () =>
        `expected ${JSON.stringify(received)} within ${tolerance} of ${JSON.stringify(expected)}`,
    };
  },
});
