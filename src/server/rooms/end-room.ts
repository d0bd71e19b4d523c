import { newLinkTokens, type RoomStore } from '../storage/room-store';
import { upgradeRoom } from '../storage/upgrade-room';

/** Closes a room to all but its host, and makes its links invalid. Its review and its exports stay. */
export async function endRoom(rooms: RoomStore, id: string): Promise<void> {
  const room = await upgradeRoom(rooms, id);
  await rooms.save({ ...room, ended: room.ended ?? Date.now(), links: newLinkTokens(id) });
}

/** The terminal's room opens again at the next start, and those who were sent away must not be back in it then. */
export async function endRoomForGood(rooms: RoomStore, id: string): Promise<void> {
  await endRoom(rooms, id);
  const room = await rooms.find(id);
  if (!room) return;
  for (const seat of await rooms.seatsIn(room)) {
    if (seat.role !== 'host') await rooms.removeSeat(room, seat.id);
  }
}
