import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import type { Model } from '../model/model';
import { changesFor } from './changes';
import { parseCommand, type Command } from './commands';
import { withChanges, type Changes, type Records } from './records';
import { ReviewDocument } from './review-document';

/** What people did to the models. It changes only by commands, each of which is one undo step. */
export class Review {
  /** What is stored. */
  readonly records: ReadonlySignal<Records>;
  /** What is shown: the stored records with any preview on top. */
  readonly shown: ReadonlySignal<Records>;
  private readonly previewed = signal<Changes | undefined>(undefined);

  /** @param document given when a review goes on with other models open */
  constructor(
    readonly models: readonly Model[],
    readonly document = new ReviewDocument(),
  ) {
    this.records = document.records;
    this.shown = computed(() => {
      const changes = this.previewed.value;
      return changes ? withChanges(this.records.value, changes) : this.records.value;
    });
  }

  /** Validates plain JSON and applies it. A refused command changes nothing. */
  run(json: unknown): void {
    this.document.write(changesFor(parseCommand(json), this.records.peek(), this.models));
  }

  /** Shows what a command would do without storing it, until the next call. */
  preview(command: Command | undefined): void {
    this.previewed.value = command && changesFor(command, this.records.peek(), this.models);
  }
}
