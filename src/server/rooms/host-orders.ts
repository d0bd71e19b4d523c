import type { HostOrder, JoinCode, RoomModel } from '../../features/collaboration';
import { Refusal } from '../http/http';
import type { Stores } from '../http/routes';
import { newLinks, type Room } from '../storage/room-store';

export async function checkUploaded({ models, work }: Stores, wanted: readonly RoomModel[]): Promise<void> {
  for (const { sha256, fileName } of wanted) {
    if (!(await models.statusOf(sha256)).isComplete)
      throw new Refusal(409, `${fileName} has not been uploaded`);
    await work.progressOf(sha256).catch(() => undefined);
  }
}

/** @param isOwner whether the host also owns the server */
export async function carryOut(
  stores: Stores,
  room: Room,
  order: HostOrder,
  isOwner: boolean,
): Promise<JoinCode | void> {
  const { rooms, codes } = stores;
  if ('seat' in order && order.seat === room.host) throw new Refusal(409, 'hand over to another host first');
  switch (order.type) {
    case 'role':
      await rooms.changeRole(room, order.seat, order.role === 'host' ? 'editor' : order.role);
      if (order.role === 'host') await rooms.save({ ...room, host: order.seat });
      return;
    case 'remove':
      return rooms.removeSeat(room, order.seat);
    case 'replace-links':
      return void (await rooms.save({ ...room, links: newLinks(room.id) }));
    case 'code':
      return codes.issue(room.links[order.role]);
    case 'models':
      // Anybody else could name the hash of a model in another room, and so read it.
      if (!isOwner) throw new Refusal(403, 'only the server’s owner changes a walkthrough’s models');
      if (order.models[0]!.sha256 !== room.models[0]!.sha256) throw new Refusal(409, 'the first model stays');
      await checkUploaded(stores, order.models);
      return void (await rooms.save({ ...room, models: order.models }));
    case 'end':
      return rooms.remove(room.id);
  }
}
