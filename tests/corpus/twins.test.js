import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { storeyOf } from '../../src/model/element';
import { CORPUS } from '../support/corpus';
import { openDrawing } from '../support/drafting';
import { openBytes } from '../support/reviewer';
import { roughly, shownBy } from '../support/shown';

const open = (path) => openBytes(readFileSync(join(CORPUS, path)));
const storeysOf = ({ model }) =>
  Object.fromEntries(
    model.solids.map((solid) => [solid.id, storeyOf(solid)?.elevation.toFixed(3).replace('-0.000', '0.000')]),
  );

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
  const [review, twin] = [await open(path), await open(twinPath)];
  const withoutNames = (each) =>
    Object.fromEntries(
      Object.entries(shownBy(each)).map(([id, { className, box }]) => [id, { className, box }]),
    );
  expect(withoutNames(review)).toEqual(roughly(withoutNames(twin)));
  expect(storeysOf(review)).toEqual(storeysOf(twin));
  expect(review.model.leftOver).toEqual([]);
  const { desk } = await openDrawing('South', review);
  expect(
    desk.surveys.of(desk.drawing.value).visible.length + desk.surveys.of(desk.drawing.value).minor.length,
  ).toBeGreaterThan(0);
});
