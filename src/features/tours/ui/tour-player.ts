import { computed, signal } from '@preact/signals-core';
import { oncePerReview } from '../../../registry/feature-context';
import type { Review } from '../../../review/review';
import { type ViewState, viewStateOf } from '../../views/ui';
import { type ResolvedStop, stopsOf, type Tour } from '../record';

/** Names a tour by its id, and one of its stops by its index. */
export interface TourPosition {
  readonly tour: string;
  readonly stop: number;
}

export interface StopInTour extends ResolvedStop {
  readonly tour: Tour;
  readonly index: number;
  /** How many stops the tour has. */
  readonly count: number;
}

/** Takes this person from stop to stop. */
export class TourPlayer {
  readonly position = signal<TourPosition | undefined>(undefined);
  readonly current = computed(() => this.position.value && this.stopAt(this.position.value));

  constructor(
    private readonly review: Review,
    private readonly views: ViewState,
  ) {}

  stopAt({ tour: id, stop: index }: TourPosition): StopInTour | undefined {
    const records = this.review.records.value;
    const tour = records.get(id);
    if (tour?.type !== 'tour') return undefined;
    const stops = stopsOf(records, tour);
    const stop = stops[index];
    return stop && { ...stop, tour, index, count: stops.length };
  }

  /** Without a position, the tour ends. */
  goTo(position: TourPosition | undefined): void {
    // The copy tells listeners even when the position is the same as before.
    this.position.value = position && { ...position };
    const view = this.current.value?.view;
    if (view) this.views.show(view, { prefersWalking: true });
  }
}

export const tourPlayerOf = oncePerReview(
  (context) => new TourPlayer(context.workspace.review, viewStateOf(context)),
);
