import type { ReviewRecord } from './records';
import type { ReviewRegistry } from './registry';

/** The most trusted role comes first. */
export const ROLES = ['host', 'editor', 'commenter', 'viewer'] as const;
export type Role = (typeof ROLES)[number];

/** A person's identity and role in a walkthrough. */
export interface Seat {
  readonly id: string;
  readonly name: string;
  readonly role: Role;
}

export const mayEdit = (role: Role): boolean => role === 'host' || role === 'editor';

/**
 * Says why a person may not replace one shared record by another, or returns undefined if they may.
 * The server and the page both go by this.
 */
export function whyForbidden(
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

/** Yjs gives each writer a client id. A seat has a range of them to itself, so that nobody can write in another's name. */
export const CLIENT_IDS_PER_SEAT = 2 ** 32;

export const firstClientIdOf = (seatId: string): number =>
  (parseInt(seatId.slice(0, 5), 16) + 1) * CLIENT_IDS_PER_SEAT;
