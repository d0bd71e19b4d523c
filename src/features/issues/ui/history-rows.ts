import { dayOf } from '../../../model/text/words';
import { type LostValue, REMOVAL_PATH } from '../../../review/document/version';
import type { Workspace } from '../../../interaction/workspace';
import { ICONS } from '../../../ui/icons';
import type { Row } from '../../../ui/panel';
import type { Issue } from '../records';

/** The fields that a person can change, as the panel names them. */
const FIELD_NAMES = new Map([
  ['title', 'Title'],
  ['description', 'Description'],
  ['status', 'Status'],
  ['priority', 'Priority'],
  ['topicType', 'Type'],
  ['assignee', 'Assignee'],
  ['due', 'Due date'],
]);

type HistoryWorkspace = Pick<Workspace, 'review' | 'commands'>;

/** Lists the changes to an issue that gave way to others made at the same time. The latest comes first. */
export function historyRows(workspace: HistoryWorkspace, issue: Issue): Row[] {
  const lostValues = workspace.review.document.lostValuesOf(issue.id);
  const rows = lostValues.toReversed().flatMap((lost) => lostValueRows(workspace, issue, lost));
  if (rows.length === 0) return [];
  return [{ kind: 'heading', text: 'History' }, ...rows];
}

function lostValueRows({ commands }: HistoryWorkspace, issue: Issue, lost: LostValue): Row[] {
  const who = lost.stamp.by ?? 'Somebody';
  const when = whenOf(lost);
  if (lost.path === REMOVAL_PATH) {
    return [{ kind: 'text', text: `${who} deleted this issue${when}. It stays, since others worked on it.` }];
  }
  const name = FIELD_NAMES.get(lost.path);
  if (!name) return [];
  const value = typeof lost.value === 'string' ? lost.value : '';
  const shown = lost.path === 'due' ? dayOf(value) : value;
  const change = shown ? `set ${name} to “${shown}”` : `cleared ${name}`;
  const winner = lost.winner?.by ? `${lost.winner.by}’s` : 'Another';
  const text: Row = {
    kind: 'text',
    text: `${who} ${change}${when}. ${winner} change, made without seeing that, took its place.`,
  };
  const current = new Map<string, unknown>(Object.entries(issue)).get(lost.path) ?? '';
  if (current === value) return [text];
  const restore = {
    label: `Use this ${name.toLowerCase()}`,
    icon: ICONS.undo,
    run: () => commands.run({ type: 'edit-issue', id: issue.id, [lost.path]: value }),
  };
  return [text, { kind: 'buttons', label: `Earlier ${name.toLowerCase()}`, actions: [restore] }];
}

/** A change that release 1 made has a small count in place of a time. */
function whenOf({ stamp }: LostValue): string {
  const date = new Date(stamp.time);
  return date.getUTCFullYear() > 1970 ? ` on ${dayOf(date.toISOString())}` : '';
}
