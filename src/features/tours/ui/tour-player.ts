import { computed, signal } from '@preact/signals-core';
import { oncePerReview } from '../../../registry/feature-context';
import type { Review } from '../../../review/review';
import { type ViewState, viewStateOf } from '../../views/ui';
import { stopsOf } from '../record';

export interface TourPlace {
  readonly tour: string;
  readonly stop: number;
}

/** Where this person is in a tour. */
export class TourPlayer {
  readonly place = signal<TourPlace | undefined>(undefined);
  readonly current = computed(() => this.place.value && this.stopAt(this.place.value));

  constructor(
    private readonly review: Review,
    private readonly views: ViewState,
  ) {}

  stopAt({ tour: id, stop: index }: TourPlace) {
    const records = this.review.records.value;
    const tour = records.get(id);
    if (tour?.type !== 'tour') return undefined;
    const stops = stopsOf(records, tour);
    return stops[index] && { ...stops[index], tour, index, count: stops.length };
  }

  /** With no place, the tour ends. */
  goTo(place: TourPlace | undefined): void {
    this.place.value = place && { ...place };
    const view = this.current.value?.view;
    if (view) this.views.show(view, { prefersWalking: true });
  }
}

export const tourPlayerOf = oncePerReview(
  (context) => new TourPlayer(context.workspace.review, viewStateOf(context)),
);
