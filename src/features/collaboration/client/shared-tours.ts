import { effect, untracked } from '@preact/signals-core';
import type { tourPlayerOf } from '../../tours/ui';
import type { LiveEvent } from '../protocol';
import type { Walkthrough } from './walkthrough';

type TourPlayer = ReturnType<typeof tourPlayerOf>;

/** Goes to each stop that the host goes to. Returns a function that ends this. */
export function followHostsTour({ hostTour }: Walkthrough, player: TourPlayer): () => void {
  let lastFollowed: LiveEvent | undefined;
  return effect(() => {
    const event = hostTour.value;
    if (!event || event === lastFollowed) return;
    // The tour's records come by another socket. If they are late, this runs again when they arrive.
    if (event.place && !player.stopAt(event.place)) return;
    lastFollowed = event;
    untracked(() => player.goTo(event.place));
  });
}

/** Sends the host's place in a tour when it changes, and again when somebody joins. Returns a function that ends this. */
export function leadTour(
  { isHost, joinCount, leadsTours, live }: Walkthrough,
  player: TourPlayer,
): () => void {
  return effect(() => {
    const place = player.position.value;
    // Reading the count makes the effect depend on it.
    void joinCount.value;
    if (isHost.value && leadsTours.value) untracked(() => live.sendEvent({ type: 'tour', place }));
  });
}
