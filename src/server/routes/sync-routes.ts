import { HttpError } from '../http-error';
import { streamBody } from '../http/request';
import { sendFile } from '../http/response';
import type { ServerServices } from '../services';
import { parseUploadRange } from '../storage/upload';
import { roomRouteGroup } from './member-routes';
import type { ApiRouter } from './router';

const CACHED_FOR_GOOD = { 'Cache-Control': 'private, max-age=31536000, immutable' };

/** These carry what is too large for a room's socket: pictures and attachments, and large updates of the review. */
export function addSyncRoutes(router: ApiRouter, { rooms, reviews }: ServerServices): void {
  const route = roomRouteGroup(router, rooms);

  route('GET', '/blobs/:sha256{[0-9a-f]{64}}', ({ response, params }, { room }) =>
    sendFile(response, rooms.blobsOf(room.id).pathOf(params.sha256), CACHED_FOR_GOOD),
  );

  route('GET', '/blobs/:sha256{[0-9a-f]{64}}/upload', ({ params }, { room }) =>
    rooms.blobsOf(room.id).uploadStatusOf(params.sha256),
  );

  route('PATCH', '/blobs/:sha256{[0-9a-f]{64}}/upload', ({ request, query, params }, { room, seat }) => {
    if (seat.role === 'viewer') throw new HttpError(403, 'a viewer cannot add pictures');
    const range = parseUploadRange(query);
    return reviews.use(room.id, ({ blobs }) =>
      blobs.receiveUpload(params.sha256, range, (maxBytes) => streamBody(request, maxBytes)),
    );
  });

  route('GET', '/transfers/:sha256{[0-9a-f]{64}}', ({ response, params }, { room }) =>
    sendFile(response, rooms.transfersOf(room.id).pathOf(params.sha256)),
  );

  route('GET', '/transfers/:sha256{[0-9a-f]{64}}/upload', ({ params }, { room }) =>
    rooms.transfersOf(room.id).uploadStatusOf(params.sha256),
  );

  // A viewer may use this too, since even an update with nothing new lists all that was ever deleted.
  route('PATCH', '/transfers/:sha256{[0-9a-f]{64}}/upload', ({ request, query, params }, { room }) => {
    const range = parseUploadRange(query);
    return reviews.use(room.id, ({ transfers }) =>
      transfers.receiveUpload(params.sha256, range, (maxBytes) => streamBody(request, maxBytes)),
    );
  });
}
