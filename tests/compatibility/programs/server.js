import { parse, stringify } from 'devalue';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { generate } from 'selfsigned';
import { WebSocket } from 'ws';
import { scratchFolder, serveWith } from '../../support/cli.js';

// prettier-ignore
const LIMIT_FLAGS = [
  '--max-model', '50', '--max-room', '20', '--max-message', '8', '--max-exports', '20',
  '--max-people', '5', '--code-minutes', '10', '--keep-days', '0',
];

async function withServer(bin, flags, work) {
  const server = await serveWith({ bin }, ...flags);
  try {
    return await work(server);
  } finally {
    await server.stop();
  }
}

function clientOf(port, key) {
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  const send = (method, path, body) => fetch(`http://localhost:${port}/${path}`, { method, headers, body });
  return {
    send,
    get: async (path) => (await send('GET', path)).json(),
    post: async (path, value) => (await send('POST', path, JSON.stringify(value))).json(),
  };
}

async function useSockets(port, room, key) {
  const open = (kind) => new WebSocket(`ws://localhost:${port}/${room}/${kind}`, ['sitewalk-1', key]);
  const live = open('live');
  const [message] = await once(live, 'message');
  const review = open('review');
  await once(review, 'open');
  for (const socket of [live, review]) socket.close();
  return { roster: JSON.parse(message), protocol: review.protocol };
}

async function askAboutModel(host, path, bytes) {
  const ask = async (name, ...details) =>
    parse(await (await host.send('POST', `${path}/${name}`, stringify(details))).text());
  for (let tries = 0; tries < 600 && (await host.get(`${path}/progress`)) < 1; tries++) await pause(100);
  const [wall] = await ask('entities', { className: 'IfcWall', subtypes: true });
  const noEdits = {
    copies: [],
    proposals: [],
    deletions: [],
    transforms: [],
    names: [],
    properties: [],
    annotations: [],
  };
  const exported = await host.send('POST', `${path}/exportModel`, stringify([noEdits, 'ifc', 'model.ifc']));
  return {
    source: bytes.equals(Buffer.from(await (await host.send('GET', `${path}/source`)).arrayBuffer())),
    prepared: (await host.send('GET', `${path}/prepared/model`)).status,
    chunk: (await host.send('GET', `${path}/prepared/0`)).status,
    wall: wall.attributes.Name,
    propertiesOf: (await ask('propertiesOf', wall.id)).map(({ name }) => name),
    propertyNames: (await ask('propertyNames')).some(({ name }) => name === 'IsExternal'),
    propertyValues: (await ask('propertyValues', { name: 'IsExternal' })).get(wall.id),
    recut: (await ask('recut', { host: wall.id, parts: [], openings: [] })).length > 0,
    exportModel: bytes.equals(Buffer.from(await exported.arrayBuffer())),
  };
}

async function useRoutes({ port }, modelPath) {
  const bytes = readFileSync(modelPath);
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  const models = [{ sha256, fileName: 'model.ifc' }];
  const owner = clientOf(port);
  const page = await (await owner.send('GET', '')).text();
  const seen = {
    health: await owner.get('api/health'),
    links: page.match(/rel="sitewalk-\w+" href="[^"]+"/g),
    model: (await owner.send('GET', 'models/0/model.ifc')).status,
    plugin: (await owner.send('GET', 'plugins/0/clear-width.js')).headers.get('Content-Type').split(';')[0],
    owner: (await owner.send('POST', 'api/owner')).status,
    beforeUpload: await owner.get(`api/models/${sha256}`),
    upload: await (
      await owner.send('PATCH', `api/models/${sha256}?offset=0&size=${bytes.length}`, bytes)
    ).json(),
    unknown: [(await owner.send('GET', 'api/nothing')).status, await owner.get('api/nothing')],
  };
  const seat = await owner.post('api/rooms', { models, name: 'Host' });
  const room = `api/rooms/${seat.key.split('.')[0]}`;
  const host = clientOf(port, seat.key);
  const order = async (value) => (await host.send('POST', `${room}/orders`, JSON.stringify(value))).status;
  const { roster, protocol } = await useSockets(port, room, seat.key);
  const { code } = await host.post(`${room}/orders`, { type: 'code', role: 'viewer' });
  const byCode = await owner.post('api/join', { code, name: 'By code' });
  const byLink = await owner.post('api/join', { token: roster.hosting.links.editor, name: 'By link' });
  return {
    ...seen,
    protocol,
    roster: [roster.type, roster.members.map(({ name, role }) => [name, role]), roster.models],
    ...(await askAboutModel(host, `${room}/models/${sha256}`, bytes)),
    sent: (await clientOf(port, byLink.key).send('PUT', `${room}/exports/a%20b.csv`, 'Hello')).status,
    sentByViewer: (await clientOf(port, byCode.key).send('PUT', `${room}/exports/c.csv`, 'Hello')).status,
    fetched: await (await host.send('GET', `${room}/exports/a%20b.csv`)).text(),
    orders: [
      await order({ type: 'role', seat: byCode.id, role: 'commenter' }),
      await order({ type: 'remove', seat: byLink.id }),
      await order({ type: 'replace-links' }),
      await order({ type: 'models', models }),
      await order({ type: 'end' }),
    ],
  };
}

/** The certificate is one that the test has made, so nobody has signed it. */
async function healthOverHttps({ port }) {
  const request = get({ host: '127.0.0.1', port, path: '/api/health', rejectUnauthorized: false });
  const [response] = await once(request, 'response');
  return response.resume().statusCode;
}

async function certificateFlags() {
  const folder = scratchFolder();
  const pair = await generate([{ name: 'commonName', value: 'localhost' }], { keySize: 2048 });
  writeFileSync(join(folder, 'cert.pem'), pair.cert);
  writeFileSync(join(folder, 'key.pem'), pair.private);
  return ['--cert', join(folder, 'cert.pem'), '--key', join(folder, 'key.pem')];
}

/** Uses every flag and route of the server, and gives what it saw. The hosting tests cover `--redis` with a Redis. */
export async function useServer(bin, fixtures) {
  const model = join(fixtures, 'model.ifc');
  const flags = [model, '--plugin', 'clear-width', ...LIMIT_FLAGS];
  return {
    routes: await withServer(bin, flags, (server) => useRoutes(server, model)),
    lan: await withServer(bin, ['--lan'], healthOverHttps),
    certificate: await withServer(bin, await certificateFlags(), healthOverHttps),
    proxy: await withServer(bin, ['--proxy', 'https://review.example.org'], ({ url }) => url.split('=')[0]),
    redis: await serveWith({ bin }, '--redis', 'nowhere').catch(({ message }) =>
      message.includes('--redis takes'),
    ),
  };
}
