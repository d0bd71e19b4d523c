import { type ReadonlySignal, signal } from '@preact/signals-core';
import type { Element } from '../../model/element';
import { Emitter } from '../emitter';

export type SelectionReason =
  | 'click'
  | 'rectangle'
  | 'sweep'
  | 'grab'
  | 'panel'
  | 'relation'
  | 'escape'
  | 'edit'
  | 'script'
  /** Something selected has been deleted, or undone. No guard is asked about this. */
  | 'gone';

export type Combination = 'replace' | 'add' | 'toggle' | 'remove';

export interface SelectionChange {
  /** The whole selection afterwards. */
  readonly elements: readonly Element[];
  readonly added: readonly Element[];
  readonly removed: readonly Element[];
  readonly reason: SelectionReason;
}

/** A guard is asked before each change. False vetoes it, and a list takes the place of what would be selected. */
export type SelectionGuard = (change: SelectionChange) => false | readonly Element[] | undefined;

/** What this person has selected. It is no part of the review. */
export class Selection {
  readonly changes = new Emitter<SelectionChange>();
  private readonly chosen = signal<readonly Element[]>([]);
  private readonly guards = new Set<SelectionGuard>();

  /** The elements are in the order in which they were selected. */
  get elements(): ReadonlySignal<readonly Element[]> {
    return this.chosen;
  }

  /** Returns the function that takes the guard away. */
  guard(guard: SelectionGuard): () => void {
    this.guards.add(guard);
    return () => {
      this.guards.delete(guard);
    };
  }

  change(elements: readonly Element[], reason: SelectionReason, how: Combination = 'replace'): void {
    const current = this.chosen.peek();
    let change = changeTo(current, combined(current, elements, how), reason);
    const guards = reason === 'gone' ? [] : this.guards;
    for (const guard of guards) {
      if (isEmpty(change)) return;
      const verdict = guard(change);
      if (verdict === false) return;
      if (verdict) change = changeTo(current, verdict, reason);
    }
    if (isEmpty(change)) return;
    this.chosen.value = change.elements;
    this.changes.emit(change);
  }
}

const isEmpty = ({ added, removed }: SelectionChange) => added.length + removed.length === 0;

function without(elements: readonly Element[], others: readonly Element[]): Element[] {
  const excluded = new Set(others);
  return elements.filter((element) => !excluded.has(element));
}

function combined(
  current: readonly Element[],
  given: readonly Element[],
  how: Combination,
): readonly Element[] {
  switch (how) {
    case 'replace':
      return given;
    case 'add':
      return [...current, ...without(given, current)];
    case 'remove':
      return without(current, given);
    case 'toggle':
      return [...without(current, given), ...without(given, current)];
  }
}

function changeTo(
  current: readonly Element[],
  next: readonly Element[],
  reason: SelectionReason,
): SelectionChange {
  const elements = [...new Set(next)];
  return { elements, added: without(elements, current), removed: without(current, elements), reason };
}
