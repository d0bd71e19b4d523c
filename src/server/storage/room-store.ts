import { readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod/mini';
import {
  GUEST_ROLES,
  type GuestRole,
  type RoomModel,
  roomModels,
  roomOf,
} from '../../features/collaboration';
import { REVIEW_FORMAT } from '../../review/records';
import type { Seat } from '../../review/roles';
import { parsed, Refusal } from '../http/http';
import {
  flush,
  hashOf,
  isSameSecret,
  makeFolder,
  namesIn,
  newSecret,
  randomHex,
  scratchBeside,
  unlessMissing,
  writeDurably,
} from './disk';

/** Raise this, and add a fixture, whenever a room's files change their meaning. */
const ROOM_FORMAT = 1;
const MOST_SEATS = 1000;
const ROOM_ID = /^[0-9a-f]{16}$/;
const SEAT_ID = /^[0-9a-f]{12}$/;

const versions = z.object({ format: z.number(), reviewFormat: z.number() });
const roomFile = z.object({
  ...versions.shape,
  models: roomModels,
  host: z.optional(z.string()),
  links: z.object({ editor: z.string(), commenter: z.string(), viewer: z.string() }),
});
const seatFile = z.object({
  name: z.string(),
  role: z.enum(GUEST_ROLES),
  number: z.number(),
  keyHash: z.string(),
});

export type Room = z.infer<typeof roomFile> & { readonly id: string };
export type StoredSeat = Seat & { readonly number: number };

export const shutOut = (): Refusal =>
  new Refusal(403, 'this walkthrough has ended, or you are no longer part of it');

/**
 * Rooms and their seats, a file each. Nothing is cached and every write is one rename, so several servers can share
 * the folder without locks.
 */
export class RoomStore {
  readonly folder: string;

  constructor(dataFolder: string) {
    this.folder = join(dataFolder, 'rooms');
  }

  pathOf(room: string, ...parts: string[]): string {
    if (!ROOM_ID.test(room)) throw shutOut();
    return join(this.folder, room, ...parts);
  }

  async create(models: readonly RoomModel[], id = randomHex(8)): Promise<Room> {
    for (const part of ['seats', 'review', 'exports']) await makeFolder(this.pathOf(id, part));
    const room = await this.save({
      id,
      format: ROOM_FORMAT,
      reviewFormat: REVIEW_FORMAT,
      models: [...models],
      links: newLinks(id),
    });
    await flush(this.folder);
    return room;
  }

  async find(id: string): Promise<Room | undefined> {
    const text = await unlessMissing(readFile(this.pathOf(id, 'room.json'), 'utf8'));
    if (text === undefined) return undefined;
    const { format = 0, reviewFormat = 0 } = parsed(text, versions) ?? {};
    if (format > ROOM_FORMAT || reviewFormat > REVIEW_FORMAT)
      throw new Refusal(409, 'this walkthrough is from a newer version of Sitewalk, and was left untouched');
    const room = parsed(text, roomFile);
    if (!room) throw new Refusal(409, 'this walkthrough’s room.json is damaged, and was left untouched');
    return { ...room, id };
  }

  async save(room: Room): Promise<Room> {
    await writeDurably(this.pathOf(room.id, 'room.json'), JSON.stringify({ ...room, id: undefined }));
    return room;
  }

  async remove(id: string): Promise<void> {
    const scratch = scratchBeside(this.pathOf(id));
    await unlessMissing(rename(this.pathOf(id), scratch));
    await rm(scratch, { recursive: true, force: true });
  }

  /** The room and the role that a link's token stands for. */
  async invitation(token: string): Promise<{ room: Room; role: GuestRole } | undefined> {
    const room = ROOM_ID.test(roomOf(token)) ? await this.find(roomOf(token)) : undefined;
    const role = room && GUEST_ROLES.find((each) => isSameSecret(room.links[each], token));
    return role && { room, role };
  }

  /** Returns the seat's key. Only its hash is kept. */
  async addSeat(room: Room, role: GuestRole, name: string): Promise<{ id: string; key: string }> {
    const seats = await this.seatsIn(room);
    if (seats.length >= MOST_SEATS)
      throw new Refusal(403, `this walkthrough has had ${MOST_SEATS} people, which is the most`);
    const id = randomHex(6);
    const number = Math.max(-1, ...seats.map((seat) => seat.number)) + 1;
    const key = `${room.id}.${id}.${newSecret()}`;
    await writeDurably(
      this.seatPath(room.id, id),
      JSON.stringify({ name, role, number, keyHash: hashOf(key) }),
    );
    return { id, key };
  }

  /** Throws unless the key is that of a seat in that room. */
  async admit(roomId: string, key: string): Promise<{ room: Room; seat: StoredSeat }> {
    const id = key.split('.')[1] ?? '';
    const stored = await this.readSeat(roomId, id);
    const room = stored && isSameSecret(stored.keyHash, hashOf(key)) && (await this.find(roomId));
    if (!room) throw shutOut();
    return { room, seat: seatIn(room, id, stored) };
  }

  async seatsIn(room: Room): Promise<StoredSeat[]> {
    const seats = [];
    for (const name of await namesIn(this.pathOf(room.id, 'seats'))) {
      const id = name.replace('.json', '');
      const stored = await this.readSeat(room.id, id);
      if (stored) seats.push(seatIn(room, id, stored));
    }
    return seats.sort((a, b) => a.number - b.number);
  }

  async changeRole(room: Room, id: string, role: GuestRole): Promise<void> {
    const stored = await this.readSeat(room.id, id);
    if (!stored) throw new Refusal(404, 'that person is not in this walkthrough');
    await writeDurably(this.seatPath(room.id, id), JSON.stringify({ ...stored, role }));
  }

  /** A name has a file of its own, so that a guest's write can never undo the host's. */
  rename(roomId: string, id: string, name: string): Promise<void> {
    return writeDurably(this.seatPath(roomId, id, 'name'), name);
  }

  async removeSeat(room: Room, id: string): Promise<void> {
    for (const ending of ['json', 'name']) await rm(this.seatPath(room.id, id, ending), { force: true });
    await flush(this.pathOf(room.id, 'seats'));
  }

  private seatPath(roomId: string, id: string, ending = 'json'): string {
    if (!SEAT_ID.test(id)) throw new Refusal(404, 'that person is not in this walkthrough');
    return this.pathOf(roomId, 'seats', `${id}.${ending}`);
  }

  private async readSeat(roomId: string, id: string): Promise<z.infer<typeof seatFile> | undefined> {
    if (!SEAT_ID.test(id)) return undefined;
    const read = (ending: string) => unlessMissing(readFile(this.seatPath(roomId, id, ending), 'utf8'));
    const [text = '', name] = await Promise.all([read('json'), read('name')]);
    const stored = parsed(text, seatFile);
    return stored && { ...stored, name: name ?? stored.name };
  }
}

export const newLinks = (id: string): Room['links'] => ({
  editor: `${id}.${newSecret()}`,
  commenter: `${id}.${newSecret()}`,
  viewer: `${id}.${newSecret()}`,
});

function seatIn(room: Room, id: string, { name, role, number }: z.infer<typeof seatFile>): StoredSeat {
  const isHost = room.host === id;
  return {
    id,
    number,
    role: isHost ? 'host' : role,
    name: name || (isHost ? 'Host' : `Guest ${number + 1}`),
  };
}
