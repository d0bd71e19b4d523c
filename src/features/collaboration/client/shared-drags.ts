import { effect, untracked } from '@preact/signals-core';
import { problemWith } from '../../../interaction/prompt';
import type { Toolbox } from '../../../interaction/toolbox';
import { keyOf } from '../../../review/element-keys';
import type { OthersDrag } from '../../../review/review';
import { mayEdit } from '../../../review/roles';
import type { Walkthrough } from './walkthrough';

/** In milliseconds. A finished drag is shown until its record has reached the others, but no longer than this. */
const LINGER = 1500;
const NO_DRAG = JSON.stringify({ elements: [], records: [] });

/** Shows this person's drag to the others and theirs here. Of two who take one element, the first keeps it. */
export class SharedDrags {
  readonly stop: () => void;
  private told = { text: NO_DRAG, time: 0, newcomers: 0 };

  constructor(
    private readonly walkthrough: Walkthrough,
    private readonly toolbox: Toolbox,
  ) {
    const isDragging = () => toolbox.drag.peek() !== undefined;
    const stops = [
      effect(() => (void walkthrough.drags.value, untracked(() => this.showOthers()))),
      toolbox.dragger.events.listen(() => isDragging() || this.showOthers()),
    ];
    this.stop = () => {
      for (const stop of stops) stop();
      toolbox.workspace.review.othersDrags.value = [];
    };
  }

  /** Many times a second. */
  tell(): void {
    const { walkthrough, toolbox } = this;
    const time = performance.now();
    const drag = mayEdit(walkthrough.me.peek()?.role ?? 'viewer') ? toolbox.drag.peek() : undefined;
    const previewed = (drag && toolbox.workspace.review.previewed.peek()) ?? [];
    const state = {
      elements: (drag?.handle.elements ?? []).map(keyOf),
      records: [...previewed].flatMap(([, record]) =>
        record && !toolbox.workspace.review.registry.isPersonal(record) ? record : [],
      ),
    };
    const text = JSON.stringify(state);
    const newcomers = walkthrough.newcomers.peek();
    if (!drag && walkthrough.review.state.peek().kind === 'saving' && time - this.told.time < LINGER) return;
    if (text !== this.told.text || (text !== NO_DRAG && newcomers !== this.told.newcomers))
      walkthrough.live.tell({ type: 'drag', ...state });
    this.told = { text, time, newcomers };
  }

  private showOthers(): void {
    const { drags, roster, presence } = this.walkthrough;
    const { review, notify } = this.toolbox.workspace;
    const own = roster.peek()?.you.peer ?? 0;
    const ownSince = drags.peek().get(own)?.since ?? Infinity;
    const others = [...drags.peek()].flatMap(([peer, { elements, records, since }]): OthersDrag[] => {
      const name = presence.people.peek().find((person) => person.peer === peer)?.name;
      if (name === undefined) return [];
      const drag = { name, elements, changes: new Map(records.map((record) => [record.id, record])) };
      const clash = problemWith(() =>
        review.checkFree(this.toolbox.drag.peek()?.handle.elements ?? [], [drag]),
      );
      if (!clash) return [drag];
      if ((since - ownSince || peer - own) > 0) return [];
      this.toolbox.cancel();
      notify(clash);
      return [drag];
    });
    if (others.length + review.othersDrags.peek().length > 0) review.othersDrags.value = others;
  }
}
