import { InputError } from '../../../ifc/input-error';
import type { Question } from '../../../interaction/prompt';
import type { Toolbox } from '../../../interaction/toolbox';
import { counted, dayOf } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import type { ReviewCommand } from '../../../review/commands';
import { LONGEST_NAME, LONGEST_NOTE } from '../../../review/values';
import { ICONS } from '../../../ui/icons';
import type { Row } from '../../../ui/panel';
import { NO_NAME } from '../../../ui/setting-rows';
import { elementsFor, type SavedView } from '../../views';
import { viewStateOf } from '../../views/ui';
import { attachmentsOf, commentsOn, type Issue, viewsOf } from '../records';
import { type ListedField, valuesFor } from './filter';
import { issueStateOf } from './issue-state';
import { issueToolOf } from './tool';

type Change = Omit<Extract<ReviewCommand, { type: 'edit-issue' }>, 'type' | 'id'>;

const MOST_NAMED = 4;

export function issueDetails(context: FeatureContext, issue: Issue): Row[] {
  const { workspace, toolbox } = context;
  const { review, prompt } = workspace;
  const records = review.records.value;
  const { id } = issue;
  const [firstView, ...moreViews] = viewsOf(records, issue);
  const change = (fields: Change) => review.run({ type: 'edit-issue', id, ...fields });
  const ask = (
    label: string,
    keys: Question['keys'],
    start: string,
    answer: Question['answer'],
    example = '',
  ) =>
    prompt.ask({
      label,
      keys,
      start,
      example,
      answer,
      longest: Math.max(start.length, keys === 'lines' ? LONGEST_NOTE : LONGEST_NAME),
    });
  const field = (
    name: string,
    value = '',
    keys: Question['keys'],
    read: (text: string) => Change,
    example?: string,
  ): Row => ({
    kind: 'field',
    name,
    value: value || '–',
    edit: {
      label: `Change ${name.toLowerCase()}`,
      icon: ICONS.edit,
      run: () => ask(name, keys, value, (text) => text === value || change(read(text.trim())), example),
    },
  });
  const menu = (label: string, name: ListedField): Row => ({
    kind: 'menu',
    label,
    isFolded: true,
    actions: [...(issue[name] ? [] : ['']), ...valuesFor(records, name)].map((value) => ({
      label: value || 'None',
      isOn: (issue[name] ?? '') === value,
      run: () => workspace.commands.run({ type: 'edit-issue', id, [name]: value }),
    })),
  });
  const viewRows = (view: SavedView, index: number): Row[] => {
    const action = {
      label: index === 0 ? 'Go to its view' : `Go to view ${index + 1}`,
      icon: ICONS.locate,
      run: () => viewStateOf(context).show(view),
    };
    return [
      view.snapshot
        ? { kind: 'picture', picture: view.snapshot, label: action.label, action }
        : { kind: 'buttons', label: 'View', actions: [action] },
    ];
  };
  const addView = () => {
    toolbox.use('issue');
    issueToolOf(context).addsTo.value = id;
  };
  const addComment = () =>
    ask('Comment', 'lines', '', (text) => {
      if (!text.trim()) throw new InputError('Write the comment first');
      review.run({ type: 'comment', issue: id, text });
    });
  const attached = attachmentsOf(issue)
    .map((key) => records.get(key))
    .flatMap((file) => (file?.type === 'attachment' ? file.name : []));
  const actions = [
    { label: 'All issues', icon: ICONS.back, run: () => issueStateOf(context).open(undefined) },
    { label: 'Comment', icon: ICONS.note, run: addComment },
  ];
  return [
    { kind: 'title', text: issue.title, detail: `${issue.author ?? NO_NAME} · ${dayOf(issue.date)}` },
    { kind: 'buttons', label: 'Issue', actions },
    ...(firstView ? viewRows(firstView, 0) : []),
    menu('Status', 'status'),
    menu('Priority', 'priority'),
    menu('Type', 'topicType'),
    field('Title', issue.title, 'text', (title) => ({ title })),
    field('Description', issue.description, 'lines', (description) => ({ description })),
    field('Assignee', issue.assignee, 'text', (assignee) => ({ assignee })),
    field('Due date', dayOf(issue.due), 'number', (text) => ({ due: dayFrom(text) }), '2027-03-31'),
    field(
      'Labels',
      issue.labels.join(', '),
      'text',
      (text) => ({ labels: [...new Set(text.split(/\s*,\s*/).filter(Boolean))] }),
      'Fire, Structure',
    ),
    { kind: 'field', name: 'Elements', value: elementNames(toolbox, firstView) },
    ...(attached.length > 0
      ? [{ kind: 'field', name: 'Attached', value: attached.join(', ') } as const]
      : []),
    ...commentsOn(records, issue).flatMap((comment): Row[] =>
      comment.text.trim()
        ? [
            { kind: 'heading', text: comment.author ?? NO_NAME, detail: dayOf(comment.date) },
            { kind: 'text', text: comment.text },
          ]
        : [],
    ),
    ...moreViews.flatMap((view, i) => viewRows(view, i + 1)),
    {
      kind: 'buttons',
      label: 'More',
      actions: [
        { label: 'Add a view', icon: ICONS.camera, run: addView },
        {
          label: 'Delete issue',
          icon: ICONS.remove,
          run: () => workspace.commands.run({ type: 'remove', id }),
        },
      ],
    },
  ];
}

function elementNames({ workspace }: Toolbox, view: SavedView | undefined): string {
  const revision = workspace.scene.revision.value;
  const wanted = view?.selection?.length ?? 0;
  const elements = elementsFor(revision, view?.selection);
  const names =
    elements.length > MOST_NAMED
      ? [counted(elements.length, 'element')]
      : elements.map((element) => revision.labelOf(element));
  return (
    [...names, ...(wanted > elements.length ? [`${wanted - elements.length} in no open model`] : [])].join(
      '; ',
    ) || '–'
  );
}

/** Only with the year first, since 3/4 is a different day on each side of the Atlantic. */
function dayFrom(text: string): string {
  const [, year, month = '', day = ''] = /^(\d{4})[-./ ](\d\d?)[-./ ](\d\d?)$/.exec(text) ?? [];
  const written = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const time = Date.parse(written);
  if (text && !(time && new Date(time).toISOString().startsWith(written)))
    throw new InputError('Type year, month and day, such as 2027-03-31');
  return text && written;
}
