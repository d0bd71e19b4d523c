import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { fitVolumeToElevation, fitVolumeToStorey } from '../../src/features/drawings/fit-volume';
import { writeDrawing } from '../../src/features/drawings/write-drawing';
import { TICKS } from '../../src/formats/plot/styles';
import { scratchFolder } from '../support/cli.js';
import { check, checkLater, CORPUS, modelPath } from '../support/corpus.js';
import { annotate, exported, openDrawing } from '../support/drawings.js';
import { AWKWARD, EVERY_MARKUP } from '../support/markups.js';
import { openBytes } from '../support/reviewer.js';
import { SAMPLE_PATH } from '../support/sample.js';

const BUILDINGS = readdirSync(join(CORPUS, 'ifc'))
  .map((name) => name.replace(/\.ifc$/, ''))
  .filter((name) => !name.includes('Railway'));
const folder = scratchFolder();
const audits = [];

// The checker runs beside the next model's projection.
afterAll(() => Promise.all(audits), 600_000);

it.each(BUILDINGS)(
  'every storey of %s, and an elevation, gives a DXF that passes the audit',
  { timeout: 300_000 },
  async (name) => {
    const { model, sceneState, editor } = await openBytes(readFileSync(modelPath(name)));
    const framings = [
      ...model.storeys.map((storey) => fitVolumeToStorey(sceneState, storey)),
      fitVolumeToElevation(sceneState, [0, -1, 0]),
    ];
    await Promise.all(audits.splice(0));
    for (const [i, framing] of framings.entries()) {
      const drawing = { type: 'drawing', id: `${i}`, name, ...framing };
      const path = join(folder, `${name}-${i}.dxf`);
      const projectedView = await editor.projections.update(drawing);
      if (i === model.storeys.length)
        expect(
          projectedView.visible.length + projectedView.minor.length,
          'lines in the elevation',
        ).toBeGreaterThan(0);
      writeFileSync(path, await writeDrawing('dxf', { drawing, projectedView }, editor.inputs.value));
      audits.push(checkLater('check-dxf', path));
    }
  },
);

it('a drawing with every kind of annotation passes the audits as DXF, as a sheet and as IFC', async () => {
  const review = await openDrawing();
  for (const tick of TICKS) {
    [review.editor.annotate.style.value] = review.review
      .run({ type: 'style', name: `${AWKWARD} ${tick}`, tick, color: '#22a055' })
      .keys();
    annotate(review, 'Dimension', [0, 10], [16, 10], [8, 11]);
  }
  annotate(annotate(review, 'Angle', [1, 0], [0, 0], [0, 10]), 'Callout', [6, 4], [8, 6], [9, 8]).type(
    AWKWARD,
  );
  annotate(annotate(annotate(review, 'Level', [9, 4]), 'Slope', [9, 4]), 'Text', [3, 3]).type(AWKWARD);
  for (const block of ['Column', 'Door', 'North arrow', 'Scale bar'])
    annotate(review, 'Block')
      .choose('toolOptions', block)
      .mouse.click(review.editor.activeDrawing.value.surface.toProject([0, 0]));
  const audit = (tool, name, bytes, ...more) => {
    writeFileSync(join(folder, name), bytes);
    return check(tool, join(folder, name), ...more);
  };
  const wanted = {
    DIMENSION: 9,
    INSERT: 4,
    HATCH: expect.any(Number),
    MTEXT: expect.any(Number),
    LWPOLYLINE: expect.any(Number),
  };
  expect(JSON.parse(audit('check-dxf', 'all.dxf', await exported(review, 'drawings', 'DXF')))).toMatchObject({
    insunits: 6,
    entities: wanted,
  });
  review.choose('drawings', 'Put on a sheet');
  expect(JSON.parse(audit('check-dxf', 'sheet.dxf', await exported(review, 'sheets', 'DXF')))).toMatchObject({
    insunits: 4,
    entities: wanted,
  });
  expect(audit('check-ifc', 'all.ifc', await review.exportIfc(), '--source', SAMPLE_PATH)).toContain(
    '0 faults',
  );
});

it.each(['Duplex_A_20110907', 'PCERT_Building-Architecture', 'IFC4X3_inch_construction-scheduling'])(
  'drawings and markups are valid in the schema of %s',
  async (name) => {
    const review = await openBytes(readFileSync(modelPath(name)));
    await openDrawing('South', review);
    const { id: drawing, origin } = review.editor.drawing.value;
    for (const command of [
      ...EVERY_MARKUP,
      { type: 'annotation', drawing, kind: 'text', points: [origin], text: AWKWARD },
    ])
      review.run(command);
    writeFileSync(join(folder, 'out.ifc'), await review.exportIfc());
    expect(check('check-ifc', join(folder, 'out.ifc'), '--source', modelPath(name))).toContain('0 faults');
  },
);
