import { composeIfcx } from '@ifc-lite/ifcx';
import fc from 'fast-check';
import { validateBytes } from 'gltf-validator';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { writeCsv } from '../../../src/formats/write-csv';
import { mergeImportedLayers } from '../../../src/ifc/encodings/ifcx-stack';
import { globalIdOf, uuidOf } from '../../../src/ifc/global-id';
import { parseIfcSource } from '../../../src/ifc/source/parse-ifc-source';
import { readGltf } from '../../../src/renderer/gltf-reader';
import { exported } from '../../support/drawings.js';
import { bytesOf, IDS, smallIfcx } from '../../support/json-models.js';
import { EVERY_MARKUP } from '../../support/markups.js';
import { openBytes, openSample } from '../../support/reviewer.js';
import { roughly, shownBy } from '../../support/shown.js';

const textOf = (bytes) => Buffer.from(bytes).toString();
const propertiesOf = async (review, name) =>
  Object.fromEntries(
    (await review.platform.propertiesOf(review.element(name))).flatMap((group) =>
      group.properties.map((each) => [`${group.name}.${each.name}`, each.value]),
    ),
  );

it('a GlobalId and its UUID are the same number', () => {
  expect(globalIdOf('ffffffff-ffff-ffff-ffff-ffffffffffff')).toBe('3$$$$$$$$$$$$$$$$$$$$$');
  fc.assert(
    fc.property(fc.uuid(), (uuid) => uuidOf(globalIdOf(uuid)) === uuid),
    { seed: 1 },
  );
});

describe('IFCX', () => {
  it('gets a tree, properties, materials and colours, and names the layers that were not fetched', async () => {
    const review = await openBytes(bytesOf(smallIfcx()));
    const { schema, storeys, warnings } = review.model;
    expect([schema, storeys.map(({ element, elevation }) => [element.name, elevation])]).toEqual([
      'IFC5',
      [['Upstairs', 3]],
    ]);
    expect(warnings).toEqual(['Layers that it imports were not fetched: https://schemas.test/ifc.ifcx.']);
    expect(shownBy(review)).toMatchObject(
      roughly({
        [IDS.wall]: { className: 'IfcWall', box: [9.8, 0, 3, 10, 5, 5.5] },
        [IDS.other]: { className: 'IfcWindow', box: [9.7, 3, 4, 10, 4, 5] },
      }),
    );
    expect(review.model.solids).toHaveLength(5);
    expect(review.element('Wall').body.fragments[0].color).toEqual([0.75, 0.25, 0.25, 1]);
    expect(await propertiesOf(review, 'Wall')).toMatchObject({
      'Properties.IsExternal': 'Yes',
      'Properties.Height': '2.5 m',
    });
    expect(JSON.stringify(await propertiesOf(review, 'Wall'))).toContain('Brick');
    expect(review.element('Window').typeId).toBe(review.element('Other').typeId);
  });

  it('gives every edit and markup back as a layer, which leaves the model’s own nodes alone', async () => {
    const base = bytesOf(smallIfcx());
    const review = await openBytes(bytesOf(smallIfcx()));
    const sill = review.element('Other').children[0].id;
    const commands = [
      { type: 'rotate', ids: [IDS.wall], about: [10, 0, 0], axis: [0, 0, 1], degrees: 30 },
      { type: 'scale', ids: [IDS.other], about: [10, 3, 4], factors: [1, 2, 1] },
      { type: 'move', ids: [sill], by: [0, 0, -0.2] },
      { type: 'duplicate', ids: [IDS.wall], by: [4, 0, 0] },
      { type: 'delete', ids: [IDS.window] },
      { type: 'rename', ids: [IDS.wall], name: 'Gable' },
      { type: 'set-property', ids: [IDS.wall], set: 'Properties', name: 'Height', value: 2.6 },
      { type: 'set-property', ids: [IDS.wall], set: 'Review', name: 'Checked', value: true },
      {
        type: 'propose',
        shape: {
          kind: 'duct',
          path: [
            [0, 0, 4],
            [3, 0, 4],
            [3, 3, 4],
          ],
          width: 0.3,
          height: 0.2,
        },
      },
      ...EVERY_MARKUP,
    ];
    for (const command of commands) review.run(command);
    const layer = await exported(review, 'export', 'As IFCX layer');
    const { imports, data } = JSON.parse(textOf(layer));
    expect([
      imports,
      data.filter(({ path }) => ['type', 'pane', 'sill', 'wall body'].includes(path)),
    ]).toEqual([[{ uri: 'test.ifc' }], []]);
    expect(
      composeIfcx({ data: [...smallIfcx().data, ...data] })
        .get(uuidOf(IDS.wall))
        .attributes.get('bsi::ifc::prop::Name'),
    ).toBe('Gable');

    const reopened = await openBytes(
      await mergeImportedLayers(layer, async (name) => (name === 'test.ifc' ? base : undefined)),
    );
    expect(shownBy(reopened)).toEqual(roughly(shownBy(review)));
    expect(await propertiesOf(reopened, 'Gable')).toMatchObject({
      'Properties.Height': '2.6 m',
      'Review.Checked': 'Yes',
    });
    const markupsOf = (each) => each.markups.map(({ id, kind, text }) => [id, kind, text]);
    expect(markupsOf(reopened)).toEqual(markupsOf(review));
    expect(shownBy(await openBytes(review.exportIfc()))).toEqual(roughly(shownBy(review)));
    await expect(
      parseIfcSource(bytesOf({ header: smallIfcx().header, imports, data: data.slice(0, 1) })),
    ).rejects.toThrow('Open it together with test.ifc');
  });

  it('reports a damaged mesh, and survives nodes that hold each other', async () => {
    const file = smallIfcx();
    file.data.push(
      {
        path: 'wall body',
        attributes: { 'usd::usdgeom::mesh': { points: [[0, 0, 0]], faceVertexIndices: [0, 1, 2] } },
      },
      { path: 'pane', children: { Again: 'type' } },
    );
    expect((await openBytes(bytesOf(file))).model.warnings[1]).toMatch(/A mesh of Wall .* is damaged/);
  });
});

describe('ifcJSON', () => {
  it('carries the sample there and back, with its colours, properties and edits', async () => {
    const review = (await openSample()).run({ type: 'note', at: [1, 2, 1], text: 'Étage "1"' });
    const name = review.model.solids[0].name;
    review.run({ type: 'move', names: [name], by: [1, 0, 0] });
    const json = await review.platform.exportModel(review.model, 'ifcjson');
    expect(JSON.parse(textOf(json)).data).toContainEqual(
      expect.objectContaining({
        type: review.element(name).className,
        globalId: uuidOf(review.element(name).id),
        name,
      }),
    );
    const reopened = await openBytes(
      Buffer.concat([Buffer.from([0xff, 0xfe]), Buffer.from(textOf(json), 'utf16le')]),
    );
    const coloursOf = ({ model }) =>
      Object.fromEntries(model.solids.map(({ id, body }) => [id, body.fragments.map(({ color }) => color)]));
    expect([reopened.model.format, reopened.model.warnings, shownBy(reopened), coloursOf(reopened)]).toEqual([
      'ifcJSON',
      [],
      roughly(shownBy(review)),
      coloursOf(review),
    ]);
    expect(await propertiesOf(reopened, name)).toEqual(await propertiesOf(review, name));
    expect(reopened.records('note')[0].text).toBe('Étage "1"');
    expect(shownBy(await openBytes(await exported(reopened, 'export', 'As ifcJSON')))).toEqual(
      roughly(shownBy(review)),
    );
  });

  it('is read where relations are nested in what they start from, and says what it left out', async () => {
    const storey = {
      type: 'IfcBuildingStorey',
      globalId: 'storey',
      name: "Tom's",
      elevation: 3,
      compositionType: 'X.);#9=IFCWALL(',
    };
    const data = [
      {
        type: 'IfcBuilding',
        globalId: 'building',
        ownerHistory: { ref: 'gone' },
        isDecomposedBy: [{ type: 'IfcRelAggregates', globalId: 'holds', relatedObjects: [storey] }],
      },
      { type: 'IfcUnheardOf', globalId: 'x' },
    ];
    const { model } = await openBytes(bytesOf({ type: 'ifcJSON', schemaIdentifier: 'IFC4', data }));
    expect(model.elements.map(({ name, className, parent }) => [className, name, parent?.className])).toEqual(
      [
        ['IfcBuilding', '', undefined],
        ['IfcBuildingStorey', "Tom's", 'IfcBuilding'],
      ],
    );
    expect(model.warnings).toEqual([
      expect.stringContaining('IfcUnheardOf'),
      expect.stringContaining('does not hold: 1'),
    ]);
  });
});

it.each([
  ['{"header": {"ifcxVersion": "a"}, "data": [{"path": 1}]}', 'damaged at data.0.path'],
  ['{"header": {"ifcxVersion"', 'cut off'],
  ['{"asset": {"version": "2.0"}}', 'glTF'],
  ['[1, 2]', 'neither IFCX nor ifcJSON'],
  [
    `[{"type": "IfcWall", "globalId": "a", "name": ${'['.repeat(50_000)}${']'.repeat(50_000)}}]`,
    'nests too deeply',
  ],
])('JSON that is no model is refused by name: %#', (text, cause) =>
  expect(parseIfcSource(Buffer.from(text))).rejects.toThrow(cause),
);

describe('a GLB', () => {
  const boxOf = (meshes) =>
    [Math.min, Math.max]
      .flatMap((pick) =>
        [0, 1, 2].map((axis) =>
          meshes.flatMap(({ points }) => points).reduce((best, point) => pick(best, point[axis]), pick()),
        ),
      )
      .map(Number);
  const jsonOf = (glb) => JSON.parse(textOf(glb.subarray(20, 20 + Buffer.from(glb).readUInt32LE(12))));

  it('is valid, has each shown element as reviewed with its GlobalId, and reads back in its place', async () => {
    const review = await openSample();
    const [rotated, hidden] = review.model.solids
      .filter(({ className }) => className === 'IfcColumn')
      .map(({ id }) => id);
    review.run({ type: 'rotate', ids: [rotated], about: 'origins', axis: [1, 1, 0], degrees: 30 });
    review
      .run({ type: 'scale', ids: [rotated], about: 'origins', factors: [1, 1, 6] })
      .run({ type: 'hide', ids: [hidden] });
    const glb = await exported(review, 'export', 'GLB');
    expect((await validateBytes(glb)).issues.messages.filter(({ severity }) => severity < 2)).toEqual([]);
    expect(
      jsonOf(glb)
        .nodes.flatMap(({ extras }) => extras?.GlobalId ?? [])
        .sort(),
    ).toEqual(Object.keys(shownBy(review)).sort());
    review.workspace.selection.change([review.model.find(rotated)], 'script');
    const meshes = await readGltf(
      new Blob([await exported(review, 'export', 'GLB of the selection')]),
      async () => undefined,
    );
    expect(boxOf(meshes)).toEqual(roughly(shownBy(review))[rotated].box);
    expect(meshes[0].color).toEqual(
      review.model.find(rotated).body.fragments[0].color.map((value) => expect.closeTo(value, 3)),
    );
  });

  it('of a model far from the origin is recentred, and says by how much', async () => {
    const review = await openBytes(readFileSync('tests/fixtures/small.ifc'));
    review.run({ type: 'move', ids: review.model.solids.map(({ id }) => id), by: [7e6, 0, 0] });
    const { nodes } = jsonOf(await exported(review, 'export', 'GLB'));
    expect([nodes.at(-1).extras.projectOffset[0] > 7e6, Math.abs(nodes[0].matrix[12]) < 100]).toEqual([
      true,
      true,
    ]);
  });
});

describe('a CSV', () => {
  it('has a mark, quotes, and the separator of its region', () => {
    const rows = [['a "b"\nc', -1.5, undefined, 'Étage']];
    expect([false, true].map((hasComma) => textOf(writeCsv(rows, hasComma)))).toEqual([
      '\uFEFF"a ""b""\nc",-1.5,,"Étage"\r\n',
      '\uFEFF"a ""b""\nc";-1,5;;"Étage"\r\n',
    ]);
  });

  it('has no cell that starts a formula, whichever separator it is read with', () => {
    const text = fc.array(fc.constantFrom(...'=+-@＝ \t\r\n,;"a1')).map((letters) => letters.join(''));
    const cellsOf = (cell) =>
      textOf(writeCsv([['x', cell]], false))
        .split(/[,;\t\r\n]/)
        .map((part) => part.replace(/^[\s"]*/, '').replace(/"+$/, ''));
    fc.assert(
      fc.property(text, (cell) =>
        cellsOf(cell).every((part) => !/^[=+@＝-]/.test(part) || /^-[\d.]+(\s|$)/.test(part)),
      ),
      { seed: 1, numRuns: 3000 },
    );
  });

  it('is made of the element table as it is filtered, the measurements and the changes', async () => {
    const review = await openSample();
    const [{ id, name }] = review.model.solids;
    for (const command of [...EVERY_MARKUP, { type: 'rename', ids: [id], name: '=1+1' }]) review.run(command);
    review.rows('search')[0].write('Name="=1+1"');
    const linesOf = async (label) =>
      textOf(await exported(review, 'export', label))
        .trim()
        .split('\r\n');
    expect(await linesOf('Elements')).toEqual([
      '"GlobalId","Name","Type","Storey","Model"',
      expect.stringContaining(`"${id}","'=1+1"`),
    ]);
    expect((await linesOf('Changes'))[1]).not.toContain(`"${name}"`);
    expect((await linesOf('Changes'))[1]).toContain('"Named =1+1"');
    const measurements = await linesOf('Measurements');
    expect([measurements.length, measurements[3]]).toEqual([12, expect.stringMatching(/^"Angle",90,"°"/)]);
  });
});
