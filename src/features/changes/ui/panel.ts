import { computed } from '@preact/signals-core';
import { unionOf } from '../../../geometry/math/box';
import { counted } from '../../../model/text/words';
import type { FeatureContext } from '../../../registry/feature-context';
import { findStaleEdits } from '../../../review/edits/stale-edits';
import { splitKey } from '../../../review/element-keys';
import { type Edit, recordsOfType } from '../../../review/records';
import { ICONS } from '../../../ui/icons';
import { choicesFor, type ListItem, type Panel, type Row } from '../../../ui/panel';
import { authorRow, NO_NAME } from '../../../ui/setting-rows';
import { describeEdit } from './describe-edit';

/** Every edit with its author, to look at, compare with what was there, and revert. */
export function changesPanel(context: FeatureContext): Panel {
  const { workspace } = context;
  const { review, selection } = workspace;
  const { ghosts } = workspace.appearance;
  const { showsBefore } = workspace.scene;
  /** After the edits, even while the view shows what was before. */
  const after = computed(() => (void workspace.scene.batches.value, review.revision));

  function show(edit: Edit): void {
    const revision = after.value;
    const elements = revision.findAll(edit.type === 'duplicate' ? edit.newIds : edit.elements);
    const reached = [
      ...revision.takenAlong(elements),
      ...elements.flatMap((element) => [...review.revisions.original.takenAlong([element])]),
    ];
    if (ghosts.value !== 'all') ghosts.value = [...new Set(reached)];
    selection.change(
      elements.filter((element) => workspace.scene.revision.value.exists(element)),
      'panel',
    );
    workspace.navigation.goTo({
      box: unionOf([workspace.scene.committed.value.boxAround(elements), ...reached.map(({ box }) => box)]),
    });
  }
  // The ghost of one change goes when the person turns to something else.
  selection.changes.listen(({ reason }) => {
    if (reason !== 'panel' && ghosts.value !== 'all' && ghosts.value.length > 0) ghosts.value = [];
  });

  const items = computed(() => {
    const revision = after.value;
    const records = review.records.value;
    const misfits = workspace.scene.isLoaded.value
      ? findStaleEdits(records, revision)
      : new Map<Edit, string>();
    const remembered = recordsOfType(records, 'reattachment')[0]?.elements;
    const itemFor = (edit: Edit): ListItem => {
      const [key = '', ...others] = edit.elements;
      const element = revision.find(key);
      const [icon, what] = describeEdit(edit, workspace.settings.units.value);
      const misfit = misfits.get(edit);
      const name = element ? revision.labelOf(element) : (remembered?.[key]?.name ?? splitKey(key)[1]);
      return {
        key: edit.id,
        label: others.length > 0 ? counted(edit.elements.length, 'element') : name,
        detail: edit.author ?? NO_NAME,
        note: misfit ? `${what}. ${misfit}` : what,
        icon: misfit ? ICONS.warning : icon,
        actions: [
          {
            label: 'Revert',
            icon: ICONS.undo,
            run: () => workspace.commands.run({ type: 'remove', id: edit.id }),
          },
        ],
        choose: () => (misfit && context.platform.notify({ tone: 'info', text: misfit }), show(edit)),
      };
    };
    const [unfit, fit] = [true, false].map((isMisfit) =>
      revision.edits.filter((edit) => misfits.has(edit) === isMisfit),
    );
    return { list: [...unfit!, ...fit!].map(itemFor), misfits: misfits.size };
  });

  return {
    title: 'Changes',
    icon: ICONS.changes,
    rows(): Row[] {
      const { list, misfits } = items.value;
      const author = authorRow(workspace);
      if (list.length === 0)
        return [author, { kind: 'text', text: 'What you move, add, delete or change is listed here.' }];
      const actions = [
        ...choicesFor(showsBefore, [
          [true, 'Before'],
          [false, 'After'],
        ]),
        {
          label: 'Originals',
          icon: ICONS.ghost,
          isOn: ghosts.value === 'all',
          run: () => void (ghosts.value = ghosts.value === 'all' ? [] : 'all'),
        },
      ];
      const warning = `${counted(misfits, 'change no longer fits', 'changes no longer fit')}. Nothing was dropped.`;
      return [
        { kind: 'buttons', label: 'Compare', actions },
        ...(misfits > 0 ? [{ kind: 'text', text: warning, isWarning: true } as const] : []),
        {
          kind: 'list',
          label: 'Changes',
          isTree: false,
          hasNotes: true,
          items: list,
          focus: list.at(misfits > 0 ? 0 : -1)?.key,
        },
        author,
      ];
    },
  };
}
