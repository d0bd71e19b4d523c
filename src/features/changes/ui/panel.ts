import { computed } from '@preact/signals-core';
import { unionOfBoxes } from '../../../geometry/math/box';
import type { Workspace } from '../../../interaction/workspace';
import { formatCount } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import type { Revision } from '../../../review/edits/revision';
import { findStaleEdits } from '../../../review/edits/stale-edits';
import { splitKey } from '../../../review/element-keys';
import { type Edit, type RecordOf, recordsOfType } from '../../../review/records';
import { ICONS } from '../../../ui/icons';
import { choiceActions, type ListItem, type Panel, type Row } from '../../../ui/panel';
import { authorRow, NO_NAME } from '../../../ui/setting-rows';
import { describeEdit } from './describe-edit';

/** Lists every edit with its author, to look at, compare with what was there, and revert. */
export function changesPanel({ workspace, platform }: FeatureContext): Panel {
  const { review, selection, scene, commands, settings } = workspace;
  const { ghosts } = workspace.elementStyles;

  /** The revision with all edits, even while the view shows what was before. */
  const editedRevision = computed(() => {
    // Reading the batches makes this follow the loading of more bodies.
    void scene.batches.value;
    return review.revision;
  });

  const staleEdits = computed(() =>
    scene.isLoaded.value
      ? findStaleEdits(review.records.value, editedRevision.value)
      : new Map<Edit, string>(),
  );

  /** The stale edits come first. */
  const items = computed(() => {
    const { edits } = editedRevision.value;
    const stale = edits.filter((edit) => staleEdits.value.has(edit));
    const sound = edits.filter((edit) => !staleEdits.value.has(edit));
    const [reattachment] = recordsOfType(review.records.value, 'reattachment');
    return [...stale, ...sound].map((edit) => editItem(edit, reattachment));
  });

  function editItem(edit: Edit, reattachment: RecordOf<'reattachment'> | undefined): ListItem {
    const { icon, text } = describeEdit(edit, settings.units.value);
    const staleReason = staleEdits.value.get(edit);
    const revert = {
      label: 'Revert',
      icon: ICONS.undo,
      run: () => commands.run({ type: 'remove', id: edit.id }),
    };
    return {
      key: edit.id,
      label: labelOfEdit(edit, editedRevision.value, reattachment),
      detail: edit.author ?? NO_NAME,
      note: staleReason ? `${text}. ${staleReason}` : text,
      icon: staleReason ? ICONS.warning : icon,
      actions: [revert],
      choose() {
        if (staleReason) platform.notify({ tone: 'info', text: staleReason });
        showEdit(workspace, edit, editedRevision.value);
      },
    };
  }

  // The ghosts of one edit go when the person selects something else.
  selection.changes.listen(({ reason }) => {
    if (reason !== 'panel' && ghosts.value !== 'all' && ghosts.value.length > 0) ghosts.value = [];
  });

  return {
    title: 'Changes',
    icon: ICONS.changes,
    rows(): Row[] {
      const author = authorRow(workspace);
      if (items.value.length === 0)
        return [author, { kind: 'text', text: 'What you move, add, delete or change is listed here.' }];
      return [compareRow(workspace), ...listRows(items.value, staleEdits.value.size), author];
    },
  };
}

function compareRow({ scene, elementStyles }: Pick<Workspace, 'scene' | 'elementStyles'>): Row {
  const { ghosts } = elementStyles;
  const beforeAndAfter = choiceActions(scene.showsBefore, [
    [true, 'Before'],
    [false, 'After'],
  ]);
  const originals = {
    label: 'Originals',
    icon: ICONS.ghost,
    isOn: ghosts.value === 'all',
    run() {
      ghosts.value = ghosts.value === 'all' ? [] : 'all';
    },
  };
  return { kind: 'buttons', label: 'Compare', actions: [...beforeAndAfter, originals] };
}

/** The list scrolls to the first stale edit, or else to the newest edit. */
function listRows(items: readonly ListItem[], staleCount: number): Row[] {
  const focus = items.at(staleCount > 0 ? 0 : -1)?.key;
  const list: Row = { kind: 'list', label: 'Changes', isTree: false, hasNotes: true, items, focus };
  if (staleCount === 0) return [list];
  const count = formatCount(staleCount, 'change no longer fits', 'changes no longer fit');
  return [{ kind: 'text', text: `${count}. Nothing was dropped.`, isWarning: true }, list];
}

/** An element that is no longer in the model goes by the name that the review remembers, or else by its GlobalId. */
function labelOfEdit(
  { elements }: Edit,
  revision: Revision,
  reattachment: RecordOf<'reattachment'> | undefined,
): string {
  if (elements.length > 1) return formatCount(elements.length, 'element');
  const [key = ''] = elements;
  const element = revision.find(key);
  if (element) return revision.labelOf(element);
  const [, globalId] = splitKey(key);
  return reattachment?.elements[key]?.name ?? globalId;
}

/** Selects what an edit changed, shows ghosts of that as it was, and brings both into view. */
function showEdit(
  {
    review,
    scene,
    selection,
    elementStyles,
    navigation,
  }: Pick<Workspace, 'review' | 'scene' | 'selection' | 'elementStyles' | 'navigation'>,
  edit: Edit,
  revision: Revision,
): void {
  const elements = revision.findAll(edit.type === 'duplicate' ? edit.newIds : edit.elements);
  const affected = [
    ...revision.withDependents(elements),
    ...elements.flatMap((element) => [...review.revisions.original.withDependents([element])]),
  ];
  if (elementStyles.ghosts.value !== 'all') elementStyles.ghosts.value = [...new Set(affected)];
  const existing = elements.filter((element) => scene.revision.value.exists(element));
  selection.change(existing, 'panel');
  const currentBox = scene.committed.value.boxAround(elements);
  const originalBoxes = affected.map(({ box }) => box);
  navigation.goTo({ box: unionOfBoxes([currentBox, ...originalBoxes]) });
}
