import type { Toolbox } from '../../../interaction/toolbox';
import type { Workspace } from '../../../interaction/workspace';
import type { Element } from '../../../model/element';
import { canCopyOrDelete, canMove, lockedElements } from '../../../review/edits/editability';
import type { Revision } from '../../../review/edits/revision';
import { keyOf } from '../../../review/element-keys';
import { deleteAction } from '../../../ui/actions';
import { ICONS } from '../../../ui/icons';
import { type Action, choiceActions, type Panel, type Row } from '../../../ui/panel';
import { askForName, askForNewProperty } from '../../elements/ui';
import type { Gizmo } from './gizmo';
import { askForMove, dropElements, duplicateBeside, mirrorElements } from './placement-edits';

/** Offers the edits of the selection that need no drag, and the choice of when the gizmo shows. */
export function editPanel(toolbox: Toolbox, gizmo: Gizmo): Panel {
  const { workspace } = toolbox;
  return {
    title: 'Edit',
    icon: ICONS.edit,
    rows: () => [
      elementRow(toolbox),
      placementRow(workspace, gizmo),
      dataRow(workspace),
      ...gizmoDisplayRows(gizmo),
    ],
  };
}

function elementRow(toolbox: Toolbox): Row {
  const actions = [duplicateAction(toolbox), deleteAction(toolbox), lockAction(toolbox.workspace)];
  return { kind: 'buttons', label: 'Element', actions };
}

function duplicateAction(toolbox: Pick<Toolbox, 'workspace' | 'toolName' | 'use'>): Action {
  const { workspace } = toolbox;
  const { elements, unavailable } = eligibleSelection(workspace, canCopyOrDelete);
  return {
    label: 'Duplicate',
    icon: ICONS.duplicate,
    shortcut: 'Ctrl+D',
    unavailable,
    run() {
      const isDone = duplicateBeside(workspace, elements);
      if (isDone && toolbox.toolName.value === 'select') toolbox.use('move');
    },
  };
}

function lockAction(workspace: Pick<Workspace, 'selection' | 'scene' | 'review' | 'commands'>): Action {
  const { elements, unavailable } = eligibleSelection(workspace);
  const locked = lockedElements(workspace.review.records.value, workspace.scene.revision.value);
  const isLocked = elements.length > 0 && elements.every((element) => locked.has(element));
  const type = isLocked ? 'unlock' : 'lock';
  return {
    label: isLocked ? 'Unlock' : 'Lock',
    icon: ICONS[type],
    shortcut: 'L',
    unavailable,
    run: () => workspace.commands.run({ type, ids: elements.map(keyOf) }),
  };
}

function placementRow(
  workspace: Pick<Workspace, 'selection' | 'scene' | 'prompt' | 'settings' | 'commands' | 'notify'>,
  gizmo: Gizmo,
): Row {
  const { elements, unavailable } = eligibleSelection(workspace, canMove);
  const mirror = (normalAxis: 'x' | 'y') => mirrorElements(workspace, gizmo, elements, normalAxis);
  const actions = [
    { label: 'Move by', icon: ICONS.move, unavailable, run: () => askForMove(workspace, elements) },
    {
      label: 'Drop',
      icon: ICONS.drop,
      shortcut: 'End',
      unavailable,
      run: () => dropElements(workspace, elements),
    },
    { label: 'Mirror X', icon: ICONS.flip, unavailable, run: () => mirror('x') },
    { label: 'Mirror Y', icon: ICONS.mirror, unavailable, run: () => mirror('y') },
  ];
  return { kind: 'buttons', label: 'Place', actions };
}

function dataRow(workspace: Pick<Workspace, 'selection' | 'scene' | 'prompt' | 'review'>): Row {
  const { elements, unavailable } = eligibleSelection(workspace);
  const actions = [
    {
      label: 'Rename',
      icon: ICONS.edit,
      shortcut: 'F2',
      unavailable,
      run: () => askForName(workspace, elements),
    },
    {
      label: 'Add a property',
      icon: ICONS.add,
      unavailable,
      run: () => askForNewProperty(workspace, elements),
    },
  ];
  return { kind: 'buttons', label: 'Data', actions };
}

function gizmoDisplayRows(gizmo: Gizmo): Row[] {
  const displays = choiceActions(gizmo.display, [
    ['selected', 'In its tools'],
    ['always', 'Always'],
    ['never', 'Never'],
  ]);
  const isPinned = gizmo.pinned.value !== undefined;
  const pin = {
    label: 'Pin the gizmo',
    icon: ICONS.pin,
    isOn: isPinned,
    unavailable: isPinned || gizmo.elements.value.length > 0 ? undefined : 'Select a built element first.',
    run: () => gizmo.togglePin(),
  };
  return [
    { kind: 'heading', text: 'Gizmo' },
    { kind: 'choice', label: 'Shown', actions: displays },
    { kind: 'buttons', label: 'Gizmo', actions: [pin] },
  ];
}

/** Gives the selected elements that an edit applies to, and the reason if there are none. */
function eligibleSelection(
  { selection, scene }: Pick<Workspace, 'selection' | 'scene'>,
  isEligible: (revision: Revision, element: Element) => boolean = () => true,
): { elements: Element[]; unavailable: string | undefined } {
  const selected = selection.elements.value;
  const revision = scene.revision.value;
  const elements = selected.filter((element) => isEligible(revision, element));
  const reason = selected.length > 0 ? 'That is no built element.' : 'Select something first.';
  return { elements, unavailable: elements.length > 0 ? undefined : reason };
}
