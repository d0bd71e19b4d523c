import type { Drag } from '../../src/interaction/manipulation/drag';
import type { Toolbox } from '../../src/interaction/toolbox';
import type { InputSource } from './input-source';

/** Strengths run from 0 to 1. */
const PULSES = {
  hover: { strength: 0.25, milliseconds: 12 },
  step: { strength: 0.4, milliseconds: 10 },
  snap: { strength: 0.7, milliseconds: 20 },
  clash: { strength: 1, milliseconds: 60 },
};

/** Names what a drag has snapped to. Sliding along one edge or face keeps the same name. */
function snapKey(snap: Drag['snap']): string {
  if (!snap) return '';
  if (snap.kind === 'corner') return snap.point.join();
  return 'edge' in snap ? `${snap.kind} ${snap.edge.join()}` : snap.kind;
}

/**
 * Pulses the controllers on reaching a handle, on each step or snap of a drag, and on a new clash.
 * Returns the function that stops this.
 */
export function playHapticFeedback(
  { activeHandle, dragger }: Pick<Toolbox, 'activeHandle' | 'dragger'>,
  sourcesInUse: () => readonly InputSource[],
): () => void {
  function pulse(kind: keyof typeof PULSES): void {
    const { strength, milliseconds } = PULSES[kind];
    for (const source of sourcesInUse()) source.pulse(strength, milliseconds);
  }

  const stopHoverPulses = activeHandle.subscribe((id) => {
    if (id) pulse('hover');
  });

  let lastSnapKey = '';
  let lastClashCount = 0;
  const stopDragPulses = dragger.events.listen(({ type, drag: { snap, clashes } }) => {
    const key = snapKey(snap);
    const hasNewSnap = key !== lastSnapKey;
    const hasNewClash = clashes.elements.length > lastClashCount;
    lastSnapKey = key;
    lastClashCount = clashes.elements.length;
    if (type !== 'update') return;
    if (hasNewClash) pulse('clash');
    else if (snap && hasNewSnap) pulse('snap');
    else if (!snap && dragger.settings.usesSteps.peek()) pulse('step');
  });

  return () => {
    stopHoverPulses();
    stopDragPulses();
  };
}
