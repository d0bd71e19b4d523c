import { signal } from '@preact/signals-core';
import { type Records, recordsOfType } from '../../../review/records';
import { type Issue, USUAL_VALUES } from '../records';

export type ListedField = keyof typeof USUAL_VALUES;

const PROJECT_LISTS = { topicType: 'TopicTypes', status: 'TopicStatuses', priority: 'Priorities' };
const URGENCY = [/critical|blocker/i, /high|major/i, /normal|medium/i, /low|minor/i];
const collator = new Intl.Collator(undefined, { numeric: true });

/** What a field can be: what an imported project allows, or else the usual values, and whatever issues have. */
export function valuesFor(records: Records, field: ListedField): string[] {
  const allowed = recordsOfType(records, 'project')[0]?.lists[PROJECT_LISTS[field]];
  const used = recordsOfType(records, 'issue').flatMap((issue) => issue[field] ?? []);
  return [...new Set([...(allowed?.length ? allowed : USUAL_VALUES[field]), ...used])];
}

const urgencyOf = ({ priority = '' }: Issue) =>
  [...URGENCY, /^/].findIndex((pattern) => pattern.test(priority));
/** Those without one come last. */
const byText = (field: 'title' | 'status' | 'assignee' | 'due') => (a: Issue, b: Issue) =>
  Number(!a[field]) - Number(!b[field]) || collator.compare(a[field] ?? '', b[field] ?? '');

export const ORDERS = {
  Oldest: () => 0,
  Newest: (a: Issue, b: Issue) => Date.parse(b.date) - Date.parse(a.date),
  Priority: (a: Issue, b: Issue) => urgencyOf(a) - urgencyOf(b),
  Due: byText('due'),
  Status: byText('status'),
  Assignee: byText('assignee'),
  Title: byText('title'),
};

/** Which issues a person has listed, and in what order. The PDF report follows it. */
export class IssueFilter {
  readonly words = signal('');
  readonly status = signal<string | undefined>(undefined);
  readonly order = signal<keyof typeof ORDERS>('Oldest');

  in(records: Records): Issue[] {
    const words = this.words.value.toLowerCase().split(/\s+/);
    const status = this.status.value;
    const matches = (issue: Issue) => {
      const { title, description, topicType, priority, assignee, labels, author, due } = issue;
      const text = [title, description, topicType, issue.status, priority, assignee, author, due, ...labels]
        .join('\n')
        .toLowerCase();
      return (status === undefined || issue.status === status) && words.every((word) => text.includes(word));
    };
    return recordsOfType(records, 'issue').filter(matches).sort(ORDERS[this.order.value]);
  }
}
