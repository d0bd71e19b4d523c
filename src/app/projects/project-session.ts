import type { ReadonlySignal, Signal } from '@preact/signals-core';
import type { Notice } from '../../ui/notice';
import type { OpenReview } from '../open-review';
import type { OpeningPlan, Progress } from '../opening-plan';

/** What projects need from the tab's session. */
export interface ProjectSession {
  readonly current: ReadonlySignal<OpenReview | undefined>;
  readonly progress: Signal<Progress | undefined>;
  readonly opening: Promise<void>;
  readonly walkthroughs: { readonly current: ReadonlySignal<unknown> };
  notify(notice: Notice): void;
  /** Opens models in place of those that are open. */
  openPlan(plan: OpeningPlan): void;
}
