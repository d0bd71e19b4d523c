import { batch, computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals-core';
import { EMPTY_BOX, unionOfBoxes } from '../geometry/math/box';
import type { Body } from '../ifc/body';
import type { Element } from '../model/element';
import type { Revision } from '../review/edits/revision';
import { countOfType, type Records } from '../review/records';
import type { Review } from '../review/review';
import type { RecutCache } from '../review/scene/recuts';
import { SceneState } from '../review/scene/scene-state';

const haveSameEntries = (a: ReadonlyMap<Element, Body>, b: ReadonlyMap<Element, Body>) =>
  a.size === b.size && [...a].every(([element, body]) => b.get(element) === body);

/** Follows the review and the loading models, and gives the scene as it is now. */
export class LiveScene {
  readonly recuts: RecutCache;
  /** What is drawn, with the previews of drags. */
  readonly shown: ReadonlySignal<SceneState>;
  /** The scene without previews, for what need not follow a drag. */
  readonly committed: ReadonlySignal<SceneState>;
  /** The committed edits. Unlike the scene state, it stays the same while sections and visibility change. */
  readonly revision = computed(() => this.committed.value.revision);
  /** Whether the building is shown as it was before any edit. */
  readonly showsBefore = signal(false);
  /** The elements that have a body, in the batches in which they loaded. */
  readonly batches = signal<readonly (readonly Element[])[]>([]);
  /** The box around all that has loaded, before any move. */
  readonly bounds = signal(EMPTY_BOX);
  readonly isLoaded = signal(false);
  private readonly pendingBatches: Element[][];
  private readonly stops: (() => void)[];

  constructor(
    private readonly review: Review,
    recuts: RecutCache,
  ) {
    this.recuts = recuts;
    this.pendingBatches = review.models.map((model) => [...model.solids]);
    this.committed = this.stateFor(review.records);
    const previewed = this.stateFor(review.shown);
    this.shown = computed(() => {
      const records = review.shown.value;
      return this.committed.value.matches(this.revisionOf(records), records)
        ? this.committed.value
        : previewed.value;
    });
    this.stops = [this.keepRecutsCurrent(), this.showAfterOnEdit()];
  }

  /** Notes elements whose bodies have loaded. They appear with the next `showLoaded`. */
  addLoaded(elements: Element[]): void {
    if (elements.length > 0) this.pendingBatches.push(elements);
  }

  showLoaded(): void {
    batch(() => {
      this.batches.value = [...this.batches.peek(), ...this.pendingBatches.splice(0)];
      this.bounds.value = unionOfBoxes(this.review.models.map(({ box }) => box));
    });
  }

  close(): void {
    for (const stop of this.stops) stop();
  }

  private keepRecutsCurrent(): () => void {
    return effect(() => {
      const revision = this.revisionOf(this.review.shown.value);
      if (this.isLoaded.value) untracked(() => this.recuts.prepare(revision));
    });
  }

  /** Leaves the view of the unedited building when an edit is made, since an unseen edit would seem to have failed. */
  private showAfterOnEdit(): () => void {
    const countEdits = (records: Records) => countOfType(records, ...this.review.registry.editTypes);
    let editCount = countEdits(this.review.records.peek());
    return this.review.shown.subscribe((records) => {
      const newCount = countEdits(records);
      if (newCount !== editCount) this.showsBefore.value = false;
      editCount = newCount;
    });
  }

  private revisionOf(records: Records): Revision {
    // Pivots depend on the bodies, so a revision is made again when more have loaded.
    void this.batches.value;
    return this.showsBefore.value ? this.review.revisions.original : this.review.revisions.revise(records);
  }

  private stateFor(source: ReadonlySignal<Records>): ReadonlySignal<SceneState> {
    let latest: { state: SceneState; batches: unknown; recutBodies: ReadonlyMap<Element, Body> } | undefined;
    return computed(() => {
      const records = source.value;
      const batches = this.batches.value;
      void this.recuts.version.value;
      const revision = this.revisionOf(records);
      const recutBodies = this.recuts.bodiesFor(revision);
      // Keeping the same object spares every listener, and the section cuts, when only an annotation changed, or when
      // a wall was meshed again for a drag's preview.
      const hasSameBodies = latest?.batches === batches && haveSameEntries(latest.recutBodies, recutBodies);
      if (hasSameBodies && latest?.state.matches(revision, records)) return latest.state;
      const state = new SceneState(revision, records, recutBodies, latest?.state);
      latest = { state, batches, recutBodies };
      return state;
    });
  }
}
