import { type RecordOf, type Records, recordsOfType } from '../../review/records';

type Part = RecordOf<'comment' | 'view'>;

/** An export asks for the parts of every issue in turn, and must not search them all each time. */
const groupedParts = new WeakMap<readonly Part[], Map<string | undefined, Part[]>>();

function partsOf<Each extends Part>(issue: RecordOf<'issue'>, parts: readonly Each[]): readonly Each[] {
  let byIssue = groupedParts.get(parts);
  if (!byIssue) {
    byIssue = new Map();
    for (const part of parts) {
      const siblings = byIssue.get(part.issue) ?? [];
      siblings.push(part);
      byIssue.set(part.issue, siblings);
    }
    groupedParts.set(parts, byIssue);
  }
  return (byIssue.get(issue.id) ?? []) as Each[];
}

export const commentsOn = (records: Records, issue: RecordOf<'issue'>): readonly RecordOf<'comment'>[] =>
  partsOf(issue, recordsOfType(records, 'comment'));

export const viewsOf = (records: Records, issue: RecordOf<'issue'>): readonly RecordOf<'view'>[] =>
  partsOf(issue, recordsOfType(records, 'view'));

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
