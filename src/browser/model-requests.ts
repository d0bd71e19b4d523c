import sampleUrl from '../../assets/sample.ifc?url';
import { InputError } from '../ifc/input-error';
import { checkSize } from '../ifc/limits';
import type { ServedModel } from '../rooms/served-model';
import { keptFiles } from './storage';

/** A model that is to be opened, from wherever it is. */
export interface ModelRequest {
  readonly fileName: string;
  /** The query parameter that opens it again after a reload. Without one, the browser's copy is opened. */
  readonly address?: readonly [name: string, value: string];
  /** Set where it is known without reading the file. */
  readonly sha256?: string;
  readonly isSample?: boolean;
  /** Set where a walkthrough's server has prepared it. */
  readonly served?: ServedModel;
  read(signal: AbortSignal): Promise<Blob>;
}

const KEPT_PARAMETER = 'kept';

export const fromFile = (file: File): ModelRequest => ({
  fileName: file.name,
  read: () => Promise.resolve(file),
});

function fromUrl(url: string, address: ModelRequest['address'], fileName = nameInUrl(url)): ModelRequest {
  async function read(signal: AbortSignal): Promise<Blob> {
    const response = await fetch(url, { signal }).catch(() => {
      throw new InputError(
        'it could not be fetched. Check the address, and that its server allows this page (CORS)',
      );
    });
    if (!response.ok)
      throw new InputError(`the server answered ${response.status} ${response.statusText}`.trim());
    checkSize(Number(response.headers.get('Content-Length')));
    return response.blob();
  }
  return { fileName, address, read };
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
  async function read(): Promise<Blob> {
    const file = await keptFiles().get(sha256);
    if (!file)
      throw new InputError('this browser no longer holds it. Open the file again, and its review comes back');
    return file;
  }
  return { fileName, sha256, read };
}

export const sampleRequest = (): ModelRequest => ({
  ...fromUrl(sampleUrl, ['sample', ''], 'sample.ifc'),
  isSample: true,
});

/** The models named by the page's address; else those that the server was started with; else the sample. */
export function startingRequests(withDefaults: boolean): ModelRequest[] {
  const named = [...new URLSearchParams(location.search)].flatMap(([name, value]) => {
    if (name === 'model') return fromUrl(value, [name, value]);
    if (name === 'sample') return sampleRequest();
    return name === KEPT_PARAMETER ? fromStorage(value.slice(0, 64), value.slice(65) || 'model.ifc') : [];
  });
  return named.length > 0 || !withDefaults ? named : defaultRequests();
}

function defaultRequests(): ModelRequest[] {
  const served = [...document.querySelectorAll('link[rel="sitewalk-model"]')].map((link) =>
    link.getAttribute('href')!,
  );
  return served.length > 0 ? served.map((url) => fromUrl(url, ['model', url])) : [sampleRequest()];
}

/** Makes the page's address name what is open, so that a reload brings it back. */
export function showInAddress(opened: readonly { request: ModelRequest; model: { sha256: string } }[]): void {
  if (opened.some(({ request }) => request.served)) return;
  const url = new URL(location.href);
  for (const name of ['model', 'sample', KEPT_PARAMETER]) url.searchParams.delete(name);
  const defaults = defaultRequests();
  const isDefault =
    opened.length === defaults.length &&
    opened.every(({ request }, i) => String(request.address) === String(defaults[i]!.address));
  for (const { request, model } of isDefault ? [] : opened) {
    url.searchParams.append(
      ...(request.address ?? ([KEPT_PARAMETER, `${model.sha256}/${request.fileName}`] as const)),
    );
  }
  history.replaceState(null, '', url);
}
