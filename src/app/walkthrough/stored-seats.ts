import * as z from 'zod/mini';
import { readPreference, writePreference } from '../storage/preferences';

/** What this browser remembers of a seat. `slot` is where it keeps its own copy of the review. */
const rememberedSeat = z.object({ id: z.string(), key: z.string(), slot: z.string() });

export type RememberedSeat = z.infer<typeof rememberedSeat>;

export function rememberSeat(seat: RememberedSeat): void {
  writePreference(`seat-${seat.id}`, JSON.stringify(seat));
}

export function recallSeat(id: string): RememberedSeat | undefined {
  return rememberedSeat.safeParse(JSON.parse(readPreference(`seat-${id}`) ?? 'null')).data;
}

/** Somebody who opens the same link again is the same person. */
export function recallSeatOfLink(token: string): RememberedSeat | undefined {
  return recallSeat(readPreference(`link-${token}`) ?? '');
}

/** An empty id lets the link give a new seat. */
export function rememberSeatOfLink(token: string, seatId: string): void {
  writePreference(`link-${token}`, seatId);
}
