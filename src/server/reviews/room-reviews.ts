import { stat } from 'node:fs/promises';
import * as Y from 'yjs';
import type { Limits } from '../settings';
import type { BlobFolder } from '../storage/blob-folder';
import type { RoomStore } from '../storage/room-store';
import { StoredReview } from './stored-review';

/** In milliseconds. A review stays in memory this long after its last use, for a page that reconnects. */
const IDLE_TIME = 30_000;

interface OpenEntry {
  readonly review: StoredReview;
  users: number;
  idleTimer?: NodeJS.Timeout;
}

/** Keeps each room's review in memory, once, while it is in use. */
export class RoomReviews {
  private readonly entries = new Map<string, OpenEntry>();

  constructor(
    private readonly rooms: RoomStore,
    private readonly limits: Limits,
  ) {}

  /** Call `release` once, when done. */
  acquire(roomId: string, idleTime = IDLE_TIME): { review: StoredReview; release: () => void } {
    const entry = this.entries.get(roomId) ?? {
      review: new StoredReview(this.rooms, roomId, this.limits),
      users: 0,
    };
    this.entries.set(roomId, entry);
    clearTimeout(entry.idleTimer);
    entry.users++;
    const release = () => {
      entry.users--;
      if (entry.users === 0)
        entry.idleTimer = setTimeout(() => this.entries.delete(roomId), idleTime).unref();
    };
    return { review: entry.review, release };
  }

  /** Gives `work` the review as it is on disk now. */
  async use<Result>(
    roomId: string,
    work: (review: StoredReview) => Result | Promise<Result>,
    idleTime = IDLE_TIME,
  ): Promise<Result> {
    const { review, release } = this.acquire(roomId, idleTime);
    try {
      await review.catchUp();
      return await work(review);
    } finally {
      release();
    }
  }

  /** Gives a room's whole review as one Yjs update, with its pictures. The room may have ended. */
  read(roomId: string): Promise<{ update: Uint8Array; blobs: BlobFolder }> {
    const encode = ({ document, blobs }: StoredReview) => ({
      update: Y.encodeStateAsUpdate(document),
      blobs: blobs.files,
    });
    return this.use(roomId, encode, 0);
  }

  /** Gives the time at which the review's records or pictures were last written. */
  async lastChangeOf(roomId: string): Promise<number> {
    const timeOf = (subfolder: string) =>
      stat(this.rooms.pathOf(roomId, subfolder)).then(
        ({ mtimeMs }) => mtimeMs,
        () => 0,
      );
    return Math.max(await timeOf('review'), await timeOf('blobs'));
  }

  /** Reads what other servers have stored, if the review is open here. A failure shows when it is next used. */
  async catchUp(roomId: string): Promise<void> {
    await this.entries
      .get(roomId)
      ?.review.catchUp()
      .catch(() => undefined);
  }
}
