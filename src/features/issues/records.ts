import * as z from 'zod/mini';
import { AS_SET, type RecordDefinition } from '../../review/record-definition';
import { recordSchema } from '../../review/record-schema';
import { blobFields, hasOneContent } from '../../review/storage/blob-content';
import { readonlyList } from '../../review/values';
import { attachmentIdsOf, dependentIds } from './related-records';

export const PROJECT_ID = 'project';

/** These are offered beside the values that a review's issues have. A new issue gets the first of each. */
export const SUGGESTED_VALUES = {
  topicType: ['Issue', 'Clash', 'Request', 'Remark'],
  status: ['Open', 'In progress', 'Resolved', 'Closed'],
  priority: ['Normal', 'Low', 'High', 'Critical'],
} as const;

const optionalText = z.optional(z.string());

/** Dates are kept as the text that BCF has for them. */
const dateFields = { date: z.string(), modified: optionalText, modifiedBy: optionalText };

/** A link has either an address outside the archive, or the id of an attachment. */
const linkFields = { url: optionalText, attachment: optionalText };

/** A model that an issue is about. `project` and `place` are the GlobalIds of its project and of a spatial element. */
const headerFile = z.object({
  ...linkFields,
  name: optionalText,
  date: optionalText,
  project: optionalText,
  place: optionalText,
});

const documentReference = z.object({ ...linkFields, guid: optionalText, description: optionalText });

const bimSnippet = z.object({ ...linkFields, kind: z.string(), schema: z.string() });

/** An issue is what BCF calls a topic. */
const issueSchema = recordSchema('issue', {
  ...dateFields,
  title: z.string(),
  description: optionalText,
  topicType: optionalText,
  status: optionalText,
  priority: optionalText,
  assignee: optionalText,
  due: optionalText,
  labels: readonlyList(z.string()),
  // The remaining BCF fields cannot be edited here. They are kept for the tools that wrote them.
  stage: optionalText,
  index: z.optional(z.number()),
  serverId: optionalText,
  links: z.optional(readonlyList(z.string())),
  related: z.optional(readonlyList(z.string())),
  files: z.optional(readonlyList(headerFile)),
  documents: z.optional(readonlyList(documentReference)),
  snippet: z.optional(bimSnippet),
});

const commentSchema = recordSchema('comment', {
  ...dateFields,
  guid: z.string(),
  issue: z.string(),
  text: z.string(),
  viewpoint: optionalText,
});

const attachmentSchema = recordSchema('attachment', {
  name: z.string(),
  description: optionalText,
  ...blobFields,
}).check(hasOneContent);

/** The BCF project that issues came from, with the values that it allows them. */
const projectSchema = recordSchema('project', {
  projectId: optionalText,
  name: optionalText,
  lists: z.record(z.string(), readonlyList(z.string())),
});

export type Issue = z.infer<typeof issueSchema>;
export type IssueComment = z.infer<typeof commentSchema>;
export type FileLink = Pick<z.infer<typeof documentReference>, 'url' | 'attachment'>;

declare module '../../review/records' {
  interface RecordTypes {
    issue: Issue;
    comment: IssueComment;
    attachment: z.infer<typeof attachmentSchema>;
    project: z.infer<typeof projectSchema>;
  }
}

const issueRecord: RecordDefinition<Issue> = {
  schema: issueSchema,
  access: 'commenters',
  merge: {
    lists: { labels: AS_SET, links: AS_SET, related: AS_SET },
    together: [['modified', 'modifiedBy']],
  },
  canBeNeeded: true,
  needs: (issue) => attachmentIdsOf(issue).map((id) => ({ type: 'attachment', id })),
  onRemove: (issue, records) => new Map(dependentIds(records, issue).map((id) => [id, undefined])),
};

const commentRecord: RecordDefinition<IssueComment> = {
  schema: commentSchema,
  access: 'commenters',
  needs: ({ issue }) => [{ type: 'issue', id: issue }],
};

const attachmentRecord: RecordDefinition<z.infer<typeof attachmentSchema>> = {
  schema: attachmentSchema,
  access: 'editors',
  merge: { together: [['data', 'sha256', 'size']] },
  mapBlobs: (attachment, replace) => replace(attachment),
  canBeNeeded: true,
};

export const ISSUE_RECORDS: readonly RecordDefinition[] = [
  issueRecord,
  commentRecord,
  attachmentRecord,
  { schema: projectSchema, access: 'editors', fixedId: PROJECT_ID, merge: { maps: ['lists'] } },
];
