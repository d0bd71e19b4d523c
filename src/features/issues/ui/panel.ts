import { computed } from '@preact/signals-core';
import { dayOf, formatCount } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import { toolAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { choiceActions, type ListItem, type Panel, type Row } from '../../../ui/panel';
import { viewStateOf } from '../../views/ui';
import type { Issue } from '../records';
import { viewsOf } from '../related-records';
import { issueDetails } from './details';
import { ISSUE_ORDERS, type IssueFilter, type IssueOrder } from './filter';
import { issueStateOf } from './issue-state';

/** Shows the list of issues, or the one that is open. */
export function issuesPanel(context: FeatureContext): Panel {
  const { opened } = issueStateOf(context);
  // These stay the same while other records change, so that a long list is not made again for each note.
  const list = computed(() => listRows(context));
  const openIssue = computed(() => context.workspace.review.records.value.get(opened.value.id ?? ''));
  return {
    title: 'Issues',
    icon: ICONS.issue,
    attention: opened,
    rows() {
      const issue = openIssue.value;
      return issue?.type === 'issue' ? issueDetails(context, issue) : list.value;
    },
  };
}

function listRows(context: FeatureContext): Row[] {
  const state = issueStateOf(context);
  const { filter } = state;
  const all = state.all.value;
  const newIssue: Row = {
    kind: 'buttons',
    label: 'New',
    actions: [toolAction(context.toolbox, 'issue', 'New issue')],
  };
  if (all.length === 0)
    return [{ kind: 'text', text: 'There are no issues yet. Raise one, or open a BCF file.' }, newIssue];
  const listed = state.listed.value;
  const total = formatCount(all.length, 'issue');
  const items = listed.map((issue) => issueItem(context, issue));
  return [
    wordsRow(filter),
    statusRow(filter, all),
    orderRow(filter),
    newIssue,
    { kind: 'heading', text: listed.length < all.length ? `${listed.length} of ${total}` : total },
    { kind: 'list', label: 'Issues', isTree: false, hasNotes: true, items },
  ];
}

function wordsRow({ words }: IssueFilter): Row {
  return {
    kind: 'search',
    label: 'Filter issues',
    example: 'Title, label, person, type…',
    value: words.value,
    write(text) {
      words.value = text;
    },
  };
}

/** The chosen status stays in the menu even when no issue has it any more. */
function statusRow(filter: IssueFilter, issues: readonly Issue[]): Row {
  const distinct = new Set([...issues.map(({ status }) => status), filter.status.value]);
  const statuses = [...distinct].filter((status) => status !== undefined);
  const choices = statuses.map((status) => [status, status] as const);
  const actions = choiceActions(filter.status, [[undefined, 'All'], ...choices]);
  return { kind: 'menu', label: 'Show', isFolded: true, actions };
}

function orderRow(filter: IssueFilter): Row {
  const choices = (Object.keys(ISSUE_ORDERS) as IssueOrder[]).map((name) => [name, name] as const);
  return { kind: 'menu', label: 'Sort by', isFolded: true, actions: choiceActions(filter.order, choices) };
}

function issueItem(context: FeatureContext, issue: Issue): ListItem {
  const due = issue.due && `due ${dayOf(issue.due)}`;
  return {
    key: issue.id,
    label: issue.title,
    detail: issue.status,
    note: [issue.topicType, issue.priority, issue.assignee, due].filter(Boolean).join(' · '),
    actions: [],
    choose() {
      const [view] = viewsOf(context.workspace.review.records.value, issue);
      issueStateOf(context).open(issue.id);
      if (view) viewStateOf(context).show(view);
    },
  };
}
