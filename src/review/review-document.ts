import { batch, computed, signal } from '@preact/signals-core';
import { equalityDeep } from 'lib0/function';
import * as Y from 'yjs';
import { derivedUuid } from '../ifc/global-id';
import { InputError } from '../ifc/input-error';
import { History, type Replacement } from './history';
import { type Changes, type Records, type ReviewRecord, withChanges } from './records';
import type { ReviewRegistry } from './registry';
import { firstWriterOf, mayEdit, refusalOf, type Seat, WRITERS_A_SEAT } from './roles';

export const recordsIn = (doc: Y.Doc): Y.Map<unknown> => doc.getMap('records');

/** A value that does not fit the schema stays in its document, but nothing else sees it. */
export function recordFrom(registry: ReviewRegistry, id: string, value: unknown): ReviewRecord | undefined {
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
  private readonly history = new History((step) => this.store(step.filter((each) => this.stillFits(each))));
  readonly canUndo = this.history.canUndo;
  readonly canRedo = this.history.canRedo;
  /** In a walkthrough, this person's sections and visibility lie over the shared ones. Null is one taken away. */
  private readonly personal = new Y.Doc();
  private readonly own = signal<Records>(new Map());

  constructor(readonly registry: ReviewRegistry) {
    for (const doc of [this.shared, this.personal])
      recordsIn(doc).observe(({ keysChanged }) => {
        const changes = new Map([...(keysChanged as Set<string>)].map((id) => [id, this.read(id)]));
        this.own.value = withChanges(this.own.peek(), changes);
      });
  }

  takeSeat(seat: Seat): void {
    const earlier = this.seat.peek();
    if (earlier?.id !== seat.id)
      this.shared.clientID = firstWriterOf(seat.id) + (new Y.Doc().clientID % WRITERS_A_SEAT);
    if (!equalityDeep(earlier, seat)) this.seat.value = seat;
  }

  /** Throws if this person may not make these changes now. */
  check(changes: Changes): void {
    this.replacementsFor(changes).forEach((each) => this.checkOne(each));
  }

  /** One transaction, and unless it is for good, one undo step. */
  write(changes: Changes, how?: 'for good'): void {
    batch(() => {
      const step = this.store(this.replacementsFor(changes));
      if (!how) this.history.add(step);
    });
  }

  together<Result>(work: () => Result): Result {
    return batch(() => this.history.together(work));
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
  adopt(records: readonly ReviewRecord[]): void {
    if (records.length === 0 || !mayEdit(this.seat.peek()?.role ?? 'host')) return;
    const seed = new Y.Doc();
    seed.clientID = parseInt(derivedUuid(JSON.stringify(records)).slice(0, 8), 16);
    for (const record of records) recordsIn(seed).set(record.id, record);
    this.merge(Y.encodeStateAsUpdate(seed));
  }

  /** Calls back after each command, undo and redo that changed something, and after each change from a walkthrough. */
  onEdit(listener: () => void): void {
    for (const doc of [this.shared, this.personal])
      doc.on('update', (_update, origin: unknown) => void (origin && listener()));
  }

  private replacementsFor(changes: Changes): Replacement[] {
    return [...changes].flatMap(([id, record]) => {
      const replacing = (personally: boolean, after: unknown): Replacement[] => {
        const before = this.mapOf(personally).get(id);
        return before === after ? [] : [{ id, isPersonal: personally, before, after }];
      };
      return this.seat.peek() && this.registry.isPersonal(record ?? this.records.peek().get(id))
        ? replacing(true, record ?? null)
        : [...replacing(false, record), ...replacing(true, undefined)];
    });
  }

  private stillFits({ id, isPersonal: personally, before }: Replacement): boolean {
    return equalityDeep(this.mapOf(personally).get(id), before);
  }

  private checkOne({ id, isPersonal: personally, before, after }: Replacement): void {
    const seat = this.seat.peek();
    const refusal = personally
      ? this.presented.peek() && 'while the host presents, the sections and visibility are the host’s'
      : seat &&
        !mayEdit(seat.role) &&
        refusalOf(
          this.registry,
          seat,
          recordFrom(this.registry, id, before),
          recordFrom(this.registry, id, after),
        );
    if (refusal) throw new InputError(refusal);
  }

  private store(step: readonly Replacement[]): readonly Replacement[] {
    step.forEach((each) => this.checkOne(each));
    const storeAll = () => {
      for (const { id, isPersonal: personally, after } of step) {
        if (after === undefined) this.mapOf(personally).delete(id);
        else this.mapOf(personally).set(id, after);
      }
    };
    this.shared.transact(() => this.personal.transact(storeAll, this), this);
    return step;
  }

  private mapOf(personally: boolean): Y.Map<unknown> {
    return recordsIn(personally ? this.personal : this.shared);
  }

  private read(id: string): ReviewRecord | undefined {
    return recordFrom(this.registry, id, this.mapOf(this.mapOf(true).has(id)).get(id));
  }
}
