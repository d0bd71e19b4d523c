import { X509Certificate } from 'node:crypto';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import type { Duplex } from 'node:stream';
import type { JoinCode, RoomModel } from '../features/collaboration';
import { InputError, messageOf } from '../ifc/input-error';
import { AccessControl, lanAddresses, securityPolicy } from './http/access-control';
import { appFiles } from './http/app-files';
import { asRefusal, Refusal, sendJson } from './http/http';
import { answerApi, type Stores } from './http/routes';
import { ModelStore } from './models/model-store';
import { ModelWork } from './models/model-work';
import { checkUploaded } from './rooms/host-orders';
import { Sockets } from './rooms/sockets';
import type { ServerSettings } from './settings';
import { codeOf, hashOf, newSecret, readOrMake } from './storage/disk';
import { JoinCodes } from './storage/join-codes';
import { sweep } from './storage/retention';
import { RoomStore } from './storage/room-store';

export interface RunningServer {
  /** Where its owner opens it. */
  readonly url: string;
  readonly port: number;
  /** Where guests do, if they can. */
  readonly address: string | undefined;
  /** Keeps a walkthrough of these models open, the same one each time, and gives a way in as an editor. */
  invite(files: readonly { path: string; fileName?: string }[]): Promise<JoinCode & { token: string }>;
}

const HOUR = 3_600_000;
const SEAT_CHECK = 2000;

export async function startServer(settings: ServerSettings): Promise<RunningServer> {
  const { dataFolder, limits, proxy, tls, say } = settings;
  const secret = () => readOrMake(join(dataFolder, 'secret'), newSecret);
  const ownerKey = proxy && hashOf(`owner ${await secret()}`).slice(0, 32);
  const door = new AccessControl(settings, ownerKey);
  const serveApp = await appFiles(settings);
  const server = tls ? createSecureServer(tls) : createServer();
  const Cluster = settings.redis === undefined ? undefined : (await import('./rooms/cluster')).Cluster;
  const port = await listen(server, settings);
  const urlAt = (name: string) => new URL(`${tls ? 'https' : 'http'}://${name}:${port}/`).href;
  const address = () => proxy?.href ?? (settings.isOnLan ? urlAt(publicName(settings)) : undefined);

  const cluster = Cluster && new Cluster(settings.redis!, say);
  const rooms = new RoomStore(dataFolder);
  const models = new ModelStore(dataFolder, limits['max-model']);
  const codes = new JoinCodes(dataFolder, limits['code-minutes']);
  const sockets = new Sockets(rooms, settings, cluster, address);
  const stores: Stores = { settings, door, rooms, models, codes, sockets, work: new ModelWork(models) };

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { path, query } = targetOf(request);
    response.setHeader('X-Content-Type-Options', 'nosniff').setHeader('Referrer-Policy', 'same-origin');
    response
      .setHeader('Content-Security-Policy', securityPolicy(query))
      .setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    response.setHeader('Cache-Control', path.startsWith('/api/') ? 'no-store' : 'private, no-cache');
    door.check(request);
    if (path.startsWith('/api/'))
      return answerApi({ ...stores, request, response, query }, path.slice('/api/'.length));
    if (request.method !== 'GET' && request.method !== 'HEAD') throw new Refusal(405, 'use GET');
    return serveApp(path, door.isOwner(request), response);
  }
  server.on('request', (request, response) => {
    respond(request, response).catch((error: unknown) => {
      const { status, message } = asRefusal(error, say);
      // A browser reads the answer only once it has sent all that it has.
      request.resume();
      if (response.headersSent) response.destroy();
      else sendJson(response, { error: message }, status);
    });
  });
  server.on('upgrade', (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    stream.on('error', () => stream.destroy());
    const upgrade = async () => (door.check(request), sockets.upgrade(request, stream, head));
    upgrade().catch((error: unknown) =>
      stream.end(`HTTP/1.1 ${asRefusal(error, say).status} Refused\r\nConnection: close\r\n\r\n`),
    );
  });
  repeat(() => sweep(stores), HOUR, say);
  if (cluster) repeat(() => sockets.checkSeats(), SEAT_CHECK, say);

  return {
    url: proxy ? `${proxy.href}#owner=${ownerKey}` : urlAt('localhost'),
    port,
    address: address(),
    async invite(files) {
      const wanted: RoomModel[] = [];
      for (const { path, fileName = basename(path) } of files)
        wanted.push({ sha256: await models.take(path), fileName });
      const id = (stores.standing = hashOf(`room ${await secret()} ${wanted[0]!.sha256}`).slice(0, 16));
      const earlier = await rooms.find(id);
      const others =
        earlier?.models.filter(({ sha256 }) => !wanted.some((model) => model.sha256 === sha256)) ?? [];
      const room = earlier
        ? await rooms.save({ ...earlier, models: [...wanted, ...others] })
        : await rooms.create(wanted, id);
      await checkUploaded(stores, wanted);
      return { ...(await codes.issue(room.links.editor)), token: room.links.editor };
    },
  };
}

function targetOf({ url = '/' }: IncomingMessage): { path: string; query: URLSearchParams } {
  try {
    const { pathname, searchParams } = new URL(url, 'http://localhost');
    return { path: decodeURIComponent(pathname), query: searchParams };
  } catch {
    throw new Refusal(400, 'the address is malformed');
  }
}

/** The name on a certificate that somebody else has signed, or else this computer's address. */
function publicName({ tls }: ServerSettings): string {
  const certificate = tls && new X509Certificate(tls.cert);
  const named =
    certificate?.subject !== 'CN=Sitewalk' &&
    /DNS:([\w.-]+)(,|$)/.exec(certificate?.subjectAltName ?? '')?.[1];
  return named || (lanAddresses()[0] ?? 'localhost');
}

function listen(server: Server, { port, isOnLan }: ServerSettings): Promise<number> {
  const causes: Record<string, string> = {
    EADDRINUSE: `port ${port} is in use. Stop the other program, or choose another port with --port`,
    EACCES: `port ${port} is for administrators. Choose one above 1023 with --port`,
  };
  return new Promise((resolve, reject) => {
    server.once('error', (error) =>
      reject(causes[codeOf(error)] ? new InputError(causes[codeOf(error)]) : error),
    );
    server.listen(port, isOnLan ? '0.0.0.0' : '127.0.0.1', () =>
      resolve((server.address() as AddressInfo).port),
    );
  });
}

function repeat(work: () => Promise<void>, pause: number, say: ServerSettings['say']): void {
  void work()
    .catch((error: unknown) => say(`Housekeeping failed: ${messageOf(error)}`))
    .then(() => setTimeout(() => repeat(work, pause, say), pause).unref());
}
