import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../../dist/sitewalk.js', import.meta.url));

// Whatever a test starts without `--data` must not find the real data folder, nor that of another test process.
process.env.XDG_DATA_HOME = join(tmpdir(), `sitewalk-default-${randomUUID()}`);

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'sitewalk-'));

/** Runs the built program to its end. */
export const sitewalk = (...args) =>
  spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });

/** Starts the built program as a server, by default on a free port and with a new data folder. */
export const serve = (...args) => serveWith({}, ...args);

export function serveWith({ data = scratchFolder(), port = 0, node = [], env, bin = BIN, cwd }, ...args) {
  const child = spawn(
    process.execPath,
    [...node, bin, ...args, '--port', port, '--data', data, '--no-open'],
    {
      cwd,
      env: { ...process.env, ...env },
    },
  );
  const ended = new Promise((resolve) => child.once('exit', resolve));
  const server = {
    data,
    pid: child.pid,
    output: '',
    messages: '',
    stop: (signal) => {
      child.kill(signal);
      return ended;
    },
  };
  child.stderr.on('data', (text) => {
    server.messages += text;
  });
  child.stdout.on('data', (text) => {
    server.output += text;
  });
  return new Promise((resolve, reject) => {
    ended.then((code) => reject(new Error(`The server ended with code ${code}. ${server.messages}`)));
    child.stdout.once('data', () => {
      const [url] = server.output.split('\n');
      resolve(Object.assign(server, { url, port: new URL(url).port }));
    });
  });
}
