import { signal } from '@preact/signals-core';
import type { StoredValue } from './stored-records';

/** One stored value, before and after a person changed it. */
export interface Replacement {
  readonly id: string;
  readonly isPersonal: boolean;
  readonly before: StoredValue;
  readonly after: StoredValue;
}

type Step = readonly Replacement[];

/** One person's undo steps. Each takes back only what nobody has changed since. */
export class History {
  readonly canUndo = signal(false);
  readonly canRedo = signal(false);
  private readonly undoStack: Step[] = [];
  private redoStack: Step[] = [];
  /** What the open transaction has changed so far. */
  private pending: Replacement[] | undefined;

  /** @param apply stores and returns as much of a step as still fits, or throws and stores none */
  constructor(private readonly apply: (step: Step) => Step) {}

  add(step: Step): void {
    if (step.length === 0) return;
    if (this.pending) {
      for (const replacement of step) this.pending.push(replacement);
      return;
    }
    this.undoStack.push(step);
    this.redoStack = [];
    this.updateSignals();
  }

  /** Makes one step of all that the work adds, and takes that back if it throws. */
  transaction<Result>(work: () => Result): Result {
    const outer = this.pending;
    const own: Replacement[] = [];
    this.pending = own;
    try {
      const result = work();
      this.pending = outer;
      this.add(merged(own));
      return result;
    } catch (error) {
      this.pending = outer;
      this.apply(reversed(merged(own)));
      throw error;
    }
  }

  undo(): void {
    this.reverseLatest(this.undoStack, this.redoStack);
  }

  redo(): void {
    this.reverseLatest(this.redoStack, this.undoStack);
  }

  /** Steps that others have wholly overwritten are dropped on the way. A step that is refused stays on its stack. */
  private reverseLatest(from: Step[], to: Step[]): void {
    for (const step of from.toReversed()) {
      const applied = this.apply(reversed(step));
      from.pop();
      if (applied.length > 0) {
        to.push(applied);
        break;
      }
    }
    this.updateSignals();
  }

  private updateSignals(): void {
    this.canUndo.value = this.undoStack.length > 0;
    this.canRedo.value = this.redoStack.length > 0;
  }
}

const reversed = (step: Step): Step =>
  step.map((each) => ({ ...each, before: each.after, after: each.before }));

/** Leaves one replacement for each value, which goes from its first state to its last. */
function merged(replacements: Step): Step {
  const byKey = new Map<string, Replacement>();
  for (const replacement of replacements) {
    const key = `${replacement.isPersonal} ${replacement.id}`;
    const { before } = byKey.get(key) ?? replacement;
    byKey.set(key, { ...replacement, before });
  }
  return [...byKey.values()].filter(({ before, after }) => before !== after);
}
