import { batch, signal } from '@preact/signals-core';
import type { Box } from '../geometry/box';
import type { Camera } from '../review/issues';
import type { Stance } from './walking';

/** Something to look at, a place to stand, a camera to see through, or a turn on the spot in radians. */
export type Destination =
  | { readonly box: Box }
  | { readonly stance: Stance }
  | { readonly camera: Camera }
  | { readonly turn: number };

/** How a person is getting about, and where they wish to go. Whichever view is in use answers it. */
export class Travel {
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
