import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../../support/cli.js';
import { call } from '../../support/raw-client.js';
import { createRoom, SAMPLE, SAMPLE_MODELS } from '../../support/rooms.js';

const [{ sha256 }] = SAMPLE_MODELS;
/** A forwarded request is never the owner's, though it comes over loopback. */
const AS_GUEST = { 'x-forwarded-for': '127.0.0.1' };

let server;
let host;
beforeAll(async () => {
  server = await serve();
  host = await createRoom(server);
});
afterAll(() => server.stop());

const callInRoom = (path, options) =>
  call(server, `/api/rooms/${host.key.split('.')[0]}/${path}`, { key: host.key, ...options });

function assetPath(extension) {
  const name = readdirSync('dist/app/assets').find((candidate) => candidate.endsWith(extension));
  return `/assets/${name}`;
}

describe('the API', () => {
  it.each([
    ['GET', '/api/'],
    ['GET', '/api/health/'],
    ['POST', '/api/health'],
    ['GET', `/api/models/${sha256.slice(1)}`],
    ['GET', `/api/models/${sha256}/source`],
    ['GET', `/api/rooms/0123456789abcdef/models/${sha256}/prepared/models`],
    ['GET', '/api/rooms/0123456789abcdef/exports/'],
  ])('has no route %s %s', async (method, path) => {
    const { status, text } = await call(server, path, { method });
    expect([status, JSON.parse(text)]).toEqual([404, { error: 'there is no such route' }]);
  });

  it('answers HEAD with the headers of GET, and no body', async () => {
    const { status, headers, text } = await callInRoom(`models/${sha256}/source`, { method: 'HEAD' });
    expect([status, text]).toEqual([200, '']);
    expect(headers).toMatchObject({ 'content-length': String(SAMPLE.length), 'cache-control': 'no-store' });
  });

  it('decodes a name in a path only once', async () => {
    await callInRoom(`exports/${encodeURIComponent('50%41.csv')}`, { method: 'PUT', body: 'x' });
    await expect.poll(() => server.messages).toMatch(/-50_41\.csv$/m);
  });
});

describe('the app’s files', () => {
  it.each([
    ['.js', 'text/javascript'],
    ['.css', 'text/css'],
    ['.wasm', 'application/wasm'],
    ['.woff2', 'font/woff2'],
    ['.ifc', 'application/octet-stream'],
  ])('that end in %s are %s, and are cached for good', async (extension, type) => {
    const { headers } = await call(server, assetPath(extension), { method: 'HEAD' });
    expect(headers).toMatchObject({
      'content-type': type,
      'cache-control': 'max-age=31536000, immutable',
      'x-content-type-options': 'nosniff',
    });
  });

  it('are compressed only for a guest who accepts that', async () => {
    async function encodingFor(headers) {
      const response = await call(server, assetPath('.css'), { headers });
      return response.headers['content-encoding'];
    }
    expect(await encodingFor({ ...AS_GUEST, 'accept-encoding': 'gzip' })).toBe('gzip');
    expect(await encodingFor(AS_GUEST)).toBeUndefined();
    expect(await encodingFor({ 'accept-encoding': 'gzip' })).toBeUndefined();
  });

  it('can only be read', async () => {
    expect((await call(server, '/', { method: 'POST' })).status).toBe(405);
  });
});
