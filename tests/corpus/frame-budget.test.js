import { expect, it } from 'vitest';
import { walkThrough } from '../bench/frames.js';
import { LARGE } from '../bench/models.js';

it.each(LARGE)(
  '%s stays within a headset’s budget, and looks as it does in full',
  { timeout: 400_000 },
  async (name) => {
    const { drawCalls, triangles, wrong, faults } = await walkThrough(name);
    expect(faults).toEqual([]);
    expect(drawCalls).toBeLessThanOrEqual(80);
    expect(triangles).toBeLessThanOrEqual(750_000);
    expect(triangles, 'something was drawn').toBeGreaterThan(100_000);
    expect(Math.max(...wrong.inside, ...wrong.outside)).toBeLessThanOrEqual(0.02);
  },
);
