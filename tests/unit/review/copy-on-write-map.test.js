import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CopyOnWriteMap } from '../../../src/review/copy-on-write-map';

it('acts as a Map does, and no copy sees the changes of another', () => {
  const step = fc.tuple(fc.constantFrom('set', 'set', 'delete', 'copy'), fc.nat(), fc.nat(4200));
  const filled = new CopyOnWriteMap();
  for (let key = 0; key < 4100; key++) filled.set(key, { key });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      const pairs = [[filled.copy(), new Map(filled)]];
      for (const [action, which, key] of steps) {
        const [ours, plain] = pairs[which % pairs.length];
        const value = action === 'set' ? {} : undefined;
        if (action === 'copy') pairs.push([ours.copy(), new Map(plain)]);
        else {
          ours.set(key, value);
          if (value) plain.set(key, value);
          else plain.delete(key);
        }
      }
      const [first, firstPlain] = pairs[0];
      for (const [ours, plain] of pairs) {
        expect([ours.size, [...ours.keys()].length]).toEqual([plain.size, plain.size]);
        expect([...plain].every(([key, value]) => ours.get(key) === value)).toBe(true);
        const keys = new Set([...plain.keys(), ...firstPlain.keys()]);
        const changed = [...keys].filter((key) => plain.get(key) !== firstPlain.get(key));
        expect(new Set(ours.keysChangedSince(first))).toEqual(new Set(changed));
      }
    }),
    { numRuns: 15 },
  );
});
