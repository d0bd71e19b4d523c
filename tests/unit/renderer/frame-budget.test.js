import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { LEVEL_ERRORS } from '../../../src/geometry/mesh/shape';
import { AdaptiveQuality } from '../../../src/renderer/adaptive-quality';
import { cellOf } from '../../../src/renderer/model/batching/cells';
import { levelOfDetailAt, planDraws } from '../../../src/renderer/model/culling/draw-plan';
import { OcclusionCuller } from '../../../src/renderer/model/culling/occlusion-culler';
import { openSample } from '../../support/reviewer.js';

describe('a draw plan', () => {
  // A street of cells 3 m apart, with the eye somewhere along it and any of them out of sight.
  const cell = fc.record({ isInView: fc.boolean(), triangles: fc.integer({ min: 1, max: 6000 }) });
  const cells = fc
    .tuple(fc.array(cell, { minLength: 1, maxLength: 300, size: 'max' }), fc.nat(900))
    .map(([row, eye]) =>
      row.map(({ isInView, triangles }, i) => ({
        triangles,
        distance: isInView ? Math.abs(3 * i - eye) : undefined,
      })),
    );
  const batchOf = (row) => ({
    pass: 'solid',
    cells: row,
    indexCounts: LEVEL_ERRORS.map((_, level) =>
      row.map(({ triangles }) => 3 * Math.ceil(triangles / 3 ** level)),
    ),
  });
  const levelsDrawn = ({ ranges }, cell) =>
    ranges.filter(({ from, to }) => from <= cell && cell < to).map(({ level }) => level);

  it('keeps to its budget, draws each cell in view once, and keeps all within 5 m in full', () => {
    fc.assert(
      fc.property(cells, (row) => {
        const plan = planDraws([batchOf(row)], ({ distance }) => distance, {
          error: 0.001,
          triangles: 100_000,
          drawCalls: 20,
        });
        expect(plan.triangles).toBeLessThanOrEqual(100_000);
        expect(plan.ranges.length).toBeLessThanOrEqual(20);
        row.forEach(({ distance }, cell) => {
          if (distance !== undefined)
            expect(levelsDrawn(plan, cell)).toEqual([distance < 5 ? 0 : expect.any(Number)]);
        });
      }),
      { endOnFailure: true },
    );
  });

  it('is never coarser than its error allows while there are triangles to spare', () => {
    fc.assert(
      fc.property(cells, (row) => {
        const plan = planDraws([batchOf(row)], ({ distance }) => distance, {
          error: 0.001,
          triangles: Infinity,
          drawCalls: 10,
        });
        expect(plan.isCoarsened).toBe(false);
        row.forEach(({ distance }, cell) => {
          if (distance !== undefined)
            expect(levelsDrawn(plan, cell)[0]).toBeLessThanOrEqual(levelOfDetailAt(distance, 0.001));
        });
      }),
      { endOnFailure: true },
    );
  });
});

describe('occlusion', () => {
  const EYE = [5, 3, 1.6];
  const probeAt = (min) => ({ elements: [], box: { min, max: min.map((value) => value + 1) } });
  async function hiddenOf(probes, ...commands) {
    const review = await openSample();
    for (const command of commands) review.run(command);
    const occlusion = new OcclusionCuller();
    // A teleport's fade lasts this many frames.
    for (let frame = 0; frame < 12; frame++)
      occlusion.update(EYE, review.sceneState, [cellOf(review.model.solids), ...probes]);
    return { hidden: probes.map((probe) => occlusion.hides(probe)), occlusion, review };
  }
  const behindWall = probeAt([9, 30, 1]);
  const behindGlass = probeAt([5.5, -20, 1]);
  const aboveCeiling = probeAt([5, 3, 30]);

  it('hides what is behind walls and floors, but not behind glass', async () => {
    expect((await hiddenOf([behindWall, behindGlass, aboveCeiling])).hidden).toEqual([true, false, true]);
  });

  it('obeys hiding, moves and sections', async () => {
    const wall = ['North wall, ground floor', 'Stair from ground floor'];
    expect((await hiddenOf([behindWall], { type: 'hide', names: wall })).hidden).toEqual([false]);
    expect((await hiddenOf([behindWall], { type: 'move', names: wall, by: [50, 0, 0] })).hidden).toEqual([
      false,
    ]);
    expect(
      (await hiddenOf([aboveCeiling], { type: 'section', origin: [0, 0, 2], normal: [0, 0, 1] })).hidden,
    ).toEqual([false]);
  });

  it('hides nothing straight after a jump', async () => {
    const { occlusion, review } = await hiddenOf([behindWall]);
    occlusion.update([9, 20, 1.6], review.sceneState, [behindWall]);
    expect(occlusion.hides(behindWall)).toBe(false);
  });
});

it('adaptive quality gives up detail on slow frames, and takes it back on quick ones', () => {
  const quality = new AdaptiveQuality(100, 1000);
  const after = (frames, frameTime) => {
    for (let i = 0; i < frames; i++) quality.report(frameTime, 14);
    return quality.triangles;
  };
  expect([after(3, 28) < 400, after(50, 28), after(10, 14) < 120, after(1000, 14)]).toEqual([
    true,
    100,
    true,
    1000,
  ]);
});
