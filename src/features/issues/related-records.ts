import { type RecordOf, type Records, recordsOfType } from '../../review/records';

export const commentsOn = (records: Records, { id }: RecordOf<'issue'>): RecordOf<'comment'>[] =>
  recordsOfType(records, 'comment').filter(({ issue }) => issue === id);

export const viewsOf = (records: Records, { id }: RecordOf<'issue'>): RecordOf<'view'>[] =>
  recordsOfType(records, 'view').filter(({ issue }) => issue === id);

export function attachmentIdsOf({ files = [], documents = [], snippet }: RecordOf<'issue'>): string[] {
  return [...files, ...documents, snippet].flatMap((link) => link?.attachment ?? []);
}

/** Gives what is removed with an issue: its comments, its viewpoints, and the attachments that no other issue has. */
export function dependentIds(records: Records, issue: RecordOf<'issue'>): string[] {
  const parts = recordsOfType(records, 'comment', 'view').filter((part) => part.issue === issue.id);
  const otherIssues = recordsOfType(records, 'issue').filter((other) => other !== issue);
  const stillAttached = new Set(otherIssues.flatMap(attachmentIdsOf));
  const ownAttachments = attachmentIdsOf(issue).filter((id) => !stillAttached.has(id));
  return [...parts.map(({ id }) => id), ...ownAttachments];
}
