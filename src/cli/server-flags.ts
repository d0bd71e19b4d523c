import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { InputError, withFileName } from '../ifc/input-error';
import { type Limits, LIMITS, type ServerSettings, type TlsCredentials } from '../server/settings';
import { withFile } from './files';

type LimitName = keyof Limits;

const DEFAULT_PORT = 4780;
const LIMIT_NAMES = Object.keys(LIMITS) as LimitName[];

const forEachLimit = <Value>(valueFor: (name: LimitName) => Value) =>
  Object.fromEntries(LIMIT_NAMES.map((name) => [name, valueFor(name)])) as Record<LimitName, Value>;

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
  ...forEachLimit(() => TEXT),
};

export async function parseServerFlags(
  args: string[],
): Promise<{ settings: ServerSettings; opensBrowser: boolean }> {
  const { values, positionals: modelPaths } = parseArgs({ args, allowPositionals: true, options: OPTIONS });
  const { lan: isOnLan = false, cert, key, redis } = values;
  const port = values.port === undefined ? DEFAULT_PORT : parsePort(values.port);
  if (redis !== undefined) checkRedisUrl(redis);
  const proxy = values.proxy === undefined ? undefined : parseProxyUrl(values.proxy);
  if ((cert === undefined) !== (key === undefined)) throw new InputError('--cert and --key go together');
  const limits = forEachLimit((name) => parseLimit(name, values[name]));
  const dataFolder = resolve(values.data ?? defaultDataFolder());

  let tls: TlsCredentials | undefined;
  if (cert !== undefined && key !== undefined) tls = await readCertificate(cert, key);
  else if (isOnLan && !proxy) tls = await loadSelfSignedCertificate(dataFolder);

  const pluginPaths = (values.plugin ?? []).map(pluginPathFor);
  // A plugin that cannot be read is reported now, and not later in the page.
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
    port,
    limits,
    log: (text) => process.stderr.write(`${text}\n`),
  };
  return { settings, opensBrowser: !values['no-open'] };
}

function invalidFlag(flag: string, expected: string, given: string): InputError {
  return new InputError(`--${flag} takes ${expected}, not ${JSON.stringify(given)}`);
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw invalidFlag('port', 'a number from 0 to 65535', text);
  return Number(text);
}

function checkRedisUrl(text: string): void {
  if (!/^rediss?:/.test(text) || !URL.canParse(text)) {
    throw invalidFlag('redis', 'an address such as redis://localhost:6379', text);
  }
}

function parseProxyUrl(text: string): URL {
  if (!/^https?:\/\/[^/?#]+\/?$/.test(text) || !URL.canParse(text)) {
    throw invalidFlag('proxy', 'an address with no path, such as https://review.example.org', text);
  }
  return new URL(text);
}

function parseLimit(name: LimitName, given: string | undefined): number {
  const { usual, unit } = LIMITS[name];
  const text = given ?? String(usual);
  // Zero days means that rooms are kept for ever.
  const isForbiddenZero = Number(text) === 0 && name !== 'keep-days';
  if (!/^\d*\.?\d+$/.test(text) || isForbiddenZero) throw invalidFlag(name, 'a number above 0', text);
  return Math.ceil(Number(text) * unit);
}

/** A bare name, such as `clear-width`, stands for one of the package's examples. */
function pluginPathFor(nameOrPath: string): string {
  if (!/^[\w-]+$/.test(nameOrPath)) return nameOrPath;
  return fileURLToPath(new URL(/* @vite-ignore */ `../examples/${nameOrPath}.js`, import.meta.url));
}

function defaultDataFolder(): string {
  const { XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  const platformDefault =
    process.platform === 'darwin'
      ? join(homedir(), 'Library', 'Application Support')
      : join(homedir(), '.local', 'share');
  return join(XDG_DATA_HOME || LOCALAPPDATA || platformDefault, 'sitewalk');
}

function loadSelfSignedCertificate(dataFolder: string): Promise<TlsCredentials> {
  return withFile(dataFolder, async () => {
    const { selfSignedCertificate } = await import('../server/http/certificate');
    return selfSignedCertificate(dataFolder);
  });
}

async function readCertificate(certPath: string, keyPath: string): Promise<TlsCredentials> {
  const read = (path: string) => withFile(path, () => readFile(path, 'utf8'));
  const tls = { cert: await read(certPath), key: await read(keyPath) };
  if (!areValidCredentials(tls)) {
    throw withFileName(
      certPath,
      `this and ${keyPath} are not a certificate and its key, in PEM and without a passphrase`,
    );
  }
  return tls;
}

function areValidCredentials(tls: TlsCredentials): boolean {
  if (!tls.cert || !tls.key) return false;
  try {
    createSecureContext(tls);
    return true;
  } catch {
    return false;
  }
}
