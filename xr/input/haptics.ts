import type { Toolbox } from '../../src/interaction/toolbox';
import type { Controller } from './controller';

/** Strength from 0 to 1, and milliseconds. */
const TICKS = { hover: [0.25, 12], step: [0.4, 10], snap: [0.7, 20], clash: [1, 60] } as const;

/** Ticks in the hand: on reaching a handle, on each step or snap of a drag, and on a new clash. Returns how to stop. */
export function tickInHand(toolbox: Toolbox, workingHands: () => readonly Controller[]): () => void {
  const tick = (kind: keyof typeof TICKS) => {
    const [strength, duration] = TICKS[kind];
    for (const hand of workingHands()) hand.pulse(strength, duration);
  };
  let last = { snappedTo: '', clashes: 0 };
  const stops = [
    toolbox.activeHandle.subscribe((id) => id && tick('hover')),
    toolbox.dragger.events.listen(({ type, drag: { snap, clashes } }) => {
      // Sliding along one edge or face is one snap.
      const snappedTo =
        snap?.kind === 'corner'
          ? snap.point.join()
          : snap && 'edge' in snap
            ? `${snap.kind} ${snap.edge.join()}`
            : (snap?.kind ?? '');
      const before = last;
      const now = { snappedTo, clashes: clashes.elements.length };
      last = now;
      if (type !== 'update') return;
      if (now.clashes > before.clashes) tick('clash');
      else if (snap && snappedTo !== before.snappedTo) tick('snap');
      else if (!snap && toolbox.dragger.settings.usesSteps.peek()) tick('step');
    }),
  ];
  return () => stops.forEach((stop) => stop());
}
