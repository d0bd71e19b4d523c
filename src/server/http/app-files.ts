import { readdir, readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { basename, extname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { ServerSettings } from '../settings';
import { Refusal, sendFile } from './http';

const CONTENT_TYPES: Record<string, string> = {
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.woff2': 'font/woff2',
  '.glb': 'model/gltf-binary',
  '.txt': 'text/plain; charset=utf-8',
};

type Serve = (path: string, isOwner: boolean, response: ServerResponse) => Promise<void>;

/** Serves the app, and to the owner the given models. Only paths that were listed at the start are served. */
export async function appFiles({ appFolder, modelPaths, pluginPaths }: ServerSettings): Promise<Serve> {
  const names = await readdir(appFolder, { recursive: true });
  const files = new Map(names.map((name) => [`/${name.replaceAll(sep, '/')}`, join(appFolder, name)]));
  const models = new Map(modelPaths.map((path, index) => [`/models/${index}/${basename(path)}`, path]));
  const links = modelPaths.map(
    (path, index) =>
      `<link rel="sitewalk-model" href="models/${index}/${encodeURIComponent(basename(path))}" />`,
  );
  const plugins = pluginPaths.map((path, index) => {
    files.set(`/plugins/${index}/${basename(path)}`, path);
    return `<link rel="sitewalk-plugin" href="plugins/${index}/${encodeURIComponent(basename(path))}" />`;
  });
  const packed = new Map<string, Promise<Buffer>>();
  const page = await readFile(join(appFolder, 'index.html'), 'utf8');

  return async (path, isOwner, response) => {
    if (path === '/' || path === '/index.html') {
      const head = `<meta name="sitewalk-server" content="${isOwner ? 'owner' : 'guest'}" />${isOwner ? links.join('') : ''}${plugins.join('')}`;
      response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8' });
      return void response.end(page.replace('</head>', () => `${head}</head>`));
    }
    if (path.startsWith('/models/')) {
      if (!isOwner) throw new Refusal(403, 'only the server’s owner reads its models. Ask for a guest link');
      return sendFile(response, models.get(path));
    }
    const file = files.get(path);
    const headers = {
      'Content-Type': CONTENT_TYPES[extname(path)] ?? 'application/octet-stream',
      // An asset's name holds a hash of its content.
      ...(path.startsWith('/assets/') && { 'Cache-Control': 'max-age=31536000, immutable' }),
    };
    // Only a network makes it worth the time.
    if (
      !file ||
      isOwner ||
      !/^\/assets\/.*\.(js|css|wasm)$/.test(path) ||
      !response.req.headers['accept-encoding']?.includes('gzip')
    )
      return sendFile(response, file, headers);
    if (!packed.has(path)) packed.set(path, readFile(file).then(promisify(gzip)));
    response
      .writeHead(200, { ...headers, 'Content-Encoding': 'gzip', Vary: 'Accept-Encoding' })
      .end(await packed.get(path));
  };
}
