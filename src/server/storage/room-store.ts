import { readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod/mini';
import {
  GUEST_ROLES,
  type GuestRole,
  roomIdOf,
  type RoomModel,
  roomModelsSchema,
  type SeatCredentials,
} from '../../features/collaboration';
import { REVIEW_FORMAT } from '../../review/records';
import type { Seat } from '../../review/roles';
import { HttpError } from '../http-error';
import { parseJsonAs } from '../parse-json';
import { isSameSecret, newSecret, randomHex, sha256Hex } from '../secrets';
import { BlobFolder } from './blob-folder';
import { listFolder, makeFolder, syncFolder, temporaryPathBeside, unlessMissing, writeDurably } from './disk';

/** Raise this, and add a fixture, whenever a room's files change their meaning. */
export const ROOM_FORMAT = 2;
const MAX_SEATS = 1000;
const ROOM_ID = /^[0-9a-f]{16}$/;
const SEAT_ID = /^[0-9a-f]{12}$/;
export const ROOM_SUBFOLDERS = ['seats', 'review', 'blobs', 'transfers', 'exports'] as const;

const formatsSchema = z.object({ format: z.number(), reviewFormat: z.number() });
const roomFileSchema = z.object({
  ...formatsSchema.shape,
  models: roomModelsSchema,
  /** The id of the owner's project whose review the room shares. */
  project: z.optional(z.string()),
  /** The id of the host's seat. */
  host: z.optional(z.string()),
  /** The time at which the room was closed to all but its host. */
  ended: z.optional(z.number()),
  /** The token in each role's guest link. */
  links: z.object({ editor: z.string(), commenter: z.string(), viewer: z.string() }),
});
const seatFileSchema = z.object({
  name: z.string(),
  role: z.enum(GUEST_ROLES),
  number: z.number(),
  keyHash: z.string(),
});

export type Room = z.infer<typeof roomFileSchema> & { readonly id: string };
type SeatFile = z.infer<typeof seatFileSchema>;

/** `number` counts up from 0 as people join. */
type NumberedSeat = Seat & { readonly number: number };

export interface Membership {
  readonly room: Room;
  readonly seat: NumberedSeat;
}

export const accessDenied = (): HttpError =>
  new HttpError(403, 'this walkthrough has ended, or you are no longer part of it');

/** A room that has ended still opens for its host. */
export const admits = (room: Room, seatId: string): boolean =>
  room.ended === undefined || room.host === seatId;

const noSuchSeat = () => new HttpError(404, 'that person is not in this walkthrough');

export const newLinkTokens = (roomId: string): Room['links'] => ({
  editor: `${roomId}.${newSecret()}`,
  commenter: `${roomId}.${newSecret()}`,
  viewer: `${roomId}.${newSecret()}`,
});

/**
 * Stores each room and each seat as a file. Nothing is cached and every write is one rename, so several servers can
 * share the folder without locks.
 */
export class RoomStore {
  readonly folder: string;

  constructor(dataFolder: string) {
    this.folder = join(dataFolder, 'rooms');
  }

  pathOf(roomId: string, ...segments: string[]): string {
    if (!ROOM_ID.test(roomId)) throw accessDenied();
    return join(this.folder, roomId, ...segments);
  }

  /** A room's pictures and attachments. */
  blobsOf(roomId: string): BlobFolder {
    return new BlobFolder(this.pathOf(roomId, 'blobs'));
  }

  /** The large updates that are on their way to or from a room. */
  transfersOf(roomId: string): BlobFolder {
    return new BlobFolder(this.pathOf(roomId, 'transfers'));
  }

  async create(models: readonly RoomModel[], id = randomHex(8)): Promise<Room> {
    for (const subfolder of ROOM_SUBFOLDERS) await makeFolder(this.pathOf(id, subfolder));
    const room = await this.save({
      id,
      format: ROOM_FORMAT,
      reviewFormat: REVIEW_FORMAT,
      models: [...models],
      links: newLinkTokens(id),
    });
    await syncFolder(this.folder);
    return room;
  }

  async find(id: string): Promise<Room | undefined> {
    const text = await unlessMissing(readFile(this.pathOf(id, 'room.json'), 'utf8'));
    if (text === undefined) return undefined;
    const formats = parseJsonAs(text, formatsSchema);
    if (formats && (formats.format > ROOM_FORMAT || formats.reviewFormat > REVIEW_FORMAT)) {
      throw new HttpError(
        409,
        'this walkthrough is from a newer version of Sitewalk, and was left untouched',
      );
    }
    const room = parseJsonAs(text, roomFileSchema);
    if (!room) throw new HttpError(409, 'this walkthrough’s room.json is damaged, and was left untouched');
    return { ...room, id };
  }

  /** Lists every room that can be read, ended or not. */
  async list(): Promise<Room[]> {
    const rooms = [];
    for (const id of await listFolder(this.folder)) {
      const room = await this.find(id).catch(() => undefined);
      if (room) rooms.push(room);
    }
    return rooms;
  }

  async save(room: Room): Promise<Room> {
    const { id, ...roomFile } = room;
    await writeDurably(this.pathOf(id, 'room.json'), JSON.stringify(roomFile));
    return room;
  }

  /** The folder is renamed first, so that nobody finds a room that is half removed. */
  async remove(id: string): Promise<void> {
    const temporaryPath = temporaryPathBeside(this.pathOf(id));
    await unlessMissing(rename(this.pathOf(id), temporaryPath));
    await rm(temporaryPath, { recursive: true, force: true });
  }

  /** Finds the room and the role that a link's token stands for. */
  async findInvitation(token: string): Promise<{ room: Room; role: GuestRole } | undefined> {
    const roomId = roomIdOf(token);
    const room = ROOM_ID.test(roomId) ? await this.find(roomId) : undefined;
    if (!room || room.ended !== undefined) return undefined;
    const role = GUEST_ROLES.find((candidate) => isSameSecret(room.links[candidate], token));
    return role && { room, role };
  }

  /** Only a hash of the new seat's key is stored. */
  async addSeat(room: Room, role: GuestRole, name: string): Promise<SeatCredentials> {
    const seats = await this.seatsIn(room);
    if (seats.length >= MAX_SEATS) {
      throw new HttpError(403, `this walkthrough has had ${MAX_SEATS} people, which is the most`);
    }
    const id = randomHex(6);
    const number = Math.max(-1, ...seats.map((seat) => seat.number)) + 1;
    const key = `${room.id}.${id}.${newSecret()}`;
    await this.writeSeat(room.id, id, { name, role, number, keyHash: sha256Hex(key) });
    return { id, key };
  }

  /** Throws unless the key is that of a seat in that room. */
  async authenticate(roomId: string, seatKey: string): Promise<Membership> {
    const [, seatId = ''] = seatKey.split('.');
    const seatFile = await this.readSeat(roomId, seatId);
    if (!seatFile || !isSameSecret(seatFile.keyHash, sha256Hex(seatKey))) throw accessDenied();
    const room = await this.find(roomId);
    if (!room || !admits(room, seatId)) throw accessDenied();
    return { room, seat: toSeat(room, seatId, seatFile) };
  }

  /** Lists the seats in the order in which their people joined. */
  async seatsIn(room: Room): Promise<NumberedSeat[]> {
    const seats = [];
    for (const fileName of await listFolder(this.pathOf(room.id, 'seats'))) {
      const seatId = fileName.replace('.json', '');
      const seatFile = await this.readSeat(room.id, seatId);
      if (seatFile) seats.push(toSeat(room, seatId, seatFile));
    }
    return seats.sort((a, b) => a.number - b.number);
  }

  async changeRole(room: Room, seatId: string, role: GuestRole): Promise<void> {
    const seatFile = await this.readSeat(room.id, seatId);
    if (!seatFile) throw noSuchSeat();
    await this.writeSeat(room.id, seatId, { ...seatFile, role });
  }

  /** A name has a file of its own, so that a guest's write can never undo the host's. */
  renameSeat(roomId: string, seatId: string, name: string): Promise<void> {
    return writeDurably(this.seatPath(roomId, seatId, 'name'), name);
  }

  async removeSeat(room: Room, seatId: string): Promise<void> {
    await rm(this.seatPath(room.id, seatId, 'json'), { force: true });
    await rm(this.seatPath(room.id, seatId, 'name'), { force: true });
    await syncFolder(this.pathOf(room.id, 'seats'));
  }

  private seatPath(roomId: string, seatId: string, extension: 'json' | 'name'): string {
    if (!SEAT_ID.test(seatId)) throw noSuchSeat();
    return this.pathOf(roomId, 'seats', `${seatId}.${extension}`);
  }

  private async readSeat(roomId: string, seatId: string): Promise<SeatFile | undefined> {
    if (!SEAT_ID.test(seatId)) return undefined;
    const [json = '', newName] = await Promise.all([
      unlessMissing(readFile(this.seatPath(roomId, seatId, 'json'), 'utf8')),
      unlessMissing(readFile(this.seatPath(roomId, seatId, 'name'), 'utf8')),
    ]);
    const seatFile = parseJsonAs(json, seatFileSchema);
    return seatFile && { ...seatFile, name: newName ?? seatFile.name };
  }

  private writeSeat(roomId: string, seatId: string, seatFile: SeatFile): Promise<void> {
    return writeDurably(this.seatPath(roomId, seatId, 'json'), JSON.stringify(seatFile));
  }
}

function toSeat(room: Room, id: string, { name, role, number }: SeatFile): NumberedSeat {
  const isHost = room.host === id;
  const defaultName = isHost ? 'Host' : `Guest ${number + 1}`;
  return { id, number, role: isHost ? 'host' : role, name: name || defaultName };
}
