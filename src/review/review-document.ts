import { batch, computed, signal } from '@preact/signals-core';
import { equalityDeep } from 'lib0/function';
import * as Y from 'yjs';
import { derivedUuid } from '../ifc/global-id';
import { InputError } from '../ifc/input-error';
import { History, type Replacement } from './history';
import { type Changes, type Records, type ReviewRecord, withChanges } from './records';
import type { ReviewRegistry } from './registry';
import { CLIENT_IDS_PER_SEAT, firstClientIdOf, mayEdit, type Seat, whyForbidden } from './roles';

export const recordMapOf = (doc: Y.Doc): Y.Map<unknown> => doc.getMap('records');

/** Returns undefined for a value that does not fit the schema. It stays in its document, but nothing else sees it. */
export function parseStoredRecord(
  registry: ReviewRegistry,
  id: string,
  value: unknown,
): ReviewRecord | undefined {
  const record = registry.parseRecord(value);
  return record?.id === id ? record : undefined;
}

/** A review's records in a Yjs document, with this person's undo history. It knows nothing of models. */
export class ReviewDocument {
  /** What a walkthrough shares. */
  readonly shared = new Y.Doc();
  readonly seat = signal<Seat | undefined>(undefined);
  /** A presenter's sections and visibility, shown in place of this person's. */
  readonly presented = signal<readonly ReviewRecord[] | undefined>(undefined);
  readonly records = computed((): Records => {
    const own = this.own.value;
    const presented = this.presented.value;
    if (!presented) return own;
    const rest = [...own.values()].filter((record) => !this.registry.isPersonal(record));
    return new Map([...presented, ...rest].map((record) => [record.id, record]));
  });
  private readonly history = new History((step) => this.store(step.filter((each) => this.isCurrent(each))));
  readonly canUndo = this.history.canUndo;
  readonly canRedo = this.history.canRedo;
  /** In a walkthrough, this person's sections and visibility override the shared ones. Null marks a removed record. */
  readonly personal = new Y.Doc();
  /** The shared records with the personal ones on top. */
  private readonly own = signal<Records>(new Map());

  constructor(readonly registry: ReviewRegistry) {
    for (const doc of [this.shared, this.personal]) {
      recordMapOf(doc).observe(({ keysChanged }) => {
        const changedIds = [...(keysChanged as Set<string>)];
        const changes = new Map(changedIds.map((id) => [id, this.read(id)]));
        this.own.value = withChanges(this.own.peek(), changes);
      });
    }
  }

  takeSeat(seat: Seat): void {
    const earlier = this.seat.peek();
    if (earlier?.id !== seat.id)
      this.shared.clientID = firstClientIdOf(seat.id) + (new Y.Doc().clientID % CLIENT_IDS_PER_SEAT);
    if (!equalityDeep(earlier, seat)) this.seat.value = seat;
  }

  /** Throws if this person may not make these changes now. */
  check(changes: Changes): void {
    for (const replacement of this.replacementsFor(changes)) this.checkAllowed(replacement);
  }

  /** Stores the changes in one transaction. That is one undo step, unless `isUndoable` is false. */
  write(changes: Changes, { isUndoable = true } = {}): void {
    batch(() => {
      const step = this.store(this.replacementsFor(changes));
      if (isUndoable) this.history.add(step);
    });
  }

  transaction<Result>(work: () => Result): Result {
    return batch(() => this.history.transaction(work));
  }

  undo(): void {
    batch(() => this.history.undo());
  }

  redo(): void {
    batch(() => this.history.redo());
  }

  /** The whole review as one Yjs update. */
  encode(part: 'shared' | 'personal' = 'shared'): Uint8Array {
    return Y.encodeStateAsUpdate(this[part]);
  }

  /** Adds what another copy of the review holds. That is no undo step. */
  merge(update: Uint8Array, part: 'shared' | 'personal' = 'shared'): void {
    Y.applyUpdate(this[part], update);
  }

  /**
   * Adds records that came with the model. Every copy of the review adds the very same Yjs items, so however
   * often this is done, they are there once, and one that has been changed or removed stays so.
   */
  seed(records: readonly ReviewRecord[]): void {
    if (records.length === 0 || !mayEdit(this.seat.peek()?.role ?? 'host')) return;
    const seedDoc = new Y.Doc();
    seedDoc.clientID = parseInt(derivedUuid(JSON.stringify(records)).slice(0, 8), 16);
    for (const record of records) recordMapOf(seedDoc).set(record.id, record);
    this.merge(Y.encodeStateAsUpdate(seedDoc));
  }

  /** Calls back after each command, undo and redo that changed something, and after each change from a walkthrough. */
  onEdit(listener: () => void): void {
    for (const doc of [this.shared, this.personal]) {
      doc.on('update', (_update, origin: unknown) => {
        // An update from `merge` has no origin.
        if (origin) listener();
      });
    }
  }

  private replacementsFor(changes: Changes): Replacement[] {
    return [...changes]
      .flatMap(([id, record]) => {
        const staysPersonal =
          this.seat.peek() && this.registry.isPersonal(record ?? this.records.peek().get(id));
        if (staysPersonal) return [this.replacement(id, true, record ?? null)];
        // The personal value is removed, since it would hide the new shared one.
        return [this.replacement(id, false, record), this.replacement(id, true, undefined)];
      })
      .filter(({ before, after }) => before !== after);
  }

  private replacement(id: string, isPersonal: boolean, after: unknown): Replacement {
    return { id, isPersonal, before: this.mapOf(isPersonal).get(id), after };
  }

  /** Whether the value that it would replace is still the stored one. */
  private isCurrent({ id, isPersonal, before }: Replacement): boolean {
    return equalityDeep(this.mapOf(isPersonal).get(id), before);
  }

  private checkAllowed({ id, isPersonal, before, after }: Replacement): void {
    if (isPersonal) {
      if (!this.presented.peek()) return;
      throw new InputError('while the host presents, the sections and visibility are the host’s');
    }
    const seat = this.seat.peek();
    if (!seat || mayEdit(seat.role)) return;
    const { registry } = this;
    const reason = whyForbidden(
      registry,
      seat,
      parseStoredRecord(registry, id, before),
      parseStoredRecord(registry, id, after),
    );
    if (reason) throw new InputError(reason);
  }

  private store(step: readonly Replacement[]): readonly Replacement[] {
    for (const replacement of step) this.checkAllowed(replacement);
    const storeAll = () => {
      for (const { id, isPersonal, after } of step) {
        if (after === undefined) this.mapOf(isPersonal).delete(id);
        else this.mapOf(isPersonal).set(id, after);
      }
    };
    this.shared.transact(() => this.personal.transact(storeAll, this), this);
    return step;
  }

  private mapOf(isPersonal: boolean): Y.Map<unknown> {
    return recordMapOf(isPersonal ? this.personal : this.shared);
  }

  private read(id: string): ReviewRecord | undefined {
    const isPersonal = recordMapOf(this.personal).has(id);
    return parseStoredRecord(this.registry, id, this.mapOf(isPersonal).get(id));
  }
}
