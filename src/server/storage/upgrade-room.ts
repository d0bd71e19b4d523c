import { copyFile, link, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { REVIEW_FORMAT } from '../../review/records';
import {
  fileSize,
  listFolder,
  makeFolder,
  syncFile,
  syncFolder,
  temporaryPathBeside,
  writeDurably,
} from './disk';
import { accessDenied, type Room, ROOM_FORMAT, type RoomStore } from './room-store';

/**
 * Marks a room with today's formats, so that an earlier release refuses it. Call this before writing anything that
 * such a release would misread. The room's file and its review are first kept as they were, in `format-N`.
 */
export async function upgradeRoom(rooms: RoomStore, id: string): Promise<Room> {
  const found = await requireRoom(rooms, id);
  if (found.format === ROOM_FORMAT && found.reviewFormat === REVIEW_FORMAT) return found;
  if (found.format < ROOM_FORMAT) await keepOriginal(rooms.pathOf(id), `format-${found.format}`);
  // The room is read again, since the host may have changed it meanwhile.
  return rooms.save({ ...(await requireRoom(rooms, id)), format: ROOM_FORMAT, reviewFormat: REVIEW_FORMAT });
}

async function requireRoom(rooms: RoomStore, id: string): Promise<Room> {
  const room = await rooms.find(id);
  if (!room) throw accessDenied();
  return room;
}

async function keepOriginal(roomFolder: string, name: string): Promise<void> {
  const destination = join(roomFolder, name);
  const isKept = async () => (await fileSize(join(destination, 'room.json'))) !== undefined;
  if (await isKept()) return;
  const copy = temporaryPathBeside(destination);
  try {
    await makeFolder(join(copy, 'review'));
    for (const file of await listFolder(join(roomFolder, 'review'))) {
      await linkOrCopy(join(roomFolder, 'review', file), join(copy, 'review', file));
    }
    await syncFolder(join(copy, 'review'));
    await writeDurably(join(copy, 'room.json'), await readFile(join(roomFolder, 'room.json')));
    await rename(copy, destination);
    await syncFolder(roomFolder);
  } catch (error) {
    await rm(copy, { recursive: true, force: true });
    // Another server may have been quicker.
    if (!(await isKept())) throw error;
  }
}

/** A review's files never change, so a hard link is as good as a copy, and takes no space. */
async function linkOrCopy(source: string, destination: string): Promise<void> {
  try {
    await link(source, destination);
  } catch {
    await copyFile(source, destination);
    await syncFile(destination);
  }
}
