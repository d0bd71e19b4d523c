import type { Ray } from '../../src/geometry/math/ray';
import { distance } from '../../src/geometry/math/vector';
import { rayOfPose } from './tracking-space';

/** Nobody moves or turns their head this far unnoticed while a session is changed. In metres, and about radians. */
const LARGEST_UNNOTICED_MOVE = { origin: 0.5, direction: 0.8 };
/** In metres. A smaller correction after a loss of tracking is not felt. */
const LARGEST_UNFELT_JUMP = 0.1;

export interface TrackedHead {
  /** In tracking space. */
  readonly head: Ray;
  /** On a reset, tracking space has moved and the head has not. On a jump, the runtime has corrected the head's place. */
  readonly discontinuity: 'reset' | 'jump' | undefined;
}

/** Follows the viewer's pose, and notices when it does not lead on from the frame before. */
export class HeadTracker {
  private wasReset = false;
  private last: { readonly head: Ray; readonly isEmulated: boolean } | undefined;

  /** @param headInLastSession is given when the person goes on from another session, whose origin may have been another */
  constructor(
    private readonly referenceSpace: XRReferenceSpace,
    private readonly headInLastSession: Ray | undefined,
  ) {}

  /** Returns the function that stops listening. */
  listen(): () => void {
    const noteReset = () => {
      this.wasReset = true;
    };
    this.referenceSpace.addEventListener('reset', noteReset);
    return () => this.referenceSpace.removeEventListener('reset', noteReset);
  }

  next({ transform, emulatedPosition }: XRViewerPose): TrackedHead {
    const head = rayOfPose(transform);
    const discontinuity = this.discontinuityAt(head, emulatedPosition);
    this.wasReset = false;
    this.last = { head, isEmulated: emulatedPosition };
    return { head, discontinuity };
  }

  private discontinuityAt(head: Ray, isEmulated: boolean): TrackedHead['discontinuity'] {
    const { last, headInLastSession } = this;
    if (!last) return headInLastSession && hasMovedFar(headInLastSession, head) ? 'reset' : undefined;
    if (this.wasReset) return 'reset';
    const hasRegainedTracking = last.isEmulated && !isEmulated;
    return hasRegainedTracking && distance(last.head.origin, head.origin) > LARGEST_UNFELT_JUMP
      ? 'jump'
      : undefined;
  }
}

function hasMovedFar(from: Ray, to: Ray): boolean {
  return (
    distance(from.origin, to.origin) > LARGEST_UNNOTICED_MOVE.origin ||
    distance(from.direction, to.direction) > LARGEST_UNNOTICED_MOVE.direction
  );
}
