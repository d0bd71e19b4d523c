import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { HttpError, toHttpError } from '../http-error';
import { addProjectRoutes } from '../projects/project-routes';
import { addHostRoutes } from '../routes/host-routes';
import { addMemberRoutes } from '../routes/member-routes';
import { addOwnerRoutes } from '../routes/owner-routes';
import { addPublicRoutes } from '../routes/public-routes';
import { ApiRouter } from '../routes/router';
import { addTunnelRoutes } from '../routes/tunnel-routes';
import { addSyncRoutes } from '../routes/sync-routes';
import type { ServerServices } from '../services';
import type { AppFiles } from './app-files';
import { MAX_BODY_PAUSE, parseTarget } from './request';
import { sendJson } from './response';
import { setSecurityHeaders } from './security-headers';

type UpgradeListener = (request: IncomingMessage, stream: Duplex, head: Buffer) => void;

/** Answers every HTTP request: from the API's routes, or else from the app's files. */
export function requestListener(services: ServerServices, appFiles: AppFiles): RequestListener {
  const { access, settings } = services;
  const router = new ApiRouter();
  addPublicRoutes(router, services);
  addOwnerRoutes(router, services);
  addProjectRoutes(router, services);
  addMemberRoutes(router, services);
  addSyncRoutes(router, services);
  addHostRoutes(router, services);
  addTunnelRoutes(router, services);

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { path, query } = parseTarget(request);
    const isApi = path.startsWith('/api/');
    setSecurityHeaders(response, query);
    response.setHeader('Cache-Control', isApi ? 'no-store' : 'private, no-cache');
    access.checkHostAndOrigin(request);
    if (isApi) return router.respond(path, { request, response, query });
    if (request.method !== 'GET' && request.method !== 'HEAD') throw new HttpError(405, 'use GET');
    return appFiles.send(response, path, access.isOwner(request));
  }

  return (request, response) => {
    respond(request, response).catch((error: unknown) => {
      const { status, message } = toHttpError(error, settings.log);
      // A browser reads the response only after it has sent the whole request.
      request.resume();
      if (!request.complete) response.socket?.setTimeout(MAX_BODY_PAUSE);
      if (response.headersSent) response.destroy();
      else sendJson(response, { error: message }, status);
    });
  };
}

/** Answers every request for a WebSocket. */
export function upgradeListener({ access, sockets, settings }: ServerServices): UpgradeListener {
  async function upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    access.checkHostAndOrigin(request);
    await sockets.upgrade(request, stream, head);
  }

  return (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    upgrade(request, stream, head).catch((error: unknown) => {
      const { status } = toHttpError(error, settings.log);
      stream.end(`HTTP/1.1 ${status} Refused\r\nConnection: close\r\n\r\n`);
    });
  };
}
