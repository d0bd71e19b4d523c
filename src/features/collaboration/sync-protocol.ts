import * as z from 'zod/mini';

/*
 * The messages of a room's `sync` socket, which are JSON text. A page pulls once for each connection, and then
 * pushes its changes one batch at a time. The server answers each push with a receipt.
 */

/** In milliseconds. The server sends a beat this often, since a page cannot see pings. */
export const SYNC_BEAT_INTERVAL = 5000;

const payloadSchema = z.union([
  z.object({ base64: z.string() }),
  z.object({ sha256: z.string(), size: z.number() }),
]);
/**
 * A Yjs update. A small one is in the message. A large one is a gzipped file at `transfers/SHA-256`, which goes
 * over HTTP, so that it can be resumed and never holds up the socket.
 */
export type UpdatePayload = z.infer<typeof payloadSchema>;

export const syncRequestSchema = z.discriminatedUnion('type', [
  // `state` is the page's Yjs state vector, in base64.
  z.object({ type: z.literal('pull'), state: z.string() }),
  z.object({ type: z.literal('push'), update: payloadSchema }),
]);
export type SyncRequest = z.infer<typeof syncRequestSchema>;

/** Says why something was not stored. Unless that is final, sending it again may succeed. */
export interface Refusal {
  readonly cause: string;
  readonly isFinal: boolean;
}

/** The answer to a pull. From now on the page gets every change. */
export interface PullAnswer {
  readonly type: 'pulled';
  /** All that the page lacks. */
  readonly update: UpdatePayload;
  /** The state vector of what is on disk, in base64. */
  readonly state: string;
  /** The hashes of the pictures and attachments that the review names and the server lacks. */
  readonly missing: readonly string[];
  /** The largest update that goes in a message, in bytes. */
  readonly maxInlineBytes: number;
}

/** The answer to a push. Without a refusal, the update is on disk. */
export interface Receipt {
  readonly type: 'receipt';
  readonly refusal?: Refusal;
  /** The hashes that the update names and the server lacks. */
  readonly missing: readonly string[];
}

export type SyncMessage =
  | PullAnswer
  | Receipt
  | { readonly type: 'update'; readonly update: UpdatePayload }
  // A change was too large to pass on, or the page reads too slowly. It gets nothing more until it pulls.
  | { readonly type: 'behind' }
  | { readonly type: 'beat' };

/** The status of an upload of a picture that the review no longer names. */
export const STATUS_NOT_WANTED = 410;
