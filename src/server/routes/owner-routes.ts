import * as z from 'zod/mini';
import { personNameSchema, roomModelsSchema } from '../../features/collaboration';
import { HttpError } from '../http-error';
import { OWNER_COOKIE } from '../http/access-control';
import { bearerTokenOf, readJsonBody, streamBody } from '../http/request';
import { haveSameFirstModel, prepareUploadedModels } from '../rooms/room-models';
import type { ServerServices } from '../services';
import { parseUploadRange } from '../storage/upload';
import type { ApiRouter } from './router';

const newRoomSchema = z.object({
  models: roomModelsSchema,
  name: personNameSchema,
  project: z.optional(z.string()),
});

/** Only the server's owner may call these. */
export function addOwnerRoutes(router: ApiRouter, services: ServerServices): void {
  const { access, models, rooms, settings, sockets } = services;
  const route = router.group('/api', ({ request }) => {
    if (!access.isOwner(request))
      throw new HttpError(403, 'only the computer that runs Sitewalk can do that');
  });

  // Behind a proxy, the owner's browser trades the owner's key for a cookie.
  route('POST', '/owner', ({ request, response }) => {
    const key = bearerTokenOf(request);
    if (!settings.proxy || !key) return;
    const cookie = `${OWNER_COOKIE}=${key}; Path=/; Max-Age=31536000; HttpOnly; SameSite=Strict`;
    response.setHeader('Set-Cookie', settings.proxy.protocol === 'https:' ? `${cookie}; Secure` : cookie);
  });

  route('GET', '/models/:sha256{[0-9a-f]{64}}', ({ params }) => models.uploadStatusOf(params.sha256));

  route('PATCH', '/models/:sha256{[0-9a-f]{64}}', async ({ request, query, params }) => {
    const range = parseUploadRange(query);
    await models.receiveUpload(params.sha256, range, (maxBytes) => streamBody(request, maxBytes));
    return models.uploadStatusOf(params.sha256);
  });

  route('POST', '/rooms', async ({ request }) => {
    const { terminalRoomId } = services;
    const { models: roomModels, name, project } = await readJsonBody(request, newRoomSchema);
    await prepareUploadedModels(services, roomModels);
    // Guests may be waiting already in the room that the terminal shows, so the owner joins them there.
    const terminalRoom = terminalRoomId === undefined ? undefined : await rooms.find(terminalRoomId);
    const isOpen = terminalRoom !== undefined && terminalRoom.ended === undefined;
    const isSameProject =
      isOpen &&
      (project ? project === terminalRoom.project : haveSameFirstModel(terminalRoom.models, roomModels));
    const room = isSameProject ? terminalRoom : await rooms.create(roomModels);
    const seat = await rooms.addSeat(room, 'editor', name);
    await rooms.save({ ...room, models: roomModels, project: project ?? room.project, host: seat.id });
    await sockets.notifyRoomChanged(room.id);
    return seat;
  });
}
