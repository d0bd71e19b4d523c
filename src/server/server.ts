import { createReadStream } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, extname, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../ifc/input-error';

export interface ServerOptions {
  readonly appFolder: string;
  /** The models that the page opens with. */
  readonly modelPaths: readonly string[];
  readonly port: number;
}

const CONTENT_TYPES: Record<string, string> = {
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.woff2': 'font/woff2',
  '.glb': 'model/gltf-binary',
  '.txt': 'text/plain; charset=utf-8',
};

/** Another site can point a name of its own at 127.0.0.1, and would then be allowed to read the models. */
const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** Serves the app and the given models on loopback. Only paths that were listed at the start are served. */
export async function startServer(options: ServerOptions): Promise<{ url: string; close(): void }> {
  const { appFolder, modelPaths, port } = options;
  const files = new Map<string, string>();
  for (const name of await readdir(appFolder, { recursive: true })) {
    files.set(`/${name.replaceAll(sep, '/')}`, join(appFolder, name));
  }
  const modelUrls = modelPaths.map((path, index) => {
    files.set(`/models/${index}/${basename(path)}`, path);
    return `models/${index}/${encodeURIComponent(basename(path))}`;
  });
  const links = modelUrls.map((url) => `<link rel="sitewalk-model" href="${url}" />`).join('');
  const page = (await readFile(join(appFolder, 'index.html'), 'utf8')).replace(
    '</head>',
    () => `${links}</head>`,
  );

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const send = (status: number, type: string, body: string) =>
      void response.writeHead(status, { 'Content-Type': `${type}; charset=utf-8` }).end(body);
    response.setHeader('X-Content-Type-Options', 'nosniff').setHeader('Cache-Control', 'no-cache');
    if (!LOOPBACK_HOST.test(request.headers.host ?? '')) return send(403, 'text/plain', 'Use localhost.');
    if (request.method !== 'GET' && request.method !== 'HEAD') return send(405, 'text/plain', 'Use GET.');
    const path = decodeURIComponent(new URL(request.url ?? '/', 'http://localhost').pathname);
    if (path === '/api/health') return send(200, 'application/json', '{"status":"ok"}');
    if (path === '/' || path === '/index.html') return send(200, 'text/html', page);

    const file = files.get(path);
    const info = file && (await stat(file).catch(() => undefined));
    if (!info || !info.isFile()) return send(404, 'text/plain', 'Not found.');
    const type = path.startsWith('/models/') ? undefined : CONTENT_TYPES[extname(file)];
    // An asset's name holds a hash of its content.
    if (path.startsWith('/assets/')) response.setHeader('Cache-Control', 'max-age=31536000, immutable');
    response.writeHead(200, {
      'Content-Type': type ?? 'application/octet-stream',
      'Content-Length': info.size,
    });
    await pipeline(createReadStream(file), response);
  }

  const server = createServer((request, response) => {
    respond(request, response).catch(() =>
      response.headersSent ? response.destroy() : response.writeHead(400).end(),
    );
  });
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      const busy = `port ${port} is in use. Stop the other program, or choose another port with --port`;
      reject(error.code === 'EADDRINUSE' ? new InputError(busy) : error);
    });
    server.listen(port, '127.0.0.1', resolve);
  });
  return {
    url: `http://localhost:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
