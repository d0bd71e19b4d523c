import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { add } from '../../../src/geometry/math/vector';
import { openBytes, openSample } from '../../support/reviewer.js';
import { globalIdOf, smallIfc } from '../../support/small-ifc.js';
import { readWithWebIfc } from '../../support/web-ifc.js';

const CUBES = ['Twin A', 'Twin B', 'Rider', 'Loner'];
const textOf = (bytes) => Buffer.from(bytes).toString('latin1');

/** Another reader must find every element moved by just what the review shows. */
async function expectExportToMatch(review) {
  const before = await readWithWebIfc(review.source.step.bytes);
  const after = await readWithWebIfc(review.exportIfc());
  for (const solid of review.model.solids) {
    const moved = before.elements
      .get(solid.globalId)
      .box.map((corner) => add(corner, review.sceneState.revision.transformOf(solid).origin));
    expect(after.elements.get(solid.globalId).box).toBeNear(moved);
  }
}

describe('moves', () => {
  it('change nothing when there are none, or when they cancel out', async () => {
    const source = `\uFEFF${smallIfc().replaceAll('\n', '\r\n')}/* the end */`;
    const review = await openBytes(source);
    expect(Buffer.from(review.exportIfc()).toString()).toBe(source);
    for (const by of [0.1, 0.2, -0.3]) review.run({ type: 'move', names: ['Loner'], by: [by, 0, 0] });
    expect(Buffer.from(review.exportIfc()).toString()).toBe(source);
  });

  it('leave in place what shares the placement record, or hangs from it', async () => {
    const review = (await openBytes(smallIfc())).run({ type: 'move', names: ['Twin A'], by: [1, 0, 0] });
    const exported = await readWithWebIfc(review.exportIfc());
    expect(CUBES.map((name) => exported.boxNamed(name)[0])).toBeNear([
      [10.5, 21.5, 3],
      [9.5, 21.5, 3],
      [9.5, 23.5, 3],
      [9.5, 19.5, 3],
    ]);
  });

  it('touch one record of the source for an element with a placement of its own', async () => {
    const review = (await openBytes(smallIfc())).run({ type: 'move', names: ['Loner'], by: [1, 0, 0] });
    const lines = textOf(review.exportIfc()).split('\n');
    expect(
      smallIfc()
        .split('\n')
        .filter((line) => !lines.includes(line)),
    ).toEqual(['#23=IFCLOCALPLACEMENT(#11,#5);']);
  });

  it.each(['metre', 'millimetre', 'foot'])(
    'land right for any mix of shared placements, by the %s',
    async (unit) => {
      const by = fc.tuple(...Array(3).fill(fc.integer({ min: -2, max: 2 })));
      await fc.assert(
        fc.asyncProperty(
          fc.array(fc.record({ names: fc.subarray(CUBES, { minLength: 1 }), by }), { maxLength: 4 }),
          async (moves) => {
            const review = await openBytes(smallIfc({ unit }));
            for (const move of moves) review.run({ type: 'move', ...move });
            await expectExportToMatch(review);
          },
        ),
        { numRuns: 25 },
      );
    },
  );

  it('take openings, doors, windows and parts along', async () => {
    const review = await openSample();
    review.run({
      type: 'move',
      names: ['East wall, first floor', 'Pitched roof', 'South wall, ground floor'],
      by: [0.4, -0.3, 0.2],
    });
    review.run({ type: 'move', names: ['Glazed door 2000 × 2500', 'Handrail'], by: [0, -1, 0] });
    await expectExportToMatch(review);
  });

  it('keep a millimetre 7,000 km from the origin', async () => {
    const origin = [3_500_000.123, 7_000_000.456, 50];
    const review = (await openBytes(smallIfc({ origin, unit: 'millimetre' }))).run({
      type: 'move',
      names: ['Twin A'],
      by: [0.001, 0, 0],
    });
    expect((await readWithWebIfc(review.exportIfc())).boxNamed('Twin A')[0]).toBeNear(
      add(origin, [-0.499, 1.5, 0]),
      1e-5,
    );
  });

  it('tell apart elements that have the same GlobalId', async () => {
    const review = await openBytes(smallIfc().replace(globalIdOf('Loner'), globalIdOf('Twin A')));
    expect(review.element('Loner').id).toBe(`${globalIdOf('Twin A')}#33`);
    review.run({ type: 'move', names: ['Loner'], by: [1, 0, 0] });
    const reopened = await openBytes(review.exportIfc());
    expect(['Twin A', 'Loner'].map((name) => reopened.element(name).box.min[0])).toBeNear([9.5, 10.5]);
  });
});

describe.each([
  ['IFC2X3', 'millimetre', 0.001],
  ['IFC4', 'foot', 0.3048],
  ['IFC4X3_ADD2', 'metre', 1],
])('markups in %s by the %s', (schema, unit, size) => {
  const text = "Tür's \\ height; 高さ 😀 #1=IFCWALL();\nSecond line";
  const marked = async () =>
    (await openBytes(smallIfc({ schema, unit })))
      .run({ type: 'measure', from: [10, 20, 3], to: [10, 23, 7] })
      .run({ type: 'note', at: [10, 20, 4], text });

  it('come out as annotations, with their geometry and words', async () => {
    const { annotations } = await readWithWebIfc((await marked()).exportIfc());
    const [dimension, note] = annotations.sort((a, b) => a.kind.localeCompare(b.kind));
    const inMetres = (point) => point.map((value) => value * size);
    expect([dimension.kind, dimension.text, note.kind, note.text]).toEqual([
      'DIMENSION',
      '5.000 m',
      'TEXT_LEADER',
      text,
    ]);
    expect(dimension.points.map(inMetres)).toBeNear(
      [
        [10, 20, 3],
        [10, 23, 7],
      ],
      1e-6,
    );
    expect(inMetres(note.points.at(-1))).toBeNear([10, 20, 4], 1e-6);
  });

  it('are the same from one export to the next, in ASCII, and add no element', async () => {
    const review = await marked();
    expect(textOf(review.exportIfc())).toBe(textOf(review.exportIfc()));
    expect(textOf(review.exportIfc())).toMatch(/^[ -~\n]*$/);
    expect((await openBytes(review.exportIfc())).model.solids).toHaveLength(4);
  });
});

it('keeps whole the records of an export in format 1, when that is reviewed and exported again', async () => {
  const fixture = readFileSync(new URL('../../fixtures/exported-format-1.ifc', import.meta.url));
  const review = (await openBytes(fixture)).run({ type: 'note', at: [0, 0, 0], text: 'Second round' });
  const { annotations } = await readWithWebIfc(review.exportIfc());
  expect(annotations.map(({ text }) => text).sort()).toEqual(['2.000 m', 'Größe prüfen', 'Second round']);
  expect(textOf(review.exportIfc()).match(/IFCAPPLICATION/g)).toHaveLength(1);
});
