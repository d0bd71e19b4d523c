import * as Y from 'yjs';
import { REVIEW_REGISTRY } from '../../features';
import { parseStoredRecord, recordMapOf } from '../../review/review-document';
import { CLIENT_IDS_PER_SEAT, firstClientIdOf, mayEdit, type Seat, whyForbidden } from '../../review/roles';
import { DAY } from '../durations';
import { HttpError } from '../http-error';

/** The values are as they are stored, and may be no valid records. */
interface StoredChange {
  readonly id: string;
  readonly before: unknown;
  readonly after: unknown;
}

/** Tries each update on a copy of the review, to learn what it would really change. */
export class ReviewGuard {
  private copy: Y.Doc | undefined;

  constructor(private readonly document: Y.Doc) {
    document.on('update', (update: Uint8Array) => {
      if (this.copy) Y.applyUpdate(this.copy, update);
    });
  }

  /** The encoded size of the review with every update that has passed, in bytes. */
  get size(): number {
    return Y.encodeStateAsUpdate(this.copy ?? this.document).length;
  }

  /** Returns the part of an update that is new, if any. Throws if that person may not send it. */
  check(update: Uint8Array, seat: Seat): Uint8Array | undefined {
    this.copy ??= copyOf(this.document);
    const { copy } = this;
    try {
      const { delta, changes } = applyAndObserve(copy, update);
      // An update that waits for a missing one would take effect later, unchecked.
      if (copy.store.pendingStructs ?? copy.store.pendingDs) {
        throw new HttpError(503, 'it is waiting for earlier changes');
      }
      if (copy.share.size > 1) throw new HttpError(403, 'a review holds nothing but records');
      if (delta && !mayEdit(seat.role)) {
        this.checkNonEditorChanges(changes, seat);
        checkWriters(delta, seat);
      }
      return delta;
    } catch (error) {
      this.rollBack();
      throw error instanceof HttpError ? error : new HttpError(400, 'the change is damaged');
    }
  }

  /** Forgets an update that has passed, when it has not been stored after all. */
  rollBack(): void {
    this.copy = undefined;
  }

  private checkNonEditorChanges(changes: readonly StoredChange[], seat: Seat): void {
    if (seat.role === 'viewer') throwIfRefused(whyForbidden(REVIEW_REGISTRY, seat, undefined, undefined));
    const latestAllowedTime = this.latestTime() + DAY;
    for (const change of changes) {
      const before = parseStoredRecord(REVIEW_REGISTRY, change.id, change.before);
      const after = parseStoredRecord(REVIEW_REGISTRY, change.id, change.after);
      const isMalformed = (change.before !== undefined && !before) || (change.after !== undefined && !after);
      if (isMalformed) throw new HttpError(403, 'a record is malformed');
      if (before ?? after) throwIfRefused(whyForbidden(REVIEW_REGISTRY, seat, before, after));
      if (after && after.created > latestAllowedTime) {
        throw new HttpError(403, 'this device’s clock is more than a day ahead');
      }
    }
  }

  /** Gives the present time, or the creation time of the newest record if that is later. */
  private latestTime(): number {
    let latest = Date.now();
    for (const value of recordMapOf(this.document).values()) {
      const created = Number((value as { created?: unknown } | null)?.created);
      if (created > latest) latest = created;
    }
    return latest;
  }
}

function copyOf(document: Y.Doc): Y.Doc {
  const copy = new Y.Doc();
  // This declares the map of records before its content arrives.
  recordMapOf(copy);
  Y.applyUpdate(copy, Y.encodeStateAsUpdate(document));
  return copy;
}

/** Applies an update. `delta` is the part of it that the document did not have. */
function applyAndObserve(
  document: Y.Doc,
  update: Uint8Array,
): { delta: Uint8Array | undefined; changes: StoredChange[] } {
  const records = recordMapOf(document);
  const changes: StoredChange[] = [];
  let delta: Uint8Array | undefined;
  const onUpdate = (applied: Uint8Array) => {
    delta = applied;
  };
  const onChange = ({ keys }: Y.YMapEvent<unknown>) => {
    for (const [id, { oldValue }] of keys) changes.push({ id, before: oldValue, after: records.get(id) });
  };
  document.on('update', onUpdate);
  records.observe(onChange);
  try {
    Y.applyUpdate(document, update);
    return { delta, changes };
  } finally {
    document.off('update', onUpdate);
    records.unobserve(onChange);
  }
}

/** Checks that an update uses only the Yjs client ids that belong to the seat. */
function checkWriters(update: Uint8Array, seat: Seat): void {
  const first = firstClientIdOf(seat.id);
  const writers = [...Y.parseUpdateMeta(update).from.keys()];
  if (writers.some((writer) => writer < first || writer >= first + CLIENT_IDS_PER_SEAT)) {
    throw new HttpError(403, 'it is written in somebody else’s name');
  }
}

function throwIfRefused(refusal: string | undefined): void {
  if (refusal) throw new HttpError(403, refusal);
}
