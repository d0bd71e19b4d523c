import * as Y from 'yjs';
import { REVIEW_REGISTRY } from '../../features';
import { recordFrom, recordsIn } from '../../review/review-document';
import { firstWriterOf, mayEdit, refusalOf, type Seat, WRITERS_A_SEAT } from '../../review/roles';
import { Refusal } from '../http/http';

const DAY = 86_400_000;

/** Tries each update on a copy of the review, to learn what it would really change. */
export class ReviewGuard {
  private copy: Y.Doc | undefined;

  constructor(private readonly document: Y.Doc) {
    document.on('update', (update: Uint8Array) => this.copy && Y.applyUpdate(this.copy, update));
  }

  /** Gives what is new in an update, or throws if that person may not send it. */
  admit(update: Uint8Array, seat: Seat): Uint8Array | undefined {
    const copy = (this.copy ??= copyOf(this.document));
    const changes: { id: string; before: unknown; after: unknown }[] = [];
    let news: Uint8Array | undefined;
    const onUpdate = (applied: Uint8Array) => void (news = applied);
    const onChange = ({ keys }: Y.YMapEvent<unknown>) =>
      keys.forEach(({ oldValue }, id) =>
        changes.push({ id, before: oldValue, after: recordsIn(copy).get(id) }),
      );
    copy.on('update', onUpdate);
    recordsIn(copy).observe(onChange);
    try {
      Y.applyUpdate(copy, update);
      // What waits for a missing piece would take effect later, unchecked.
      if (copy.store.pendingStructs ?? copy.store.pendingDs)
        throw new Refusal(503, 'it is waiting for earlier changes');
      if (copy.share.size > 1) throw new Refusal(403, 'a review holds nothing but records');
      if (news && !mayEdit(seat.role)) this.checkRemarks(news, changes, seat);
      return news;
    } catch (error) {
      this.forget();
      throw error instanceof Refusal ? error : new Refusal(400, 'the change is damaged');
    } finally {
      copy.off('update', onUpdate);
      recordsIn(copy).unobserve(onChange);
    }
  }

  /** Of the review with all that has been admitted. */
  get size(): number {
    return Y.encodeStateAsUpdate(this.copy ?? this.document).length;
  }

  /** For when what was admitted has not been stored after all. */
  forget(): void {
    this.copy = undefined;
  }

  private checkRemarks(
    news: Uint8Array,
    changes: readonly { id: string; before: unknown; after: unknown }[],
    seat: Seat,
  ): void {
    const refuse = (cause: string | undefined | false) => {
      if (cause) throw new Refusal(403, cause);
    };
    if (seat.role === 'viewer') refuse(refusalOf(REVIEW_REGISTRY, seat, undefined, undefined));
    const times = [...recordsIn(this.document).values()].map(
      (value) => Number((value as { created?: unknown } | null)?.created) || 0,
    );
    const latest = times.reduce((a, b) => Math.max(a, b), Date.now());
    for (const { id, before, after } of changes) {
      const was = recordFrom(REVIEW_REGISTRY, id, before);
      const is = recordFrom(REVIEW_REGISTRY, id, after);
      refuse(((before !== undefined && !was) || (after !== undefined && !is)) && 'a record is malformed');
      refuse((was ?? is) && refusalOf(REVIEW_REGISTRY, seat, was, is));
      refuse(is && is.created > latest + DAY && 'this device’s clock is more than a day ahead');
    }
    const first = firstWriterOf(seat.id);
    const writers = [...Y.parseUpdateMeta(news).from.keys()];
    refuse(
      writers.some((writer) => writer < first || writer >= first + WRITERS_A_SEAT) &&
        'it is written in somebody else’s name',
    );
  }
}

function copyOf(document: Y.Doc): Y.Doc {
  const copy = new Y.Doc();
  recordsIn(copy);
  Y.applyUpdate(copy, Y.encodeStateAsUpdate(document));
  return copy;
}
