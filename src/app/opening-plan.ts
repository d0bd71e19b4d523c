import type { ModelRequest } from './loading/model-requests';
import type { Persistence } from './open-review';

/** What is to be opened. */
export interface OpeningPlan {
  readonly requests: readonly ModelRequest[];
  /** It is given for a walkthrough, whose review is the room's. */
  readonly persistence?: Persistence;
  /** The project that the models go into, whatever they hold. */
  readonly projectId?: string | undefined;
  /** The project that is meant, if several have these models. */
  readonly preferredProjectId?: string;
}

export interface Progress {
  readonly text: string;
  /** Undefined until it is known how much there is to do. */
  readonly fraction?: number;
}
