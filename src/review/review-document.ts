import { batch, computed, type ReadonlySignal, signal } from '@preact/signals-core';
import * as Y from 'yjs';
import { derivedUuid } from '../ifc/global-id';
import { InputError } from '../ifc/input-error';
import { changeUntouchedFields, isSameValue } from './document/fields';
import { History, type Replacement } from './document/history';
import { everyIdIn, wholeRecordsOf } from './document/layout';
import { StoredRecords, type StoredValue } from './document/stored-records';
import { type LostValue, parseStoredRecord, rulesOf } from './document/version';
import {
  type Changes,
  type Records,
  recordsById,
  recordsOfType,
  type ReviewRecord,
  withChanges,
} from './records';
import type { ReviewRegistry } from './registry';
import { CLIENT_IDS_PER_SEAT, firstClientIdOf, mayEdit, type Seat, whyForbidden } from './roles';
import { byReference } from './storage/blob-content';
import { BlobStore } from './storage/blob-store';

/** A review's records in a Yjs document, with this person's undo history. It knows nothing of models. */
export class ReviewDocument {
  /** What a walkthrough shares. */
  readonly shared = new Y.Doc();
  /** In a walkthrough, this person's sections and visibility override the shared ones. */
  readonly personal = new Y.Doc();
  /** The pictures and attachments that the records name. */
  readonly blobs = new BlobStore();
  /** The name that this person's changes carry. */
  author: ReadonlySignal<string> = signal('');
  readonly seat = signal<Seat | undefined>(undefined);
  /** Whether a walkthrough's review is still on its way. It may hold newer copies of the records that `seed` gets. */
  isArriving = false;
  /** A presenter's sections and visibility, shown in place of this person's. */
  readonly presented = signal<readonly ReviewRecord[] | undefined>(undefined);
  readonly records = computed((): Records => {
    const own = this.own.value;
    const presented = this.presented.value;
    if (!presented) return own;
    const hidden = recordsOfType(own, ...this.registry.presentedTypes).map(
      ({ id }) => [id, undefined] as const,
    );
    return withChanges(own, new Map([...hidden, ...recordsById(presented)]));
  });
  private readonly history = new History((step) => this.store(this.whatStillFits(step)));
  readonly canUndo = this.history.canUndo;
  readonly canRedo = this.history.canRedo;
  /** The shared records with the personal ones on top. */
  private readonly own = signal(recordsById([]));
  private readonly sharedRecords: StoredRecords;
  private readonly personalRecords: StoredRecords;

  constructor(readonly registry: ReviewRegistry) {
    const onChange = (ids: ReadonlySet<string>) => {
      const changes = new Map([...ids].map((id) => [id, this.read(id)]));
      this.own.value = withChanges(this.own.peek(), changes);
    };
    this.sharedRecords = new StoredRecords(this.shared, registry, onChange, (bytes) => this.blobs.add(bytes));
    this.personalRecords = new StoredRecords(this.personal, registry, onChange);
  }

  takeSeat(seat: Seat): void {
    const earlier = this.seat.peek();
    if (earlier?.id !== seat.id)
      this.shared.clientID = firstClientIdOf(seat.id) + (new Y.Doc().clientID % CLIENT_IDS_PER_SEAT);
    if (!isSameValue(earlier, seat)) this.seat.value = seat;
  }

  /** Throws if this person may not make these changes now. */
  check(changes: Changes): void {
    for (const replacement of this.replacementsFor(changes)) this.checkAllowed(replacement);
  }

  /** Stores the changes in one transaction. That is one undo step, unless `isUndoable` is false. */
  write(changes: Changes, { isUndoable = true } = {}): void {
    batch(() => {
      const valid = new Map([...changes].map(([id, record]) => [id, record && this.validated(id, record)]));
      // A change that is refused must not leave its pictures in the store.
      this.check(valid);
      const toStore = byReference((bytes) => this.blobs.add(bytes));
      const small = new Map(
        [...valid].map(([id, record]) => [id, record && this.registry.mapBlobs(record, toStore)]),
      );
      const step = this.store(this.replacementsFor(small));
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
  seed(offered: readonly ReviewRecord[]): void {
    if (offered.length === 0 || this.isArriving || !mayEdit(this.seat.peek()?.role ?? 'host')) return;
    // The model may be an export of this very review, with older copies of its records.
    const knownIds = everyIdIn(this.shared);
    const records = offered.filter(({ id }) => !knownIds.has(id));
    if (records.length === 0) return;
    const seedDoc = new Y.Doc();
    seedDoc.clientID = parseInt(derivedUuid(JSON.stringify(records)).slice(0, 8), 16);
    for (const record of records) wholeRecordsOf(seedDoc).set(record.id, record);
    this.merge(Y.encodeStateAsUpdate(seedDoc));
  }

  /** The values of a record that gave way to others that were written at the same time, oldest first. */
  lostValuesOf(id: string): readonly LostValue[] {
    return this.sharedRecords.lostValuesOf(id);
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

  /** A record that does not fit its schema would be seen by nobody, and a server would refuse it. */
  private validated(id: string, record: ReviewRecord): ReviewRecord {
    const valid = parseStoredRecord(this.registry, id, record);
    if (!valid)
      throw new InputError(`the ${record.type} has a value that is out of range, and was not stored`);
    return valid;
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

  private replacement(id: string, isPersonal: boolean, after: StoredValue): Replacement {
    return { id, isPersonal, before: this.partOf(isPersonal).get(id), after };
  }

  /** Gives the part of an undo or redo step that leaves alone what others have changed since. */
  private whatStillFits(step: readonly Replacement[]): Replacement[] {
    const fitted = step.map((each) => this.replacement(each.id, each.isPersonal, this.valueAfter(each)));
    // An issue that stays because somebody has changed it keeps the viewpoint that it was made with.
    const staying = new Set(step.filter(({ after }, i) => !after && fitted[i]?.after).map(({ id }) => id));
    const losesPart = ({ before, after }: Replacement) =>
      before && !after && this.registry.needsOf(before).some(({ id }) => staying.has(id));
    return fitted.filter((each) => !isSameValue(each.before, each.after) && !losesPart(each));
  }

  private valueAfter(replacement: Replacement): StoredValue {
    const { registry } = this;
    const current = this.partOf(replacement.isPersonal).get(replacement.id);
    if (isSameValue(current, replacement.before)) return replacement.after;
    if (!current) return current;
    const before = replacement.before ?? registry.initialOf(current);
    const after = replacement.after ?? registry.initialOf(current);
    if (before?.type !== current.type || after?.type !== current.type) return current;
    const changed = changeUntouchedFields({ current, before, after }, rulesOf(registry, current));
    return registry.parseRecord(changed) ?? current;
  }

  private checkAllowed({ isPersonal, before, after }: Replacement): void {
    if (isPersonal) {
      const record = after ?? before;
      const isPresentedType = !record || this.registry.presentedTypes.includes(record.type);
      if (!this.presented.peek() || !isPresentedType) return;
      throw new InputError('while the host presents, the sections and visibility are the host’s');
    }
    const seat = this.seat.peek();
    if (!seat || mayEdit(seat.role)) return;
    const reason = whyForbidden(this.registry, seat, before ?? undefined, after ?? undefined);
    if (reason) throw new InputError(reason);
  }

  private store(step: readonly Replacement[]): readonly Replacement[] {
    for (const replacement of step) this.checkAllowed(replacement);
    const author = this.author.peek() || this.seat.peek()?.name;
    const storeAll = () => {
      for (const isPersonal of [false, true]) {
        const own = step.filter((each) => each.isPersonal === isPersonal);
        this.partOf(isPersonal).write(new Map(own.map(({ id, after }) => [id, after])), author);
      }
    };
    this.shared.transact(() => this.personal.transact(storeAll, this), this);
    return step;
  }

  private partOf(isPersonal: boolean): StoredRecords {
    return isPersonal ? this.personalRecords : this.sharedRecords;
  }

  private read(id: string): ReviewRecord | undefined {
    const personal = this.personalRecords.get(id);
    return (personal === undefined ? this.sharedRecords.get(id) : personal) ?? undefined;
  }
}
