import { batch, computed, signal, type ReadonlySignal } from '@preact/signals-core';
import { EMPTY_BOX, unionOf } from '../geometry/box';
import { UP, Y_AXIS, ZERO } from '../geometry/vector';
import type { PreparedBatch } from '../ifc/prepared/batch';
import type { Element } from '../model/element';
import type { Model } from '../model/model';
import { Arrangement } from '../review/arrangement';
import type { Records } from '../review/records';
import { Review } from '../review/review';
import type { ReviewDocument } from '../review/review-document';
import type { Viewer } from './viewer';
import { Selection } from './selection';

/** The open models with their review, and one person's place in them. Tools act on this. */
export class Workspace {
  readonly review: Review;
  readonly selection = new Selection();
  /** What is shown now, previews included. */
  readonly arrangement: ReadonlySignal<Arrangement>;
  /** The same without previews, for what need not follow a drag. */
  readonly committed: ReadonlySignal<Arrangement>;
  /** The elements that have a body, in the batches in which they arrived. */
  readonly batches = signal<readonly (readonly Element[])[]>([]);
  /** Around all that has loaded, before any move. */
  readonly site = signal(EMPTY_BOX);
  readonly isLoaded = signal(false);
  readonly viewer = signal<Viewer>({ eye: ZERO, forward: Y_AXIS, up: UP, pixel: 0.001, isImmersed: false });
  private readonly arrivals: Element[][];

  constructor(
    readonly models: readonly Model[],
    document?: ReviewDocument,
  ) {
    this.arrivals = models.map((model) => [...model.solids]);
    this.review = new Review(models, document);
    this.committed = this.arrangementOf(this.review.records);
    const previewed = this.arrangementOf(this.review.shown);
    this.arrangement = computed(
      () => (this.committed.value.matches(this.review.shown.value) ? this.committed : previewed).value,
    );
  }

  addBatch(model: Model, prepared: PreparedBatch): void {
    this.arrivals.push(model.addBatch(prepared));
  }

  /** Lets the views know of the bodies that have arrived. */
  showArrivals(): void {
    batch(() => {
      this.batches.value = [...this.batches.peek(), ...this.arrivals.splice(0)];
      this.site.value = unionOf(this.models.map(({ box }) => box));
    });
  }

  private arrangementOf(records: ReadonlySignal<Records>): ReadonlySignal<Arrangement> {
    let latest: { arrangement: Arrangement; batches: unknown } | undefined;
    return computed(() => {
      const [current, batches] = [records.value, this.batches.value];
      // Keeping the same object spares every listener, and the section cuts, when only a markup changed.
      if (latest?.batches !== batches || !latest.arrangement.matches(current)) {
        latest = { arrangement: new Arrangement(this.models, current, latest?.arrangement), batches };
      }
      return latest.arrangement;
    });
  }
}
