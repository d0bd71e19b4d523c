import { signal } from '@preact/signals-core';
import type { Issue } from '../records';

/** Tools have different words for their priorities. The most urgent come first. */
const PRIORITY_PATTERNS = [/critical|blocker/i, /high|major/i, /normal|medium/i, /low|minor/i];
const collator = new Intl.Collator(undefined, { numeric: true });

/** A priority that is missing or unknown comes last. */
function priorityRank({ priority = '' }: Issue): number {
  const rank = PRIORITY_PATTERNS.findIndex((pattern) => pattern.test(priority));
  return rank >= 0 ? rank : PRIORITY_PATTERNS.length;
}

/** Issues that lack the field come last. */
const byText = (field: 'title' | 'status' | 'assignee' | 'due') => (a: Issue, b: Issue) =>
  Number(!a[field]) - Number(!b[field]) || collator.compare(a[field] ?? '', b[field] ?? '');

export const ISSUE_ORDERS = {
  // The records come oldest first already.
  Oldest: () => 0,
  Newest: (a: Issue, b: Issue) => Date.parse(b.date) - Date.parse(a.date),
  Priority: (a: Issue, b: Issue) => priorityRank(a) - priorityRank(b),
  Due: byText('due'),
  Status: byText('status'),
  Assignee: byText('assignee'),
  Title: byText('title'),
};

export type IssueOrder = keyof typeof ISSUE_ORDERS;

/** Decides which issues a person has listed, and in what order. The PDF report follows it. */
export class IssueFilter {
  readonly words = signal('');
  readonly status = signal<string | undefined>(undefined);
  readonly order = signal<IssueOrder>('Oldest');

  apply(issues: readonly Issue[]): Issue[] {
    const words = this.words.value.toLowerCase().split(/\s+/);
    const status = this.status.value;
    const matches = (issue: Issue) => {
      if (status !== undefined && issue.status !== status) return false;
      const text = searchTextOf(issue);
      return words.every((word) => text.includes(word));
    };
    return issues.filter(matches).sort(ISSUE_ORDERS[this.order.value]);
  }
}

function searchTextOf(issue: Issue): string {
  const { title, description, topicType, status, priority, assignee, author, due, labels } = issue;
  const fields = [title, description, topicType, status, priority, assignee, author, due, ...labels];
  return fields.join('\n').toLowerCase();
}
