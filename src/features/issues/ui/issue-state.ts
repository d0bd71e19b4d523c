import { computed, signal } from '@preact/signals-core';
import { oncePerReview } from '../../../registry/feature-context';
import { recordsOfType } from '../../../review/records';
import type { Review } from '../../../review/review';
import { IssueFilter } from './filter';

/** Holds which issues this person has listed, and which one they have open. */
export class IssueState {
  readonly filter = new IssueFilter();
  readonly all = computed(() => recordsOfType(this.review.records.value, 'issue'));
  readonly listed = computed(() => this.filter.apply(this.all.value));
  /** The issue that is open. Without an id, the list shows. Each new object brings the panel to the front. */
  readonly opened = signal<{ readonly id?: string | undefined }>({});

  constructor(private readonly review: Review) {}

  open(id: string | undefined): void {
    this.opened.value = { id };
  }
}

export const issueStateOf = oncePerReview(({ workspace }) => new IssueState(workspace.review));
