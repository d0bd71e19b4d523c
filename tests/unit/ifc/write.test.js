import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PropertyReader } from '../../../src/ifc/properties/property-reader';
import { storeyOf } from '../../../src/model/element';
import { anyEdit, runOn, shapesAt } from '../../support/edits.js';
import { openBytes, openSample } from '../../support/reviewer.js';
import { expectReopensAsShown, looseEndsIn, recordsIn, textOf } from '../../support/round-trip.js';
import { globalIdOf, smallIfc } from '../../support/small-ifc.js';
import { readWithWebIfc } from '../../support/web-ifc.js';

const CUBES = ['Twin A', 'Twin B', 'Rider', 'Loner'];
const WALL = 'South wall, ground floor';
const DOOR = 'Glazed door 2000 × 2500';
const COLUMN = 'Column C, ground floor';

const countOf = (bytes, type) =>
  [...recordsIn(bytes).values()].filter((instance) => instance.type === type).length;
const gainOf = (review, bytes, type) => countOf(bytes, type) - countOf(review.source.original, type);

async function propertiesOf(review, element) {
  const groups = (await PropertyReader.open(review.source)).groupsOf(element.expressId);
  return groups.flatMap(({ name: set, fromType, properties }) =>
    properties.map(({ name, value }) => `${fromType ? 'type ' : ''}${set}.${name}=${value}`),
  );
}

describe('any sequence of edits reopens as it was shown', () => {
  const check = (open, names, numRuns) =>
    fc.assert(
      fc.asyncProperty(fc.array(anyEdit, { minLength: 1, maxLength: 8, size: 'max' }), async (edits) => {
        const review = await open();
        for (const edit of edits) runOn(review, names, edit);
        fc.pre(review.sceneState.visibleSolids().length > 0);
        const { bytes } = await expectReopensAsShown(review);
        expect(looseEndsIn(bytes)).toEqual([]);
        expect(textOf(review.exportIfc())).toBe(textOf(bytes));
      }),
      { numRuns },
    );

  it.each([
    ['IFC2X3', 'millimetre', [10, 20, 3]],
    ['IFC4', 'foot', [10, 20, 3]],
    ['IFC4X3_ADD2', 'metre', [0, 0, 0]],
  ])('where all share one shape and some a placement, in %s by the %s', (schema, unit, origin) =>
    check(() => openBytes(smallIfc({ schema, unit, origin })), CUBES, 20),
  );

  it('with walls, doors, an assembly and typed furniture', () =>
    check(openSample, [WALL, DOOR, COLUMN, 'Pitched roof', 'South roof slope', 'Handrail'], 20));
});

it('turns an element on the spot 7,000 km from the origin', async () => {
  const origin = [3_500_000.123, 7_000_000.456, 50];
  const review = await openBytes(smallIfc({ origin, unit: 'millimetre' }));
  review.run({ type: 'rotate', names: ['Twin A'], about: origin, axis: [0, 0, 1], degrees: 33 });
  review.run({ type: 'scale', names: ['Twin A', 'Loner'], about: origin, factors: [2, 1, 1] });
  for (const shape of shapesAt(origin)) review.run({ type: 'propose', shape });
  await expectReopensAsShown(review);
});

describe('a door', () => {
  const holesOf = async (review) => {
    await review.workspace.scene.recuts.done;
    const plane = { origin: [0, 0, 0.4], normal: [0, 0, 1] };
    const regions = review.sceneState.cutOf(plane, review.element(WALL)).regions;
    const ends = regions.flatMap(({ region }) =>
      [Math.min, Math.max].map((pick) => pick(...region.outer.map(([x]) => x))),
    );
    return ends.sort((a, b) => a - b).slice(1, -1);
  };

  it('takes its opening along, gets one when copied, and closes it when deleted', async () => {
    const review = await openSample();
    const [left, right] = await holesOf(review);
    expect(right - left).toBeNear(2);
    review.run({ type: 'move', names: [DOOR], by: [0.3, 0, 0] });
    expect(await holesOf(review)).toBeNear([left + 0.3, right + 0.3]);
    review.run({ type: 'duplicate', names: [DOOR], by: [2.5, 0, 0] });
    expect(await holesOf(review)).toBeNear([left + 0.3, right + 0.3, left + 2.8, right + 2.8]);
    review.run({ type: 'delete', names: [DOOR] });
    expect(await holesOf(review)).toBeNear([left + 2.8, right + 2.8]);
    const { bytes } = await expectReopensAsShown(review);
    expect(
      ['IFCDOOR', 'IFCOPENINGELEMENT', 'IFCRELVOIDSELEMENT', 'IFCRELFILLSELEMENT'].map((type) =>
        gainOf(review, bytes, type),
      ),
    ).toEqual([0, 0, 0, 0]);
    for (let step = 0; step < 3; step++) review.toolbox.undo();
    expect(await holesOf(review)).toBeNear([left, right]);
  });
});

describe('a copy', () => {
  it('has the original’s type, properties and material, the storey at its height, and a GlobalId of its own', async () => {
    const review = await openSample();
    const first = globalIdOf('First');
    const second = globalIdOf('Second');
    review.run({ type: 'duplicate', names: [COLUMN], by: [1, 0, 0], newIds: [first] });
    review.run({ type: 'duplicate', ids: [first], by: [0, 0, 3.2], newIds: [second] });
    const { reopened } = await expectReopensAsShown(review);
    const copies = [first, second].map((id) => reopened.model.find(id));
    expect(copies.map((copy) => storeyOf(copy).name)).toEqual(['Ground floor', 'First floor']);
    const comparableProperties = async (element) =>
      (await propertiesOf(reopened, element)).filter((line) => !/^Attributes.(GlobalId|Tag)/.test(line));
    expect(await comparableProperties(copies[1])).toEqual(
      await comparableProperties(reopened.model.find(review.element(COLUMN).id)),
    );
    expect(await comparableProperties(copies[1])).toContain('type Pset_ColumnCommon.FireRating=R 90');
  });

  it('of an assembly is an assembly of its own parts, and outlives its original', async () => {
    const review = await openSample();
    const parts = review.element('Pitched roof').children.length;
    review
      .run({ type: 'duplicate', names: ['Pitched roof'], by: [0, 20, 0] })
      .run({ type: 'delete', names: ['Pitched roof'] });
    const { reopened, bytes } = await expectReopensAsShown(review);
    expect(reopened.element('Pitched roof').children).toHaveLength(parts);
    expect(gainOf(review, bytes, 'IFCRELAGGREGATES')).toBe(0);
  });
});

it('deletes a wall with its openings, doors and windows, and leaves no trace of them', async () => {
  const review = (await openSample()).run({ type: 'delete', names: [WALL] });
  const { bytes } = await expectReopensAsShown(review);
  expect(
    ['IFCWALL', 'IFCOPENINGELEMENT', 'IFCDOOR', 'IFCWINDOW'].map((type) => gainOf(review, bytes, type)),
  ).toEqual([-1, -4, -1, -3]);
  expect(looseEndsIn(bytes)).toEqual([]);
});

it('deletes everything, and keeps the storeys and types', async () => {
  const review = await openSample();
  const built = review.model.elements.filter(
    ({ role, className }) => role === 'physical' && !/Site|Building$|Storey/.test(className),
  );
  const bytes = review.run({ type: 'delete', ids: built.map(({ id }) => id) }).exportIfc();
  expect(looseEndsIn(bytes)).toEqual([]);
  expect(['IFCBUILDINGSTOREY', 'IFCCOLUMNTYPE'].map((type) => gainOf(review, bytes, type))).toEqual([0, 0]);
  expect(countOf(bytes, 'IFCRELDEFINESBYTYPE')).toBe(0);
});

describe('a stretch', () => {
  it('keeps an extrusion an extrusion, and leaves the shape that others share', async () => {
    const review = await openBytes(smallIfc());
    const bytes = review
      .run({ type: 'scale', names: ['Loner'], about: 'origins', factors: [2, 3, 4] })
      .exportIfc();
    expect(textOf(bytes)).toMatch(/IFCRECTANGLEPROFILEDEF\(\.AREA\.,\$,#\d+,3\.,2\.\)/);
    expect([gainOf(review, bytes, 'IFCEXTRUDEDAREASOLID'), gainOf(review, bytes, 'IFCMAPPEDITEM')]).toEqual([
      1, 0,
    ]);
    const exported = await readWithWebIfc(bytes);
    expect(exported.boxNamed('Loner')).toBeNear([9, 18.5, 3, 11, 21.5, 7]);
    expect(exported.boxNamed('Twin A')).toBeNear([9.5, 21.5, 3, 10.5, 22.5, 4]);
  });
});

describe.each(['IFC2X3', 'IFC4', 'IFC4X3_ADD2'])('proposals in %s', (schema) => {
  it('are parametric solids with a class, a storey, a see-through style and an author', async () => {
    const review = await openBytes(smallIfc({ schema, unit: 'millimetre' }));
    review.review.author.value = 'Structures';
    for (const shape of shapesAt([12, 20, 3])) review.run({ type: 'propose', shape });
    const { bytes, reopened } = await expectReopensAsShown(review);
    const proposals = reopened.model.solids.filter(({ name }) => name.startsWith('Proposed'));
    const runs = schema === 'IFC2X3' ? ['IfcFlowSegment'] : ['IfcDuctSegment', 'IfcPipeSegment'];
    expect([...new Set(proposals.map(({ className }) => className))].sort()).toEqual([
      'IfcBuildingElementProxy',
      ...runs,
      'IfcWall',
    ]);
    expect(proposals.map((each) => [storeyOf(each).name, each.body.fragments[0].color[3]])).toEqual(
      Array(7).fill(['Level 1', 0.5]),
    );
    expect(textOf(bytes)).not.toMatch(/FACESET|BREP|MAPPEDITEM/);
    expect(
      ['IFCSPHERE', 'IFCREVOLVEDAREASOLID', 'IFCARBITRARYPROFILEDEFWITHVOIDS'].map((type) =>
        countOf(bytes, type),
      ),
    ).toEqual([1, 6, 1]);
    expect(textOf(bytes)).toContain("IFCPERSON($,'Structures'");
  });
});

describe('a property', () => {
  const shared = `#50=IFCPROPERTYSINGLEVALUE('Width',$,IFCPOSITIVELENGTHMEASURE(0.2),$);
#51=IFCPROPERTYSINGLEVALUE('Count',$,IFCINTEGER(3),$);
#52=IFCPROPERTYSET('${globalIdOf('Set')}',$,'Shared',$,(#50,#51));
#53=IFCRELDEFINESBYPROPERTIES('${globalIdOf('Defines')}',$,$,$,(#30,#31),#52);
`;
  const set = (names, name, value) => ({ type: 'set-property', names, set: 'Shared', name, value });
  const valuesOf = async (review, name) =>
    (await propertiesOf(review, review.element(name))).filter((line) => /Shared|FireRating/.test(line));

  it('changes on one element, though its set is shared, and keeps its measure', async () => {
    const review = await openBytes(smallIfc({ more: shared }));
    review
      .run(set(['Twin A'], 'Width', 0.3))
      .run(set(['Twin A'], 'Count', 4))
      .run(set(['Loner'], 'Note', "It's 高"));
    const { bytes, reopened } = await expectReopensAsShown(review);
    expect(await valuesOf(reopened, 'Twin A')).toEqual(['Shared.Width=0.3 m', 'Shared.Count=4']);
    expect(await valuesOf(reopened, 'Twin B')).toEqual(['Shared.Width=0.2 m', 'Shared.Count=3']);
    expect(await valuesOf(reopened, 'Loner')).toEqual(["Shared.Note=It's 高"]);
    expect(textOf(bytes)).toContain('IFCINTEGER(4)');
  });

  it('leaves no unused set when all who shared it change', async () => {
    const review = (await openBytes(smallIfc({ more: shared }))).run(set(['Twin A', 'Twin B'], 'Width', 0.3));
    expect(looseEndsIn(review.exportIfc())).toEqual([]);
  });

  it('of a type is overridden on the element, and the type keeps its own', async () => {
    const review = (await openSample()).run({
      ...set([COLUMN], 'FireRating', 'R 120'),
      set: 'Pset_ColumnCommon',
    });
    const { reopened } = await expectReopensAsShown(review);
    expect(await valuesOf(reopened, COLUMN)).toEqual([
      'Pset_ColumnCommon.FireRating=R 120',
      'type Pset_ColumnCommon.FireRating=R 90',
    ]);
  });
});
