import * as z from 'zod/mini';
import type { ReviewRecord } from '../../review/records';
import { type Role, ROLES } from '../../review/roles';
import { LONGEST_NAME } from '../../review/values';

/** The WebSocket subprotocol of both of a room's sockets. */
export const SOCKET_PROTOCOL = 'sitewalk-1';
/** A socket that is closed with this code is not opened again. Its reason says why. */
export const CLOSE_ACCESS_DENIED = 4403;

/** `sync` carries the review, and `live` carries what is not stored. */
export type SocketKind = 'sync' | 'live';

export const CODE_DIGITS = 8;
const MAX_PERSON_NAME_LENGTH = 40;
const MAX_ROOM_MODELS = 100;

export const GUEST_ROLES = ['editor', 'commenter', 'viewer'] as const;
export type GuestRole = (typeof GUEST_ROLES)[number];

function cleanPersonName(name: string): string {
  const printable = name.replace(/\p{Cc}/gu, ' ');
  return printable.trim().slice(0, MAX_PERSON_NAME_LENGTH);
}

export const personNameSchema = z.pipe(z.string(), z.transform(cleanPersonName));

const roomModelSchema = z.object({
  sha256: z.string().check(z.regex(/^[0-9a-f]{64}$/)),
  fileName: z.string().check(z.minLength(1), z.maxLength(LONGEST_NAME)),
  /** What the review calls the model. Without it, that is the start of the hash. */
  key: z.optional(z.string().check(z.regex(/^[0-9a-f]{16}$/))),
});
export const roomModelsSchema = z.array(roomModelSchema).check(z.minLength(1), z.maxLength(MAX_ROOM_MODELS));
export type RoomModel = z.infer<typeof roomModelSchema>;

const messageSchema = <Type extends string, Shape extends z.core.$ZodShape>(type: Type, shape: Shape) =>
  z.object({ type: z.literal(type), ...shape });

export const hostOrderSchema = z.discriminatedUnion('type', [
  messageSchema('role', { seat: z.string(), role: z.enum(ROLES) }),
  messageSchema('remove', { seat: z.string() }),
  messageSchema('replace-links', {}),
  messageSchema('code', { role: z.enum(GUEST_ROLES) }),
  messageSchema('models', { models: roomModelsSchema }),
  messageSchema('end', {}),
]);
/** A change to the room that only its host may ask for. */
export type HostOrder = z.infer<typeof hostOrderSchema>;

export function createLiveEventSchema(recordSchema: z.ZodMiniType<ReviewRecord>) {
  const elementKeys = z.array(z.string());
  const records = z.array(recordSchema);
  return z.discriminatedUnion('type', [
    // A drag with no elements and no records is over.
    messageSchema('drag', { elements: elementKeys, records }),
    messageSchema('gather', {}),
    // `stage` is what the host presents. Without it, the presentation is over.
    messageSchema('present', { stage: z.optional(z.object({ records, selection: elementKeys })) }),
    messageSchema('tour', { place: z.optional(z.object({ tour: z.string(), stop: z.int() })) }),
    messageSchema('name', { name: personNameSchema }),
  ]);
}
/** What a person tells the others. It is no part of the review. */
export type LiveEvent = z.infer<ReturnType<typeof createLiveEventSchema>>;

/** A person who has a seat in the room. */
export interface Member {
  readonly id: string;
  readonly name: string;
  readonly role: Role;
  /** Counts up as people join, and gives each a colour. */
  readonly number: number;
  /** The peer number of each page that they have open. */
  readonly peers: readonly number[];
}

export interface Roster {
  readonly type: 'roster';
  readonly you: { readonly seat: string; readonly peer: number };
  readonly members: readonly Member[];
  readonly models: readonly RoomModel[];
  /** Whether the walkthrough has ended. Only its host can then still open it. */
  readonly hasEnded?: boolean;
  /** Only the host gets this. */
  readonly hosting?: {
    /** This is missing if the server cannot be reached from other devices. */
    readonly address?: string | undefined;
    /** The token in each role's guest link. */
    readonly links: Readonly<Record<GuestRole, string>>;
    readonly exports: readonly string[];
  };
}

export interface RelayedEvent {
  readonly type: 'event';
  readonly peer: number;
  /** This is the server's time, which settles who took hold of an element first. */
  readonly time: number;
  readonly event: LiveEvent;
}

/** Tells a page that its drag is refused, since somebody else has hold of these elements. */
export interface LockedNotice {
  readonly type: 'locked';
  readonly name: string;
  readonly elements: readonly string[];
}

export type ServerMessage =
  | Roster
  | RelayedEvent
  | LockedNotice
  | { readonly type: 'refused'; readonly cause: string }
  | { readonly type: 'beat' };

/** What a person needs to come back as themselves. */
export interface SeatCredentials {
  readonly id: string;
  readonly key: string;
}

export interface UploadStatus {
  readonly isComplete: boolean;
  /** An upload that was cut off goes on from this byte. */
  readonly received: number;
}

export interface JoinCode {
  readonly code: string;
  readonly expires: number;
}

/** A link's token and a seat's key both start with their room's id and a dot. */
export function roomIdOf(tokenOrKey: string): string {
  const [roomId = ''] = tokenOrKey.split('.');
  return roomId;
}

/** Puts a space after every four digits. */
export const formatJoinCode = (code: string): string => code.replace(/\d{4}(?=\d)/g, '$& ');
