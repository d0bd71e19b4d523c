import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { boxCentre } from '../../src/geometry/math/box';
import { add } from '../../src/geometry/math/vector';
import { PropertyReader } from '../../src/ifc/properties/property-reader';
import { entrancePose } from '../../src/interaction/navigation/spawn-points';
import { Revision } from '../../src/review/edits/revision';
import { scratchFolder, sitewalk } from '../support/cli.js';
import { check, modelPath, referenceBoxes } from '../support/corpus.js';
import { exported } from '../support/drawings.js';
import { openBytes } from '../support/reviewer.js';
import { SAMPLE_PATH } from '../support/sample.js';
import { readWithWebIfc } from '../support/web-ifc.js';

const MODELS = [
  'AC20-FZK-Haus',
  'Duplex_A_20110907',
  'Duplex_Electrical_feet',
  'DigitalHub_ARC',
  'PCERT_Building-Architecture',
  'IFC4X3_inch_construction-scheduling',
];
const BY = [0.5, -0.25, 0.1];
const withCarried = (elements) => new Revision([]).withDependents(elements);
const folder = scratchFolder();

describe.each(MODELS)('%s', (name) => {
  const source = modelPath(name);
  let review;
  let target;
  beforeAll(async () => {
    review = await openBytes(readFileSync(source));
    // The element that carries most is the hardest to move right.
    const candidates = referenceBoxes(name)
      .filter(({ type }) => type !== 'IfcSite')
      .map(({ globalId }) => review.model.find(globalId));
    target = candidates.reduce((a, b) => (withCarried([b]).size > withCarried([a]).size ? b : a));
  });
  const apply = (commands) => {
    const [list, output] = ['commands.json', 'out.ifc'].map((file) => join(folder, file));
    writeFileSync(list, JSON.stringify(commands));
    expect(sitewalk('apply', source, list, '-o', output)).toMatchObject({ status: 0, stderr: '' });
    return output;
  };

  it('has its elements within 5 mm of the reference', () => {
    const { elements } = JSON.parse(sitewalk('inspect', source, '--json').stdout);
    const boxes = new Map(elements.map(({ globalId, min, max }) => [globalId, [min, max]]));
    for (const { globalId, box } of referenceBoxes(name))
      expect(boxes.get(globalId), globalId).toBeNear(box, 0.005);
  });

  it('exports byte for byte with no edits', () => {
    expect(readFileSync(apply([])).equals(readFileSync(source))).toBe(true);
  });

  it('exports a move and markups that fit the schema, with everything else where it was', async () => {
    const { min, max } = target.box;
    const output = apply([
      { type: 'move', ids: [target.globalId], by: BY },
      { type: 'note', at: max, text: "Prüfen: it's \\ 😀" },
      { type: 'measure', from: min, to: max },
    ]);
    expect(check('check-ifc', output, '--source', source)).toMatch(
      /^0 faults; \d+ added, [1-9]\d* changed, 0 removed/,
    );
    const before = await readWithWebIfc(readFileSync(source));
    const after = await readWithWebIfc(readFileSync(output));
    const moved = new Set([...withCarried([target])].map(({ globalId }) => globalId));
    expect([...after.elements.keys()]).toEqual([...before.elements.keys()]);
    expect(before.elements.has(target.globalId)).toBe(true);
    for (const [id, { box }] of before.elements) {
      expect(after.elements.get(id).box, id).toBeNear(
        moved.has(id) ? box.map((corner) => add(corner, BY)) : box,
        0.001,
      );
    }
    expect(after.annotations.map(({ text }) => text)).toContain("Prüfen: it's \\ 😀");
  });

  it('gives a plan, and a section with markups, that pass the audit', async () => {
    const output = join(folder, 'plan.dxf');
    const centre = boxCentre(target.box);
    expect(sitewalk('plan', source, '--cut-height', centre[2].toFixed(3), '-o', output).status).toBe(0);
    const plan = JSON.parse(check('check-dxf', output));
    expect(plan.insunits).toBe(6);
    expect(plan.entities.HATCH).toBeGreaterThan(0);

    review
      .run({ type: 'note', at: centre, text: '高さ {check}' })
      .run({ type: 'measure', from: target.box.min, to: target.box.max });
    review.run({ type: 'section', origin: centre, normal: [0, -1, 0] });
    writeFileSync(output, await exported(review, 'export', 'Export DXF'));
    expect(JSON.parse(check('check-dxf', output)).entities).toMatchObject({
      DIMENSION: 1,
      MTEXT: expect.any(Number),
    });
  });

  it('has properties for every element, and a place to stand', async () => {
    const reader = await PropertyReader.open(review.source);
    for (const { expressId, globalId } of review.model.solids) {
      expect(reader.groupsOf(expressId)[0].properties).toContainEqual({ name: 'GlobalId', value: globalId });
    }
    const [, , floor] = entrancePose(review.sceneState).feet;
    expect(floor).toBeGreaterThanOrEqual(review.model.box.min[2] - 0.001);
    expect(floor).toBeLessThan(review.model.box.max[2] - 1);
  });
});

it('moves a column off its grid', async () => {
  const source = modelPath('IFC4X3_grid-placement');
  const review = await openBytes(readFileSync(source));
  const column = review.model.solids.find(({ className }) => className === 'IfcColumn');
  const output = join(folder, 'grid.ifc');
  writeFileSync(output, review.run({ type: 'move', ids: [column.id], by: BY }).exportIfc());
  check('check-ifc', output, '--source', source);
  const { box } = (await readWithWebIfc(readFileSync(output))).elements.get(column.id);
  expect(box).toBeNear([add(column.box.min, BY), add(column.box.max, BY)], 0.005);
});

it('finds no fault in the sample', () => {
  expect(check('check-ifc', SAMPLE_PATH)).toMatch(/^0 faults/);
});
