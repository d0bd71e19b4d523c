import type { ReadonlySignal, Signal } from '@preact/signals-core';
import type { Presence } from '../../features/collaboration';
import type { ActiveWalkthrough } from '../../features/collaboration/ui';
import type { Settings } from '../../interaction/settings';
import type { LoadedModel } from '../../model/model';
import type { Notice } from '../../ui/notice';
import type { ModelRequest } from '../loading/model-requests';
import type { OpenReview } from '../open-review';
import type { OpeningPlan, Progress } from '../opening-plan';

/** A walkthrough that this tab can also leave. */
export interface JoinedWalkthrough extends ActiveWalkthrough {
  /** Resolves when the room's review has arrived. */
  readonly synced: Promise<void>;
  close(): void;
}

/** The ways into a walkthrough: a guest link's token, the id of a seat that this browser has, or a join code. */
export type Admission = { readonly token: string } | { readonly seatId: string } | { readonly code: string };

/** What a walkthrough needs from the tab's session. */
export interface RoomSession {
  readonly current: ReadonlySignal<OpenReview | undefined>;
  readonly progress: Signal<Progress | undefined>;
  readonly settings: Settings;
  readonly presence: Presence;
  readonly walkthroughs: {
    readonly current: Signal<JoinedWalkthrough | undefined>;
    readonly visitorRole: string | undefined;
  };
  notify(notice: Notice): void;
  add(requests: readonly ModelRequest[]): void;
  close(model: LoadedModel): void;
  openShared(join: (signal: AbortSignal) => Promise<OpeningPlan>): void;
  readonly opening: Promise<void>;
  waitForOpeningAfter(work: Promise<unknown>): void;
  runSharingTask(failureText: string, task: (signal: AbortSignal) => Promise<void>): Promise<void>;
}
