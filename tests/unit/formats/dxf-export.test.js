import { expect, it } from 'vitest';
import { loopArea } from '../../../src/geometry/math/polygon';
import { exported } from '../../support/drawings.js';
import { dxfEntities } from '../../support/dxf.js';
import { openSample } from '../../support/reviewer.js';

const PLAN = { origin: [3, 4, 1.2], normal: [0, 0, 1] };
const entitiesOf = async (review, plane) =>
  dxfEntities(await exported(review.run({ type: 'section', ...plane }), 'export', 'Export DXF'));
const extent = (entities) =>
  [Math.min, Math.max].map((extreme) =>
    [0, 1].map((axis) => extreme(...entities.flatMap(({ points }) => points.map((at) => at[axis])))),
  );

it('has closed, hatched outlines on layers by class, in project coordinates', async () => {
  const entities = await entitiesOf(await openSample(), PLAN);
  const walls = entities.filter(({ layer }) => layer === 'CUT-IfcWall');
  expect(new Set(walls.map(({ type, codes }) => `${type} ${codes[70]}`))).toEqual(new Set(['LWPOLYLINE 1']));
  expect(
    entities.filter(({ layer, type }) => layer === 'CUT-IfcWall-HATCH' && type === 'HATCH'),
  ).toHaveLength(walls.length);
  expect(extent(walls)).toBeNear([
    [0, 0],
    [16, 10],
  ]);
  const outer = (2 * 16 + 2 * 9.4 - 3 * 2.6 - 2 - 6 * 1.6) * 0.3;
  const inner = (9.4 - 2 + 4.55) * 0.15;
  expect(walls.reduce((sum, { points }) => sum + loopArea(points), 0)).toBeNear(outer + inner, 1e-3);
});

it('is not mirrored when the plan looks up, and keeps true heights when upright', async () => {
  const review = await openSample();
  const walls = async (plane) =>
    extent((await entitiesOf(review, plane)).filter(({ layer }) => layer === 'CUT-IfcWall'));
  expect(await walls({ ...PLAN, normal: [0, 0, -1] })).toBeNear([
    [0, 0],
    [16, 10],
  ]);
  expect(await walls({ origin: [8, 1, 5], normal: [0, -1, 0] })).toBeNear(
    [
      [0, 0],
      [16, 8.6],
    ],
    1e-3,
  );
});

it('follows moves, and leaves out what is hidden', async () => {
  const review = await openSample();
  review
    .run({ type: 'isolate', names: ['Column C, ground floor'] })
    .run({ type: 'move', names: ['Column C, ground floor'], by: [0.5, 0, 0] });
  expect(extent((await entitiesOf(review, PLAN)).filter(({ type }) => type === 'LWPOLYLINE'))).toBeNear(
    [
      [7.85, 4.85],
      [8.15, 5.15],
    ],
    0.005,
  );
});

it('takes the markups of its storey, and shows true lengths', async () => {
  const review = (await openSample())
    .run({ type: 'measure', from: [0, 0, 1], to: [16, 0, 1] })
    .run({ type: 'measure', from: [1, 1, 0], to: [4, 1, 4] })
    .run({ type: 'measure', from: [5, 5, 0], to: [5, 5, 2.95] })
    .run({ type: 'note', at: [2, 2, 4], text: 'Upstairs' });
  const markups = (await entitiesOf(review, PLAN)).filter(
    ({ layer, codes }) => codes[1] && layer !== 'ROOMS',
  );
  expect(markups.map(({ type, codes }) => `${type} ${codes[1]}`).sort()).toEqual([
    'DIMENSION 5.000 m',
    'DIMENSION <>',
    'MTEXT 2.950 m',
  ]);
  expect(review.notices.at(-1)).toContain('1 markup lies away from this cut');
});

it('keeps a note’s text as text', async () => {
  const review = (await openSample()).run({
    type: 'note',
    at: [2, 2, 1],
    text: `{\\P} 5%%d ^J\n0\nEOF ${'高'.repeat(200)}`,
  });
  const note = (await entitiesOf(review, PLAN)).find(
    ({ type, layer }) => type === 'MTEXT' && layer === 'NOTES',
  );
  expect(note.text.replace(/ ?\\P(?=高)/g, '')).toBe(`\\{\\\\P\\} 5%{}%d ^ J\\P0\\PEOF${'高'.repeat(200)}`);
  expect(Math.max(...note.codes[3].map((chunk) => Buffer.byteLength(chunk)))).toBeLessThanOrEqual(250);
});

it('says so when there is nothing to draw', async () => {
  const review = (await openSample())
    .run({ type: 'section', origin: [0, 0, -50], normal: [0, 0, 1] })
    .choose('export', 'Export DXF');
  await new Promise(setImmediate);
  expect([review.downloads, review.notices]).toEqual([
    [],
    ['sample-plan.dxf: there is nothing behind that plane to draw'],
  ]);
});
