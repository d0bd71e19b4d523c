import type { ReadonlySignal } from '@preact/signals-core';
import type { XRDevice } from 'iwer';
import type { Headset } from '../xr/headset';
import type { Display } from './browser/display';
import type { Session } from './browser/session';
import type { Viewport } from './desktop/viewport';
import type * as Identities from './scene/model/identity-picture';

/** With `?probe`, browser tests read through this where things are, to aim real input. It is no public interface. */
export interface Probe {
  readonly session: Session;
  readonly display: Display;
  readonly viewport: Viewport;
  readonly headset: ReadonlySignal<Headset | undefined>;
  emulator?: XRDevice;
  identities(): Promise<typeof Identities>;
}

declare global {
  interface Window {
    sitewalkProbe?: Probe;
  }
}
