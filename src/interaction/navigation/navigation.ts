import { batch, computed, signal } from '@preact/signals-core';
import type { Box } from '../../geometry/math/box';
import { UP, Y_AXIS, ZERO } from '../../geometry/math/vector';
import type { Camera } from './camera';
import type { StandingPose } from './spawn-points';
import type { Viewpoint } from './viewpoint';

export interface PoseDestination {
  readonly pose: StandingPose;
}

export interface CameraDestination {
  readonly camera: Camera;
  /** Whether a camera at eye height is visited on foot, so that the person can walk on from it. */
  readonly prefersWalking?: boolean;
}

/** Something to look at, a place to stand, a camera to see through, or a turn on the spot in radians. */
export type Destination =
  { readonly box: Box } | PoseDestination | CameraDestination | { readonly turn: number };

/** How a person is getting about, and where they want to go. The page or the headset then takes them there. */
export class Navigation {
  /** The page or the headset keeps this up to date. */
  readonly viewer = signal<Viewpoint>({
    eye: ZERO,
    forward: Y_AXIS,
    up: UP,
    pixelAngle: 0.001,
    isImmersed: false,
  });
  readonly isImmersed = computed(() => this.viewer.value.isImmersed);
  /** Whether the person is on foot at full size. Otherwise the page orbits the building, and a headset has it on a table. */
  readonly isWalking = signal(false);
  readonly destination = signal<Destination | undefined>(undefined);
  /** Whether the person wants to see their real surroundings around the tabletop. */
  readonly wantsPassthrough = signal(false);
  readonly hasPassthrough = signal(false);
  /** Whether the person points with a controller or a tracked hand, and so can hold things. */
  readonly hasGrip = signal(false);

  goTo(destination: Destination): void {
    batch(() => {
      if ('pose' in destination) this.isWalking.value = true;
      // The copy makes the signal fire even when the same destination is given twice.
      this.destination.value = { ...destination };
    });
  }
}
