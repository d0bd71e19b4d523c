import { execFileSync, execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '../../support/cli.js';

const COMMIT = 'd6d753f';

/** Gives release 1's program: from the built checkout that SITEWALK_RELEASE_1 names, or else built in a temporary folder. */
export function release1Program() {
  const folder = process.env.SITEWALK_RELEASE_1 ?? buildRelease1();
  const program = resolve(folder, 'dist/sitewalk.js');
  if (!existsSync(program)) throw new Error(`${folder} holds no build of release 1.`);
  return program;
}

function buildRelease1() {
  const folder = scratchFolder();
  const archive = join(folder, 'source.tar');
  const repository = fileURLToPath(new URL('../../..', import.meta.url));
  execFileSync('git', ['archive', '--output', archive, COMMIT], { cwd: repository });
  execFileSync('tar', ['-xf', archive], { cwd: folder });
  execSync('npm ci --ignore-scripts && npm run compile', { cwd: folder, stdio: ['ignore', 2, 2] });
  return folder;
}
