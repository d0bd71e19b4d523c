import * as Y from 'yjs';
import { REVIEW_REGISTRY } from '../../features';
import type { RecordChange } from '../../review/document/inspector';
import { migrateDocument } from '../../review/document/migrate';
import type { Seat } from '../../review/roles';
import { type Limits, maxRecordBytes } from '../settings';
import { ReviewLog } from '../storage/review-log';
import type { RoomStore } from '../storage/room-store';
import { upgradeRoom } from '../storage/upgrade-room';
import { type CheckedUpdate, ReviewGuard } from './review-guard';
import { RoomBlobs, roomIsFull } from './room-blobs';
import { UpdateTransfers } from './update-transfers';

/** Who sends an update. It is also the update's origin in the document. */
export interface UpdateOrigin {
  readonly seat: Seat;
  /** Throws if the changes must wait, though the seat's role allows them. */
  checkChanges(changes: readonly RecordChange[]): void;
}

/** A room's review while it is open on this server. It checks each update, and stores it before applying it. */
export class StoredReview {
  /** This holds only what is on disk. */
  readonly document = new Y.Doc();
  readonly blobs: RoomBlobs;
  readonly transfers: UpdateTransfers;
  private readonly log: ReviewLog;
  private readonly guard = new ReviewGuard(this.document);
  private readonly maxBytes: number;
  private queue: Promise<unknown> = Promise.resolve();
  private isLoaded = false;
  /** The pictures that have left the document. If storing them fails, the next attempt still needs them. */
  private readonly unstored = new Map<string, Uint8Array>();

  constructor(
    private readonly rooms: RoomStore,
    readonly roomId: string,
    limits: Limits,
  ) {
    this.log = new ReviewLog(rooms.pathOf(roomId, 'review'), this.document);
    this.blobs = new RoomBlobs(rooms.blobsOf(roomId), this.document, limits);
    this.transfers = new UpdateTransfers(rooms.transfersOf(roomId), limits);
    this.maxBytes = maxRecordBytes(limits);
  }

  /** Runs tasks one at a time, each on a review that has all that any server has stored. */
  enqueue<Result>(task: () => Result | Promise<Result>): Promise<Result> {
    const run = async () => {
      await (this.isLoaded ? this.log.catchUp() : this.load());
      return task();
    };
    const result = this.queue.then(run, run);
    this.queue = result;
    return result;
  }

  /** Reads what other servers have stored. */
  catchUp(): Promise<void> {
    return this.enqueue(() => undefined);
  }

  /**
   * This is for use in a task. It returns the changes, or undefined if the update brings nothing new, and throws if
   * the update is not stored.
   */
  async addUpdate(update: Uint8Array, sender: UpdateOrigin): Promise<readonly RecordChange[] | undefined> {
    const checked = this.guard.check(update, sender.seat);
    if (!checked) return undefined;
    try {
      sender.checkChanges(checked.changes);
      this.checkSize(checked);
      for (const bytes of checked.blobs.values()) await this.blobs.add(bytes);
      await this.log.append(checked.delta, sender);
    } catch (error) {
      this.guard.rollBack();
      throw error;
    }
    if (this.log.size > this.maxBytes) await this.log.compact().catch(() => undefined);
    return checked.changes;
  }

  private checkSize({ delta, changes }: CheckedUpdate): void {
    // An update that only removes is always let through, so that a full room can be tidied.
    const onlyRemoves = changes.length > 0 && changes.every(({ after }) => !after);
    const mayBeOverLimit = this.log.size + delta.length > this.maxBytes;
    if (mayBeOverLimit && !onlyRemoves && this.guard.size > this.maxBytes) throw roomIsFull(this.maxBytes);
  }

  /** Release 1 kept pictures inside the records. They are stored by hash before the review is written without them. */
  private async load(): Promise<void> {
    await upgradeRoom(this.rooms, this.roomId);
    await this.log.catchUp();
    for (const [hash, bytes] of migrateDocument(this.document, REVIEW_REGISTRY))
      this.unstored.set(hash, bytes);
    for (const bytes of this.unstored.values()) await this.blobs.files.write(bytes);
    if (this.unstored.size > 0) await this.log.compact();
    this.unstored.clear();
    this.isLoaded = true;
  }
}
