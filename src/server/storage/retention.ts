import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Stores } from '../http/routes';
import { namesIn, unlessMissing } from './disk';

const DAY = 86_400_000;

const idleTime = async (...paths: string[]) =>
  Math.min(
    ...(await Promise.all(
      paths.map(async (path) => Date.now() - ((await unlessMissing(stat(path)))?.mtimeMs ?? 0)),
    )),
  );

/** Removes rooms that nobody has visited for too long, then models that no room has, and what a crash left half written. */
export async function sweep({ rooms, models, codes, sockets, settings, standing }: Stores): Promise<void> {
  const kept = settings.limits['keep-days'];
  const needed = new Set<string>();
  let knowsAll = true;
  await codes.sweep();
  for (const id of await namesIn(rooms.folder)) {
    // A room that cannot be read, as from a newer version, is left alone, and so are the models that it may have.
    const room = await rooms.find(id).catch(() => void (knowsAll = false));
    if (!room) continue;
    const isOld = kept > 0 && (await idleTime(rooms.pathOf(id), rooms.pathOf(id, 'review'))) > kept;
    if (isOld && id !== standing && !sockets.isInUse(id)) {
      await rooms.remove(id);
      settings.say(
        `Removed the walkthrough of ${room.models[0]!.fileName}, which nobody has visited for ${kept / DAY} days.`,
      );
      continue;
    }
    for (const { sha256 } of room.models) needed.add(sha256);
    for (const part of ['', 'seats', 'review', 'exports']) await removeScratch(rooms.pathOf(id, part));
  }
  for (const sha256 of (await namesIn(models.folder)).filter((name) => /^[0-9a-f]{64}$/.test(name))) {
    const folder = join(models.folder, sha256);
    if (knowsAll && !needed.has(sha256) && (await idleTime(folder)) > DAY)
      await rm(folder, { recursive: true, force: true });
    else await removeScratch(folder);
  }
}

async function removeScratch(folder: string): Promise<void> {
  for (const name of (await unlessMissing(readdir(folder))) ?? [])
    if (/^\.[0-9a-f]{16}$/.test(name) && (await idleTime(join(folder, name))) > DAY)
      await rm(join(folder, name), { recursive: true, force: true });
}
