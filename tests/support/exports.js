import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { dxfEntities } from './dxf.js';
import { MOVED_COLUMN, SAMPLE_PATH } from './sample.js';
import { readWithWebIfc } from './web-ifc.js';

/** The downloads of a review in which the column was moved, one length measured and one note pinned. */
export async function expectReviewInExports(ifc, dxf, { length, note }) {
  expect([ifc.name, dxf.name]).toEqual(['sample-reviewed.ifc', 'sample-plan.dxf']);

  const before = await readWithWebIfc(readFileSync(SAMPLE_PATH));
  const after = await readWithWebIfc(ifc.bytes);
  const changed = [...after.elements].filter(
    ([id, { box }]) => String(box) !== String(before.elements.get(id).box),
  );
  expect(changed.map(([, { name }]) => name)).toEqual([MOVED_COLUMN.name]);
  const centreOf = ([min, max]) => min.map((value, axis) => (value + max[axis]) / 2);
  const shift = centreOf(after.boxNamed(MOVED_COLUMN.name)).map(
    (value, axis) => value - centreOf(before.boxNamed(MOVED_COLUMN.name))[axis],
  );
  expect(shift).toEqual(MOVED_COLUMN.by.map((value) => expect.closeTo(value, 6)));
  expect(after.annotations.map(({ kind, text }) => `${kind} ${text}`)).toEqual([
    `DIMENSION ${length}`,
    `TEXT_LEADER ${note}`,
  ]);

  const entities = dxfEntities(dxf.bytes);
  const onLayer = (layer, type) =>
    entities.filter((entity) => entity.layer === layer && entity.type === type);
  const columnXs = onLayer('CUT-IfcColumn', 'LWPOLYLINE').flatMap(({ points }) => points.map(([x]) => x));
  expect(Math.max(...columnXs)).toBeCloseTo(MOVED_COLUMN.eastFace, 2);
  expect(onLayer('CUT-IfcWall-HATCH', 'HATCH').length).toBeGreaterThan(10);
  expect(
    onLayer('MEASUREMENTS', 'DIMENSION').map(({ codes }) => `${Number(codes[42]).toFixed(3)} m`),
  ).toEqual([length]);
  expect(onLayer('NOTES', 'MTEXT').map(({ text }) => text)).toEqual([note]);
}

export async function expectOneOfEach(page) {
  for (const name of ['Measurements', 'Markup', 'Sections']) {
    await page.getByRole('tab', { name }).click();
    await expect(page.getByRole('tree', { name }).getByRole('treeitem')).toHaveCount(1);
  }
}
