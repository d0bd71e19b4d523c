import { REVIEW_REGISTRY } from '../../features';
import type { LiveEvent } from '../../features/collaboration';
import type { ReviewRecord } from '../../review/records';
import { mayEdit, type Seat, whyForbidden } from '../../review/roles';

const isPersonal = (record: ReviewRecord) => REVIEW_REGISTRY.isPersonal(record);

/** Says why that person may not send an event, or returns undefined if they may. */
export function refusalOfLiveEvent(event: LiveEvent, seat: Seat): string | undefined {
  if (event.type === 'name') return undefined;
  if (event.type === 'drag') {
    if (event.records.some(isPersonal)) return 'sections and visibility are each person’s own';
    const endsDrag = event.elements.length + event.records.length === 0;
    if (endsDrag || mayEdit(seat.role)) return undefined;
    return whyForbidden(REVIEW_REGISTRY, seat, undefined, undefined);
  }
  if (seat.role !== 'host') return 'only the host can do that';
  if (event.type === 'present' && event.stage && !event.stage.records.every(isPersonal)) {
    return 'only sections and visibility are presented';
  }
  return undefined;
}
