import { join } from 'node:path';
import { QUERY_NAMES } from '../../ifc/ifc-queries';
import { HttpError } from '../http-error';
import { bearerTokenOf, readTextBody, streamBody } from '../http/request';
import { sendFile } from '../http/response';
import type { ServerServices } from '../services';
import { storeExport } from '../storage/exports';
import type { Membership, Room, RoomStore } from '../storage/room-store';
import type { AddRoute, ApiRouter } from './router';

/** Starts a group of routes within a room. They need the key of one of its seats. */
export const roomRouteGroup = (router: ApiRouter, rooms: RoomStore): AddRoute<Membership> =>
  router.group('/api/rooms/:room{\\w+}', ({ request, params }) =>
    rooms.authenticate(params.room, bearerTokenOf(request)),
  );

/** Anybody with a seat in the room may call these. */
export function addMemberRoutes(router: ApiRouter, services: ServerServices): void {
  const { models, rooms, settings, sockets, workers } = services;
  const route = roomRouteGroup(router, rooms);

  route('GET', '/models/:sha256{\\w+}/source', ({ response, params }, { room }) => {
    requireModel(room, params.sha256);
    return sendFile(response, models.sourcePathOf(params.sha256));
  });

  route('GET', '/models/:sha256{\\w+}/progress', ({ params }, { room }) => {
    requireModel(room, params.sha256);
    return workers.prepare(params.sha256);
  });

  route('GET', '/models/:sha256{\\w+}/prepared/:name{model|\\d+}', ({ response, params }, { room }) => {
    requireModel(room, params.sha256);
    const path = join(models.preparedFolderOf(params.sha256), `${params.name}.gz`);
    return sendFile(response, path, { 'Content-Encoding': 'gzip' });
  });

  // This is the same file without the encoding's header, so that its download can be resumed.
  route(
    'GET',
    '/models/:sha256{\\w+}/prepared/:name{(?:model|\\d+)\\.gz}',
    ({ response, params }, { room }) => {
      requireModel(room, params.sha256);
      return sendFile(response, join(models.preparedFolderOf(params.sha256), params.name));
    },
  );

  route('POST', '/models/:sha256{\\w+}/:query{\\w+}', async ({ request, response, params }, { room }) => {
    const queryName = QUERY_NAMES.find((name) => name === params.query);
    if (!queryName) throw new HttpError(404, 'there is no such question');
    requireModel(room, params.sha256);
    const encodedArguments = await readTextBody(request, settings.limits['max-message']);
    const result = await workers.query(params.sha256, queryName, encodedArguments);
    const contentType = typeof result === 'string' ? 'application/json' : 'application/octet-stream';
    response.writeHead(200, { 'Content-Type': contentType });
    response.end(result);
  });

  route('PUT', '/exports/:name{.+}', async ({ request, params }, { room, seat }) => {
    if (seat.role === 'viewer') throw new HttpError(403, 'a viewer cannot send files to the host');
    const folder = rooms.pathOf(room.id, 'exports');
    const readContent = (maxBytes: number) => streamBody(request, maxBytes, 'the file');
    const path = await storeExport(folder, params.name, settings.limits['max-exports'], readContent);
    settings.log(`${seat.name} exported ${path}`);
    await sockets.notifyRoomChanged(room.id);
  });
}

function requireModel({ models }: Room, sha256: string): void {
  if (!models.some((model) => model.sha256 === sha256)) {
    throw new HttpError(404, 'this walkthrough has no such model');
  }
}
