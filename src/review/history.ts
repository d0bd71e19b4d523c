import { signal } from '@preact/signals-core';

/** A stored value that one person replaced. Undefined is none. */
export interface Replacement {
  readonly id: string;
  readonly isPersonal: boolean;
  readonly before: unknown;
  readonly after: unknown;
}

type Step = readonly Replacement[];

/** One person's undo steps. Each takes back only what nobody has changed since. */
export class History {
  readonly canUndo = signal(false);
  readonly canRedo = signal(false);
  private readonly done: Step[] = [];
  private undone: Step[] = [];
  private gathering: Replacement[] | undefined;

  /** @param apply stores those replacements that still fit, or throws and stores none */
  constructor(private readonly apply: (step: Step) => Step) {}

  add(step: Step): void {
    if (step.length === 0) return;
    if (this.gathering) return step.forEach((replacement) => this.gathering!.push(replacement));
    this.done.push(step);
    this.undone = [];
    this.show();
  }

  /** Makes one step of all that the work adds, and takes that back if it throws. */
  together<Result>(work: () => Result): Result {
    const outer = this.gathering;
    const own = [] as Replacement[];
    this.gathering = own;
    try {
      const result = work();
      this.gathering = outer;
      this.add(joined(own));
      return result;
    } catch (error) {
      this.gathering = outer;
      this.apply(reversed(joined(own)));
      throw error;
    }
  }

  undo(): void {
    this.move(this.done, this.undone);
  }

  redo(): void {
    this.move(this.undone, this.done);
  }

  private move(from: Step[], to: Step[]): void {
    for (let applied: Step = []; applied.length === 0 && from.length > 0; from.pop()) {
      applied = this.apply(reversed(from.at(-1)!));
      if (applied.length > 0) to.push(applied);
    }
    this.show();
  }

  private show(): void {
    this.canUndo.value = this.done.length > 0;
    this.canRedo.value = this.undone.length > 0;
  }
}

const reversed = (step: Step): Step =>
  step.map((each) => ({ ...each, before: each.after, after: each.before }));

/** Each value once, from its first state to its last. */
function joined(replacements: Step): Step {
  const byPlace = new Map<string, Replacement>();
  for (const each of replacements) {
    const place = `${each.isPersonal} ${each.id}`;
    byPlace.set(place, { ...each, before: (byPlace.get(place) ?? each).before });
  }
  return [...byPlace.values()].filter(({ before, after }) => before !== after);
}
