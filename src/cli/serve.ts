import { spawn } from 'node:child_process';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { renderUnicodeCompact } from 'uqr';
import { messageOf } from '../ifc/input-error';
import { takeIn } from '../ifc/intake';
import { spacedCode } from '../rooms/messages';
import { startServer, type RunningServer } from '../server/server';
import type { Settings } from '../server/settings';
import { readSource, withFile } from './files';
import { readSettings } from './server-flags';

export async function serve(args: string[]): Promise<void> {
  const { settings, opensBrowser } = await readSettings(args);
  for (const path of settings.modelPaths) await withFile(path, async () => takeIn(await readSource(path)));
  const server = await startServer(settings);
  // A server behind a proxy is there for many walkthroughs, and starts one only if it is given models.
  const invites = settings.proxy ? settings.modelPaths.length > 0 : settings.isOnLan;
  const invitation =
    invites && (await withFile(settings.dataFolder, () => invite(server, settings, true)).catch(exit));
  process.stdout.write(`${server.url}\n${invitation || ''}`);
  settings.say(`Sitewalk is running on port ${server.port}. Press Ctrl+C to stop.`);
  if (opensBrowser && process.stdout.isTTY) openInBrowser(server.url);
}

/** What a guest needs to know. A new code follows whenever one runs out. */
async function invite(server: RunningServer, settings: Settings, isFirst: boolean): Promise<string> {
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
  const [codeLine, link] = [
    `Join code: ${spacedCode(code)} (until ${until})\n`,
    `${server.address}#join=${token}`,
  ];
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
