import type { ReviewCommand } from '../review/commands';
import type { Changes } from '../review/records';
import type { Review } from '../review/review';
import { catchInputError } from './prompt';

/** Runs commands for a person, who is told why when one is refused. */
export class CommandRunner {
  constructor(
    private readonly review: Review,
    private readonly notify: (text: string) => void,
  ) {}

  /** Returns undefined if the command was refused. */
  run(command: ReviewCommand): Changes | undefined {
    return this.attempt(() => this.review.run(command));
  }

  /** Does any work that may throw an InputError. Returns undefined if it did. */
  attempt<Result>(work: () => Result): Result | undefined {
    let result: Result | undefined;
    const problem = catchInputError(() => {
      result = work();
    });
    // A message that starts with a command's type keeps that as it is spelled.
    if (problem) this.notify(problem.replace(/^\w(?![\w-]*:)/, (first) => first.toUpperCase()));
    return result;
  }
}
