import { hostOrderSchema } from '../../features/collaboration';
import type { Seat } from '../../review/roles';
import { HttpError } from '../http-error';
import { bearerTokenOf, readJsonBody } from '../http/request';
import { sendFile } from '../http/response';
import { runHostOrder } from '../rooms/host-orders';
import type { ServerServices } from '../services';
import { listFolder } from '../storage/disk';
import { roomRouteGroup } from './member-routes';
import type { ApiRouter } from './router';

/** Only a room's host may call these. */
export function addHostRoutes(router: ApiRouter, services: ServerServices): void {
  const { access, rooms, sockets } = services;
  const route = roomRouteGroup(router, rooms);

  route('POST', '/orders', async ({ request }, atStart) => {
    const order = await readJsonBody(request, hostOrderSchema);
    // A slow request must not act on a room as it was when the request began.
    const { room, seat } = await rooms.authenticate(atStart.room.id, bearerTokenOf(request));
    requireHost(seat);
    const result = await runHostOrder(services, room, order, access.isOwner(request));
    await sockets.notifyRoomChanged(room.id);
    return result;
  });

  route('GET', '/exports/:name{.+}', async ({ response, params }, { room, seat }) => {
    requireHost(seat);
    // Only a listed name is used as a path, so that no name can lead out of the folder.
    const names = await listFolder(rooms.pathOf(room.id, 'exports'));
    const path = names.includes(params.name) ? rooms.pathOf(room.id, 'exports', params.name) : undefined;
    await sendFile(response, path);
  });
}

function requireHost({ role }: Seat): void {
  if (role !== 'host') throw new HttpError(403, 'only the host can do that');
}
