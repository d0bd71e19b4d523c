import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { storeyOf } from '../../src/model/element';
import { CORPUS } from '../support/corpus.js';
import { openDrawing } from '../support/drawings.js';
import { openBytes } from '../support/reviewer.js';
import { shownBy } from '../support/shown.js';

const open = (path) => openBytes(readFileSync(join(CORPUS, path)));

/** Each solid's class, storey and box, from west to east. */
const solidsOf = (review) =>
  Object.entries(shownBy(review))
    .map(([id, { className, box }]) => ({
      id,
      className,
      box,
      storey: Math.round(1000 * storeyOf(review.model.find(id))?.elevation) + 0,
    }))
    .sort((a, b) => a.box.reduce((order, value, i) => order || Math.round(100 * (value - b.box[i])), 0));

// The PCERT layers come from another export than their twins: without the kitchen, and with a roof of other ids
// that belongs to the ground floor.
const ONLY_IN_THE_TWIN = ['2e9pghUJbBqR4jTInsONQT'];

const TWINS = [
  ['ifcx/hello-wall.ifcx', 'ifcx/hello-wall.ifc'],
  ...['Architecture', 'Structural', 'Hvac'].map((part) => [
    `ifcx/PCERT_Building-${part}.ifcx`,
    `ifc/PCERT_Building-${part}.ifc`,
  ]),
  ['ifcjson/Bonsai_castle_simple_house.ifcjson', 'ifc/Bonsai_castle_simple_house.ifc'],
  ...['hello_wall_with_door', 'wall-with-opening-and-window'].map((name) => [
    `ifcjson/${name}.json`,
    `ifcjson/${name}.ifc`,
  ]),
];

it.each(TWINS)('%s matches its IFC twin', async (path, twinPath) => {
  const review = await open(path);
  const twin = await open(twinPath);
  const expected = solidsOf(twin)
    .filter(({ id }) => !ONLY_IN_THE_TWIN.includes(id))
    .map(({ id, box, ...rest }) => ({
      id,
      ...rest,
      ...(twin.model.find(id).parent.className === 'IfcRoof' && { id: expect.any(String), storey: 0 }),
      box: box.map((value) => expect.closeTo(value, 2.7)),
    }));
  expect(solidsOf(review)).toEqual(expected);
  expect(review.model.missingElements).toEqual([]);
  const { editor } = await openDrawing('South', review);
  expect(
    editor.projections.of(editor.drawing.value).visible.length +
      editor.projections.of(editor.drawing.value).minor.length,
  ).toBeGreaterThan(0);
});
