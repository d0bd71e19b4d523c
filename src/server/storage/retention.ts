import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { DAY } from '../durations';
import { type ModelStore, sha256OfFile } from '../models/model-store';
import { endRoom } from '../rooms/end-room';
import { firstModelOf } from '../rooms/room-models';
import type { ServerServices } from '../services';
import { isTemporaryName, listFolder, unlessMissing } from './disk';
import { type Room, ROOM_SUBFOLDERS, type RoomStore } from './room-store';

const MODEL_FOLDER_NAME = /^[0-9a-f]{64}$/;

type IsModelNeeded = (sha256: string) => boolean;

/**
 * Ends the rooms that nobody visits. Removes expired codes, models that no visited room has, and what a crash or a
 * broken transfer left behind. A review is never removed.
 */
export async function removeExpiredData(services: ServerServices): Promise<void> {
  await services.codes.removeExpired();
  const isModelNeeded = await endIdleRooms(services);
  const isInProject = await services.projects.purgeExpired((id) => services.sockets.isInUse(id));
  await removeUnusedModels(services.models, (sha256) => isModelNeeded(sha256) || isInProject(sha256));
}

/** Returns a test for the models that the other rooms need. */
async function endIdleRooms(services: ServerServices): Promise<IsModelNeeded> {
  const { rooms, settings } = services;
  const neededModels = new Set<string>();
  let hasUnreadableRoom = false;
  // A model can be large, so the command line's are read only if a room is about to end.
  let startedFor: Promise<string[]> | undefined;
  async function isStartedFor({ models }: Room): Promise<boolean> {
    startedFor ??= Promise.all(settings.modelPaths.map((path) => sha256OfFile(path).catch(() => '')));
    return (await startedFor).includes(firstModelOf(models).sha256);
  }

  for (const id of await listFolder(rooms.folder)) {
    let room: Room | undefined;
    try {
      room = await rooms.find(id);
    } catch {
      // A room that cannot be read, as from a newer version, is left alone, and so is any model that it may have.
      hasUnreadableRoom = true;
    }
    if (!room) continue;
    const isUnused =
      (await isIdle(services, id)) && (room.ended !== undefined || !(await isStartedFor(room)));
    if (!isUnused) {
      for (const { sha256 } of room.models) neededModels.add(sha256);
    } else if (room.ended === undefined) {
      await endRoom(rooms, id);
      const { fileName } = firstModelOf(room.models);
      const days = settings.limits['keep-days'] / DAY;
      settings.log(
        `Ended the walkthrough of ${fileName}, which nobody has visited for ${days} days. Its review is kept.`,
      );
    }
    await removeLeftovers(rooms, id);
  }
  return (sha256) => hasUnreadableRoom || neededModels.has(sha256);
}

async function isIdle(services: ServerServices, roomId: string): Promise<boolean> {
  const { rooms, settings, sockets } = services;
  const maxIdleTime = settings.limits['keep-days'];
  // A limit of zero keeps rooms for ever.
  if (maxIdleTime === 0) return false;
  const sinceVisit = await timeSinceModified(rooms.pathOf(roomId));
  const sinceEdit = await timeSinceModified(rooms.pathOf(roomId, 'review'));
  const isOverdue = Math.min(sinceVisit, sinceEdit) > maxIdleTime;
  return isOverdue && roomId !== services.terminalRoomId && !sockets.isInUse(roomId);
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

async function removeLeftovers(rooms: RoomStore, roomId: string): Promise<void> {
  await removeTemporaryFiles(rooms.pathOf(roomId));
  for (const subfolder of ROOM_SUBFOLDERS) await removeTemporaryFiles(rooms.pathOf(roomId, subfolder));
  for (const name of await listFolder(rooms.pathOf(roomId, 'transfers'))) {
    const path = rooms.pathOf(roomId, 'transfers', name);
    if ((await timeSinceModified(path)) > DAY) await rm(path, { force: true });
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
