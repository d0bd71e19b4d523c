import type { ReviewRecord } from './records';
import type { ReviewRegistry } from './registry';

/** From the most trusted to the least. */
export const ROLES = ['host', 'editor', 'commenter', 'viewer'] as const;
export type Role = (typeof ROLES)[number];

/** A person's place in a walkthrough. */
export interface Seat {
  readonly id: string;
  readonly name: string;
  readonly role: Role;
}

export const mayEdit = (role: Role): boolean => role === 'host' || role === 'editor';

/** Why that person may not replace one shared record by another. The server and the page both go by this. */
export function refusalOf(
  registry: ReviewRegistry,
  { id, role }: Seat,
  before: ReviewRecord | undefined,
  after: ReviewRecord | undefined,
): string | undefined {
  if (mayEdit(role)) return undefined;
  if (role === 'viewer') return 'a viewer cannot change the review. Ask the host for another role';
  const records = [before, after].filter((record) => record !== undefined);
  if (records.length === 0 || records.some((record) => registry.accessOf(record) !== 'commenters'))
    return 'a commenter can add notes, measurements, markup and issues, but cannot edit';
  return records.every(({ owner }) => owner === id)
    ? undefined
    : 'a commenter can change only their own remarks';
}

/** Yjs numbers each writer. A seat has a range of numbers to itself, so that nobody can write in another's name. */
export const WRITERS_A_SEAT = 2 ** 32;
export const firstWriterOf = (seatId: string): number =>
  (parseInt(seatId.slice(0, 5), 16) + 1) * WRITERS_A_SEAT;
