import { basename } from 'node:path';
import type { JoinCode, RoomModel } from '../../features/collaboration';
import { projectOfFiles } from '../projects/terminal-project';
import { locationOfFile } from '../projects/watched-files';
import { sha256Hex } from '../secrets';
import type { ServerServices } from '../services';
import type { Room, RoomStore } from '../storage/room-store';
import { keyOfRoomModel, prepareUploadedModels } from './room-models';

/** A model on this computer. Guests see it under `fileName`, which defaults to its own name. */
export interface ModelFile {
  readonly path: string;
  readonly fileName?: string;
  /** What stands for the file in its project, if that is not its path. */
  readonly location?: string;
}

/** A link's token for an editor, and a join code that stands for it. */
export type TerminalInvitation = JoinCode & { readonly token: string };

/** Opens the room that the terminal invites people to. The same project gives the same room at each start. */
export async function openTerminalRoom(
  services: ServerServices,
  files: readonly ModelFile[],
  readSecret: () => Promise<string>,
): Promise<TerminalInvitation> {
  const { codes, rooms, terminalRoomId } = services;
  // The files are read only at the start. A later version of them is for the host to bring in.
  const running = terminalRoomId === undefined ? undefined : await rooms.find(terminalRoomId);
  const reopened =
    running?.ended === undefined ? running : await rooms.save({ ...running, ended: undefined });
  const room = reopened ?? (await roomOfFiles(services, files, await readSecret()));
  const token = room.links.editor;
  return { ...(await codes.issue(token)), token };
}

async function roomOfFiles(
  services: ServerServices,
  files: readonly ModelFile[],
  secret: string,
): Promise<Room> {
  const imported = [];
  for (const { path, fileName = basename(path), location = locationOfFile(path) } of files) {
    imported.push({ sha256: await services.models.importFile(path), fileName, location });
  }
  const { project, models } = await projectOfFiles(services, imported);
  // Release 1 named the room after the hash of its first file, which is where a project's id comes from.
  const hashes = project.models.flatMap(({ versions }) => versions.map(({ sha256 }) => sha256));
  const name = hashes.find((hash) => hash !== project.id && hash.startsWith(project.id)) ?? project.id;
  const id = sha256Hex(`room ${secret} ${name}`).slice(0, 16);
  services.terminalRoomId = id;
  const room = await createOrUpdateRoom(services.rooms, id, models, project.id);
  await prepareUploadedModels(services, models);
  return room;
}

/** A room that exists already keeps its other models, after the given ones. If it had ended, it opens again. */
async function createOrUpdateRoom(
  rooms: RoomStore,
  id: string,
  models: readonly RoomModel[],
  project: string,
): Promise<Room> {
  const room = (await rooms.find(id)) ?? (await rooms.create(models, id));
  const keys = models.map(keyOfRoomModel);
  const others = room.models.filter((model) => !keys.includes(keyOfRoomModel(model)));
  return rooms.save({ ...room, ended: undefined, project, models: [...models, ...others] });
}
