import { computed, signal } from '@preact/signals-core';
import { stopsOf } from '../review/tours';
import { showView } from './views';
import type { Workspace } from './workspace';

export interface TourPlace {
  readonly tour: string;
  readonly stop: number;
}

/** Where this person is in a tour. */
export class TourPlayer {
  readonly place = signal<TourPlace | undefined>(undefined);
  readonly current = computed(() => this.place.value && this.stopAt(this.place.value));

  constructor(private readonly workspace: Workspace) {}

  stopAt({ tour: id, stop: index }: TourPlace) {
    const records = this.workspace.review.records.value;
    const tour = records.get(id);
    if (tour?.type !== 'tour') return undefined;
    const stops = stopsOf(records, tour);
    return stops[index] && { ...stops[index], tour, index, count: stops.length };
  }

  /** With no place, the tour ends. */
  goTo(place: TourPlace | undefined): void {
    this.place.value = place && { ...place };
    const view = this.current.value?.view;
    if (view) showView(this.workspace, view);
  }
}
