import { counted, dayOf } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import { recordsOfType } from '../../../review/records';
import { toolAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { choicesFor, type ListItem, type Panel, type Row } from '../../../ui/panel';
import { viewStateOf } from '../../views/ui';
import { type Issue, viewsOf } from '../records';
import { issueDetails } from './details';
import { ORDERS } from './filter';
import { issueStateOf } from './issue-state';

/** The list of issues, or the one that is open. */
export function issuesPanel(context: FeatureContext): Panel {
  const { toolbox } = context;
  const { review } = context.workspace;
  const issues = issueStateOf(context);
  const { filter } = issues;

  const itemFor = (issue: Issue): ListItem => ({
    key: issue.id,
    label: issue.title,
    detail: issue.status,
    note: [issue.topicType, issue.priority, issue.assignee, issue.due && `due ${dayOf(issue.due)}`]
      .filter(Boolean)
      .join(' · '),
    actions: [],
    choose() {
      const [view] = viewsOf(review.records.value, issue);
      issues.open(issue.id);
      if (view) viewStateOf(context).show(view);
    },
  });

  function listRows(): Row[] {
    const records = review.records.value;
    const all = recordsOfType(records, 'issue');
    const shown = filter.in(records);
    const raise: Row = {
      kind: 'buttons',
      label: 'New',
      actions: [toolAction(toolbox, 'issue', 'New issue')],
    };
    if (all.length === 0)
      return [{ kind: 'text', text: 'There are no issues yet. Raise one, or open a BCF file.' }, raise];
    const statuses = [...new Set([...all.map(({ status }) => status), filter.status.value])].flatMap(
      (status) => status ?? [],
    );
    const orders = (Object.keys(ORDERS) as (keyof typeof ORDERS)[]).map((name) => [name, name] as const);
    return [
      {
        kind: 'search',
        label: 'Filter issues',
        example: 'Title, label, person, type…',
        value: filter.words.value,
        write: (text) => (filter.words.value = text),
      },
      {
        kind: 'menu',
        label: 'Show',
        isFolded: true,
        actions: choicesFor(filter.status, [
          [undefined, 'All'],
          ...statuses.map((status) => [status, status] as const),
        ]),
      },
      { kind: 'menu', label: 'Sort by', isFolded: true, actions: choicesFor(filter.order, orders) },
      raise,
      {
        kind: 'heading',
        text:
          shown.length < all.length
            ? `${shown.length} of ${counted(all.length, 'issue')}`
            : counted(all.length, 'issue'),
      },
      { kind: 'list', label: 'Issues', isTree: false, hasNotes: true, items: shown.map(itemFor) },
    ];
  }

  return {
    title: 'Issues',
    icon: ICONS.issue,
    attention: issues.opened,
    rows() {
      const issue = review.records.value.get(issues.opened.value.id ?? '');
      return issue?.type === 'issue' ? issueDetails(context, issue) : listRows();
    },
  };
}
