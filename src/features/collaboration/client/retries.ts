import { InputError } from '../../../ifc/input-error';

/** In milliseconds. They add up to about a minute. */
const LONGEST_DELAY = 4000;
const DELAYS = [200, 500, 1000, 2000, ...Array<number>(14).fill(LONGEST_DELAY)];

export interface RetryOptions {
  readonly signal?: AbortSignal | undefined;
  /** Turns retries off, for a request that must not take effect twice. */
  readonly once?: boolean;
  /** Goes on trying until the signal is aborted. */
  readonly forever?: boolean;
}

export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Paces the attempts at one transfer. Only failures that brought it no further count towards giving up. */
export class Retries {
  private failures = 0;
  private furthest = 0;

  constructor(private readonly options: RetryOptions) {}

  /** Waits until it is time for the next attempt, or throws. `position` is how many bytes have got through. */
  async afterFailure(position: number): Promise<void> {
    const { once, forever } = this.options;
    if (position > this.furthest) {
      this.furthest = position;
      this.failures = 0;
    }
    const delay = DELAYS[this.failures] ?? (forever ? LONGEST_DELAY : undefined);
    this.failures++;
    if (once || delay === undefined) throw new InputError('the server cannot be reached');
    await sleep(delay);
  }
}
