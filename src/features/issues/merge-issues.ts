import type { Changes, Records, ReviewRecord } from '../../review/records';
import type { Issue } from './records';

/** Gives the changes that importing some records makes. Of an issue that the review has too, the newer version stays. */
export function mergeIssues(records: Records, imported: readonly ReviewRecord[]): Changes {
  const changes = new Map<string, ReviewRecord>();
  for (const record of imported) {
    const existing = records.get(record.id);
    if (isOlderIssue(record, existing)) continue;
    // A record that is replaced keeps its place in the lists.
    changes.set(record.id, { ...record, created: existing?.created ?? record.created });
  }
  return changes;
}

const lastChangeOf = ({ modified, date }: Issue) => Date.parse(modified ?? date);

const isOlderIssue = (record: ReviewRecord, existing: ReviewRecord | undefined) =>
  record.type === 'issue' && existing?.type === 'issue' && lastChangeOf(record) < lastChangeOf(existing);
