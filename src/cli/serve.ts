import { spawn } from 'node:child_process';
import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { renderUnicodeCompact } from 'uqr';
import { spacedCode } from '../features/collaboration';
import { messageOf } from '../ifc/input-error';
import { fingerprint } from '../ifc/source/fingerprint';
import { isGltf, parseIfcSource } from '../ifc/source/parse-ifc-source';
import { type RunningServer, startServer } from '../server/server';
import type { ServerSettings } from '../server/settings';
import { makeFolder, writeDurably } from '../server/storage/disk';
import { readSource, withFile } from './files';
import { showProgress } from './progress';
import { readSettings } from './server-flags';

export async function serve(args: string[]): Promise<void> {
  const { settings: given, opensBrowser } = await readSettings(args);
  const models = [];
  for (const path of given.modelPaths)
    models.push(await withFile(path, () => checked(path, given.dataFolder)));
  const settings = { ...given, modelPaths: models.map(({ path }) => path) };
  // Context is read by the page, and reaches a walkthrough when the owner starts it there.
  const shared = {
    ...settings,
    modelPaths: models.flatMap(({ path, isContext }) => (isContext ? [] : path)),
  };
  const server = await startServer(settings);
  // A server behind a proxy is there for many walkthroughs, and starts one only if it is given models.
  const invites = settings.proxy ? shared.modelPaths.length > 0 : settings.isOnLan;
  const invitation =
    invites && (await withFile(settings.dataFolder, () => invite(server, shared, true)).catch(exit));
  process.stdout.write(`${server.url}\n${invitation || ''}`);
  settings.say(`Sitewalk is running on port ${server.port}. Press Ctrl+C to stop.`);
  if (opensBrowser && process.stdout.isTTY) openInBrowser(server.url);
}

/** Refuses what the page could not open. A stack of IFCX layers is served as one file, from the data folder. */
async function checked(path: string, dataFolder: string): Promise<{ path: string; isContext: boolean }> {
  showProgress(`Checking ${basename(path)}`);
  const { bytes, isStack } = await readSource(path).finally(showProgress);
  if (isGltf(bytes)) return { path, isContext: true };
  await parseIfcSource(bytes);
  if (!isStack) return { path, isContext: false };
  // Named after its top layer's place, so that each start replaces the stack of the last.
  const stack = join(dataFolder, 'stacks', await fingerprint(Buffer.from(resolve(path))), basename(path));
  await makeFolder(dirname(stack));
  await writeDurably(stack, bytes);
  return { path: stack, isContext: false };
}

/** What a guest needs to know. A new code follows whenever one runs out. */
async function invite(server: RunningServer, settings: ServerSettings, isFirst: boolean): Promise<string> {
  const { modelPaths, appFolder, limits, say } = settings;
  const sample = (await readdir(join(appFolder, 'assets'))).find((name) => /^sample-.*\.ifc$/.test(name))!;
  const models =
    modelPaths.length > 0
      ? modelPaths.map((path) => ({ path }))
      : [{ path: join(appFolder, 'assets', sample), fileName: 'sample.ifc' }];
  const { code, expires, token } = await server.invite(models);
  const renew = () =>
    invite(server, settings, false).then(
      (text) => process.stdout.write(text),
      (error: unknown) => say(messageOf(error)),
    );
  setTimeout(() => void renew(), Math.min(limits['code-minutes'], 2 ** 31 - 1));
  const until = new Date(expires).toLocaleTimeString('en-GB', { timeStyle: 'short' });
  const codeLine = `Join code: ${spacedCode(code)} (until ${until})\n`;
  const link = `${server.address}#join=${token}`;
  if (!isFirst) return codeLine;
  // White on black whatever the terminal's own colours, since a camera may not read it the other way round.
  const picture = renderUnicodeCompact(link, { border: 2 }).replace(
    /^.+$/gm,
    process.stdout.isTTY ? '\x1b[97;40m$&\x1b[0m' : '$&',
  );
  return `\n${picture}\n\nGuest link: ${link}\nIn a headset, go to: ${server.address}\n${codeLine}`;
}

/** The server is listening by now, and would keep the program running. */
function exit(error: unknown): never {
  process.stderr.write(`sitewalk: ${messageOf(error)}\n`);
  process.exit(1);
}

function openInBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => process.stderr.write('Open that address in a browser.\n'))
    .unref();
}
