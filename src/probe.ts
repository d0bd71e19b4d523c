import type { ReadonlySignal } from '@preact/signals-core';
import type { XRDevice } from 'iwer';
import type { Headset } from '../xr/headset';
import type { Display } from './app/display';
import type { Session } from './app/session';
import type { CanvasView } from './desktop/canvas-view';
import type { DrawingEditor } from './features/drawings/ui/editor';
import type * as Identities from './renderer/model/element-id-pass';

/** With `?probe`, browser tests read through this where things are, to aim real input. It is no public interface. */
export interface TestProbe {
  readonly session: Session;
  readonly display: Display;
  readonly viewport: CanvasView;
  readonly headset: ReadonlySignal<Headset | undefined>;
  emulator?: XRDevice;
  drawingEditor(): DrawingEditor | undefined;
  identities(): Promise<typeof Identities>;
}

declare global {
  interface Window {
    sitewalkProbe?: TestProbe;
  }
}
