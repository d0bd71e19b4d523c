import { getMimeType } from 'hono/utils/mime';
import { readdir, readFile } from 'node:fs/promises';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { basename, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { HttpError } from '../http-error';
import { locationOfFile } from '../projects/watched-files';
import type { ServerSettings } from '../settings';
import { sendFile } from './response';

const COMPRESSIBLE_ASSET = /^\/assets\/.*\.(js|css|wasm)$/;

/** Serves the app and its plugins, and to the owner the given models. Only files listed at the start are served. */
export class AppFiles {
  /** The path on disk for each URL path. */
  private readonly files = new Map<string, string>();
  private readonly gzipped = new Map<string, Promise<Buffer>>();
  private readonly modelLinks: string;
  private readonly pluginLinks: string;

  static async list(settings: ServerSettings): Promise<AppFiles> {
    const names = await readdir(settings.appFolder, { recursive: true });
    const page = await readFile(join(settings.appFolder, 'index.html'), 'utf8');
    return new AppFiles(settings, names, page);
  }

  private constructor(
    { appFolder, modelPaths, pluginPaths }: ServerSettings,
    appFileNames: readonly string[],
    private readonly page: string,
  ) {
    for (const name of appFileNames) this.files.set(`/${name.replaceAll(sep, '/')}`, join(appFolder, name));
    this.modelLinks = this.addFiles('model', modelPaths);
    this.pluginLinks = this.addFiles('plugin', pluginPaths);
  }

  async send(response: ServerResponse, path: string, isOwner: boolean): Promise<void> {
    if (path === '/' || path === '/index.html') return this.sendPage(response, isOwner);
    const file = this.files.get(path);
    if (path.startsWith('/models/')) {
      if (!isOwner)
        throw new HttpError(403, 'only the server’s owner reads its models. Ask for a guest link');
      return sendFile(response, file);
    }
    const acceptsGzip = response.req.headers['accept-encoding']?.includes('gzip');
    // Compression is worth its time only over a network, so the owner gets none.
    if (file && !isOwner && acceptsGzip && COMPRESSIBLE_ASSET.test(path)) {
      return this.sendGzipped(response, file, headersFor(path));
    }
    return sendFile(response, file, headersFor(path));
  }

  /** Adds files from the command line, and returns the HTML links by which the page finds them. */
  private addFiles(kind: 'model' | 'plugin', paths: readonly string[]): string {
    let links = '';
    for (const [index, path] of paths.entries()) {
      const folder = `${kind}s/${index}`;
      const name = basename(path);
      this.files.set(`/${folder}/${name}`, path);
      const location = kind === 'model' ? ` data-location="${locationOfFile(path)}"` : '';
      links += `<link rel="sitewalk-${kind}" href="${folder}/${encodeURIComponent(name)}"${location} />`;
    }
    return links;
  }

  private sendPage(response: ServerResponse, isOwner: boolean): void {
    const meta = `<meta name="sitewalk-server" content="${isOwner ? 'owner' : 'guest'}" />`;
    const links = isOwner ? this.modelLinks + this.pluginLinks : this.pluginLinks;
    response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' });
    response.end(this.page.replace('</head>', () => `${meta}${links}</head>`));
  }

  private async sendGzipped(
    response: ServerResponse,
    file: string,
    headers: OutgoingHttpHeaders,
  ): Promise<void> {
    const content = this.gzipped.get(file) ?? readFile(file).then(promisify(gzip));
    this.gzipped.set(file, content);
    response.writeHead(200, { ...headers, 'Content-Encoding': 'gzip', Vary: 'Accept-Encoding' });
    response.end(await content);
  }
}

function headersFor(path: string): OutgoingHttpHeaders {
  const headers: OutgoingHttpHeaders = { 'Content-Type': contentTypeOf(path) };
  // An asset's name holds a hash of its content, so it never goes stale.
  if (path.startsWith('/assets/')) headers['Cache-Control'] = 'max-age=31536000, immutable';
  return headers;
}

/** Only plain text is sent with a charset. Scripts, styles and SVG declare their own or inherit the page's. */
function contentTypeOf(path: string): string {
  const type = getMimeType(path) ?? 'application/octet-stream';
  return type.startsWith('text/plain') ? type : type.replace('; charset=utf-8', '');
}
