import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/cli.js';
import { blocksIn, MANUAL } from '../support/manual.js';

const COPIED = ['src', 'assets', 'tests/support', 'package.json', 'tsconfig.json', 'vitest.config.js'];

/** Each example in the manual starts with a comment that gives its path. */
const EXAMPLES = blocksIn(MANUAL['docs/architecture.md'], '[jt]s').map((code) => ({
  path: code.split('\n')[0].replace('// ', ''),
  code,
}));

it("the manual's new tool compiles, and passes the manual's test", () => {
  const project = scratchFolder();
  for (const path of COPIED) cpSync(path, join(project, path), { recursive: true });
  symlinkSync(resolve('node_modules'), join(project, 'node_modules'), 'junction');
  for (const { path, code } of EXAMPLES) {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), code);
  }
  const list = join(project, 'src/features/index.ts');
  const listed = readFileSync(list, 'utf8').replace('Feature[] = [', 'Feature[] = [raise,');
  writeFileSync(list, `import { raise } from './raise/feature';\n${listed}`);
  const config = { extends: './tsconfig.json', include: ['src/features'] };
  writeFileSync(join(project, 'features.json'), JSON.stringify(config));

  const run = (program, ...args) =>
    spawnSync(process.execPath, [resolve('node_modules', program), ...args], {
      cwd: project,
      encoding: 'utf8',
    });
  expect(run('typescript/bin/tsc', '--project', 'features.json')).toMatchObject({ status: 0, stdout: '' });
  const tests = run('vitest/vitest.mjs', 'run', '--reporter=json', 'tests/unit');
  expect(JSON.parse(tests.stdout)).toMatchObject({ numPassedTests: 1, numFailedTests: 0 });
});
