import { spawn } from 'node:child_process';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { scratchFolder } from './cli.js';

/** Redis on loopback, with nothing kept on disk. */
export async function startRedis(given) {
  const probe = createServer();
  await new Promise((resolve) => probe.listen(given ?? 0, '127.0.0.1', resolve));
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  const child = spawn('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], {
    cwd: scratchFolder(),
  });
  const ended = new Promise((resolve) => child.once('close', resolve));
  const stop = () => {
    child.kill('SIGKILL');
    return ended;
  };
  onTestFinished(stop);
  await new Promise((resolve, reject) => {
    child.once('error', () => reject(new Error('These tests need redis-server on the PATH.')));
    child.stdout.on('data', (text) => /Ready to accept/.test(text) && resolve());
  });
  return { port, stop };
}
