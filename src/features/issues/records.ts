import * as z from 'zod/mini';
import type { RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import { type Records, recordsOfType } from '../../review/records';
import { readonlyList } from '../../review/values';
import { base64 } from '../views';

const text = z.optional(z.string());

/** Dates are kept as the text that BCF has for them. */
const dated = { date: z.string(), modified: text, modifiedBy: text };
/** An address outside the archive, or the GUID of an attachment. */
const link = { url: text, attachment: text };

const issueSchema = recordSchema('issue', {
  ...dated,
  title: z.string(),
  description: text,
  topicType: text,
  status: text,
  priority: text,
  assignee: text,
  due: text,
  labels: readonlyList(z.string()),
  // The rest is kept for the tools that wrote it.
  stage: text,
  index: z.optional(z.number()),
  serverId: text,
  links: z.optional(readonlyList(z.string())),
  related: z.optional(readonlyList(z.string())),
  files: z.optional(readonlyList(z.object({ ...link, name: text, date: text, project: text, place: text }))),
  documents: z.optional(readonlyList(z.object({ ...link, guid: text, description: text }))),
  snippet: z.optional(z.object({ ...link, kind: z.string(), schema: z.string() })),
});

const commentSchema = recordSchema('comment', {
  ...dated,
  guid: z.string(),
  issue: z.string(),
  text: z.string(),
  viewpoint: text,
});

const attachmentSchema = recordSchema('attachment', { name: z.string(), description: text, data: base64 });

/** The project that issues came from, with the values that it allows them. */
const projectSchema = recordSchema('project', {
  projectId: text,
  name: text,
  lists: z.record(z.string(), readonlyList(z.string())),
});

export type Issue = z.infer<typeof issueSchema>;
export type IssueComment = z.infer<typeof commentSchema>;

declare module '../../review/records' {
  interface RecordTypes {
    issue: Issue;
    comment: IssueComment;
    attachment: z.infer<typeof attachmentSchema>;
    project: z.infer<typeof projectSchema>;
  }
}

export const PROJECT_ID = 'project';

const issueRecord: RecordDefinition<Issue> = {
  schema: issueSchema,
  access: 'commenters',
  onRemove: (issue, records) => new Map(belongingsOf(records, issue).map((id) => [id, undefined])),
};

export const ISSUE_RECORDS: readonly RecordDefinition[] = [
  issueRecord,
  { schema: commentSchema, access: 'commenters' },
  { schema: attachmentSchema, access: 'editors' },
  { schema: projectSchema, access: 'editors', fixedId: PROJECT_ID },
];

/** Offered beside whatever values a review's issues have. The first of each is a new issue's. */
export const USUAL_VALUES = {
  topicType: ['Issue', 'Clash', 'Request', 'Remark'],
  status: ['Open', 'In progress', 'Resolved', 'Closed'],
  priority: ['Normal', 'Low', 'High', 'Critical'],
} as const;

export const attachmentsOf = ({ files = [], documents = [], snippet }: Issue): string[] =>
  [...files, ...documents, ...(snippet ? [snippet] : [])].flatMap(({ attachment }) => attachment ?? []);

/** An issue goes with its comments, its viewpoints, and the attachments that no other has. */
export function belongingsOf(records: Records, issue: Issue): string[] {
  const others = new Set(
    recordsOfType(records, 'issue').flatMap((other) => (other === issue ? [] : attachmentsOf(other))),
  );
  return [
    ...recordsOfType(records, 'comment', 'view').flatMap((part) => (part.issue === issue.id ? part.id : [])),
    ...attachmentsOf(issue).filter((id) => !others.has(id)),
  ];
}

export const commentsOn = (records: Records, { id }: Issue) =>
  recordsOfType(records, 'comment').filter(({ issue }) => issue === id);

export const viewsOf = (records: Records, { id }: Issue) =>
  recordsOfType(records, 'view').filter(({ issue }) => issue === id);
