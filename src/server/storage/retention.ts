import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DAY } from '../durations';
import type { ModelStore } from '../models/model-store';
import { firstModelOf } from '../rooms/room-models';
import type { ServerServices } from '../services';
import { isTemporaryName, listFolder, unlessMissing } from './disk';
import { type Room, ROOM_SUBFOLDERS } from './room-store';

const MODEL_FOLDER_NAME = /^[0-9a-f]{64}$/;

type IsModelNeeded = (sha256: string) => boolean;

/** Removes expired codes, rooms that nobody visits, models that no room has, and what a crash left half written. */
export async function removeExpiredData(services: ServerServices): Promise<void> {
  await services.codes.removeExpired();
  const isModelNeeded = await removeExpiredRooms(services);
  await removeUnusedModels(services.models, isModelNeeded);
}

/** Returns a test for the models that the remaining rooms need. */
async function removeExpiredRooms(services: ServerServices): Promise<IsModelNeeded> {
  const { rooms, settings } = services;
  const neededModels = new Set<string>();
  let hasUnreadableRoom = false;
  for (const id of await listFolder(rooms.folder)) {
    let room: Room | undefined;
    try {
      room = await rooms.find(id);
    } catch {
      // A room that cannot be read, as from a newer version, is left alone, and so is any model that it may have.
      hasUnreadableRoom = true;
    }
    if (!room) continue;
    if (await isExpired(services, id)) {
      await rooms.remove(id);
      const { fileName } = firstModelOf(room.models);
      const days = settings.limits['keep-days'] / DAY;
      settings.log(`Removed the walkthrough of ${fileName}, which nobody has visited for ${days} days.`);
      continue;
    }
    for (const { sha256 } of room.models) neededModels.add(sha256);
    await removeTemporaryFiles(rooms.pathOf(id));
    for (const subfolder of ROOM_SUBFOLDERS) await removeTemporaryFiles(rooms.pathOf(id, subfolder));
  }
  return (sha256) => hasUnreadableRoom || neededModels.has(sha256);
}

async function isExpired(services: ServerServices, roomId: string): Promise<boolean> {
  const { rooms, settings, sockets } = services;
  const maxIdleTime = settings.limits['keep-days'];
  // A limit of zero keeps rooms for ever.
  if (maxIdleTime === 0) return false;
  const sinceVisit = await timeSinceModified(rooms.pathOf(roomId));
  const sinceEdit = await timeSinceModified(rooms.pathOf(roomId, 'review'));
  const isIdle = Math.min(sinceVisit, sinceEdit) > maxIdleTime;
  return isIdle && roomId !== services.terminalRoomId && !sockets.isInUse(roomId);
}

async function removeUnusedModels(models: ModelStore, isNeeded: IsModelNeeded): Promise<void> {
  const names = await listFolder(models.folder);
  for (const sha256 of names.filter((name) => MODEL_FOLDER_NAME.test(name))) {
    const folder = join(models.folder, sha256);
    const isUnused = !isNeeded(sha256) && (await timeSinceModified(folder)) > DAY;
    if (isUnused) await rm(folder, { recursive: true, force: true });
    else await removeTemporaryFiles(folder);
  }
}

async function removeTemporaryFiles(folder: string): Promise<void> {
  const names = (await unlessMissing(readdir(folder))) ?? [];
  for (const name of names.filter(isTemporaryName)) {
    const path = join(folder, name);
    if ((await timeSinceModified(path)) > DAY) await rm(path, { recursive: true, force: true });
  }
}

/** In milliseconds. A missing path counts as very old. */
async function timeSinceModified(path: string): Promise<number> {
  const stats = await unlessMissing(stat(path));
  return Date.now() - (stats?.mtimeMs ?? 0);
}
