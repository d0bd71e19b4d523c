import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../../dist/sitewalk.js', import.meta.url));

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'sitewalk-'));

/** Runs the built program to its end. */
export const sitewalk = (...args) =>
  spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });

/** Starts the built program as a server on a free port. */
export function serve(...files) {
  const server = spawn(process.execPath, [BIN, ...files, '--port', '0', '--no-open']);
  return new Promise((resolve, reject) => {
    server.once('exit', (code) => reject(new Error(`The server ended with code ${code}.`)));
    server.stdout.once('data', (line) => resolve({ url: String(line).trim(), stop: () => server.kill() }));
  });
}
