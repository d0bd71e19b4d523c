import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { join } from 'node:path';
import { messageOf } from '../ifc/input-error';
import { HOUR } from './durations';
import { AccessControl } from './http/access-control';
import { AppFiles } from './http/app-files';
import { publicHostname } from './http/host-names';
import { listen } from './http/listen';
import { requestListener, upgradeListener } from './http/listeners';
import { ModelStore } from './models/model-store';
import { ModelWorkerPool } from './models/model-worker-pool';
import { DataFolderProjects } from './projects/data-folder-projects';
import { RoomReviews } from './reviews/room-reviews';
import { RoomSockets } from './rooms/room-sockets';
import { type ModelFile, openTerminalRoom, type TerminalInvitation } from './rooms/terminal-room';
import { newSecret, sha256Hex } from './secrets';
import type { ServerServices } from './services';
import type { ServerLog, ServerSettings } from './settings';
import { readOrCreate } from './storage/disk';
import { JoinCodes } from './storage/join-codes';
import { removeExpiredData } from './storage/retention';
import { RoomStore } from './storage/room-store';

export interface RunningServer {
  /** The address at which the owner opens the app. */
  readonly url: string;
  readonly port: number;
  /** The address for guests. It is undefined if other devices cannot reach the server. */
  readonly guestAddress: string | undefined;
  /** Keeps a walkthrough of these models open, the same one each time, and invites an editor to it. */
  invite(files: readonly ModelFile[]): Promise<TerminalInvitation>;
  /** Call this after the first `invite`, so that the room which the server was started for counts as in use. */
  startRetention(): void;
}

/** In milliseconds. */
const POLL_INTERVAL = 2000;

export async function startServer(settings: ServerSettings): Promise<RunningServer> {
  const { dataFolder, limits, proxy, redis, tls, log } = settings;
  const readSecret = () => readOrCreate(join(dataFolder, 'secret'), newSecret);
  const ownerKey = proxy && sha256Hex(`owner ${await readSecret()}`).slice(0, 32);
  const access = new AccessControl(settings, ownerKey);
  const appFiles = await AppFiles.list(settings);
  const server = tls ? createSecureServer(tls) : createServer();
  // Node would otherwise cut off an upload after five minutes, however well it is going.
  server.requestTimeout = 0;

  // Redis's client loads before the port opens, so that no request comes before its listener.
  // It connects only afterwards, since its sockets would keep the program running if the port is in use.
  const clusterModule = redis === undefined ? undefined : await import('./rooms/cluster');
  const port = await listen(server, settings);
  const cluster = clusterModule && redis !== undefined ? new clusterModule.Cluster(redis, log) : undefined;

  const urlAt = (hostname: string) => new URL(`${tls ? 'https' : 'http'}://${hostname}:${port}/`).href;
  function guestAddress(): string | undefined {
    if (proxy) return proxy.href;
    return settings.isOnLan ? urlAt(publicHostname(tls)) : undefined;
  }

  const rooms = new RoomStore(dataFolder);
  const models = new ModelStore(dataFolder, limits['max-model']);
  const codes = new JoinCodes(dataFolder, limits['code-minutes']);
  const reviews = new RoomReviews(rooms, limits);
  const sockets = new RoomSockets(rooms, reviews, settings, cluster, guestAddress);
  const workers = new ModelWorkerPool(models);
  const projects = new DataFolderProjects(settings, rooms, reviews);
  const services: ServerServices = {
    settings,
    access,
    rooms,
    reviews,
    projects,
    models,
    codes,
    sockets,
    workers,
  };

  server.on('request', requestListener(services, appFiles));
  server.on('upgrade', upgradeListener(services));
  // Another server may share the data folder even without Redis, as when the program is started twice.
  repeatForever(() => sockets.pollDataFolder(), POLL_INTERVAL, log);

  return {
    url: proxy ? `${proxy.href}#owner=${ownerKey}` : urlAt('localhost'),
    port,
    guestAddress: guestAddress(),
    invite: (files) => openTerminalRoom(services, files, readSecret),
    startRetention: () => repeatForever(() => removeExpiredData(services), HOUR, log),
  };
}

/** Runs a task now, and again each time that it has been finished for `pause` milliseconds. */
function repeatForever(task: () => Promise<void>, pause: number, log: ServerLog): void {
  void task()
    .catch((error: unknown) => log(`Housekeeping failed: ${messageOf(error)}`))
    .then(() => setTimeout(() => repeatForever(task, pause, log), pause).unref());
}
