import { computed, signal, type ReadonlySignal } from '@preact/signals-core';
import { randomGlobalId } from '../ifc/global-id';
import type { Model } from '../model/model';
import { changesFor } from './changes';
import { parseCommand, type Command } from './commands';
import { draftingInFile, markupsInFile } from './file-markups';
import { withChanges, type Changes, type Records } from './records';
import { ReviewDocument } from './review-document';
import { Reviser } from './reviser';
import type { Revision } from './revision';

/** What people did to the models. It changes only by commands, each of which is one undo step. */
export class Review {
  /** What is stored. */
  readonly records: ReadonlySignal<Records>;
  /** What is shown: the stored records with any preview on top. */
  readonly shown: ReadonlySignal<Records>;
  readonly reviser: Reviser;
  /** Gives each new record its id. */
  newId = randomGlobalId;
  private readonly previewed = signal<Changes | undefined>(undefined);

  /**
   * @param document given when a review goes on with other models open
   * @param author the name that new records carry
   */
  constructor(
    readonly models: readonly Model[],
    readonly document = new ReviewDocument(),
    readonly author = signal(''),
  ) {
    document.adopt(
      models[0] ? [...markupsInFile(models[0]).keys(), ...draftingInFile(models[0]).records] : [],
    );
    this.records = document.records;
    this.reviser = new Reviser(models);
    this.shown = computed(() => {
      const changes = this.previewed.value;
      return changes ? withChanges(this.records.value, changes) : this.records.value;
    });
  }

  /** The models after the stored edits. */
  get revision(): Revision {
    return this.reviser.revise(this.records.value);
  }

  /** Validates plain JSON and applies it. A refused command changes nothing. */
  run(json: unknown): Changes {
    const changes = this.changesFor(json);
    this.document.write(changes);
    return changes;
  }

  /** All that is run within it is one undo step, and nothing of it stays if it throws. */
  together<Result>(work: () => Result): Result {
    return this.document.together(work);
  }

  /** Shows what a command would do without storing it, until the next call. It throws as `run` would. */
  preview(command: Command | undefined): void {
    this.previewed.value = command && this.changesFor(command);
  }

  private changesFor(json: unknown): Changes {
    const [command, records, author] = [parseCommand(json), this.records.peek(), this.author.peek()];
    // Edits apply in the order of their times, so no two may share one, even if the clock goes back.
    let created = Date.now();
    for (const record of records.values()) created = Math.max(created, record.created + 1);
    const stamp = { id: this.newId(), created, ...(author && { author }) };
    return changesFor(command, { records, revision: this.reviser.revise(records), stamp });
  }
}
