import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';

const TYPES = { html: 'text/html', js: 'text/javascript', css: 'text/css', wasm: 'application/wasm' };

/** The contents of a folder's files, by their paths. */
export const filesIn = (folder, prefix = '') =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [prefix + name, readFileSync(join(folder, name))]),
  );

/** Serves files by their paths, and knows nothing of Sitewalk. */
export async function staticHost(files) {
  const host = createServer(({ url }, response) => {
    const name = decodeURIComponent(url.slice(1).replace(/\?.*/, '')).replace(/\/$/, '/index.html');
    const type = TYPES[name.split('.').at(-1)] ?? 'application/octet-stream';
    response.writeHead(files[name] ? 200 : 404, { 'Content-Type': type }).end(files[name]);
  });
  await new Promise((resolve) => host.listen(0, '127.0.0.1', resolve));
  return { url: `http://localhost:${host.address().port}/`, stop: () => host.close().closeAllConnections() };
}
