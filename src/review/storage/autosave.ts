import { signal } from '@preact/signals-core';
import * as z from 'zod/mini';
import { InputError, messageOf } from '../../ifc/input-error';
import { REVIEW_FORMAT } from '../records';
import type { ReviewDocument } from '../review-document';

/** One place where a review is kept. */
export interface ReviewSlot {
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

/** Restores a review from its slot, and writes it back after every edit. */
export class Autosave {
  readonly state = signal<SaveState>({ kind: 'saved' });
  private isWriting = false;
  private edits = 0;

  constructor(
    private readonly review: ReviewDocument,
    private readonly slot: ReviewSlot,
  ) {
    review.onEdit(() => void this.save());
  }

  async restore(): Promise<void> {
    try {
      this.absorb(await this.slot.read());
    } catch (error) {
      this.state.value = { kind: 'failed', cause: messageOf(error) };
    }
  }

  private absorb(stored: unknown): void {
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
    this.edits++;
    if (this.isWriting) return;
    this.isWriting = true;
    this.state.value = { kind: 'saving' };
    try {
      for (let written = 0; written !== this.edits;) {
        written = this.edits;
        await this.slot.update((stored) => {
          // Another tab may have saved since this one last read, and its work must not be overwritten.
          this.absorb(stored);
          return {
            format: REVIEW_FORMAT,
            update: this.review.encode(),
            personal: this.review.encode('personal'),
          };
        });
      }
      this.state.value = { kind: 'saved' };
    } catch (error) {
      this.state.value = { kind: 'failed', cause: messageOf(error) };
    } finally {
      this.isWriting = false;
    }
  }
}
