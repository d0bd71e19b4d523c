import type { ReadonlySignal, Signal } from '@preact/signals-core';
import type { Workspace } from '../../../interaction/workspace';
import type { SaveState } from '../../../review/storage/autosave';
import type { Row } from '../../../ui/panel';
import type { Presence } from '../presence';

/** The walkthrough that this tab is in. */
export interface ActiveWalkthrough {
  readonly saveState: ReadonlySignal<SaveState>;
  /** Whether the host takes the others along on a tour. It is undefined for anybody but the host. */
  readonly leadsTours: Signal<boolean> | undefined;
  peopleRows(workspace: Workspace): Row[];
  invitationRows(workspace: Workspace): Row[];
  sendToHost(fileName: string, bytes: Uint8Array<ArrayBuffer>): Promise<void>;
}

export interface Walkthroughs {
  readonly current: ReadonlySignal<ActiveWalkthrough | undefined>;
  /** Says why no walkthrough can be started now, if that is so. */
  readonly obstacle: ReadonlySignal<string | undefined>;
  start(): void;
}

declare module '../../../registry/platform' {
  interface Platform {
    readonly presence: Presence;
    /** This is undefined where there is no page to start or join one from. */
    readonly walkthroughs: Walkthroughs | undefined;
  }
}
