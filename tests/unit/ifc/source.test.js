import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { summarise } from '../../../src/formats/model-summary';
import { PropertyReader } from '../../../src/ifc/properties/property-reader';
import { LARGEST_FILE } from '../../../src/ifc/source/limits';
import { parseIfcSource } from '../../../src/ifc/source/parse-ifc-source';
import { openBytes } from '../../support/reviewer.js';
import { globalIdOf, smallIfc } from '../../support/small-ifc.js';

const NAME = "Étage d'été § 5";
const named = (written) => smallIfc().replace("'Loner'", () => `'${written}'`);
const RAW = named("Étage d''été § 5");
const CLEAN = named("\\X2\\00C9\\X0\\tage d''\\X2\\00E9\\X0\\t\\X2\\00E9\\X0\\ \\X2\\00A7\\X0\\ 5");
const zipped = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])));

describe('a file as it is really saved gives the same result as a clean one', () => {
  it.each([
    ['UTF-8', RAW],
    ['UTF-8 with a mark', `\uFEFF${RAW}`],
    ['UTF-16, little end first', Buffer.from(`\uFEFF${RAW}`, 'utf16le')],
    ['UTF-16, big end first', Buffer.from(`\uFEFF${RAW}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(RAW, 'utf16le')],
    ['Windows-1252', Buffer.from(RAW, 'latin1')],
    ['other escapes', named("\\X\\C9tage d''\\PA\\\\S\\it\\X4\\000000E9\\X0\\ \\S\\' 5")],
    [
      'lower case',
      CLEAN.replace(/'(?:[^']|'')*'|([^']+)/g, (whole, outside) => outside?.toLowerCase() ?? whole),
    ],
    ['CR LF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['no line ends', CLEAN.replaceAll('\n', '')],
    ['blank lines and a comment first', `\n\n  /* Saved by hand; it's fine */\n${CLEAN}`],
    ['spaces and comments within', CLEAN.replaceAll('=IFC', ' = /* #1; */ IFC').replaceAll(',#', ' ,\n #')],
    [
      'a zip with folders and system files',
      zipped({
        'a/': '',
        'a/b/HOUSE.IFC': CLEAN,
        '__MACOSX/a/b/._HOUSE.IFC': 'litter',
        '.DS_Store': 'litter',
        'a/read me.txt': 'Hello',
      }),
    ],
    ['a zip in a zip', zipped({ 'house.ifczip': zipped({ 'house.ifc': CLEAN }) })],
  ])('%s', async (_, content) => {
    const outcome = async (bytes) => {
      const review = await openBytes(bytes);
      const [{ properties }] = (await PropertyReader.open(review.source)).groupsOf(33);
      review
        .run({ type: 'move', ids: [globalIdOf('Loner')], by: [1, 0, 0] })
        .run({ type: 'note', at: [0, 0, 0], text: 'Größe' });
      const exported = await openBytes(review.exportIfc());
      const notes = [...exported.source.step.instancesOfType('IfcTextLiteralWithExtent')].map(
        ({ values }) => values[0],
      );
      return { summary: summarise(review.model), properties, exported: summarise(exported.model), notes };
    };
    const result = await outcome(content);
    expect(result.properties).toContainEqual({ name: 'Name', value: NAME });
    expect(result).toEqual(await outcome(CLEAN));
  });

  it.each(['IFC2X_FINAL', 'IFC2X2_FINAL', 'ifc2x3', 'IFC4X1', 'IFC4X3_RC4', 'IFC4_ADD2'])(
    'the schema name %s',
    async (schema) => {
      const review = await openBytes(smallIfc({ schema }));
      expect(review.model.report.meshedBy).toEqual({ 'web-ifc': 4, 'ifc-lite': 0 });
      expect((await PropertyReader.open(review.source)).groupsOf(33)[0].properties).toContainEqual({
        name: 'Name',
        value: 'Loner',
      });
    },
  );

  it('and with no edits comes back as it was saved', async () => {
    const utf16 = Buffer.from(`\uFEFF${RAW}`, 'utf16le');
    expect(Buffer.from((await openBytes(utf16)).exportIfc())).toEqual(utf16);
    expect(Buffer.from((await openBytes(zipped({ 'a.ifc': RAW }))).exportIfc()).toString()).toBe(RAW);
  });
});

describe('a faulty model opens, and says what is wrong', () => {
  const problems = async (text) => {
    const { model } = await openBytes(text);
    return { shown: model.solids.map(({ name }) => name), warnings: model.warnings.join(' ') };
  };

  it('with a placement that runs in a circle', async () => {
    const { shown, warnings } = await problems(
      smallIfc().replace('#21=IFCLOCALPLACEMENT(#11', '#21=IFCLOCALPLACEMENT(#22'),
    );
    expect(shown).toEqual(['Loner']);
    expect(warnings).toContain(`${globalIdOf('Rider')} is missing: its placement is relative to itself`);
  });

  it('with a body that points at nothing', async () => {
    const more =
      "#50=IFCSHAPEREPRESENTATION(#6,'Body','SweptSolid',(#999));\n#51=IFCPRODUCTDEFINITIONSHAPE($,$,(#50));\n";
    const { shown, warnings } = await problems(smallIfc({ more }).replace('#23,#18', '#23,#51'));
    expect(shown).toEqual(['Twin A', 'Twin B', 'Rider']);
    expect(warnings).toContain(`${globalIdOf('Loner')} is missing`);
  });

  it('with a representation that is not in the file', async () => {
    expect((await problems(smallIfc().replace('#23,#18', '#23,#999'))).warnings).toContain(
      `${globalIdOf('Loner')} is missing`,
    );
  });

  it('with no storeys, no GlobalId, and parts that contain each other', async () => {
    const more =
      "#50=IFCRELAGGREGATES('1',$,$,$,#30,(#31));\n#51=IFCRELAGGREGATES('2',$,$,$,#31,(#30,#999));\n";
    const text = smallIfc({ more })
      .replace(/#12=.*\n/, '')
      .replace(`'${globalIdOf('Loner')}'`, '$');
    const review = (await openBytes(text))
      .run({ type: 'move', ids: ['#33'], by: [1, 0, 0] })
      .run({ type: 'note', at: [0, 0, 0], text: 'A' });
    expect(review.model.warnings).toEqual([expect.stringContaining('Missing or repeated GlobalIds: 1')]);
    expect(summarise((await openBytes(review.exportIfc())).model).elements[3]).toMatchObject({
      storey: null,
      min: [10.5, 19.5, 3],
    });
  });
});

describe('what cannot be opened is named', () => {
  const claimingSize = (size, level) => {
    const archive = Buffer.from(zipSync({ 'a.ifc': Buffer.from(CLEAN) }, { level }));
    archive.writeUInt32LE(size, archive.indexOf('PK\x01\x02') + 24);
    return archive;
  };
  it.each([
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Revit file.*Export, IFC/],
    ['AC1032\0\0\0', /DWG drawing. Export it as IFC/],
    ['<?xml version="1.0"?>\n<ifcXML xmlns="x">', /ifcXML. Export the model again/],
    ['version https://git-lfs.github.com/spec/v1\noid sha256:0', /Git LFS pointer.*git lfs pull/],
    [zipped({ 'a.txt': 'a', 'b.txt': 'b' }), /holds no IFC file/],
    [zipped({ 'a.ifc': CLEAN, 'b.ifc': CLEAN }), /holds 2 models \(a.ifc, b.ifc\)/],
    [zipped({ 'a.ifc': CLEAN }).subarray(0, 300), /archive is damaged/],
    [
      [1, 2, 3, 4].reduce((inner) => zipped({ 'a.zip': inner }), strToU8(CLEAN)),
      /nests archives more than 3 deep/,
    ],
    [claimingSize(4e9, 0), /unpacks to 4.0 GB, over the limit of 1.1 GB/],
    [claimingSize(500, 6), /cut off|damaged/],
    [smallIfc().replace("'Loner'", '('.repeat(100_000)), /nests lists more than 64 deep/],
  ])('case %#', async (content, cause) => {
    await expect(openBytes(content)).rejects.toThrow(cause);
  });

  it('a file over the limit, before any of it is read', () => {
    return expect(parseIfcSource({ length: LARGEST_FILE + 1e8 })).rejects.toThrow(
      'the file is 1.2 GB, over the limit',
    );
  });
});
