import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import { randomGlobalId } from '../ifc/global-id';
import { InputError } from '../ifc/input-error';
import type { Element } from '../model/element';
import type { LoadedModel } from '../model/model';
import type { RecordHeader } from './command-context';
import type { ReviewCommand } from './commands';
import type { Revision } from './edits/revision';
import { RevisionCache } from './edits/revision-cache';
import { type Changes, latestTimeIn, type Records, withChanges } from './records';
import type { ReviewRegistry } from './registry';
import type { ReviewDocument } from './review-document';

export interface OthersDrag {
  readonly name: string;
  /** The keys of the elements that are held. */
  readonly elements: readonly string[];
  readonly changes: Changes;
}

/** What people did to the models. It changes only by commands, each of which is one undo step. */
export class Review {
  /** What is stored. */
  readonly records: ReadonlySignal<Records>;
  /** What is shown: the stored records with any preview on top. */
  readonly shown: ReadonlySignal<Records>;
  readonly revisions: RevisionCache;
  readonly registry: ReviewRegistry;
  /** Gives each new record its id. */
  newId = randomGlobalId;
  readonly previewed = signal<Changes | undefined>(undefined);
  /** In a walkthrough, the drags that others have under way. */
  readonly othersDrags = signal<readonly OthersDrag[]>([]);
  /** A preview and the command that ends it give their record the same id, so that nobody sees both at once. */
  private upcomingId: string | undefined;

  /**
   * @param document the records, which outlive this review when other models are opened beside these
   * @param author the name that new records carry
   */
  constructor(
    readonly models: readonly LoadedModel[],
    readonly document: ReviewDocument,
    readonly author = signal(''),
  ) {
    this.registry = document.registry;
    document.author = author;
    document.seed(models[0] ? this.registry.recordsStoredIn(models[0]) : []);
    this.records = document.records;
    this.revisions = new RevisionCache(models, this.registry);
    this.shown = computed(() => {
      const previews = [...this.othersDrags.value.map(({ changes }) => changes), this.previewed.value];
      return previews.reduce<Records>(
        (records, changes) => (changes?.size ? withChanges(records, changes) : records),
        this.records.value,
      );
    });
  }

  /** The models after the stored edits. */
  get revision(): Revision {
    return this.revisions.revise(this.records.value);
  }

  /** Validates plain JSON and applies it. A refused command changes nothing. */
  run(json: unknown): Changes {
    const changes = this.changesFor(json);
    this.document.write(changes);
    this.upcomingId = undefined;
    return changes;
  }

  /** All that is run within it is one undo step, and nothing of it stays if it throws. */
  transaction<Result>(work: () => Result): Result {
    return this.document.transaction(work);
  }

  /** Shows what a command would do without storing it, until the next call. It throws as `run` would. */
  preview(command: ReviewCommand | undefined): void {
    const changes = command && this.changesFor(command);
    if (changes) this.document.check(changes);
    this.previewed.value = changes;
  }

  /** Throws if somebody else is dragging one of these elements or their dependents. */
  checkNotDragged(elements: readonly Element[], drags = this.othersDrags.peek()): void {
    const { revision } = this;
    for (const drag of drags) {
      const dragged = revision.withDependents(revision.findAll(drag.elements));
      const conflict = [...revision.withDependents(elements)].find((element) => dragged.has(element));
      if (conflict) throw new InputError(`${drag.name} is moving ${revision.labelOf(conflict)}`);
    }
  }

  private changesFor(json: unknown): Changes {
    const command = this.registry.parseCommand(json);
    const records = this.records.peek();
    if (this.othersDrags.peek().length > 0) {
      this.checkNotDragged(this.revision.findAll(this.registry.editedIds(command)));
    }
    const header = this.nextHeader(records);
    return this.registry.changesFor(command, { records, revision: this.revisions.revise(records), header });
  }

  private nextHeader(records: Records): RecordHeader {
    const seat = this.document.seat.peek();
    const author = this.author.peek() || seat?.name;
    // Edits apply in the order of their times, so no two may share one, even if the clock goes back.
    const created = Math.max(Date.now(), latestTimeIn(records) + 1);
    this.upcomingId ??= this.newId();
    return { id: this.upcomingId, created, ...(author && { author }), ...(seat && { owner: seat.id }) };
  }
}
