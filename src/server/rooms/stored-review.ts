import * as Y from 'yjs';
import type { Seat } from '../../review/roles';
import { HttpError } from '../http-error';
import { formatMegabytes } from '../settings';
import { ReviewLog } from '../storage/review-log';
import { ReviewGuard } from './review-guard';

/** A room's review while it is open on this server. It checks each update, and stores it before applying it. */
export class StoredReview {
  private readonly log: ReviewLog;
  private readonly guard: ReviewGuard;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    folder: string,
    document: Y.Doc,
    private readonly maxBytes: number,
  ) {
    this.log = new ReviewLog(folder, document);
    this.guard = new ReviewGuard(document);
  }

  /** Runs tasks one at a time, whether or not the last one failed. The other methods are for use in such a task. */
  enqueue(task: () => Promise<void>): Promise<void> {
    const result = this.queue.then(task, task);
    this.queue = result;
    return result;
  }

  /** Reads what other servers have stored. */
  catchUp(): Promise<void> {
    return this.log.catchUp();
  }

  /** Throws if that person may not send the update, or if it cannot be stored. */
  async addUpdate(update: Uint8Array, seat: Seat): Promise<void> {
    const { guard, log, maxBytes } = this;
    const delta = guard.check(update, seat);
    if (!delta) return;
    try {
      const isOverLimit = log.size + delta.length > maxBytes && guard.size > maxBytes;
      // An update that only deletes is always let through, so that a full room can be tidied.
      if (isOverLimit && insertsAnything(delta)) {
        const limit = formatMegabytes(maxBytes);
        throw new HttpError(
          413,
          `the review is over the server’s limit of ${limit}. Undo, or remove some pictures`,
        );
      }
      await log.append(delta);
      if (log.size > maxBytes) await log.compact().catch(() => undefined);
    } catch (error) {
      guard.rollBack();
      throw error;
    }
  }
}

const insertsAnything = (update: Uint8Array) => Y.parseUpdateMeta(update).from.size > 0;
