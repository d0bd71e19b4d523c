import type { ModelRequest } from './loading/model-requests';
import type { Persistence } from './open-review';

/** What is to be opened. */
export interface OpeningPlan {
  readonly requests: readonly ModelRequest[];
  /** It is given for a walkthrough, whose review is not the first model's own. */
  readonly persistence?: Persistence;
}

export interface Progress {
  readonly text: string;
  /** Undefined until it is known how much there is to do. */
  readonly fraction?: number;
}
