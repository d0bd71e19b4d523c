import { spawn } from 'node:child_process';
import { watchFile } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { messageOf } from '../ifc/input-error';
import { fingerprint } from '../ifc/source/fingerprint';
import { isGltf, parseIfcSource } from '../ifc/source/parse-ifc-source';
import { startServer } from '../server/server';
import { makeFolder, writeDurably } from '../server/storage/disk';
import { readSource, withFile } from './files';
import { inviteGuests } from './invitation';
import { parseServerFlags } from './server-flags';
import { clearProgress, printMessage, showProgress } from './terminal';

/** In milliseconds. */
const STACK_POLL_INTERVAL = 1000;

interface CheckedModel {
  readonly path: string;
  /** Whether this is a glTF file, which is shown around the IFC models. */
  readonly isContext: boolean;
}

export async function serve(args: string[]): Promise<void> {
  const flags = await parseServerFlags(args);
  const { dataFolder } = flags.settings;
  const models: CheckedModel[] = [];
  for (const path of flags.settings.modelPaths) {
    const model = await withFile(path, () => checkModel(path, dataFolder));
    if (model.path !== path) keepStackCurrent(path, dataFolder);
    models.push(model);
  }
  const settings = { ...flags.settings, modelPaths: models.map(({ path }) => path) };
  const server = await startServer(settings);

  // Context is read by the page, and reaches a walkthrough when the owner starts it there.
  const sharedPaths = models.filter(({ isContext }) => !isContext).map(({ path }) => path);
  // A server behind a proxy is there for many walkthroughs, and starts one only if it is given models.
  const invitesGuests = settings.proxy ? sharedPaths.length > 0 : settings.isOnLan;
  const invitation = invitesGuests
    ? await withFile(dataFolder, () => inviteGuests(server, settings, sharedPaths)).catch(exitWithError)
    : '';
  server.startRetention();
  process.stdout.write(`${server.url}\n${invitation}`);
  settings.log(`Sitewalk is running on port ${server.port}. Press Ctrl+C to stop.`);
  if (flags.opensBrowser && process.stdout.isTTY) openInBrowser(server.url);
}

/** Refuses what the page could not open. A stack of IFCX layers is served as one file, from the data folder. */
async function checkModel(path: string, dataFolder: string): Promise<CheckedModel> {
  showProgress(`Checking ${basename(path)}`);
  const { bytes, isStack } = await readSource(path).finally(clearProgress);
  if (isGltf(bytes)) return { path, isContext: true };
  await parseIfcSource(bytes);
  if (!isStack) return { path, isContext: false };
  // The folder is named after the top layer's path, so that each start replaces the stack of the last.
  const folderName = await fingerprint(Buffer.from(resolve(path)));
  const stackPath = join(dataFolder, 'stacks', folderName, basename(path));
  await makeFolder(dirname(stackPath));
  await writeDurably(stackPath, bytes);
  return { path: stackPath, isContext: false };
}

/** The server watches the stack, so that is made again when its top layer changes. Half a layer leaves it as it is. */
function keepStackCurrent(path: string, dataFolder: string): void {
  watchFile(path, { persistent: false, interval: STACK_POLL_INTERVAL }, () => {
    checkModel(path, dataFolder).catch(() => undefined);
  });
}

/** Throwing is not enough once the server is listening, since that keeps the program running. */
function exitWithError(error: unknown): never {
  printMessage(messageOf(error));
  process.exit(1);
}

function openInBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };
  spawn(openers[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => process.stderr.write('Open that address in a browser.\n'))
    .unref();
}
