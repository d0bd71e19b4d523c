import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { aboutFile, InputError } from '../ifc/input-error';
import { type Limits, LIMITS, type ServerSettings } from '../server/settings';
import { withFile } from './files';

const DEFAULT_PORT = 4780;
const TEXT = { type: 'string' } as const;
const SWITCH = { type: 'boolean' } as const;
const OPTIONS = {
  plugin: { type: 'string', multiple: true } as const,
  port: TEXT,
  'no-open': SWITCH,
  lan: SWITCH,
  data: TEXT,
  cert: TEXT,
  key: TEXT,
  proxy: TEXT,
  redis: TEXT,
  ...(Object.fromEntries(Object.keys(LIMITS).map((name) => [name, TEXT])) as Record<
    keyof Limits,
    typeof TEXT
  >),
};

export async function readSettings(
  args: string[],
): Promise<{ settings: ServerSettings; opensBrowser: boolean }> {
  const { values, positionals: modelPaths } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const { port = String(DEFAULT_PORT), lan: isOnLan = false, cert, key, redis } = values;
  const misfit = (flag: string, wanted: string, given: string) =>
    new InputError(`--${flag} takes ${wanted}, not ${JSON.stringify(given)}`);
  if (!/^\d+$/.test(port) || Number(port) > 65535) throw misfit('port', 'a number from 0 to 65535', port);
  if (redis !== undefined && !(/^rediss?:/.test(redis) && URL.canParse(redis)))
    throw misfit('redis', 'an address such as redis://localhost:6379', redis);
  if (
    values.proxy !== undefined &&
    !(/^https?:\/\/[^/?#]+\/?$/.test(values.proxy) && URL.canParse(values.proxy))
  )
    throw misfit('proxy', 'an address with no path, such as https://review.example.org', values.proxy);
  if ((cert === undefined) !== (key === undefined)) throw new InputError('--cert and --key go together');
  const limits = Object.entries(LIMITS).map(([name, { usual, unit }]) => {
    const given = values[name as keyof Limits] ?? String(usual);
    if (!/^\d*\.?\d+$/.test(given) || (Number(given) === 0 && name !== 'keep-days'))
      throw misfit(name, 'a number above 0', given);
    return [name, Math.ceil(Number(given) * unit)];
  });

  const dataFolder = resolve(values.data ?? usualDataFolder());
  const proxy = values.proxy === undefined ? undefined : new URL(values.proxy);
  const kept = () =>
    withFile(dataFolder, async () =>
      (await import('../server/http/certificate')).keptCertificate(dataFolder),
    );
  const tls =
    cert !== undefined ? await readCertificate(cert, key!) : isOnLan && !proxy ? await kept() : undefined;
  const pluginPaths = (values.plugin ?? []).map((name) =>
    /^[\w-]+$/.test(name)
      ? fileURLToPath(new URL(/* @vite-ignore */ `../examples/${name}.js`, import.meta.url))
      : name,
  );
  for (const path of pluginPaths) await withFile(path, () => readFile(path));
  const settings: ServerSettings = {
    // The build puts the app beside this program.
    appFolder: fileURLToPath(new URL(/* @vite-ignore */ './app', import.meta.url)),
    dataFolder,
    modelPaths,
    pluginPaths,
    isOnLan,
    tls,
    proxy,
    redis,
    port: Number(port),
    limits: Object.fromEntries(limits) as Limits,
    say: (text) => void process.stderr.write(`${text}\n`),
  };
  return { settings, opensBrowser: !values['no-open'] };
}

function usualDataFolder(): string {
  const { XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  const usual =
    process.platform === 'darwin'
      ? join(homedir(), 'Library', 'Application Support')
      : join(homedir(), '.local', 'share');
  return join(XDG_DATA_HOME || LOCALAPPDATA || usual, 'sitewalk');
}

async function readCertificate(certPath: string, keyPath: string): Promise<ServerSettings['tls']> {
  const read = (path: string) => withFile(path, () => readFile(path, 'utf8'));
  const tls = { cert: await read(certPath), key: await read(keyPath) };
  try {
    if (!tls.cert || !tls.key) throw new Error('empty');
    createSecureContext(tls);
    return tls;
  } catch {
    throw aboutFile(
      certPath,
      `this and ${keyPath} are not a certificate and its key, in PEM and without a passphrase`,
    );
  }
}
