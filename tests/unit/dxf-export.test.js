import { expect, it } from 'vitest';
import { drawSection } from '../../src/drawing/section-drawing';
import { writeDxf } from '../../src/exchange/dxf/write-dxf';
import { loopArea } from '../../src/geometry/polygon';
import { dxfEntities } from '../support/dxf';
import { openSample } from '../support/reviewer';

const PLAN = { origin: [3, 4, 1.2], normal: [0, 0, 1] };
const draw = (review, plane) =>
  drawSection(review.arrangement, plane, [...review.records('measurement'), ...review.records('note')]);
const entitiesOf = (review, plane) => dxfEntities(writeDxf(draw(review, plane)));
const extent = (entities) =>
  [Math.min, Math.max].map((end) =>
    [0, 1].map((axis) => end(...entities.flatMap(({ points }) => points.map((at) => at[axis])))),
  );

it('has closed, hatched outlines on layers by class, in project coordinates', async () => {
  const entities = entitiesOf(await openSample(), PLAN);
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
  const walls = (plane) => extent(entitiesOf(review, plane).filter(({ layer }) => layer === 'CUT-IfcWall'));
  expect(walls({ ...PLAN, normal: [0, 0, -1] })).toBeNear([
    [0, 0],
    [16, 10],
  ]);
  expect(walls({ origin: [8, 1, 5], normal: [0, -1, 0] })).toBeNear(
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
  expect(extent(entitiesOf(review, PLAN).filter(({ type }) => type === 'LWPOLYLINE'))).toBeNear(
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
  const markups = entitiesOf(review, PLAN).filter(({ codes }) => codes[1]);
  expect(markups.map(({ type, codes }) => `${type} ${codes[1]}`).sort()).toEqual([
    'DIMENSION 5.000 m',
    'DIMENSION <>',
    'MTEXT 2.950 m',
  ]);
  expect(draw(review, PLAN).markupsLeftOut).toBe(1);
});

it('keeps a note’s text as text', async () => {
  const review = (await openSample()).run({
    type: 'note',
    at: [2, 2, 1],
    text: `{\\P} 5%%d ^J\n0\nEOF ${'高'.repeat(200)}`,
  });
  const note = entitiesOf(review, PLAN).find(({ type }) => type === 'MTEXT');
  expect(note.text).toBe(`\\{\\\\P\\} 5%{}%d ^ J\\P0\\PEOF ${'高'.repeat(200)}`);
  expect(Math.max(...note.codes[3].map((piece) => Buffer.byteLength(piece)))).toBeLessThanOrEqual(250);
});

it('says so when the cut meets nothing', async () => {
  const review = await openSample();
  expect(() => draw(review, { ...PLAN, origin: [0, 0, 50] })).toThrow('the cut at +50.000 m meets nothing');
});
