import * as Y from 'yjs';
import { REVIEW_REGISTRY } from '../../features';
import { InputError } from '../../ifc/input-error';
import { type RecordChange, UpdateInspector, whyRefused } from '../../review/document/inspector';
import { CLIENT_IDS_PER_SEAT, firstClientIdOf, mayEdit, type Seat } from '../../review/roles';
import { DAY } from '../durations';
import { HttpError } from '../http-error';

/** What an update that has passed would do to the review. */
export interface CheckedUpdate {
  /** The part of the update that is new. */
  readonly delta: Uint8Array;
  readonly changes: readonly RecordChange[];
  /** Pictures that came inside records, as release 1 wrote them. They are no part of `delta`. */
  readonly blobs: ReadonlyMap<string, Uint8Array>;
}

interface TrialCopy {
  readonly document: Y.Doc;
  readonly inspector: UpdateInspector;
}

/** Tries each update on a copy of the review, to learn what it would really change. */
export class ReviewGuard {
  private copy: TrialCopy | undefined;

  constructor(private readonly document: Y.Doc) {
    document.on('update', (update: Uint8Array) => {
      if (this.copy) Y.applyUpdate(this.copy.document, update);
    });
  }

  /** The encoded size of the review with every update that has passed, in bytes. */
  get size(): number {
    return Y.encodeStateAsUpdate(this.copy?.document ?? this.document).length;
  }

  /** Returns undefined if the update brings nothing new. Throws if that person may not send it. */
  check(update: Uint8Array, seat: Seat): CheckedUpdate | undefined {
    this.copy ??= copyOf(this.document);
    const { document, inspector } = this.copy;
    const latestAllowedTime = Math.max(Date.now(), inspector.latestTime) + DAY;
    try {
      const { delta, changes, blobs } = inspector.apply(update);
      // An update that waits for a missing one would take effect later, unchecked.
      if (document.store.pendingStructs ?? document.store.pendingDs) {
        throw new HttpError(503, 'it is waiting for earlier changes');
      }
      if (!delta) return undefined;
      throwIfRefused(whyRefused(REVIEW_REGISTRY, seat, changes));
      if (!mayEdit(seat.role)) {
        if (inspector.latestTime > latestAllowedTime)
          throwIfRefused('this device’s clock is more than a day ahead');
        checkWriters(delta, seat);
      }
      return { delta, changes, blobs };
    } catch (error) {
      this.rollBack();
      if (error instanceof HttpError) throw error;
      if (error instanceof InputError) throw new HttpError(403, error.message);
      throw new HttpError(400, 'the change is damaged');
    }
  }

  /** Forgets an update that has passed, when it has not been stored after all. */
  rollBack(): void {
    this.copy = undefined;
  }
}

function copyOf(original: Y.Doc): TrialCopy {
  const document = new Y.Doc();
  Y.applyUpdate(document, Y.encodeStateAsUpdate(original));
  return { document, inspector: new UpdateInspector(document, REVIEW_REGISTRY) };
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
