import { InputError } from '../../../ifc/input-error';
import type { Question } from '../../../interaction/prompt';
import type { Workspace } from '../../../interaction/workspace';
import { dayOf } from '../../../model/text/words';
import type { ReviewCommand } from '../../../review/commands';
import { type Records, recordsOfType } from '../../../review/records';
import { LONGEST_NAME, LONGEST_NOTE } from '../../../review/values';
import { ICONS } from '../../../ui/icons';
import type { Row } from '../../../ui/panel';
import { type Issue, SUGGESTED_VALUES } from '../records';

type IssueChange = Omit<Extract<ReviewCommand, { type: 'edit-issue' }>, 'type' | 'id'>;

/** A field whose value is chosen from a list. */
type EnumeratedField = keyof typeof SUGGESTED_VALUES;

const EXTENSION_LIST_NAMES = { topicType: 'TopicTypes', status: 'TopicStatuses', priority: 'Priorities' };

/** A field whose value is typed. */
interface TypedField {
  readonly name: string;
  readonly value: string | undefined;
  readonly keys: Question['keys'];
  readonly example?: string;
  /** Turns the trimmed text that was typed into a change. */
  readonly parse: (text: string) => IssueChange;
}

/** Gives a row for each field of an issue that can be edited. */
export function issueFieldRows(
  workspace: Pick<Workspace, 'review' | 'commands' | 'prompt'>,
  issue: Issue,
): Row[] {
  return [
    menuRow(workspace, issue, 'Status', 'status'),
    menuRow(workspace, issue, 'Priority', 'priority'),
    menuRow(workspace, issue, 'Type', 'topicType'),
    ...typedFieldsOf(issue).map((field) => typedFieldRow(workspace, issue, field)),
  ];
}

function menuRow(
  { review, commands }: Pick<Workspace, 'review' | 'commands'>,
  issue: Issue,
  label: string,
  field: EnumeratedField,
): Row {
  const current = issue[field] ?? '';
  const choices = choicesForField(review.records.value, field);
  // None is offered only while the field is empty.
  const values = current ? choices : ['', ...choices];
  const actions = values.map((value) => ({
    label: value || 'None',
    isOn: value === current,
    run: () => commands.run({ type: 'edit-issue', id: issue.id, [field]: value }),
  }));
  return { kind: 'menu', label, isFolded: true, actions };
}

/** Gives the values that an imported project allows, or else the suggested ones, and then any others that issues have. */
function choicesForField(records: Records, field: EnumeratedField): string[] {
  const [project] = recordsOfType(records, 'project');
  const allowed = project?.lists[EXTENSION_LIST_NAMES[field]];
  const offered = allowed?.length ? allowed : SUGGESTED_VALUES[field];
  const used = recordsOfType(records, 'issue').flatMap((issue) => issue[field] ?? []);
  return [...new Set([...offered, ...used])];
}

const typedFieldsOf = (issue: Issue): TypedField[] => [
  { name: 'Title', value: issue.title, keys: 'text', parse: (title) => ({ title }) },
  { name: 'Description', value: issue.description, keys: 'lines', parse: (description) => ({ description }) },
  { name: 'Assignee', value: issue.assignee, keys: 'text', parse: (assignee) => ({ assignee }) },
  {
    name: 'Due date',
    value: dayOf(issue.due),
    keys: 'number',
    example: '2027-03-31',
    parse: (text) => ({ due: parseDay(text) }),
  },
  {
    name: 'Labels',
    value: issue.labels.join(', '),
    keys: 'text',
    example: 'Fire, Structure',
    parse: (text) => ({ labels: parseLabels(text) }),
  },
];

function typedFieldRow(
  { prompt, review }: Pick<Workspace, 'prompt' | 'review'>,
  issue: Issue,
  { name, value = '', keys, example = '', parse }: TypedField,
): Row {
  // An imported text may be longer than the usual limit, and must not be cut off.
  const longest = Math.max(value.length, keys === 'lines' ? LONGEST_NOTE : LONGEST_NAME);
  const answer = (text: string) => {
    if (text !== value) review.run({ type: 'edit-issue', id: issue.id, ...parse(text.trim()) });
  };
  const edit = {
    label: `Change ${name.toLowerCase()}`,
    icon: ICONS.edit,
    run: () => prompt.ask({ label: name, keys, start: value, example, longest, answer }),
  };
  return { kind: 'field', name, value: value || '–', edit };
}

const parseLabels = (text: string): string[] => [...new Set(text.split(/\s*,\s*/).filter(Boolean))];

/** The year must come first, since 3/4 is a different day on each side of the Atlantic. An empty text stays empty. */
function parseDay(text: string): string {
  if (!text) return '';
  const [, year, month = '', day = ''] = /^(\d{4})[-./ ](\d\d?)[-./ ](\d\d?)$/.exec(text) ?? [];
  const isoDay = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const time = Date.parse(isoDay);
  // A day such as 30 February parses, but comes back as another.
  const isRealDay = Boolean(time) && new Date(time).toISOString().startsWith(isoDay);
  if (!isRealDay) throw new InputError('Type year, month and day, such as 2027-03-31');
  return isoDay;
}
