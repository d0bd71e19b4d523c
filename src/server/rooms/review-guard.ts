import * as Y from 'yjs';
import { REVIEW_REGISTRY } from '../../features';
import { InputError } from '../../ifc/input-error';
import { UpdateInspector, whyRefused } from '../../review/document/inspector';
import { CLIENT_IDS_PER_SEAT, firstClientIdOf, mayEdit, type Seat } from '../../review/roles';
import { DAY } from '../durations';
import { HttpError } from '../http-error';

/** Tries each update on a copy of the review, to learn what it would really change. */
export class ReviewGuard {
  private trial: { copy: Y.Doc; inspector: UpdateInspector } | undefined;

  constructor(private readonly document: Y.Doc) {
    document.on('update', (update: Uint8Array) => {
      if (this.trial) Y.applyUpdate(this.trial.copy, update);
    });
  }

  /** The encoded size of the review with every update that has passed, in bytes. */
  get size(): number {
    return Y.encodeStateAsUpdate(this.trial?.copy ?? this.document).length;
  }

  /** Returns the part of an update that is new, if any. Throws if that person may not send it. */
  check(update: Uint8Array, seat: Seat): Uint8Array | undefined {
    this.trial ??= trialOf(this.document);
    const { copy, inspector } = this.trial;
    const latestAllowedTime = Math.max(Date.now(), inspector.latestTime) + DAY;
    try {
      const { delta, changes } = inspector.apply(update);
      // An update that waits for a missing one would take effect later, unchecked.
      if (copy.store.pendingStructs ?? copy.store.pendingDs) {
        throw new HttpError(503, 'it is waiting for earlier changes');
      }
      if (delta) throwIfRefused(whyRefused(REVIEW_REGISTRY, seat, changes));
      if (delta && !mayEdit(seat.role)) {
        if (inspector.latestTime > latestAllowedTime) {
          throw new HttpError(403, 'this device’s clock is more than a day ahead');
        }
        checkWriters(delta, seat);
      }
      return delta;
    } catch (error) {
      this.rollBack();
      if (error instanceof InputError) throw new HttpError(403, error.message);
      throw error instanceof HttpError ? error : new HttpError(400, 'the change is damaged');
    }
  }

  /** Forgets an update that has passed, when it has not been stored after all. */
  rollBack(): void {
    this.trial = undefined;
  }
}

function trialOf(document: Y.Doc): { copy: Y.Doc; inspector: UpdateInspector } {
  const copy = new Y.Doc();
  const inspector = new UpdateInspector(copy, REVIEW_REGISTRY);
  Y.applyUpdate(copy, Y.encodeStateAsUpdate(document));
  return { copy, inspector };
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
