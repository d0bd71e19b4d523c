import * as z from 'zod/mini';
import { derivedUuid } from '../../ifc/global-id';
import { NO_CHANGES, put, type RecordHeader, recordWithId } from '../../review/command-context';
import { EXPECTS_NAME } from '../../review/command-errors';
import { commandSchema, type CommandsOf, defineCommand } from '../../review/commands';
import { LONGEST_NAME, LONGEST_NOTE, nameText, noteText } from '../../review/values';
import { newView, VIEW_EXPECTATIONS, viewSettings } from '../views';
import { type Issue, SUGGESTED_VALUES } from './records';

/** An empty text in a command removes that field from the issue. An imported issue may have an empty title or date. */
const withoutBlanks = (issue: Issue): Issue =>
  ({
    ...Object.fromEntries(Object.entries(issue).filter(([, value]) => value !== '' && value !== undefined)),
    title: issue.title,
    date: issue.date,
  }) as Issue;

const shortText = z.optional(z.string().check(z.trim(), z.maxLength(LONGEST_NAME)));

const issueFields = {
  description: z.optional(z.string().check(z.trim(), z.maxLength(LONGEST_NOTE))),
  topicType: shortText,
  status: shortText,
  priority: shortText,
  assignee: shortText,
  due: z.optional(z.union([z.literal(''), z.iso.date(), z.iso.datetime({ offset: true })])),
  labels: z.optional(z.array(nameText)),
};

const expected = {
  ...VIEW_EXPECTATIONS,
  title: EXPECTS_NAME,
  description: `text of up to ${LONGEST_NOTE} characters`,
  topicType: EXPECTS_NAME,
  status: EXPECTS_NAME,
  priority: EXPECTS_NAME,
  assignee: EXPECTS_NAME,
  due: 'a date such as "2027-03-31"',
  labels: 'a list of texts',
};

const dateOf = ({ created }: RecordHeader) => new Date(created).toISOString();

const issueCommand = defineCommand({
  schema: commandSchema('issue', { ...issueFields, title: nameText, view: z.optional(viewSettings) }),
  expected,
  changes({ view, ...fields }, { revision, header }) {
    const id = derivedUuid(header.id);
    const issue = withoutBlanks({
      topicType: SUGGESTED_VALUES.topicType[0],
      status: SUGGESTED_VALUES.status[0],
      priority: SUGGESTED_VALUES.priority[0],
      labels: [],
      ...fields,
      ...header,
      id,
      date: dateOf(header),
      files: revision.models.map(({ fileName, projectId }) => ({ name: fileName, project: projectId })),
    });
    const viewpoint = view ? put(newView(view, { issue: id }, header)) : NO_CHANGES;
    return new Map([...put(issue), ...viewpoint]);
  },
});

const editIssueCommand = defineCommand({
  schema: commandSchema('edit-issue', { ...issueFields, id: z.string(), title: z.optional(nameText) }),
  expected,
  changes(command, { records, header }) {
    const issue = recordWithId(records, 'issue', command.id);
    const modification = { modified: dateOf(header), modifiedBy: header.author };
    return put(
      withoutBlanks({
        ...issue,
        ...command,
        title: command.title ?? issue.title,
        type: 'issue',
        ...modification,
      }),
    );
  },
});

const commentCommand = defineCommand({
  schema: commandSchema('comment', { issue: z.string(), text: noteText }),
  expected,
  changes({ issue: issueId, text }, { records, header }) {
    const issue = recordWithId(records, 'issue', issueId).id;
    const guid = derivedUuid(header.id);
    return put({
      ...header,
      type: 'comment',
      id: `${issue}/comment/${guid}`,
      guid,
      issue,
      date: dateOf(header),
      text,
    });
  },
});

export const ISSUE_COMMANDS = [issueCommand, editIssueCommand, commentCommand];

declare module '../../review/commands' {
  interface CommandTypes {
    issues: CommandsOf<typeof ISSUE_COMMANDS>;
  }
}
