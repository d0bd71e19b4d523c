import { batch, computed, signal } from '@preact/signals-core';
import type { Box } from '../../geometry/math/box';
import { UP, Y_AXIS, ZERO } from '../../geometry/math/vector';
import type { Camera } from './camera';
import type { Stance } from './spawn-points';
import type { Viewpoint } from './viewpoint';

/** Something to look at, a place to stand, a camera to see through, or a turn on the spot in radians. */
export type Destination =
  | { readonly box: Box }
  | { readonly stance: Stance }
  /** With `prefersWalking`, a camera at eye height is visited on foot, so that the person can walk on from it. */
  | { readonly camera: Camera; readonly prefersWalking?: boolean }
  | { readonly turn: number };

/** How a person is getting about, and where they wish to go. Whichever view is in use answers it. */
export class Navigation {
  /** The page or the headset keeps this up to date. */
  readonly viewer = signal<Viewpoint>({
    eye: ZERO,
    forward: Y_AXIS,
    up: UP,
    pixel: 0.001,
    isImmersed: false,
  });
  readonly isImmersed = computed(() => this.viewer.value.isImmersed);
  /** On foot at full size. Otherwise the page orbits the building, and a headset has it on a table. */
  readonly isWalking = signal(false);
  readonly destination = signal<Destination | undefined>(undefined);
  /** Whether the real room is seen around the tabletop. */
  readonly wantsPassthrough = signal(false);
  readonly hasPassthrough = signal(false);

  goTo(destination: Destination): void {
    batch(() => {
      if ('stance' in destination) this.isWalking.value = true;
      this.destination.value = { ...destination };
    });
  }
}
