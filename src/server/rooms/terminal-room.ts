import { basename } from 'node:path';
import type { JoinCode, RoomModel } from '../../features/collaboration';
import { sha256Hex } from '../secrets';
import type { ServerServices } from '../services';
import type { Room, RoomStore } from '../storage/room-store';
import { firstModelOf, prepareUploadedModels } from './room-models';

/** A model on this computer. Guests see it under `fileName`, which defaults to its own name. */
export interface ModelFile {
  readonly path: string;
  readonly fileName?: string;
}

/** A link's token for an editor, and a join code that stands for it. */
export type TerminalInvitation = JoinCode & { readonly token: string };

/** Opens the room that the terminal invites people to. The same first model gives the same room at each start. */
export async function openTerminalRoom(
  services: ServerServices,
  files: readonly ModelFile[],
  readSecret: () => Promise<string>,
): Promise<TerminalInvitation> {
  const { codes, models, rooms } = services;
  const roomModels: RoomModel[] = [];
  for (const { path, fileName = basename(path) } of files) {
    roomModels.push({ sha256: await models.importFile(path), fileName });
  }
  const id = sha256Hex(`room ${await readSecret()} ${firstModelOf(roomModels).sha256}`).slice(0, 16);
  services.terminalRoomId = id;
  const room = await createOrUpdateRoom(rooms, id, roomModels);
  await prepareUploadedModels(services, roomModels);
  const token = room.links.editor;
  return { ...(await codes.issue(token)), token };
}

/** A room that exists already keeps its other models, after the given ones. If it had ended, it opens again. */
async function createOrUpdateRoom(rooms: RoomStore, id: string, models: readonly RoomModel[]): Promise<Room> {
  const existing = await rooms.find(id);
  if (!existing) return rooms.create(models, id);
  const others = existing.models.filter(({ sha256 }) => !models.some((model) => model.sha256 === sha256));
  return rooms.save({ ...existing, ended: undefined, models: [...models, ...others] });
}
