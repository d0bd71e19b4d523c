// Lets `npm start` and `npm test` work on a fresh clone. It may import nothing that needs installing.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Sitewalk needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

const STAMP = 'node_modules/.installed-lock';
const lock = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
// While npm itself is installing, as from a git address, it has done this already.
const isDone = process.argv.includes('--if-none') && existsSync('node_modules/vite');
if (!isDone && (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lock)) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: ['ignore', 2, 2] });
  writeFileSync(STAMP, lock);
}
