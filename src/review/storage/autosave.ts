import { signal } from '@preact/signals-core';
import * as z from 'zod/mini';
import { InputError, messageOf } from '../../ifc/input-error';
import { REVIEW_FORMAT } from '../records';
import type { ReviewDocument } from '../review-document';

/** Where one review is stored. */
export interface ReviewStore {
  read(): Promise<unknown>;
  /** Replaces the value in one atomic step. If `change` throws, the value stays as it was. */
  update(change: (stored: unknown) => unknown): Promise<void>;
}

export type SaveState =
  | { readonly kind: 'saved' | 'saving'; readonly place?: string }
  | { readonly kind: 'failed'; readonly cause: string };

const versioned = z.object({ format: z.number() });
const savedReview = z.object({
  format: z.number().check(z.gte(1)),
  update: z.instanceof(Uint8Array),
  personal: z.optional(z.instanceof(Uint8Array)),
});

/** Restores a review from its store, and writes it back after every edit. */
export class Autosave {
  readonly state = signal<SaveState>({ kind: 'saved' });
  private isWriting = false;
  private editCount = 0;

  constructor(
    private readonly review: ReviewDocument,
    private readonly store: ReviewStore,
  ) {
    review.onEdit(() => void this.save());
  }

  async restore(): Promise<void> {
    try {
      this.mergeStored(await this.store.read());
    } catch (error) {
      this.state.value = { kind: 'failed', cause: messageOf(error) };
    }
  }

  private mergeStored(stored: unknown): void {
    if (stored === undefined) return;
    if ((versioned.safeParse(stored).data?.format ?? 0) > REVIEW_FORMAT) {
      throw new InputError('the saved review is from a newer version of Sitewalk, and was left untouched');
    }
    try {
      const { update, personal } = savedReview.parse(stored);
      this.review.merge(update);
      if (personal) this.review.merge(personal, 'personal');
    } catch (cause) {
      throw new InputError('the saved review is damaged, and was left untouched', { cause });
    }
  }

  private async save(): Promise<void> {
    this.editCount++;
    if (this.isWriting) return;
    this.isWriting = true;
    this.state.value = { kind: 'saving' };
    try {
      // Edits that come during a write are saved together by the next one.
      let savedCount = 0;
      while (savedCount !== this.editCount) {
        savedCount = this.editCount;
        await this.store.update((stored) => this.valueToStore(stored));
      }
      this.state.value = { kind: 'saved' };
    } catch (error) {
      this.state.value = { kind: 'failed', cause: messageOf(error) };
    } finally {
      this.isWriting = false;
    }
  }

  private valueToStore(stored: unknown) {
    // Another tab may have saved since this one last read, and its work must not be overwritten.
    this.mergeStored(stored);
    return { format: REVIEW_FORMAT, update: this.review.encode(), personal: this.review.encode('personal') };
  }
}
