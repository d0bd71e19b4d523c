import { execSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { get as getSecurely } from 'node:https';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { version } from '../../package.json';
import { scratchFolder, serveWith } from '../support/cli.js';
import { blocksIn, exampleIn, MANUAL } from '../support/manual.js';
import { startRedis } from '../support/redis.js';
import { SAMPLE_PATH } from '../support/sample.js';
import { readWithWebIfc } from '../support/web-ifc.js';

const INSTALLING = 600_000;
const LINES = Object.values(MANUAL)
  .flatMap((text) => blocksIn(text, 'sh'))
  .flatMap((code) => code.split('\n'))
  .filter((line) => line.startsWith('sitewalk '));
const serves = (line) => !/^sitewalk (inspect|apply|plan|bcf|--help|--version)/.test(line);

// As in a person's own terminal, without what `npm run` has put into the environment.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV|VITEST)/.test(name),
  ),
);
const shell = (line, cwd) => execSync(line, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

const repository = scratchFolder();
beforeAll(() => {
  for (const path of shell('git ls-files -z --cached --others --exclude-standard')
    .split('\0')
    .filter(existsSync))
    cpSync(path, join(repository, path));
  shell(
    'git init -q && git add -A && git -c user.name=Test -c user.email=test@example.org commit -qm All',
    repository,
  );
});

const SOURCES = {
  'a tarball': () => join(repository, shell('npm pack --silent', repository).trim().split('\n').at(-1)),
  'a git address': () => `git+file://${repository}`,
};

describe.each(Object.keys(SOURCES))('installed from %s', (source) => {
  const project = scratchFolder();
  const bin = join(project, 'node_modules/.bin/sitewalk');
  const put = (name, content) => writeFileSync(join(project, name), content);
  beforeAll(() => {
    put('package.json', '{"type": "module"}');
    shell(`npm install --prefer-offline --no-audit --no-fund "${SOURCES[source]()}"`, project);
    put('model.ifc', readFileSync(SAMPLE_PATH));
    put('review.sitewalk', readFileSync('tests/fixtures/review-format-2.sitewalk'));
    put('commands.json', blocksIn(MANUAL['docs/cli.md'], 'json')[0]);
    for (const name of ['raise.mjs', 'walls.mjs']) put(name, exampleIn('scripting', name));
    shell(
      'openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem',
      project,
    );
  }, INSTALLING);

  it('runs the manual’s subcommands', () => {
    const lines = LINES.filter((line) => !serves(line));
    expect([...new Set(lines.map((line) => line.split(' ')[1]))]).toEqual([
      '--help',
      '--version',
      'inspect',
      'apply',
      'plan',
      'bcf',
    ]);
    const STARTS = { ifc: 'ISO-10303-21', glb: 'glTF', dxf: 'SECTION', pdf: '%PDF', bcf: 'PK' };
    for (const line of lines) {
      const printed = shell(`node_modules/.bin/${line}`, project);
      const [, name, ending] = /-o (\w+\.(\w+))/.exec(line) ?? [];
      if (name)
        expect(readFileSync(join(project, name), 'latin1').slice(0, 30), line).toContain(STARTS[ending]);
      else expect(printed, line).toMatch(line.includes('--version') ? version : /Summarise|Elements: \d+/);
    }
  }, 120_000);

  it.each(LINES.filter(serves))(
    'serves the app with: %s',
    async (line) => {
      const redis = line.includes('--redis') && (await startRedis());
      const args = line.replace('localhost:6379', `127.0.0.1:${redis.port}`).replace(/ --data \S+/, '');
      const server = await serveWith({ bin, cwd: project }, ...args.split(' ').slice(1));
      onTestFinished(() => server.stop());
      while (!server.messages.includes('running on port')) await new Promise((done) => setTimeout(done, 20));
      const [, port] = /running on port (\d+)/.exec(server.messages);
      const read = (path) =>
        new Promise((done, fail) =>
          (line.includes('--lan') ? getSecurely : get)(
            { host: '127.0.0.1', port, path, rejectUnauthorized: false },
            async (response) => done(`${response.statusCode} ${Buffer.concat(await response.toArray())}`),
          ).on('error', fail),
        );
      const linked = [...(await read('/')).matchAll(/(?:src|href)="(?:\.\/)?([^"]+)"/g)].map(
        ([, path]) => `/${path}`,
      );
      expect(await read('/api/health')).toBe('200 {"status":"ok"}');
      expect(linked.filter((path) => path.includes('plugin'))).toHaveLength(
        line.includes('--plugin') ? 1 : 0,
      );
      expect(linked.some((path) => path.endsWith('.js'))).toBe(true);
      for (const path of linked) expect((await read(path)).slice(0, 3), path).toBe('200');
    },
    60_000,
  );

  it('runs the manual’s script, and has types', async () => {
    shell('node raise.mjs', project);
    const [before, after] = await Promise.all(
      ['model.ifc', 'raised.ifc'].map((name) => readWithWebIfc(readFileSync(join(project, name)))),
    );
    const heightOf = (model) => model.boxNamed('South wall, ground floor')[0][2];
    expect(heightOf(after) - heightOf(before)).toBeCloseTo(0.1, 4);

    put(
      'typed.ts',
      `import { openModel, type Plugin } from 'sitewalk';
      import { mountViewer } from 'sitewalk/viewer';
      const plugin: Plugin = { name: 'Nothing' };
      (await mountViewer(document.body, { plugins: [plugin] })).select([]);
      (await openModel('model.ifc')).run({ type: 'move', ids: [], by: [1, 0] });`,
    );
    const compiler = [
      resolve('node_modules/typescript/bin/tsc'),
      '--strict',
      '--noEmit',
      '--module',
      'nodenext',
    ];
    const { stdout } = spawnSync(process.execPath, [...compiler, 'typed.ts'], {
      cwd: project,
      encoding: 'utf8',
    });
    expect(stdout.match(/^\S+\(\d+/gm), 'only the point with two numbers is wrong').toEqual(['typed.ts(5']);
  }, 60_000);

  it('shows progress on a terminal, and clears it', () => {
    const printed = shell(
      `script -qec "${bin} plan model.ifc --cut-height 1 -o shown.dxf" /dev/null`,
      project,
    );
    const lines = printed.split('\r\x1b[K');
    expect([lines.some((line) => /model\.ifc.*\d+ ?%/.test(line)), lines.at(-1)]).toEqual([true, '']);
  }, 60_000);
});
