import { catchInputError } from '../../../interaction/prompt';
import type { Toolbox } from '../../../interaction/toolbox';
import { keyOf } from '../../../review/element-keys';
import type { ReviewRecord } from '../../../review/records';
import type { OthersDrag } from '../../../review/review';
import { mayEdit } from '../../../review/roles';
import type { LockedNotice } from '../protocol';
import type { Walkthrough } from './walkthrough';

/** In milliseconds. A finished drag is shown until its record has reached the others, but no longer than this. */
const LINGER_TIME = 1500;
const NO_DRAG_JSON = JSON.stringify({ elements: [], records: [] });

/** Shows this person's drag to the others, and theirs here. Of two who take hold of one element, the first keeps it. */
export class SharedDrags {
  private readonly subscriptions: (() => void)[];
  private lastSent = { json: NO_DRAG_JSON, time: 0, joinCount: 0 };

  constructor(
    private readonly walkthrough: Walkthrough,
    private readonly toolbox: Pick<Toolbox, 'workspace' | 'drag' | 'dragger' | 'cancel'>,
  ) {
    this.subscriptions = [
      walkthrough.drags.subscribe(() => this.showOthersDrags()),
      walkthrough.lockEvents.listen((notice) => this.giveWayTo(notice)),
      toolbox.dragger.events.listen(() => {
        // A drag that had lost to this person's own may be shown once that has ended.
        if (toolbox.drag.peek() === undefined) this.showOthersDrags();
      }),
    ];
  }

  stop(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
    this.toolbox.workspace.review.othersDrags.value = [];
  }

  /** Sends this person's drag if it has changed, or somebody has joined. This is called many times a second. */
  sendOwnDrag(): void {
    const { walkthrough, toolbox, lastSent } = this;
    const time = performance.now();
    const role = walkthrough.me.peek()?.role ?? 'viewer';
    const drag = mayEdit(role) ? toolbox.drag.peek() : undefined;
    const isSaving = walkthrough.review.state.peek().kind === 'saving';
    if (!drag && isSaving && time - lastSent.time < LINGER_TIME) return;

    const state = {
      elements: (drag?.handle.elements ?? []).map(keyOf),
      records: drag ? this.sharedPreviewRecords() : [],
    };
    const json = JSON.stringify(state);
    const joinCount = walkthrough.joinCount.peek();
    const hasNewcomerMissedIt = json !== NO_DRAG_JSON && joinCount !== lastSent.joinCount;
    if (json !== lastSent.json || hasNewcomerMissedIt) walkthrough.live.sendEvent({ type: 'drag', ...state });
    this.lastSent = { json, time, joinCount };
  }

  /** The page has usually seen the other drag by now, and has given way already. */
  private giveWayTo({ name, elements }: LockedNotice): void {
    const { toolbox } = this;
    const { review, notify } = toolbox.workspace;
    const ownElements = toolbox.drag.peek()?.handle.elements ?? [];
    const otherDrag = { name, elements, changes: new Map() };
    const conflict = catchInputError(() => review.checkNotDragged(ownElements, [otherDrag]));
    if (!conflict) return;
    toolbox.cancel();
    notify(conflict);
  }

  private sharedPreviewRecords(): ReviewRecord[] {
    const { review } = this.toolbox.workspace;
    const changes = [...(review.previewed.peek() ?? [])];
    return changes.flatMap(([, record]) => (record && !review.registry.isPersonal(record) ? record : []));
  }

  private showOthersDrags(): void {
    const { toolbox } = this;
    const { review, notify } = toolbox.workspace;
    const { roster, presence } = this.walkthrough;
    const drags = this.walkthrough.drags.peek();
    const ownPeer = roster.peek()?.you.peer ?? 0;
    const ownStartTime = drags.get(ownPeer)?.startTime ?? Infinity;
    const shown: OthersDrag[] = [];
    for (const [peer, { elements, records, startTime }] of drags) {
      const person = presence.people.peek().find((other) => other.peer === peer);
      if (!person) continue;
      const drag = {
        name: person.name,
        elements,
        changes: new Map(records.map((record) => [record.id, record])),
      };
      const ownElements = toolbox.drag.peek()?.handle.elements ?? [];
      const conflict = catchInputError(() => review.checkNotDragged(ownElements, [drag]));
      if (conflict) {
        const isOwnFirst = startTime === ownStartTime ? ownPeer < peer : ownStartTime < startTime;
        if (isOwnFirst) continue;
        toolbox.cancel();
        notify(conflict);
      }
      shown.push(drag);
    }
    if (shown.length > 0 || review.othersDrags.peek().length > 0) review.othersDrags.value = shown;
  }
}
