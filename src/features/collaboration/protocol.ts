import * as z from 'zod/mini';
import type { ReviewRecord } from '../../review/records';
import { type Role, ROLES } from '../../review/roles';
import { LONGEST_NAME } from '../../review/values';

export const GUEST_ROLES = ['editor', 'commenter', 'viewer'] as const;
export type GuestRole = (typeof GUEST_ROLES)[number];
const LONGEST_PERSON_NAME = 40;
export const CODE_DIGITS = 8;

const guestRole = z.enum(GUEST_ROLES);
export const personName = z.pipe(
  z.string(),
  z.transform((name) =>
    name
      .replace(/\p{Cc}/gu, ' ')
      .trim()
      .slice(0, LONGEST_PERSON_NAME),
  ),
);
export const sha256 = z.string().check(z.regex(/^[0-9a-f]{64}$/));
export const roomModels = z
  .array(z.object({ sha256, fileName: z.string().check(z.minLength(1), z.maxLength(LONGEST_NAME)) }))
  .check(z.minLength(1), z.maxLength(100));
export type RoomModel = z.infer<typeof roomModels>[number];

const define = <Type extends string, Shape extends z.core.$ZodShape>(type: Type, shape: Shape) =>
  z.object({ type: z.literal(type), ...shape });

export const hostOrder = z.discriminatedUnion('type', [
  define('role', { seat: z.string(), role: z.enum(ROLES) }),
  define('remove', { seat: z.string() }),
  define('replace-links', {}),
  define('code', { role: guestRole }),
  define('models', { models: roomModels }),
  define('end', {}),
]);
export type HostOrder = z.infer<typeof hostOrder>;

const keys = z.array(z.string());

/** What a person tells the others. None of it is stored. */
export const liveEventSchema = (reviewRecord: z.ZodMiniType<ReviewRecord>) =>
  z.discriminatedUnion('type', [
    /** With no elements and no records, the drag is over. */
    define('drag', { elements: keys, records: z.array(reviewRecord) }),
    define('gather', {}),
    /** With no stage, the presenting is over. */
    define('present', { stage: z.optional(z.object({ records: z.array(reviewRecord), selection: keys })) }),
    define('tour', { place: z.optional(z.object({ tour: z.string(), stop: z.int() })) }),
    define('name', { name: personName }),
  ]);
export type LiveEvent = z.infer<ReturnType<typeof liveEventSchema>>;

export interface Member {
  readonly id: string;
  readonly name: string;
  readonly role: Role;
  /** Counts up as people join, and gives each a colour. */
  readonly number: number;
  /** Their open pages. */
  readonly peers: readonly number[];
}

export interface Roster {
  readonly type: 'roster';
  readonly you: { readonly seat: string; readonly peer: number };
  readonly members: readonly Member[];
  readonly models: readonly RoomModel[];
  /** For the host alone. With no address, the server cannot be reached from other devices. */
  readonly hosting?: {
    readonly address?: string | undefined;
    readonly links: Readonly<Record<GuestRole, string>>;
    readonly exports: readonly string[];
  };
}

/** `time` is the server's, and settles who took hold of an element first. */
export interface Relayed {
  readonly type: 'event';
  readonly peer: number;
  readonly time: number;
  readonly event: LiveEvent;
}

export type ServerMessage =
  Roster | Relayed | { readonly type: 'refused'; readonly cause: string } | { readonly type: 'beat' };

/** The answer to each update of the review: all that is on disk now, as a Yjs snapshot, and why anything is not. */
export interface Receipt {
  readonly onDisk: string;
  readonly refusal?: { readonly cause: string; readonly isFinal: boolean } | undefined;
}

export interface JoinCode {
  readonly code: string;
  readonly expires: number;
}

/** A socket that is closed with this is not opened again. Its reason says why. */
export const SHUT_OUT = 4403;
export const TOO_LARGE = 1009;
export const PROTOCOL = 'sitewalk-1';

/** A link's token and a seat's key both start with their room. */
export const roomOf = (token: string): string => token.split('.')[0]!;
export const spacedCode = (code: string): string => code.replace(/\d{4}(?=\d)/g, '$& ');
