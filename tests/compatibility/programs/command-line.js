import { unzipSync } from 'fflate';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../support/cli.js';
import { COLUMN } from './commands.js';

const toMillimetres = (point) => point.map((metres) => Math.round(metres * 1000) + 0);

/** Uses every subcommand and its flags, and gives what it saw. */
export function useCommandLine(bin, fixtures) {
  const folder = scratchFolder();
  const model = join(fixtures, 'model.ifc');
  const review = join(fixtures, 'review.sitewalk');
  const run = (...args) => spawnSync(process.execPath, [bin, ...args], { cwd: folder, encoding: 'utf8' });
  function write(name, ...args) {
    const { status, stderr } = run(...args, '-o', name);
    if (status !== 0) throw new Error(stderr);
    return readFileSync(join(folder, name));
  }
  function inspect(path) {
    const { schema, storeys, elements, warnings } = JSON.parse(run('inspect', path, '--json').stdout);
    const lines = elements.map(({ type, name, storey, min, max }) =>
      [type, name, storey, ...toMillimetres(min), ...toMillimetres(max)].join(' '),
    );
    return { schema, storeys, warnings, fields: Object.keys(elements[0]), lines };
  }
  const startOf = (bytes, length) => bytes.toString('latin1', 0, length);
  const filesOf = (bytes) => Object.keys(unzipSync(bytes)).map((name) => name.split('/').at(-1));

  const commands = [{ type: 'move', ids: [COLUMN], by: [0.5, 0, 0] }];
  writeFileSync(
    join(folder, 'commands.json'),
    JSON.stringify([...commands, { type: 'note', at: [1, 2, 1], text: 'Hi' }]),
  );
  const { lines: original, ...summary } = inspect(model);
  const byAuthor = write('moved.ifc', 'apply', model, 'commands.json', '--author', 'The author');
  write('reviewed.ifc', 'apply', model, review);
  const plan = write('plan.dxf', 'plan', 'reviewed.ifc', '--storey', 'Ground floor').toString();
  const failure = run('inspect', 'missing.ifc');
  const changedIn = (path) => inspect(path).lines.filter((line) => !original.includes(line));
  return {
    help: run('--help').status,
    hasVersion: /^\d+\.\d+\.\d+/.test(run('--version').stdout),
    inspect: { ...summary, count: original.length, status: run('inspect', model).status },
    moved: changedIn('moved.ifc'),
    hasAuthor: byAuthor.includes("'The author'"),
    reviewed: changedIn('reviewed.ifc').sort(),
    ifczip: startOf(write('out.ifczip', 'apply', model, 'commands.json'), 2),
    ifcjson: startOf(write('out.ifcjson', 'apply', model, 'commands.json'), 1),
    glb: startOf(write('out.glb', 'apply', model, 'commands.json'), 4),
    planLayers: ['CUT-IfcWall', 'MEASUREMENTS', 'NOTES', 'MARKUP', 'ROOMS'].filter((name) =>
      plan.includes(name),
    ),
    svg: write('plan.svg', 'plan', model, '--cut-height', '4.4').includes('<svg'),
    pdf: startOf(write('plan.pdf', 'plan', model, '--cut-height', '4.4'), 4),
    bcf: filesOf(write('two.bcf', 'bcf', review)).sort(),
    bcfAgain: filesOf(write('three.bcf', 'bcf', 'two.bcf', '--version', '3.0')).sort(),
    failure: [failure.status, failure.stdout, failure.stderr.includes('missing.ifc')],
  };
}
