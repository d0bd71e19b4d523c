import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { InputError } from '../ifc/input-error';
import { takeIn } from '../ifc/intake';
import { startServer } from '../server/server';
import { readSource, withFile } from './files';

const DEFAULT_PORT = 4780;
const OPTIONS = { port: { type: 'string' }, 'no-open': { type: 'boolean' } } as const;

export async function serve(args: string[]): Promise<void> {
  const { values, positionals: modelPaths } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const port = values.port ?? String(DEFAULT_PORT);
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new InputError(`--port takes a number from 0 to 65535, not ${JSON.stringify(port)}`);
  }
  for (const path of modelPaths) await withFile(path, async () => takeIn(await readSource(path)));

  // The build puts the app beside this program.
  const appFolder = fileURLToPath(new URL(/* @vite-ignore */ './app', import.meta.url));
  const { url } = await startServer({ appFolder, modelPaths, port: Number(port) });
  process.stdout.write(`${url}\n`);
  process.stderr.write('Sitewalk is running. Press Ctrl+C to stop.\n');
  if (!values['no-open'] && process.stdout.isTTY) openInBrowser(url);
}

function openInBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => process.stderr.write('Open that address in a browser.\n'))
    .unref();
}
