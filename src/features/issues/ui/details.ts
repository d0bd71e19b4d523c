import { InputError } from '../../../ifc/input-error';
import type { Workspace } from '../../../interaction/workspace';
import { dayOf, formatCount } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import type { Revision } from '../../../review/edits/revision';
import type { Records } from '../../../review/records';
import { LONGEST_NOTE } from '../../../review/values';
import { ICONS } from '../../../ui/icons';
import type { Row } from '../../../ui/panel';
import { NO_NAME } from '../../../ui/setting-rows';
import { findComponents, type SavedView } from '../../views';
import { type ViewState, viewStateOf } from '../../views/ui';
import type { Issue, IssueComment } from '../records';
import { attachmentIdsOf, commentsOn, viewsOf } from '../related-records';
import { issueFieldRows } from './field-rows';
import { historyRows } from './history-rows';
import { issueStateOf } from './issue-state';
import { pictureCacheOf, type PictureState } from './pictures';
import { issueToolOf } from './tool';

const MOST_NAMED_ELEMENTS = 4;

const PICTURE_TEXTS = {
  loading: 'Fetching the picture…',
  missing: 'The picture has not reached this device yet.',
};

/** Gives the rows of the issue that is open. */
export function issueDetails(context: FeatureContext, issue: Issue): Row[] {
  const { workspace } = context;
  const records = workspace.review.records.value;
  const views = viewsOf(records, issue);
  const pictures = pictureCacheOf(context).statesOf(views.map(({ snapshot }) => snapshot));
  const [firstView = [], ...otherViews] = views.map((view, index) =>
    viewRows(viewStateOf(context), view, index, pictures[index]),
  );
  return [
    { kind: 'title', text: issue.title, detail: `${issue.author ?? NO_NAME} · ${dayOf(issue.date)}` },
    mainActionsRow(context, issue),
    ...firstView,
    ...issueFieldRows(workspace, issue),
    { kind: 'field', name: 'Elements', value: describeSelection(workspace.scene.revision.value, views[0]) },
    ...attachmentRows(records, issue),
    ...commentsOn(records, issue).flatMap(commentRows),
    ...otherViews.flat(),
    ...historyRows(workspace, issue),
    moreActionsRow(context, issue),
  ];
}

function mainActionsRow(context: FeatureContext, issue: Issue): Row {
  const actions = [
    { label: 'All issues', icon: ICONS.back, run: () => issueStateOf(context).open(undefined) },
    { label: 'Comment', icon: ICONS.note, run: () => askForComment(context.workspace, issue) },
  ];
  return { kind: 'buttons', label: 'Issue', actions };
}

function moreActionsRow(context: FeatureContext, { id }: Issue): Row {
  const { toolbox, workspace } = context;
  const addView = () => {
    toolbox.use('issue');
    issueToolOf(context).targetIssueId.value = id;
  };
  const actions = [
    { label: 'Add a view', icon: ICONS.camera, run: addView },
    { label: 'Delete issue', icon: ICONS.remove, run: () => workspace.commands.run({ type: 'remove', id }) },
  ];
  return { kind: 'buttons', label: 'More', actions };
}

function askForComment({ prompt, review }: Pick<Workspace, 'prompt' | 'review'>, issue: Issue): void {
  prompt.ask({
    label: 'Comment',
    keys: 'lines',
    start: '',
    example: '',
    longest: LONGEST_NOTE,
    answer(text) {
      if (!text.trim()) throw new InputError('Write the comment first');
      review.run({ type: 'comment', issue: issue.id, text });
    },
  });
}

function viewRows(
  views: ViewState,
  view: SavedView,
  index: number,
  picture: PictureState | undefined,
): Row[] {
  const label = index === 0 ? 'Go to its view' : `Go to view ${index + 1}`;
  const action = { label, icon: ICONS.locate, run: () => views.show(view) };
  if (typeof picture === 'object') return [{ kind: 'picture', picture, label, action }];
  const button: Row = { kind: 'buttons', label: 'View', actions: [action] };
  return picture ? [{ kind: 'text', text: PICTURE_TEXTS[picture] }, button] : [button];
}

function attachmentRows(records: Records, issue: Issue): Row[] {
  const names = attachmentIdsOf(issue)
    .map((id) => records.get(id))
    .flatMap((record) => (record?.type === 'attachment' ? record.name : []));
  return names.length > 0 ? [{ kind: 'field', name: 'Attached', value: names.join(', ') }] : [];
}

function commentRows({ author, date, text }: IssueComment): Row[] {
  if (!text.trim()) return [];
  return [
    { kind: 'heading', text: author ?? NO_NAME, detail: dayOf(date) },
    { kind: 'text', text },
  ];
}

function describeSelection(revision: Revision, view: SavedView | undefined): string {
  const components = view?.selection ?? [];
  const elements = findComponents(revision, components);
  const parts =
    elements.length > MOST_NAMED_ELEMENTS
      ? [formatCount(elements.length, 'element')]
      : elements.map((element) => revision.labelOf(element));
  const missingCount = components.length - elements.length;
  if (missingCount > 0) parts.push(`${missingCount} in no open model`);
  return parts.join('; ') || '–';
}
