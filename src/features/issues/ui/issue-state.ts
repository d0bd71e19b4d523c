import { signal } from '@preact/signals-core';
import { oncePerReview } from '../../../registry/feature-context';
import { IssueFilter } from './filter';

/** Holds which issues this person has listed, and which one they have open. */
export class IssueState {
  readonly filter = new IssueFilter();
  /** The issue that is open. Without an id, the list shows. Each new object brings the panel to the front. */
  readonly opened = signal<{ readonly id?: string | undefined }>({});

  open(id: string | undefined): void {
    this.opened.value = { id };
  }
}

export const issueStateOf = oncePerReview(() => new IssueState());
