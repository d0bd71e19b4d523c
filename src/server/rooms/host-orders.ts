import type { HostOrder, JoinCode } from '../../features/collaboration';
import { HttpError } from '../http-error';
import type { ServerServices } from '../services';
import { newLinkTokens, type Room } from '../storage/room-store';
import { endRoomForGood } from './end-room';
import { haveSameFirstModel, prepareUploadedModels } from './room-models';

/** @param isOwner whether the host also owns the server */
export async function runHostOrder(
  services: Pick<ServerServices, 'rooms' | 'codes' | 'models' | 'workers'>,
  room: Room,
  order: HostOrder,
  isOwner: boolean,
): Promise<JoinCode | void> {
  const { rooms, codes } = services;
  if (room.ended !== undefined && order.type !== 'end')
    throw new HttpError(409, 'this walkthrough has ended');
  if ('seat' in order && order.seat === room.host)
    throw new HttpError(409, 'hand over to another host first');
  switch (order.type) {
    case 'role':
      // The room's file names the host. The seat holds the role that they fall back to after handing over.
      await rooms.changeRole(room, order.seat, order.role === 'host' ? 'editor' : order.role);
      if (order.role === 'host') await rooms.save({ ...room, host: order.seat });
      return;
    case 'remove':
      return rooms.removeSeat(room, order.seat);
    case 'replace-links':
      await rooms.save({ ...room, links: newLinkTokens(room.id) });
      return;
    case 'code':
      return codes.issue(room.links[order.role]);
    case 'models':
      // Anybody else could name the hash of a model in another room, and so read it.
      if (!isOwner) throw new HttpError(403, 'only the server’s owner changes a walkthrough’s models');
      if (!haveSameFirstModel(order.models, room.models)) throw new HttpError(409, 'the first model stays');
      await prepareUploadedModels(services, order.models);
      await rooms.save({ ...room, models: order.models });
      return;
    case 'end':
      return endRoomForGood(rooms, room.id);
  }
}
