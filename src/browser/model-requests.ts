import sampleUrl from '../../assets/sample.ifc?url';
import { InputError } from '../ifc/input-error';
import { keptFile } from './storage';

/** A model that is to be opened, from wherever it is. */
export interface ModelRequest {
  readonly fileName: string;
  /** The query parameter that opens it again after a reload. A file without one is kept in the browser. */
  readonly address?: readonly [name: string, value: string] | 'default';
  read(signal: AbortSignal): Promise<Blob>;
}

export const KEPT_PARAMETER = 'kept';

export function fromFile(file: File): ModelRequest {
  // A copy, because the export must patch the bytes that were reviewed even if the file changes on disk.
  const read = async () => {
    const bytes = await file.arrayBuffer().catch(() => {
      throw new InputError('it cannot be read. If it is a folder, choose the files in it');
    });
    return new Blob([bytes]);
  };
  return { fileName: file.name, read };
}

function fromUrl(url: string, address: ModelRequest['address'], fileName = nameInUrl(url)): ModelRequest {
  async function read(signal: AbortSignal): Promise<Blob> {
    const response = await fetch(url, { signal }).catch(() => {
      throw new InputError(
        'it could not be fetched. Check the address, and that its server allows this page (CORS)',
      );
    });
    if (!response.ok)
      throw new InputError(`the server answered ${response.status} ${response.statusText}`.trim());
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

function fromStorage(value: string): ModelRequest {
  const [key = '', ...name] = value.split('/');
  async function read(): Promise<Blob> {
    const file = await keptFile(key);
    if (!file)
      throw new InputError('this browser no longer holds it. Open the file again, and its review comes back');
    return file;
  }
  return { fileName: name.join('/') || 'model.ifc', read };
}

export const sampleRequest = (): ModelRequest => fromUrl(sampleUrl, ['sample', ''], 'sample.ifc');

/** The models named by the page's address; else those that the server was started with; else the sample. */
export function startingRequests(): ModelRequest[] {
  const named = [...new URLSearchParams(location.search)].flatMap(([name, value]) => {
    if (name === 'model') return fromUrl(value, [name, value]);
    if (name === 'sample') return sampleRequest();
    return name === KEPT_PARAMETER ? fromStorage(value) : [];
  });
  const served = [...document.querySelectorAll<HTMLLinkElement>('link[rel="sitewalk-model"]')];
  if (named.length > 0) return named;
  return served.length > 0
    ? served.map((link) => fromUrl(link.href, 'default'))
    : [{ ...sampleRequest(), address: 'default' }];
}

/** Makes the page's address name what is open, so that a reload brings it back. */
export function showInAddress(opened: readonly { request: ModelRequest; key: string }[]): void {
  const url = new URL(location.href);
  for (const name of ['model', 'sample', KEPT_PARAMETER]) url.searchParams.delete(name);
  for (const { request, key } of opened) {
    if (request.address === 'default') continue;
    url.searchParams.append(
      ...(request.address ?? ([KEPT_PARAMETER, `${key}/${request.fileName}`] as const)),
    );
  }
  history.replaceState(null, '', url);
}
