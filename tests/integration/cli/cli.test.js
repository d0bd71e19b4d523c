import { unzipSync } from 'fflate';
import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder, serve, sitewalk } from '../../support/cli.js';
import { dxfEntities } from '../../support/dxf.js';
import { bytesOf, smallIfcx } from '../../support/json-models.js';
import { serveForTest } from '../../support/rooms.js';
import { SAMPLE_PATH } from '../../support/sample.js';
import { globalIdOf, smallIfc } from '../../support/small-ifc.js';
import { readWithWebIfc } from '../../support/web-ifc.js';

const folder = scratchFolder();

function file(name, content) {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

const small = file('small house.ifc', smallIfc({ origin: [10, 20, -3] }));

it('inspects a model', () => {
  const { stdout, stderr } = sitewalk('inspect', small, '--json');
  const summary = JSON.parse(stdout);
  expect(stderr).toBe('');
  expect(summary).toMatchObject({
    schema: 'IFC4',
    storeys: [{ name: 'Level 1', elevation: -3 }],
    warnings: [],
  });
  expect(summary.elements[3]).toEqual({
    globalId: globalIdOf('Loner'),
    type: 'IfcBuildingElementProxy',
    name: 'Loner',
    storey: 'Level 1',
    min: [9.5, 19.5, -3],
    max: [10.5, 20.5, -2],
  });
  expect(sitewalk('inspect', small).stdout).toContain('Elements: 4');
});

it('applies commands, also from a file that PowerShell saved', async () => {
  const commands = [
    { type: 'move', ids: [globalIdOf('Loner')], by: [0.5, 0, 0] },
    { type: 'note', at: [1, 2, 1.5], text: 'Höhe' },
  ];
  const output = join(folder, 'moved.ifc');
  expect(
    sitewalk(
      'apply',
      small,
      file('commands.json', Buffer.from(`\uFEFF${JSON.stringify(commands)}`, 'utf16le')),
      '-o',
      output,
    ).status,
  ).toBe(0);
  const exported = await readWithWebIfc(readFileSync(output));
  expect(exported.boxNamed('Loner')[0]).toBeNear([10, 19.5, -3]);
  expect(exported.annotations).toMatchObject([{ text: 'Höhe' }]);
});

it('rotates, duplicates and deletes, with the same GlobalIds each time, also into an .ifczip', async () => {
  const commands = file(
    'edits.json',
    JSON.stringify([
      { type: 'rotate', ids: [globalIdOf('Twin A')], about: [10, 20, 0], axis: [0, 0, 1], degrees: 90 },
      { type: 'duplicate', ids: [globalIdOf('Loner')], by: [0, 3, 0] },
      { type: 'delete', ids: [globalIdOf('Loner')] },
    ]),
  );
  function applyTo(name) {
    expect(sitewalk('apply', small, commands, '-o', join(folder, name))).toMatchObject({
      status: 0,
      stderr: '',
    });
    return readFileSync(join(folder, name));
  }
  const plain = applyTo('edited.ifc');
  const zipped = applyTo('edited.ifczip');
  const exported = await readWithWebIfc(plain);
  expect(['Twin A', 'Loner'].map((name) => exported.boxNamed(name)[0])).toBeNear([
    7.5, 19.5, -3, 9.5, 22.5, -3,
  ]);
  expect(exported.elements.has(globalIdOf('Loner'))).toBe(false);
  expect((await readWithWebIfc(unzipSync(zipped)['edited.ifc'])).elements).toEqual(exported.elements);
});

it('applies a saved review to another revision, and says what no longer fits', async () => {
  const output = join(folder, 'reviewed.ifc');
  const { status, stderr } = sitewalk(
    'apply',
    small,
    'tests/fixtures/review-format-2.sitewalk',
    '-o',
    output,
  );
  expect([status, stderr]).toEqual([0, expect.stringContaining('move: Twin A has another place or size')]);
  expect((await readWithWebIfc(readFileSync(output))).elements.size).toBe(11);
});

it.each([
  [SAMPLE_PATH, '--storey', 'first floor', 'CUT-IfcWall'],
  [small, '--cut-height', '-2.5', 'CUT-IfcBuildingElementProxy'],
])('cuts a plan of %s by %s', (model, option, value, layer) => {
  const output = join(folder, 'plan.dxf');
  expect(sitewalk('plan', model, option, value, '-o', output).status).toBe(0);
  expect(dxfEntities(readFileSync(output)).map((entity) => entity.layer)).toContain(layer);
});

describe('a failure is one line that names the file and the cause, and leaves no output', () => {
  const outputs = scratchFolder();
  const ifc = join(outputs, 'out.ifc');
  const dxf = join(outputs, 'out.dxf');
  const unknown = file('unknown.json', '[{"type":"show-all"},{"type":"move","ids":["x"],"by":[1,0,0]}]');
  it.each([
    [['inspect', file('empty.ifc', '')], 'empty.ifc: the file is empty'],
    [['inspect', file('half.ifc', smallIfc().slice(0, 900))], 'half.ifc: the file is cut off'],
    [['inspect', file('page.ifc', '<!DOCTYPE html><p>Sign in')], 'page.ifc: this is a web page'],
    [['inspect', file('words.ifc', 'Some words')], 'words.ifc: this is not an IFC file'],
    [
      ['inspect', file('car.ifc', smallIfc({ schema: 'AUTOMOTIVE_DESIGN' }))],
      'car.ifc: its schema is AUTOMOTIVE_DESIGN',
    ],
    [['inspect', join(folder, 'missing.ifc')], 'missing.ifc: there is no such file'],
    [[join(folder, 'missing.ifc'), '--no-open'], 'missing.ifc: there is no such file'],
    [['apply', small, unknown, '-o', ifc], 'unknown.json: command 2: move: no element has the id "x"'],
    [['apply', small, file('broken.json', '[{'), '-o', ifc], 'broken.json: this is not JSON'],
    [['apply', small, file('none.json', '[]'), '-o', small], 'small house.ifc: this is an input'],
    [
      ['plan', small, '--storey', 'Attic', '-o', dxf],
      'no storey is named "Attic". Its storeys are "Level 1"',
    ],
    [['plan', small, '--cut-height', '99', '-o', dxf], 'small house.ifc: the cut at +99.000 m meets nothing'],
    [['plan', small, '-o', dxf], 'usage: sitewalk plan'],
  ])('%# %j', (args, message) => {
    const { status, stdout, stderr } = sitewalk(...args);
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toContain(message);
    expect(stderr.trimEnd().split('\n')).toHaveLength(1);
    expect(readdirSync(outputs)).toEqual([]);
  });
});

describe('the server', () => {
  let server;
  beforeAll(async () => {
    server = await serve(small);
  });
  afterAll(() => server.stop());
  const statusOf = (path, headers) =>
    new Promise((resolve) =>
      get(server.url, { path, headers }, (response) => resolve(response.resume().statusCode)),
    );

  it('answers its health check, and serves the models that it was given', async () => {
    expect(await (await fetch(`${server.url}api/health`)).json()).toEqual({ status: 'ok' });
    const [, link] = /rel="sitewalk-model" href="(.*?)"/.exec(await (await fetch(server.url)).text());
    expect(await (await fetch(server.url + link)).text()).toBe(readFileSync(small, 'utf8'));
  });

  it('serves nothing else, and nobody who calls it by another name', async () => {
    expect(await statusOf('/../sitewalk.js')).toBe(404);
    expect(await statusOf('/models/0/..%2Fcommands.json')).toBe(404);
    expect(await statusOf('/%')).toBe(400);
    expect(await statusOf('/', { host: 'elsewhere.test' })).toBe(403);
  });

  it('goes on serving a stack of IFCX layers after old models are cleared away', async () => {
    const layers = scratchFolder();
    const base = smallIfcx();
    writeFileSync(join(layers, 'base.ifcx'), bytesOf(base));
    writeFileSync(join(layers, 'top.ifcx'), bytesOf({ ...base, imports: [{ uri: 'base.ifcx' }], data: [] }));
    const { url, data } = await serveForTest({}, join(layers, 'top.ifcx'));
    const unused = join(data, 'models', 'f'.repeat(64));
    mkdirSync(unused, { recursive: true });
    for (const name of readdirSync(data, { recursive: true })) utimesSync(join(data, name), 1, 1);
    // A server clears up as it starts, and each hour after.
    await serveForTest({ data });
    await expect.poll(() => existsSync(unused)).toBe(false);
    expect((await (await fetch(`${url}models/0/top.ifcx`)).json()).data).toEqual(
      JSON.parse(JSON.stringify(base.data)),
    );
  });

  it('explains a busy port', () => {
    expect(sitewalk('--port', new URL(server.url).port, '--no-open').stderr).toMatch(/port \d+ is in use/);
  });

  it('ships the notices of what it bundles', async () => {
    const notices = await (await fetch(`${server.url}NOTICES.txt`)).text();
    for (const name of [
      '@babylonjs/core',
      '@ifc-lite/wasm',
      'web-ifc',
      'yjs',
      'iwer',
      'lucide',
      '@expo-google-fonts/inter',
      '@webxr-input-profiles/assets',
    ]) {
      expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
    }
  });
});

it('runs the manual’s example on the sample', () => {
  const [, example] = /```json\n([^`]*)```/.exec(
    readFileSync(new URL('../../../docs/cli.md', import.meta.url), 'utf8'),
  );
  expect(
    sitewalk('apply', SAMPLE_PATH, file('example.json', example), '-o', join(folder, 'example.ifc')).stderr,
  ).toBe('');
});
