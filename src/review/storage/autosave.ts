import { signal } from '@preact/signals-core';
import { messageOf } from '../../ifc/input-error';
import { REVIEW_FORMAT } from '../records';
import type { ReviewDocument } from '../review-document';
import {
  emptyUpdate,
  joinSavedUpdates,
  missingFrom,
  parseSavedUpdate,
  type SavedUpdate,
} from './saved-update';

/** Where one review is stored. Other tabs and processes may append to the same place at any time. */
export interface ReviewStore {
  /** Gives the saved updates that this object has neither given nor appended so far. */
  read(): Promise<readonly unknown[]>;
  append(saved: SavedUpdate): Promise<void>;
}

export type SaveState =
  | { readonly kind: 'saved' | 'saving'; readonly place?: string }
  | { readonly kind: 'failed'; readonly cause: string };

/** In milliseconds. The delay doubles with each failure in a row. */
const FIRST_RETRY_DELAY = 500;
const LONGEST_RETRY_DELAY = 10_000;

/** Restores a review from its store, and appends each change to it. A save that fails is tried again. */
export class Autosave {
  readonly state = signal<SaveState>({ kind: 'saved' });
  /** What the document has and the store lacks, oldest first. */
  private unsaved: SavedUpdate[] = [];
  /** What was read and could not be merged. While there is any, nothing is written. */
  private unmerged: readonly unknown[] = [];
  private isRestored = false;
  private isMerging = false;
  private isClosed = false;
  private reading: Promise<unknown> = Promise.resolve();
  private saving: Promise<void> | undefined;
  private failures = 0;
  private retry: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly document: ReviewDocument,
    private readonly store: ReviewStore,
  ) {
    const format = REVIEW_FORMAT;
    document.shared.on('update', (update, origin) => this.queue({ format, update }, origin));
    document.personal.on('update', (personal, origin) =>
      this.queue({ format, update: emptyUpdate(), personal }, origin),
    );
    // What only came with the model waits for the first edit, so that looking at a model stores nothing.
    document.onEdit(() => void this.flush());
  }

  get hasUnsavedWork(): boolean {
    return this.unsaved.length > 0 && this.state.peek().kind !== 'saved';
  }

  /** Merges what the store has gained. The first time, it also starts to save what the store lacks. */
  async restore(): Promise<void> {
    const wasRestored = this.isRestored;
    try {
      await this.mergeStored();
    } catch (error) {
      // Failing to hear of other tabs puts nothing at risk.
      if (!wasRestored || this.unmerged.length > 0) this.fail(error);
      return;
    }
    if (!wasRestored) void this.flush();
  }

  /** Saves now, and resolves when that has succeeded or failed. `state` says which. */
  flush(): Promise<void> {
    if (this.saving) return this.saving;
    if (this.unsaved.length === 0 && this.state.peek().kind === 'saved') return Promise.resolve();
    clearTimeout(this.retry);
    this.saving = this.save();
    // A failure stays on show until a save has succeeded.
    if (this.failures === 0) this.state.value = { kind: 'saving' };
    return this.saving;
  }

  /** Stops trying again. */
  close(): void {
    this.isClosed = true;
    clearTimeout(this.retry);
  }

  private queue(saved: SavedUpdate, origin: unknown): void {
    const isFromStore = this.isMerging && !origin;
    if (!isFromStore) this.unsaved.push(saved);
  }

  private async save(): Promise<void> {
    // All the commands of one task are saved together.
    await Promise.resolve();
    try {
      if (!this.isRestored || this.unmerged.length > 0) await this.mergeStored();
      while (this.unsaved.length > 0) {
        const joined = joinSavedUpdates(this.unsaved);
        this.unsaved = [joined];
        await this.store.append(joined);
        this.unsaved.shift();
      }
      this.saving = undefined;
      this.failures = 0;
      this.state.value = { kind: 'saved' };
    } catch (error) {
      this.saving = undefined;
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    const delay = Math.min(FIRST_RETRY_DELAY * 2 ** this.failures, LONGEST_RETRY_DELAY);
    this.failures++;
    clearTimeout(this.retry);
    if (!this.isClosed) this.retry = setTimeout(() => void this.flush(), delay);
    this.state.value = { kind: 'failed', cause: messageOf(error) };
  }

  /** One reading waits for the other, so that the first sees all that is stored. */
  private mergeStored(): Promise<void> {
    const merging = this.reading.then(async () => {
      const values = await this.store.read();
      this.unmerged = [...this.unmerged, ...values];
      this.merge(joinSavedUpdates(this.unmerged.map(parseSavedUpdate)));
      this.unmerged = [];
    });
    this.reading = merging.catch(() => undefined);
    return merging;
  }

  private merge(stored: SavedUpdate): void {
    const { document } = this;
    if (!this.isRestored) {
      const whole = {
        format: REVIEW_FORMAT,
        update: document.encode(),
        personal: document.encode('personal'),
      };
      const missing = missingFrom(stored, whole);
      this.unsaved = missing ? [missing] : [];
    }
    this.isMerging = true;
    try {
      document.merge(stored.update);
      if (stored.personal) document.merge(stored.personal, 'personal');
    } finally {
      this.isMerging = false;
    }
    this.isRestored = true;
  }
}
