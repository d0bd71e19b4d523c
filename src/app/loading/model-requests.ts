import sampleUrl from '../../../assets/sample.ifc?url';
import type { ServedModel } from '../../features/collaboration/client';
import { type ModelVersion, SAMPLE_LOCATION } from '../../features/projects';
import { InputError } from '../../ifc/input-error';
import { markHandled } from '../../ifc/mark-handled';
import { checkSize } from '../../ifc/source/limits';
import type { FindFile } from '../../renderer/gltf-reader';
import { hasDataFolder } from '../projects/server-projects';
import { readPreference, writePreference } from '../storage/preferences';
import { storedFiles } from '../storage/stores';
import { asModel } from './picked-files';

/** A model that is to be opened, from wherever it is. */
export interface ModelRequest {
  readonly fileName: string;
  /** The query parameter that opens it again after a reload. Without one, the browser's copy is opened. */
  readonly address?: readonly [name: string, value: string];
  /** It is set where the hash is known without reading the file. */
  readonly sha256?: string;
  /** Stands for its path or address, whatever the server's port. New content there is a new version of one model. */
  readonly location?: string | undefined;
  /** It is set where the key that the review has for the model is known already. */
  readonly key?: string | undefined;
  readonly isSample?: boolean;
  /** It is set once the address has failed, and this browser's copy was read instead. */
  isCopy?: boolean;
  /** It is set where a walkthrough's server has prepared the model. */
  readonly served?: ServedModel;
  read(signal: AbortSignal): Promise<Blob>;
}

const KEPT_PARAMETER = 'kept';

/** @param find gives the files that were chosen with it */
export const fromFile = (file: File, find: FindFile = () => Promise.resolve(undefined)): ModelRequest => ({
  fileName: file.name,
  read: () => asModel(file, file.name, find),
});

async function fetchBlob(url: string | URL, signal: AbortSignal): Promise<Blob | undefined> {
  const response = await fetch(url, { signal }).catch(() => undefined);
  if (response?.ok === false)
    throw new InputError(`the server answered ${response.status} ${response.statusText}`.trim());
  checkSize(Number(response?.headers.get('Content-Length')));
  return response?.blob();
}

export function fromUrl(
  url: string,
  address: ModelRequest['address'],
  fileName = nameInUrl(url),
): ModelRequest {
  async function read(signal: AbortSignal): Promise<Blob> {
    const whole = new URL(url, location.href);
    const file = await fetchBlob(url, signal);
    // Only the person may send the page to another host, so a file's references stay on its own.
    const beside = async (uri: string) =>
      new URL(uri, whole).origin === whole.origin
        ? fetchBlob(new URL(uri, whole), signal).catch(() => undefined)
        : undefined;
    if (file) return asModel(file, fileName, beside);
    const copy = await storedFiles()
      .get(readPreference(`copy-${whole.href}`) ?? '')
      .catch(() => undefined);
    if (!copy)
      throw new InputError(
        'it could not be fetched. Check the address, and that its server allows this page (CORS)',
      );
    request.isCopy = true;
    return copy;
  }
  const request: ModelRequest = { fileName, address, location: locationOfUrl(url), read };
  return request;
}

/** The library may run in a worker, which has no document. */
const modelLinks = () =>
  typeof document === 'undefined'
    ? []
    : [...document.querySelectorAll<HTMLLinkElement>('link[rel="sitewalk-model"]')];

/** A malformed address is reported when it is fetched. */
function tryParseUrl(url: string): URL | undefined {
  try {
    return new URL(url, location.href);
  } catch {
    return undefined;
  }
}

/** The server says which file is behind each of its models' addresses, since that changes from one start to the next. */
export function locationOfUrl(url: string): string | undefined {
  const parsed = tryParseUrl(url);
  if (!parsed) return undefined;
  const { origin, protocol, pathname, search } = parsed;
  if (!protocol.startsWith('http')) return undefined;
  if (origin !== location.origin) return origin + pathname + search;
  const link = modelLinks().find(({ href }) => new URL(href).pathname === pathname);
  return link?.dataset.location ?? pathname + search;
}

/** Lets a model that came from an address open when its server is gone. */
export function noteCopy({ address: [name, url] = ['', ''] }: ModelRequest, sha256: string): void {
  if (name === 'model') writePreference(`copy-${new URL(url, location.href).href}`, sha256);
}

function nameInUrl(url: string): string {
  const name =
    url
      .replace(/[?#].*/, '')
      .split('/')
      .at(-1) || 'model.ifc';
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export function fromStorage(sha256: string, fileName: string): ModelRequest {
  async function read(signal: AbortSignal): Promise<Blob> {
    const stored = await storedFiles()
      .get(sha256)
      .catch(() => undefined);
    const file = stored ?? (await fetchFromDataFolder(sha256, fileName, signal));
    if (!file)
      throw new InputError('this browser no longer holds it. Open the file again, and its review comes back');
    return file;
  }
  return { fileName, sha256, read };
}

async function fetchFromDataFolder(
  sha256: string,
  name: string,
  signal: AbortSignal,
): Promise<Blob | undefined> {
  if (!hasDataFolder() || !/^[0-9a-f]{64}$/.test(sha256)) return undefined;
  const file = await fetchBlob(`api/stored-models/${sha256}`, signal).catch(() => undefined);
  if (file) void markHandled(storedFiles().put(sha256, file, name));
  return file;
}

/** Opens a project's model from where it last came, which may have a later version by now, or else from a copy. */
export function fromVersion({ sha256, fileName, location }: ModelVersion, key?: string): ModelRequest {
  const copy = fromStorage(sha256, fileName);
  const live = location === undefined ? undefined : requestAt(location, fileName);
  if (!live) return { ...copy, key };
  return { ...live, key, read: (signal) => live.read(signal).catch(() => copy.read(signal)) };
}

function requestAt(location: string, fileName: string): ModelRequest | undefined {
  if (location === SAMPLE_LOCATION) return sampleRequest();
  if (/^(https?:)?\//.test(location)) return fromUrl(location, ['model', location], fileName);
  return commandLineRequests().find((request) => request.location === location);
}

/** Opens the very file that was read before, whatever is at its address now. */
export function requestAgain(
  { request, file }: { request: ModelRequest; file: Blob },
  key: string | undefined,
): ModelRequest {
  return request.served ? { ...request, key } : { ...request, key, read: () => Promise.resolve(file) };
}

export const sampleRequest = (): ModelRequest => ({
  ...fromUrl(sampleUrl, ['sample', ''], 'sample.ifc'),
  location: SAMPLE_LOCATION,
  isSample: true,
});

/** Gives the models that the page's address names, or else those that the server was started with, or else the sample. */
export function startingRequests(withDefaults: boolean): ModelRequest[] {
  const named = [...new URLSearchParams(location.search)].flatMap(([name, value]) => {
    if (name === 'model') return fromUrl(value, [name, value]);
    if (name === 'sample') return sampleRequest();
    return name === KEPT_PARAMETER ? fromStorage(value.slice(0, 64), value.slice(65) || 'model.ifc') : [];
  });
  return named.length > 0 || !withDefaults ? named : defaultRequests();
}

/** Gives the models that the server was started with, or that an exported site holds. */
export function commandLineRequests(): ModelRequest[] {
  const urls = modelLinks().flatMap((link) => link.getAttribute('href') ?? []);
  return urls.map((url) => fromUrl(url, ['model', url]));
}

function defaultRequests(): ModelRequest[] {
  const served = commandLineRequests();
  return served.length > 0 ? served : [sampleRequest()];
}

/** Makes the page's address name what is open, so that a reload brings it back. */
export function showInAddress(opened: readonly { request: ModelRequest; model: { sha256: string } }[]): void {
  if (opened.some(({ request }) => request.served)) return;
  const url = new URL(location.href);
  for (const name of ['model', 'sample', KEPT_PARAMETER]) url.searchParams.delete(name);
  const defaults = defaultRequests();
  const isDefault =
    opened.length === defaults.length &&
    opened.every(({ request }, i) => String(request.address) === String(defaults[i]?.address));
  for (const { request, model } of isDefault ? [] : opened) {
    url.searchParams.append(
      ...(request.address ?? ([KEPT_PARAMETER, `${model.sha256}/${request.fileName}`] as const)),
    );
  }
  history.replaceState(null, '', url);
}
